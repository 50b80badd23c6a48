// The parts of a date, time, timestamp or interval.
import { DAY_NANOS, HOUR_NANOS, MINUTE_NANOS, SECOND_NANOS } from '../../core/calendar.js';
import { BodkinError } from '../../core/errors.js';
import { didYouMean } from '../../core/names.js';
import { FLOAT, INTEGER, type SqlType, TEXT, typeName } from '../../core/types.js';
import { OP_ADD, OP_DIVIDE } from '../../kernels/layout/numeric.js';
import type { Vector } from '../../kernels/vector.js';
import { bySetting } from '../arithmetic/batches.js';
import { divideBy, remainderBy } from '../arithmetic/division.js';
import { combineFloats, toFloats } from '../arithmetic/floats.js';
import { add, knownWithin, multiply, subtract, typed, vectorOf } from '../arithmetic/integers.js';
import { namesFor, tabulated } from '../arithmetic/tables.js';
import type { Parameter, ScalarFunction, Signature } from '../declaration.js';
import { changeUnit, countOf, daysIntoMonth, daysOf, firstDays, monthsOf, unitOf } from './calendar.js';
import { fieldOf } from './intervals.js';
import { findUnit, UNITS } from './units.js';

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

const JULIAN_DAY_OF_1970 = 2_440_588n;

function year(days: Vector): Vector {
  return divideBy(monthsOf(days), 12n);
}

function daysIntoYear(days: Vector): Vector {
  return knownWithin(subtract(days, firstDays(multiply(year(days), 12n))), 0n, 365n);
}

/** An ISO week belongs to the year of its Thursday, and 1970 began on one. */
function thursday(days: Vector): Vector {
  return multiply(divideBy(add(days, 3n), 7n), 7n);
}

function isoWeek(days: Vector): Vector {
  return add(divideBy(daysIntoYear(thursday(days)), 7n), 1n);
}

const OF_DAYS: Readonly<Record<string, (days: Vector) => Vector>> = {
  millennium: (days) => divideBy(year(days), 1000n, 'ceil'),
  century: (days) => divideBy(year(days), 100n, 'ceil'),
  decade: (days) => divideBy(year(days), 10n),
  year,
  quarter: (days) => add(remainderBy(divideBy(monthsOf(days), 3n), 4n), 1n),
  month: (days) => add(remainderBy(monthsOf(days), 12n), 1n),
  week: isoWeek,
  day: (days) => add(daysIntoMonth(days), 1n),
  dow: (days) => remainderBy(add(days, 4n), 7n),
  isodow: (days) => add(remainderBy(add(days, 3n), 7n), 1n),
  doy: (days) => add(daysIntoYear(days), 1n),
  isoyear: (days) => year(thursday(days)),
  yearweek: (days) => add(multiply(year(thursday(days)), 100n), isoWeek(days)),
  era: (days) => add(multiply(days, 0n), 1n),
};

/** Each part of a clock counts units of the first length within a period of the second. */
const OF_CLOCK: Readonly<Record<string, readonly [bigint, bigint]>> = {
  hour: [HOUR_NANOS, DAY_NANOS],
  minute: [MINUTE_NANOS, HOUR_NANOS],
  second: [SECOND_NANOS, MINUTE_NANOS],
  millisecond: [1_000_000n, MINUTE_NANOS],
  microsecond: [1000n, MINUTE_NANOS],
  nanosecond: [1n, MINUTE_NANOS],
};

const FRACTIONAL = ['epoch', 'julian'];
const ZONES = ['timezone', 'timezone_hour', 'timezone_minute'];
const PARTS = [...Object.keys(OF_DAYS), ...Object.keys(OF_CLOCK), ...FRACTIONAL, ...ZONES];

/** The other names of parts, which are also the other names of their functions. */
const ALIASES: Readonly<Partial<Record<string, readonly string[]>>> = {
  dow: ['dayofweek', 'weekday'],
  doy: ['dayofyear'],
  day: ['dayofmonth'],
  week: ['weekofyear'],
};

/** A part's one name, from any of its spellings. */
export function partNamed(spelling: string): string {
  const lower = spelling.toLowerCase();
  const part = findUnit(lower)?.name ?? PARTS.find((name) => name === lower || ALIASES[name]?.includes(lower));
  if (part !== undefined) return part;
  throw new BodkinError('CONVERSION', `'${spelling}' is not a part of a date or time${didYouMean(spelling, PARTS)}`);
}

export function noSuchPart(part: string, type: SqlType): BodkinError {
  return new BodkinError('TYPE', `${typeName(type)} has no part '${part}'`);
}

/** The whole `unit`s since the start of the current `period`. */
export function clockPart(moment: Vector, unit: bigint, period: bigint): Vector {
  const own = unitOf(moment.shape.type);
  if (own >= period) return multiply(moment, 0n);
  const counted = own > unit ? own : unit;
  return changeUnit(remainderBy(countOf(moment, counted), period / counted), counted, unit);
}

/** The length in nanoseconds, with 30 days to a month, and `yearExtra` more for each whole year. */
export function intervalNanos(intervals: Vector, yearExtra = 0n): Vector {
  const months = fieldOf(intervals, 'months');
  const days = add(multiply(months, 30n), fieldOf(intervals, 'days'));
  const extra = multiply(divideBy(months, 12n, 'trunc'), yearExtra);
  return add(add(multiply(days, DAY_NANOS), extra), fieldOf(intervals, 'nanos'));
}

