// What the arithmetic operators do to dates, times, timestamps and intervals.
import { DAY_NANOS } from '../../core/calendar.js';
import { BodkinError } from '../../core/errors.js';
import { DATE, FLOAT, INTEGER, INTERVAL, type SqlType, TIME } from '../../core/types.js';
import type { Interval } from '../../core/value.js';
import type { Vector } from '../../kernels/vector.js';
import { divideBy, remainderBy } from '../arithmetic/division.js';
import { type Failure, showValue } from '../arithmetic/fallible.js';
import { add, type Guard, multiply, negate, subtract, typed } from '../arithmetic/integers.js';
import type { Argument, ScalarCall, Signature } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import {
  addMonths,
  changeUnit,
  clockOf,
  countOf,
  daysOf,
  finestUnit,
  MICROSECOND_TIMESTAMP,
  unitOf,
} from './calendar.js';
import { fieldOf, fieldsOf, type IntervalFields, intervalsOf, intervalValue, mapFields } from './intervals.js';

export interface TimeOperator {
  readonly signatures: readonly Signature[];
  compile(call: ScalarCall, guard: Guard): Vector;
}

/** A timestamp that is moved keeps nanoseconds if it has them, and otherwise gets microseconds. */
export function movedType(args: readonly Argument[]): SqlType {
  return args.find(({ type }) => type.id === 'TIMESTAMP' && type.precision === 9)?.type ?? MICROSECOND_TIMESTAMP;
}

function moveMoment(moment: Vector, { months, days, nanos }: IntervalFields, type: SqlType, guard: Guard): Vector {
  const unit = unitOf(type);
  let start = countOf(moment, unit);
  if (months.constant !== 0n) {
    start = changeUnit(addMonths(daysOf(moment), months, guard.failure), DAY_NANOS, unit);
    if (moment.shape.type.id !== 'DATE')
      start = add(start, changeUnit(clockOf(moment), unitOf(moment.shape.type), unit));
  }
  return typed(add(start, add(multiply(days, DAY_NANOS / unit), divideBy(nanos, unit, 'trunc')), guard), type);
}

function negated(fields: IntervalFields): IntervalFields {
  return mapFields((field) => negate(fields[field]));
}

/** Moves a date, time, timestamp or interval by an interval. A time of day wraps around. */
export function moveBy(start: Vector, step: Vector, backwards: boolean, type: SqlType, guard: Guard): Vector {
  if (type.id === 'TIME') {
    return typed(remainderBy((backwards ? subtract : add)(start, fieldOf(step, 'nanos')), DAY_NANOS), type);
  }
  const fields = backwards ? negated(fieldsOf(step)) : fieldsOf(step);
  if (type.id !== 'INTERVAL') return moveMoment(start, fields, type, guard);
  const own = fieldsOf(start);
  return intervalsOf(
    mapFields((field) => add(own[field], fields[field])),
    guard.failure,
  );
}

export function addTimes({ args, type }: ScalarCall, guard: Guard): Vector {
  const [a, b] = args[0].shape.type.id === 'INTERVAL' ? [args[1], args[0]] : args;
  if (b.shape.type.id === 'INTERVAL') return moveBy(a, b, false, type, guard);
  if (type.id === 'DATE') return typed(add(a, b, guard), type);
  return typed(add(countOf(a, unitOf(type)), countOf(b, unitOf(type)), guard), type);
}

/** The first minus the second, in days and what is left of a day. */
function elapsed(a: Vector, b: Vector, failure: Failure): Vector {
  const unit = finestUnit(a, b);
  const difference = subtract(countOf(a, unit), countOf(b, unit));
  if (a.shape.type.id === 'TIME') return intervalsOf({ nanos: difference }, failure);
  const days = divideBy(difference, DAY_NANOS / unit, 'trunc');
  return intervalsOf({ days, nanos: multiply(remainderBy(difference, DAY_NANOS / unit, 'trunc'), unit) }, failure);
}

export function subtractTimes({ args: [a, b], type }: ScalarCall, guard: Guard): Vector {
  if (b.shape.type.id === 'INTERVAL') return moveBy(a, b, true, type, guard);
  return type.id === 'INTERVAL' ? elapsed(a, b, guard.failure) : typed(subtract(a, b, guard), type);
}

