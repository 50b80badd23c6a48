import { FLOAT, INTEGER, type SqlType } from '../../core/types.js';
import type { Argument, Resolution, Signature, WindowFunction } from '../declaration.js';

function declare(names: readonly string[], doc: string, signatures: readonly Signature[]): WindowFunction {
  return { kind: 'window', names, doc, signatures, nulls: 'handled' };
}

function typeOfFirst(args: readonly Argument[]): SqlType {
  return args[0].type;
}

/** The default is converted to the type of the value, unless that is a bare NULL. */
function withDefault([value, , fallback]: readonly Argument[]): Resolution {
  const type = value.type.id === 'NULL' ? fallback.type : value.type;
  return { args: [type, INTEGER, type], returns: type };
}

const POSITION: readonly Signature[] = [{ args: [], returns: INTEGER }];
const FRACTION: readonly Signature[] = [{ args: [], returns: FLOAT }];
const VALUE: Signature = { args: ['ANY'], returns: typeOfFirst };
const VALUE_AT: Signature = {
  args: ['ANY', 'INTEGER'],
  returns: ([x]) => ({ args: [x.type, INTEGER], returns: x.type }),
};
const SHIFT: readonly Signature[] = [VALUE, VALUE_AT, { args: ['ANY', 'INTEGER', 'ANY'], returns: withDefault }];

export const WINDOW_FUNCTIONS: readonly WindowFunction[] = [
  declare(['row_number'], 'The position of the row in its partition, from 1.', POSITION),
  declare(['rank'], 'The row number of the first peer of the row.', POSITION),
  declare(['dense_rank', 'rank_dense'], 'The position of the peer group in its partition, from 1.', POSITION),
  declare(['percent_rank'], '(rank - 1) / (rows in the partition - 1), or 0 for a lone row.', FRACTION),
  declare(['cume_dist'], 'The fraction of the partition up to the last peer of the row.', FRACTION),
  declare(['ntile'], 'Which of n nearly equal parts of its partition the row is in, from 1.', [
    { args: ['INTEGER'], returns: INTEGER },
  ]),
  declare(['lag'], 'The value n rows earlier in the partition (1 unless given), or else the default.', SHIFT),
  declare(['lead'], 'The value n rows later in the partition (1 unless given), or else the default.', SHIFT),
  declare(['first_value'], 'The value at the first row of the frame.', [VALUE]),
  declare(['last_value'], 'The value at the last row of the frame.', [VALUE]),
  declare(['nth_value'], 'The value at the nth row of the frame, from 1.', [VALUE_AT]),
];
