// Functions that make times and intervals, from numbers or from the clock.
import { DAY_NANOS, floorDivide, SECOND_NANOS, unitNanos } from '../../core/calendar.js';
import { BodkinError } from '../../core/errors.js';
import { DATE, decimalType, INTEGER, INTERVAL, type SqlType, TIME, timestampType } from '../../core/types.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector } from '../../kernels/vectors.js';
import { divideBy, shiftDigits } from '../arithmetic/division.js';
import { type Failure, overflowIn, showCall } from '../arithmetic/fallible.js';
import { add, ANY_INTEGER, guarded, guardFor, multiply, scaleOf, subtract, typed } from '../arithmetic/integers.js';
import { tabulated } from '../arithmetic/tables.js';
import { compileCast } from '../cast/cast.js';
import { TIMESTAMP_READERS } from '../cast/moments.js';
import { castToExact } from '../cast/numbers.js';
import type { Parameter, ScalarCall, ScalarFunction } from '../declaration.js';
import {
  changeUnit,
  countOf,
  daysOf,
  firstDays,
  lastDays,
  MICROSECOND_TIMESTAMP,
  monthsOf,
  unitOf,
} from './calendar.js';
import { intervalsOf } from './intervals.js';
import { DATED, intervalNanos, onEach, shortForm, TEMPORAL } from './parts.js';
import { type Unit, UNITS } from './units.js';

const NUMBERS: readonly Parameter[] = ['INTEGER', 'DECIMAL', 'FLOAT'];

/** Numbers of any type, times 10^digits and rounded to integers. */
function scaledUp(numbers: Vector, digits: number, failure: Failure): Vector {
  const { type } = numbers.shape;
  if (type.id === 'FLOAT') return castToExact(numbers, decimalType(38, digits), failure);
  return shiftDigits(numbers, digits - scaleOf(type), 'round');
}

function between(values: Vector, min: bigint, max: bigint, failure: Failure): Vector {
  return guarded(values, { range: { min, max }, failure });
}

function invalidFields(name: string, call: ScalarCall): Failure {
  return (row) => new BodkinError('CONVERSION', `${showCall(name, call, row)} is not a valid ${call.type.id}`);
}

function daysOfFields([year, month, day]: readonly Vector[], failure: Failure): Vector {
  const months = add(multiply(between(year, 1n, 9999n, failure), 12n), subtract(between(month, 1n, 12n, failure), 1n));
  const days = add(firstDays(months), subtract(between(day, 1n, 31n, failure), 1n));
  const last = lastDays(months);
  return subtract(last, between(subtract(last, days), 0n, 30n, failure));
}

/** Microseconds since midnight, up to the end of the day. */
function microsOfFields([hour, minute, second]: readonly Vector[], failure: Failure): Vector {
  const minutes = add(multiply(between(hour, 0n, 24n, failure), 60n), between(minute, 0n, 59n, failure));
  const micros = between(scaledUp(second, 6, failure), 0n, 60_000_000n, failure);
  return between(add(multiply(minutes, 60_000_000n), micros), 0n, DAY_NANOS / 1000n, failure);
}

/** A function whose integers, from `compute`, are checked against its type. */
function maker(
  names: readonly string[],
  doc: string,
  signatures: ScalarFunction['signatures'],
  compute: (args: readonly Vector[], failure: Failure) => Vector,
): ScalarFunction {
  return {
    kind: 'scalar',
    names,
    doc,
    signatures,
    canFail: true,
    compile(call) {
      const failure = invalidFields(names[0], call);
      return typed(guarded(compute(call.args, failure), guardFor(call.type, failure)), call.type);
    },
  };
}

function epochIn(name: string, precision: 3 | 6 | 9, units: string): ScalarFunction {
  const unit = unitNanos(precision);
  const timestamp = precision === 9 ? timestampType(9) : MICROSECOND_TIMESTAMP;
  const doc = `The ${units} since 1970 or in an interval; or, given those, the timestamp.`;
  return maker([name], doc, [...onEach(TEMPORAL, INTEGER), { args: ['INTEGER'], returns: timestamp }], ([value]) => {
    const { id } = value.shape.type;
    if (id === 'INTEGER') return changeUnit(value, unit, unitOf(timestamp));
    if (id === 'INTERVAL') return divideBy(intervalNanos(value), unit, 'trunc');
    return changeUnit(value, unitOf(value.shape.type), unit, ANY_INTEGER, 'trunc');
  });
}

const PLURALS: Readonly<Partial<Record<string, string>>> = { millennium: 'millennia', century: 'centuries' };

function intervalMaker({ name, field, size }: Unit): ScalarFunction {
  const plural = PLURALS[name] ?? `${name}s`;
  const fractional = size === SECOND_NANOS || name === 'millisecond';
  return {
    kind: 'scalar',
    names: [`to_${plural}`],
    doc: `An interval of that many ${plural}.`,
    signatures: onEach(fractional ? NUMBERS : ['INTEGER'], INTERVAL),
    canFail: true,
    compile(call) {
      const [amount] = call.args;
      const failure = overflowIn(`to_${plural}`, call);
      const digits = String(size).length - 1;
      // A float holds too few digits for nanoseconds to mean anything.
      const dropped = amount.shape.type.id === 'FLOAT' ? 3 : 0;
      const count = fractional
        ? shiftDigits(scaledUp(amount, digits - dropped, failure), dropped, 'trunc')
        : multiply(amount, size);
      return intervalsOf({ [field]: count }, failure);
    },
  };
}