function intervalPart(part: string, intervals: Vector): Vector {
  // A year is 365.25 days.
  if (part === 'epoch') return toFloats(intervalNanos(intervals, 126n * HOUR_NANOS), 9);
  const unit = UNITS.find(({ name }) => name === part);
  if (!unit || part === 'week') throw noSuchPart(part, intervals.shape.type);
  const field = fieldOf(intervals, unit.field);
  if (part === 'month') return remainderBy(field, 12n, 'trunc');
  if (part === 'quarter') return add(divideBy(remainderBy(field, 12n, 'trunc'), 3n, 'trunc'), 1n);
  const within = unit.field === 'nanos' && part !== 'hour' ? remainderBy(field, OF_CLOCK[part][1], 'trunc') : field;
  return divideBy(within, unit.size, 'trunc');
}

/** Integers, except for `epoch` and `julian`, which are floats. */
export function partOf(part: string, moment: Vector): Vector {
  const { type } = moment.shape;
  if (type.id === 'INTERVAL') return intervalPart(part, moment);
  if (part in OF_CLOCK) return clockPart(moment, ...OF_CLOCK[part]);
  if (ZONES.includes(part)) return multiply(moment, 0n);
  if (part === 'epoch') {
    if (type.id === 'DATE') return toFloats(countOf(moment, SECOND_NANOS), 0);
    return toFloats(moment, type.id === 'TIMESTAMP' ? type.precision : 9);
  }
  if (type.id === 'TIME') throw noSuchPart(part, type);
  if (part !== 'julian') return tabulated(daysOf(moment), OF_DAYS[part]);
  const perDay = DAY_NANOS / unitOf(type);
  const length = toFloats(vectorOf(perDay, moment), 0);
  const fraction = combineFloats(OP_DIVIDE, toFloats(remainderBy(moment, perDay), 0), length);
  return combineFloats(OP_ADD, toFloats(add(daysOf(moment), JULIAN_DAY_OF_1970), 0), fraction);
}

function typedPart(part: string, moment: Vector, type: SqlType): Vector {
  const values = partOf(part, moment);
  if (FRACTIONAL.includes(part)) return values;
  return type.id === 'FLOAT' ? toFloats(values, 0) : typed(values, type);
}

export const DATED: readonly Parameter[] = ['TIMESTAMP', 'DATE'];
export const TEMPORAL: readonly Parameter[] = [...DATED, 'TIME', 'INTERVAL'];

export function onEach(parameters: readonly Parameter[], returns: Signature['returns']): Signature[] {
  return parameters.map((parameter) => ({ args: [parameter], returns }));
}

const PART_DOCS: Readonly<Partial<Record<string, string>>> = {
  week: 'The ISO week of the year, from 1 to 53.',
  day: 'The day of the month.',
  dow: 'The day of the week, from 0 for Sunday to 6.',
  isodow: 'The day of the week, from 1 for Monday to 7.',
  doy: 'The day of the year, from 1.',
  isoyear: 'The year that the ISO week belongs to.',
  yearweek: 'The ISO year times 100, plus the ISO week.',
  era: 'The era: 1 for the Common Era.',
  millisecond: 'The milliseconds since the start of the minute.',
  microsecond: 'The microseconds since the start of the minute.',
  nanosecond: 'The nanoseconds since the start of the minute.',
  epoch: 'The seconds since 1970, or in an interval, with their fraction.',
  julian: 'The Julian day, with its fraction.',
};

export function shortForm(part: string): ScalarFunction {
  const ofIntervals = part !== 'week' && findUnit(part) !== undefined;
  const parameters =
    part in OF_CLOCK || part === 'epoch' ? TEMPORAL : ofIntervals ? [...DATED, 'INTERVAL' as const] : DATED;
  return {
    kind: 'scalar',
    names: [part, ...(ALIASES[part] ?? [])],
    doc: PART_DOCS[part] ?? `The ${part} of a time or an interval.`,
    signatures: onEach(parameters, FRACTIONAL.includes(part) ? FLOAT : INTEGER),
    compile: ({ args: [moment], type }) => typedPart(part, moment, type),
  };
}

export const PART_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    names: ['date_part', 'datepart'],
    doc: 'The named part of a time or an interval, as in `extract(part FROM x)`.',
    signatures: TEMPORAL.map((parameter) => ({
      args: ['TEXT', parameter],
      returns: ([{ value }]) => (typeof value === 'string' && !FRACTIONAL.includes(partNamed(value)) ? INTEGER : FLOAT),
    })),
    canFail: ({ args: [part, moment] }) => part.value === undefined || moment.type.id === 'INTERVAL',
    compile: (call) =>
      bySetting(call, 0, ({ args, type }, part) => typedPart(partNamed(part as string), args[1], type)),
  },
  ...PARTS.filter((part) => !ZONES.includes(part) && part !== 'epoch').map(shortForm),
  {
    kind: 'scalar',
    names: ['dayname'],
    doc: 'The English name of the day of the week.',
    signatures: onEach(DATED, TEXT),
    compile: ({ args: [moment] }) => namesFor(partOf('dow', moment), 0n, DAY_NAMES),
  },
  {
    kind: 'scalar',
    names: ['monthname'],
    doc: 'The English name of the month.',
    signatures: onEach(DATED, TEXT),
    compile: ({ args: [moment] }) => namesFor(partOf('month', moment), 1n, MONTH_NAMES),
  },
];
