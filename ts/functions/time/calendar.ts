// The calendar on vectors. Days count from 1970, and months from January of year 0.
import { civilDate, DAY_NANOS, daysOfCivil, unitNanos } from '../../core/calendar.js';
import { HUGEINT, type SqlType, timestampType } from '../../core/types.js';
import { Lane } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, formOf, inLane, strictVector } from '../../kernels/vectors.js';
import { divideBy, remainderBy, type Rounding } from '../arithmetic/division.js';
import type { Failure } from '../arithmetic/fallible.js';
import {
  add,
  ANY_INTEGER,
  guarded,
  integerShape,
  knownWithin,
  least,
  multiply,
  subtract,
} from '../arithmetic/integers.js';

/** What a date becomes when it gains a time of day: it reaches every year that a date does. */
export const MICROSECOND_TIMESTAMP = timestampType(6);

/** Years 0 to 10,000: a result outside them is outside every type. */
const MONTHS = { min: 0n, max: 10_001n * 12n };

/** The nanoseconds in one unit of a DATE, TIME or TIMESTAMP. */
export function unitOf(type: SqlType): bigint {
  return type.id === 'DATE' ? DAY_NANOS : type.id === 'TIMESTAMP' ? unitNanos(type.precision) : 1n;
}

export function finestUnit(a: Vector, b: Vector): bigint {
  const [first, second] = [unitOf(a.shape.type), unitOf(b.shape.type)];
  return first < second ? first : second;
}

/** Counts of one unit as counts of another. The longer unit is a multiple of the shorter. */
export function changeUnit(
  values: Vector,
  from: bigint,
  to: bigint,
  guard = ANY_INTEGER,
  rounding: Rounding = 'floor',
): Vector {
  return from >= to ? multiply(values, from / to, guard) : guarded(divideBy(values, to / from, rounding), guard);
}

/** The whole units, each `unit` nanoseconds long, from the start of 1970 or from midnight. */
export function countOf(moment: Vector, unit: bigint): Vector {
  return changeUnit(moment, unitOf(moment.shape.type), unit);
}

export function daysOf(moment: Vector): Vector {
  return countOf(moment, DAY_NANOS);
}

/** The time since midnight, in the moment's own unit. */
export function clockOf(moment: Vector): Vector {
  return remainderBy(moment, DAY_NANOS / unitOf(moment.shape.type));
}

/** Applies a kernel that never decreases, so that the ends of the range map to the ends of the result's. */
function ascending(source: Vector, kernel: 'timeMonthsOfDays' | 'timeFirstDays', of: (end: bigint) => bigint): Vector {
  const { frame, shape } = source;
  if (typeof source.constant === 'bigint') return constantVector(frame, of(source.constant), HUGEINT);
  return formOf(source, kernel, () => {
    const values = inLane(source, Lane.I32);
    return strictVector(frame, integerShape({ min: of(shape.min), max: of(shape.max) }), [values], (data, count) =>
      frame.kernels[kernel](values.data, data, count),
    );
  });
}

export function monthsOf(days: Vector): Vector {
  return ascending(days, 'timeMonthsOfDays', (end) => {
    const { year, month } = civilDate(end);
    return BigInt(year * 12 + month - 1);
  });
}

export function firstDays(months: Vector): Vector {
  return ascending(months, 'timeFirstDays', (end) => daysOfCivil(0, Number(end) + 1, 1));
}

export function lastDays(months: Vector): Vector {
  return subtract(firstDays(add(months, 1n)), 1n);
}

/** Months that the calendar kernels can take. */
export function calendarMonths(months: Vector, failure: Failure): Vector {
  return guarded(months, { range: MONTHS, failure });
}

/** The days since the first of the month. */
export function daysIntoMonth(days: Vector): Vector {
  return knownWithin(subtract(days, firstDays(monthsOf(days))), 0n, 30n);
}

/** The same day of another month, or its last if it is shorter. */
export function addMonths(days: Vector, months: Vector, failure: Failure): Vector {
  const target = calendarMonths(add(monthsOf(days), months), failure);
  return least(add(firstDays(target), daysIntoMonth(days)), lastDays(target));
}
