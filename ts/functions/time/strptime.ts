import { DAY_NANOS, daysInMonth, daysOfCivil, floorDivide, SECOND_NANOS } from '../../core/calendar.js';
import { BodkinError } from '../../core/errors.js';
import {
  INT64_RANGE,
  listType,
  rangeContains,
  type SqlType,
  TEXT,
  timestampType,
  typeRange,
} from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { showValue } from '../arithmetic/fallible.js';
import type { Argument, Resolution, ScalarFunction } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { MICROSECOND_TIMESTAMP, unitOf } from './calendar.js';
import { DAY_NAMES, MONTH_NAMES } from './parts.js';
import { DIGITS, MYSQL_SHORTHANDS, type Piece, readPattern, readTemplate } from './patterns.js';
import { abbreviated } from './strftime.js';

/** What was read, by specifier. Names, fractions and offsets are kept under `m`, `w`, `n` and `z` (in seconds). */
type Fields = Partial<Record<string, number>>;

/** Matches at the reading position, and notes what it found. */
interface Step {
  readonly expression: RegExp;
  note?(fields: Fields, match: RegExpExecArray): void;
}

const BOUNDS: Readonly<Record<string, readonly [number, number]>> = {
  ...{ m: [1, 12], d: [1, 31], j: [1, 366], U: [0, 53], W: [0, 53], V: [1, 53], w: [0, 6], u: [1, 7] },
  ...{ H: [0, 23], I: [1, 12], M: [0, 59], S: [0, 59] },
};

function wordStep(words: readonly string[], field: string, first: number): Step {
  const lower = words.map((word) => word.toLowerCase());
  return {
    expression: new RegExp(words.join('|'), 'iy'),
    note: (fields, [word]) => (fields[field] = lower.indexOf(word.toLowerCase()) + first),
  };
}

function stepFor(piece: Piece): Step {
  if ('text' in piece) {
    return { expression: new RegExp(piece.text.replace(/[^\w\s]/g, '\\$&').replace(/\s+/g, '\\s+'), 'y') };
  }
  const { specifier } = piece;
  if ('aA'.includes(specifier)) return wordStep(specifier === 'A' ? DAY_NAMES : abbreviated(DAY_NAMES), 'w', 0);
  if ('bB'.includes(specifier)) return wordStep(specifier === 'B' ? MONTH_NAMES : abbreviated(MONTH_NAMES), 'm', 1);
  if (specifier === 'p') return wordStep(['AM', 'PM'], 'p', 0);
  if (specifier === 'Z') return { expression: /UTC|GMT|Z/iy };
  if (specifier === 'z') {
    return {
      expression: /Z|([+-])(\d\d)(?::?(\d\d))?/y,
      note: (fields, [, sign, hours = 0, minutes = 0]) =>
        (fields.z = (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes))),
    };
  }
  const expression = new RegExp(`\\d{1,${DIGITS[specifier]}}`, 'y');
  if ('gfn'.includes(specifier))
    return { expression, note: (fields, [digits]) => (fields.n = Number(digits.padEnd(9, '0'))) };
  return { expression, note: (fields, [digits]) => (fields[specifier] = Number(digits)) };
}

function readFields(text: string, steps: readonly Step[]): Fields | undefined {
  const fields: Fields = {};
  let at = 0;
  for (const { expression, note } of steps) {
    expression.lastIndex = at;
    const match = expression.exec(text);
    if (!match) return undefined;
    note?.(fields, match);
    at = expression.lastIndex;
  }
  const inBounds = Object.entries(BOUNDS).every(([name, [min, max]]) => {
    const value = fields[name] ?? min;
    return min <= value && value <= max;
  });
  return at === text.length && inBounds ? fields : undefined;
}

/** The first day from `days` on that is the given day of the week, 0 being Sunday. */
function onOrAfter(days: bigint, weekday: number): bigint {
  return days + BigInt((((weekday - 4 - Number(days)) % 7) + 7) % 7);
}

