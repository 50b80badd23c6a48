// An interval vector taken apart into integers, and put together again.
import { HUGEINT, INT32_RANGE, INT64_RANGE, INTERVAL, rangeContains } from '../../core/types.js';
import type { Interval } from '../../core/value.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, formOf, inLane, strictVector } from '../../kernels/vectors.js';
import type { Failure } from '../arithmetic/fallible.js';
import { guarded, integerShape, vectorOf } from '../arithmetic/integers.js';

export type IntervalField = keyof Interval;

/** A row is NULL when any field is: one field alone may not show it. */
export type IntervalFields = Readonly<Record<IntervalField, Vector>>;

const LAYOUT = {
  months: { offset: 0, range: INT32_RANGE, lane: Lane.I32 },
  days: { offset: 4, range: INT32_RANGE, lane: Lane.I32 },
  nanos: { offset: 8, range: INT64_RANGE, lane: Lane.I64 },
} as const;

export function mapFields(compute: (field: IntervalField) => Vector): IntervalFields {
  return { months: compute('months'), days: compute('days'), nanos: compute('nanos') };
}

export function fieldOf(intervals: Vector, field: IntervalField): Vector {
  const { frame, constant } = intervals;
  if (constant) return constantVector(frame, BigInt((constant as Interval)[field]), HUGEINT);
  const { offset, range } = LAYOUT[field];
  return formOf(intervals, `${field} field`, () =>
    strictVector(frame, integerShape(range), [intervals], (data, count) =>
      frame.kernels.intervalField(intervals.data, offset, data, count),
    ),
  );
}

/** For a caller that uses every field. An interval that was just put together gives them back with their ranges. */
export function fieldsOf(intervals: Vector): IntervalFields {
  return mapFields((field) => intervals.forms?.get(field) ?? fieldOf(intervals, field));
}

/** The fields that are left out are zero. */
export function intervalsOf(given: Partial<IntervalFields>, failure: Failure): Vector {
  const [some] = Object.values(given);
  const fields = mapFields((field) => {
    const { range, lane } = LAYOUT[field];
    return inLane(guarded(given[field] ?? vectorOf(0n, some), { range, failure }), lane);
  });
  const { months, days, nanos } = fields;
  const result = strictVector(some.frame, shapeOf(INTERVAL), [months, days, nanos], (data, count) =>
    some.frame.kernels.intervalAssemble(months.data, days.data, nanos.data, data, count),
  );
  result.forms = new Map(Object.entries(fields));
  return result;
}

/** One interval, or undefined if a field is out of range. */
export function intervalValue(months: bigint, days: bigint, nanos: bigint): Interval | undefined {
  const fits = (field: IntervalField, value: bigint): boolean =>
    rangeContains(LAYOUT[field].range, { min: value, max: value });
  if (!fits('months', months) || !fits('days', days) || !fits('nanos', nanos)) return undefined;
  return { months: Number(months), days: Number(days), nanos };
}
