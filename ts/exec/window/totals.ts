// Sums and averages of integers and decimals, as differences of running totals. That would not be exact for floats.
import { FLOAT, INT128_RANGE, type Range, rangeContains, type SqlType, typeRange } from '../../core/types.js';
import { Cursor } from '../../kernels/selection.js';
import { flatShape, isIntegerLane, Lane, laneFor, laneWidth, shapeOf } from '../../kernels/shape.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import { inLane, strictVector } from '../../kernels/vectors.js';
import type { WindowCall } from '../../plan/plan.js';
import type { Steps } from '../parallel/steps.js';
import { isNonZero, lengthOf, nullUnless, piecesTable, placesFrom, type Span } from './places.js';
import { columnOf, eachBatch, type Rows } from './rows.js';

/** Plain data. */
export interface Totals {
  /** The sum of the counted rows before each place. */
  readonly address: number;
  readonly lane: Lane;
  readonly range: Range;
}

/** The range of the call's sums, if it needs only those and none can overflow. */
export function rangeOfSums(rows: Rows, call: WindowCall): Range | undefined {
  const [arg] = call.args;
  if (!['sum', 'avg'].includes(call.function) || arg.kind !== 'column' || arg.type.id === 'TIMESTAMP') return undefined;
  const { lane, min, max } = flatShape(columnOf(rows, arg).shape);
  const count = BigInt(rows.count);
  const range = { min: min < 0n ? min * count : 0n, max: max > 0n ? max * count : 0n };
  return isIntegerLane(lane) && rangeContains(typeRange(call.type) ?? INT128_RANGE, range) ? range : undefined;
}

export function* prepareTotals(space: Workspace, counted: Rows, call: WindowCall, range: Range): Steps<Totals> {
  const lane = laneFor(range) === Lane.I128 ? Lane.I128 : Lane.I64;
  const width = laneWidth(lane);
  const cursor = new Cursor(space);
  const values = inLane(cursor.column(columnOf(counted, call.args[0])), lane);
  const address = space.keep.values(lane, counted.count + 1);
  cursor.kernels.fillBytes(address, 0, width);
  yield* eachBatch(cursor, 0, counted.count, () =>
    cursor.kernels.windowAddTotals(
      lane === Lane.I128,
      values.load().data,
      address + cursor.first * width,
      cursor.count,
    ),
  );
  return { address, lane, range };
}

function averages(sums: Vector, lengths: Vector, type: SqlType): Vector {
  const { frame, shape } = sums;
  const { kernels } = frame;
  const scale = Number(`1e${type.id === 'DECIMAL' ? type.scale : 0}`);
  const counts = inLane(lengths, Lane.I64);
  const addresses = placesFrom(frame, [sums], (out, count) =>
    kernels.sequence32(sums.data, laneWidth(shape.lane), out, count),
  );
  return strictVector(frame, shapeOf(FLOAT), [addresses, counts], (out, count) =>
    kernels.sumsToFloats(shape.lane, addresses.data, 0, counts.data, scale, out, count),
  );
}

/** `pieces` are among the counted rows. */
export function compileTotals({ address, lane, range }: Totals, call: WindowCall, pieces: readonly Span[]): Vector {
  const { frame } = pieces[0].start;
  const table = piecesTable(pieces);
  const lengths = lengthOf(...pieces);
  const sums = strictVector(frame, shapeOf(call.type, { lane, range }), [], (out, count) =>
    frame.kernels.windowFrameSums(lane === Lane.I128, address, table(), pieces.length, out, count),
  );
  return nullUnless(isNonZero(lengths), call.function === 'avg' ? averages(sums, lengths, call.args[0].type) : sums);
}