function daysOfFields({ Y, y, G, m, d, j, U, W, V, w, u }: Fields): bigint | undefined {
  const year = Y ?? (y === undefined ? 1900 : y + (y < 69 ? 2000 : 1900));
  const inWeek = (start: bigint, firstWeekday: number, week: number): bigint =>
    onOrAfter(onOrAfter(start, firstWeekday) + BigInt(7 * (week - 1)), w ?? u ?? firstWeekday);
  if (d === undefined) {
    if (j !== undefined)
      return daysOfCivil(year, 1, j) < daysOfCivil(year + 1, 1, 1) ? daysOfCivil(year, 1, j) : undefined;
    if (G !== undefined || V !== undefined) return inWeek(daysOfCivil(G ?? year, 1, -2), 1, V ?? 1);
    const week = U ?? W;
    if (week !== undefined) return inWeek(daysOfCivil(year, 1, 1), U === undefined ? 1 : 0, week);
  }
  return (d ?? 1) <= daysInMonth(year, m ?? 1) ? daysOfCivil(year, m ?? 1, d ?? 1) : undefined;
}

function readTimestamp(text: string, steps: readonly Step[], type: SqlType): bigint | undefined {
  const fields = readFields(text.trim(), steps);
  const days = fields && daysOfFields(fields);
  if (!fields || days === undefined) return undefined;
  const { H = 0, I = H, p, M = 0, S = 0, n = 0, z = 0 } = fields;
  if (p !== undefined && I > 12) return undefined;
  const hour = p === undefined ? I : (I % 12) + 12 * p;
  const nanos = days * DAY_NANOS + BigInt(hour * 3600 + M * 60 + S - z) * SECOND_NANOS + BigInt(n);
  const value = floorDivide(nanos, unitOf(type));
  return rangeContains(typeRange(type) ?? INT64_RANGE, { min: value, max: value }) ? value : undefined;
}

function formatsOf(value: Value): string[] {
  return [value].flat().filter((format) => typeof format === 'string');
}

/** Only a constant format with `%n` gives nanoseconds. */
function resolve([, { type, value = null }]: readonly Argument[]): Resolution {
  const nanos = formatsOf(value).some((format) => format.replaceAll('%%', '').includes('%n'));
  return {
    args: [TEXT, type.id === 'LIST' ? listType(TEXT) : TEXT],
    returns: nanos ? timestampType(9) : MICROSECOND_TIMESTAMP,
  };
}

function reader(
  name: string,
  doc: string,
  lenient: boolean,
  read: (format: string) => Piece[] = readPattern,
): ScalarFunction {
  return {
    kind: 'scalar',
    names: [name],
    doc,
    signatures: [
      { args: ['TEXT', 'TEXT'], returns: resolve },
      { args: ['TEXT', 'LIST'], returns: resolve },
    ],
    canFail: true,
    compile(call) {
      const compiled = new Map<string, Step[]>();
      return rowwise(call, ([text, formats]) => {
        for (const format of formatsOf(formats)) {
          let steps = compiled.get(format);
          if (!steps) compiled.set(format, (steps = read(format.trim()).map(stepFor)));
          const value = readTimestamp(text as string, steps, call.type);
          if (value !== undefined) return value;
        }
        if (lenient) return null;
        const shown = showValue(formats, call.args[1].shape.type);
        throw new BodkinError(
          'CONVERSION',
          `Cannot read ${showValue(text, TEXT)} as a timestamp in the format ${shown}`,
        );
      });
    },
  };
}

export const READERS: readonly ScalarFunction[] = [
  reader('strptime', 'The timestamp that text spells in a format, or in the first of a list that fits.', false),
  reader('try_strptime', 'As strptime, but NULL for text that does not fit.', true),
  reader('str_to_date', "As try_strptime, with MySQL's specifiers, such as %i for minutes.", true, (format) =>
    readPattern(format, MYSQL_SHORTHANDS),
  ),
  reader(
    'from_template',
    'As strptime, with the templates of to_char. to_timestamp and to_date of text mean this.',
    false,
    readTemplate,
  ),
];