function clock(names: readonly string[], doc: string, type: SqlType): ScalarFunction {
  return {
    kind: 'scalar',
    names,
    doc,
    signatures: [{ args: [], returns: type }],
    volatility: 'statement',
    compile({ frame }) {
      const { now } = frame.space.facts;
      return constantVector(frame, type.id === 'TIME' ? now % DAY_NANOS : floorDivide(now, unitOf(type)), type);
    },
  };
}

const DATE_FIELDS: readonly Parameter[] = ['INTEGER', 'INTEGER', 'INTEGER'];
const TIME_FIELDS: readonly Parameter[] = ['INTEGER', 'INTEGER', 'FLOAT'];

const TO_TIMESTAMP = maker(
  ['to_timestamp', 'from_unixtime'],
  'The timestamp of a number of seconds since 1970.',
  onEach(NUMBERS, MICROSECOND_TIMESTAMP),
  ([seconds], failure) => scaledUp(seconds, 6, failure),
);

const TO_SECONDS = shortForm('epoch');

const EPOCH: ScalarFunction = {
  ...TO_SECONDS,
  doc: 'The seconds since 1970 or in an interval, with their fraction; or, given those, the timestamp.',
  signatures: [...TO_SECONDS.signatures, ...TO_TIMESTAMP.signatures],
  canFail: ({ type }) => type.id === 'TIMESTAMP',
  compile: (call) => (call.type.id === 'TIMESTAMP' ? TO_TIMESTAMP : TO_SECONDS).compile(call),
};

const TIMEZONE: ScalarFunction = {
  kind: 'scalar',
  names: ['timezone'],
  doc: "The same timestamp, also written t AT TIME ZONE 'UTC'. There is no other zone.",
  signatures: [
    {
      args: ['TEXT', 'TIMESTAMP'],
      returns([zone, moment]) {
        if (/^(etc\/)?(utc|gmt|z)$/i.test(String(zone.value))) return moment.type;
        throw new BodkinError('UNSUPPORTED', `The only time zone is 'UTC', not ${zone.value ?? 'a column or NULL'}`);
      },
    },
  ],
  cheap: true,
  compile: ({ args }) => args[1],
};

export const CONSTRUCTORS: readonly ScalarFunction[] = [
  clock(
    [
      'now',
      'current_timestamp',
      'get_current_timestamp',
      'localtimestamp',
      'current_localtimestamp',
      'statement_timestamp',
      'transaction_timestamp',
      'utc_timestamp',
    ],
    'When the statement began, in UTC.',
    MICROSECOND_TIMESTAMP,
  ),
  clock(['current_date', 'today', 'curdate', 'utc_date'], 'The date on which the statement began, in UTC.', DATE),
  clock(
    ['current_time', 'get_current_time', 'localtime', 'current_localtime', 'curtime', 'utc_time'],
    'The time of day at which the statement began, in UTC.',
    TIME,
  ),
  maker(
    ['make_date'],
    'The date of a year, month and day, or of a number of days since 1970.',
    [
      { args: DATE_FIELDS, returns: DATE },
      { args: ['INTEGER'], returns: DATE },
    ],
    (args, failure) => (args.length === 1 ? args[0] : daysOfFields(args, failure)),
  ),
  maker(
    ['make_time', 'maketime'],
    'The time of an hour, minute and second.',
    [{ args: TIME_FIELDS, returns: TIME }],
    (args, failure) => multiply(microsOfFields(args, failure), 1000n),
  ),
  maker(
    ['make_timestamp'],
    'The timestamp of a year, month, day, hour, minute and second, or of a number of microseconds since 1970.',
    [
      { args: [...DATE_FIELDS, ...TIME_FIELDS], returns: MICROSECOND_TIMESTAMP },
      { args: ['INTEGER'], returns: MICROSECOND_TIMESTAMP },
    ],
    (args, failure) => {
      if (args.length === 1) return args[0];
      return add(multiply(daysOfFields(args, failure), DAY_NANOS / 1000n), microsOfFields(args.slice(3), failure));
    },
  ),
  maker(
    ['make_timestamp_ms'],
    'The timestamp of a number of milliseconds since 1970.',
    onEach(['INTEGER'], MICROSECOND_TIMESTAMP),
    ([millis]) => multiply(millis, 1000n),
  ),
  maker(
    ['make_timestamp_ns'],
    'The timestamp of a number of nanoseconds since 1970.',
    onEach(['INTEGER'], timestampType(9)),
    ([nanos]) => nanos,
  ),
  TO_TIMESTAMP,
  EPOCH,
  TIMEZONE,
  {
    kind: 'scalar',
    names: ['unix_timestamp'],
    doc: 'The whole seconds since 1970.',
    signatures: onEach(DATED, INTEGER),
    compile: ({ args: [moment] }) => typed(countOf(moment, SECOND_NANOS), INTEGER),
  },
  epochIn('epoch_ms', 3, 'milliseconds'),
  epochIn('epoch_us', 6, 'microseconds'),
  epochIn('epoch_ns', 9, 'nanoseconds'),
  {
    kind: 'scalar',
    names: ['date'],
    doc: 'The date of a timestamp or of text: the same as a cast to DATE.',
    signatures: onEach([...DATED, 'TEXT'], DATE),
    canFail: true,
    compile: (call) => compileCast(call, false),
  },
  {
    kind: 'scalar',
    names: ['last_day'],
    doc: 'The last day of the month.',
    signatures: onEach(DATED, DATE),
    compile: ({ args: [moment] }) =>
      typed(
        tabulated(daysOf(moment), (days) => lastDays(monthsOf(days))),
        DATE,
      ),
  },
  ...TIMESTAMP_READERS,
  ...UNITS.map(intervalMaker),
];
