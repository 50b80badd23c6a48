import { SECOND_NANOS } from '../../core/calendar.js';
import { TEXT } from '../../core/types.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, flatten, inLane, strictVector } from '../../kernels/vectors.js';
import { bySetting } from '../arithmetic/batches.js';
import { divideBy, remainderBy } from '../arithmetic/division.js';
import { add, subtract } from '../arithmetic/integers.js';
import { namesFor } from '../arithmetic/tables.js';
import type { ScalarFunction, Signature } from '../declaration.js';
import { clockPart, DATED, DAY_NAMES, MONTH_NAMES, partOf } from './parts.js';
import { DIGITS, MYSQL_SHORTHANDS, type Piece, readPattern, readTemplate } from './patterns.js';

/** No specifier writes more. */
const SPECIFIER_BYTES = 9;

/** Views are read with this much either side of their text. */
const MARGIN_BYTES = 16;

const PLAIN_PARTS: Readonly<Record<string, string>> = {
  ...{ Y: 'year', G: 'isoyear', m: 'month', d: 'day', j: 'doy', V: 'week', w: 'dow', u: 'isodow' },
  ...{ H: 'hour', M: 'minute', S: 'second' },
};

export function abbreviated(names: readonly string[]): string[] {
  return names.map((name) => name.slice(0, 3));
}

/** The numbers or words that a specifier writes. */
function valuesFor(specifier: string, moment: Vector): Vector {
  const part = (name: string): Vector => partOf(name, moment);
  switch (specifier) {
    case 'y':
      return remainderBy(part('year'), 100n);
    case 'I':
      return add(remainderBy(add(part('hour'), 11n), 12n), 1n);
    case 'U':
      return divideBy(subtract(add(part('doy'), 6n), part('dow')), 7n);
    case 'W':
      return divideBy(subtract(add(part('doy'), 7n), part('isodow')), 7n);
    case 'g':
    case 'f':
    case 'n':
      return clockPart(moment, { g: 1_000_000n, f: 1000n, n: 1n }[specifier], SECOND_NANOS);
    case 'a':
    case 'A':
      return namesFor(part('dow'), 0n, specifier === 'A' ? DAY_NAMES : abbreviated(DAY_NAMES));
    case 'b':
    case 'B':
      return namesFor(part('month'), 1n, specifier === 'B' ? MONTH_NAMES : abbreviated(MONTH_NAMES));
    case 'p':
      return namesFor(divideBy(part('hour'), 12n), 0n, ['AM', 'PM']);
    case 'z':
    case 'Z':
      return constantVector(moment.frame, specifier === 'z' ? '+00' : '', TEXT);
    default:
      return part(PLAIN_PARTS[specifier]);
  }
}

/** A piece as the kernel takes it: views when `width` is 0, and otherwise numbers of at least that many digits. */
function compilePiece(piece: Piece, moment: Vector): { values: Vector; width: number; bytes: number } {
  if ('text' in piece) {
    return { values: constantVector(moment.frame, piece.text, TEXT), width: 0, bytes: piece.text.length * 3 };
  }
  const digits = DIGITS[piece.specifier];
  const values = flatten(valuesFor(piece.specifier, moment));
  if (digits === undefined) return { values, width: 0, bytes: SPECIFIER_BYTES };
  return { values: inLane(values, Lane.I32), width: piece.unpadded ? 1 : digits, bytes: SPECIFIER_BYTES };
}

function formatted(moment: Vector, pattern: readonly Piece[]): Vector {
  const { frame } = moment;
  const { scratch } = frame.space;
  const pieces = pattern.map((piece) => compilePiece(piece, moment));
  const longest = pieces.reduce((total, { bytes }) => total + bytes, 0);
  const buffer = scratch.allocate(longest + 2 * MARGIN_BYTES) + MARGIN_BYTES;
  const table = scratch.allocate(pieces.length * 8);
  const pool = scratch.pool();
  return strictVector(frame, shapeOf(TEXT), [moment], (data, count, validity) => {
    const words = pieces.flatMap(({ values, width }) => [values.load().data, width]);
    frame.heap.views.u32.set(words, table >>> 2);
    frame.kernels.resetPool(pool);
    frame.kernels.printPieces(table, pieces.length, longest, buffer, pool, data, validity, count);
  });
}

function formatter(name: string, doc: string, read: (format: string) => Piece[]): ScalarFunction {
  return {
    kind: 'scalar',
    names: [name],
    doc,
    signatures: [
      ...DATED.map((moment): Signature => ({ args: [moment, 'TEXT'], returns: TEXT })),
      ...DATED.map((moment): Signature => ({ args: ['TEXT', moment], returns: TEXT })),
    ],
    canFail: true,
    compile(call) {
      const position = call.args.findIndex((arg) => arg.shape.type.id === 'TEXT');
      return bySetting(call, position, ({ args }, format) => formatted(args[1 - position], read(format as string)));
    },
  };
}

export const FORMATTERS: readonly ScalarFunction[] = [
  formatter('strftime', "The date or timestamp as text, in a format such as '%Y-%m-%d %H:%M:%S'.", readPattern),
  formatter('date_format', "As strftime, with MySQL's specifiers, such as %i for minutes.", (format) =>
    readPattern(format, MYSQL_SHORTHANDS),
  ),
  formatter('to_char', "As strftime, with PostgreSQL's templates, such as 'YYYY-MM-DD HH24:MI:SS'.", readTemplate),
];