/** Fractions of months become days, at 30 to the month, and fractions of days become whole microseconds. */
function scaleInterval(interval: Interval, operator: '*' | '/', by: number): Interval {
  const scale = (value: number): number => (operator === '*' ? value * by : value / by);
  const nearMillionths = (value: number): number => Math.round(value * 1e6) / 1e6;
  const [months, days] = [scale(interval.months), scale(interval.days)];
  const monthDays = nearMillionths((months % 1) * 30);
  const spilled = Math.round(((days % 1) + (monthDays % 1)) * 86_400e6);
  const micros = Math.round(scale(Number(interval.nanos / 1000n))) + (spilled % 86_400e6);
  const wholeDays = Math.trunc(days) + Math.trunc(monthDays) + Math.trunc(spilled / 86_400e6);
  const nanos = Math.trunc(scale(Number(interval.nanos % 1000n)));
  const result =
    Number.isFinite(months + wholeDays + micros + nanos) &&
    intervalValue(BigInt(Math.trunc(months)), BigInt(wholeDays), BigInt(micros) * 1000n + BigInt(nanos));
  if (result) return result;
  const written = `${showValue(interval, INTERVAL)} ${operator} ${showValue(by, FLOAT)}`;
  throw new BodkinError('OVERFLOW', `Overflow: ${written} is out of range for INTERVAL`);
}

function multiplyInterval(call: ScalarCall, { failure }: Guard): Vector {
  const args = call.args[0].shape.type.id === 'INTERVAL' ? call.args : [call.args[1], call.args[0]];
  if (args[1].shape.type.id === 'FLOAT') {
    return rowwise({ ...call, args }, ([interval, by]) => scaleInterval(interval as Interval, '*', by as number));
  }
  const fields = fieldsOf(args[0]);
  return intervalsOf(
    mapFields((field) => multiply(fields[field], args[1])),
    failure,
  );
}

/** For a time and a step, in that order. */
export const MOVE_SIGNATURES: readonly Signature[] = [
  { args: ['DATE', 'INTEGER'], returns: DATE },
  { args: ['TIMESTAMP', 'INTERVAL'], returns: movedType },
  { args: ['DATE', 'INTERVAL'], returns: MICROSECOND_TIMESTAMP },
  { args: ['TIME', 'INTERVAL'], returns: TIME },
];

const ON_INTERVALS: Signature = { args: ['INTERVAL', 'INTERVAL'], returns: INTERVAL };

function eitherOrder(signatures: readonly Signature[]): Signature[] {
  return [...signatures, ...signatures.map((signature) => ({ ...signature, args: signature.args.toReversed() }))];
}

export const TIME_OPERATORS: Readonly<Partial<Record<string, TimeOperator>>> = {
  '+': {
    signatures: [
      ...eitherOrder([...MOVE_SIGNATURES, { args: ['DATE', 'TIME'], returns: MICROSECOND_TIMESTAMP }]),
      ON_INTERVALS,
    ],
    compile: addTimes,
  },
  '-': {
    signatures: [
      { args: ['DATE', 'DATE'], returns: INTEGER },
      { args: ['TIMESTAMP', 'TIMESTAMP'], returns: INTERVAL },
      { args: ['TIME', 'TIME'], returns: INTERVAL },
      ...MOVE_SIGNATURES,
      ON_INTERVALS,
    ],
    compile: subtractTimes,
  },
  '*': {
    signatures: eitherOrder([
      { args: ['INTERVAL', 'INTEGER'], returns: INTERVAL },
      { args: ['INTERVAL', 'FLOAT'], returns: INTERVAL },
    ]),
    compile: multiplyInterval,
  },
  '/': {
    signatures: [{ args: ['INTERVAL', 'FLOAT'], returns: INTERVAL }],
    compile: (call) =>
      rowwise(call, ([interval, by]) => (by === 0 ? null : scaleInterval(interval as Interval, '/', by as number))),
  },
  negate: {
    signatures: [{ args: ['INTERVAL'], returns: INTERVAL }],
    compile: ({ args: [a] }, { failure }) => intervalsOf(negated(fieldsOf(a)), failure),
  },
};
