import { civilDate, DAY_NANOS, daysInMonth, daysOfCivil, floorDivide, unitNanos } from '../../core/calendar.js';
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { INTEGER, INTERVAL, listType, timestampType } from '../../core/types.js';
import type { Interval, Value } from '../../core/value.js';
import { Lane } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, inLane } from '../../kernels/vectors.js';
import type { Argument, Resolution, ScalarCall, ScalarFunction } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { builtVector, checkSize } from '../text/results.js';

/** A packed timestamp takes no more than this. */
const MOMENT_BYTES = 9;

function compileIntegers(call: ScalarCall, inclusive: boolean): Vector {
  const { frame, args } = call;
  const { packedSeries } = frame.kernels;
  const [from, to, by = constantVector(frame, 1n, INTEGER)] =
    args.length === 1 ? [constantVector(frame, 0n, INTEGER), args[0]] : args;
  const [start, stop, step] = [from, to, by].map((arg) => inLane(arg, Lane.I64));
  return builtVector(call, [start, stop, step], (pool, data, count, validity) =>
    packedSeries(inclusive, start.data, stop.data, step.data, validity, LIMITS.valueBytes, pool, data, count),
  );
}

/** The same time and day of a later month, or its last day if it is shorter. Moments are in nanoseconds. */
function monthsLater(moment: bigint, months: number): bigint {
  const days = floorDivide(moment, DAY_NANOS);
  const { year, month, day } = civilDate(days);
  return (
    moment + (daysOfCivil(year, month + months, Math.min(day, daysInMonth(year, month + months))) - days) * DAY_NANOS
  );
}

/** Each moment is a step after the one before it. */
function moments(
  start: bigint,
  stop: bigint,
  { months, days, nanos }: Interval,
  unit: bigint,
  inclusive: boolean,
): Value {
  const signs = new Set([months, days, Number(nanos)].map(Math.sign).filter(Boolean));
  if (signs.size > 1) throw new BodkinError('FUNCTION', 'The step of a range cannot mix positive and negative parts');
  const fixed = BigInt(days) * DAY_NANOS + nanos;
  const shortest = BigInt(months * 28) * DAY_NANOS + fixed;
  const list: bigint[] = [];
  if (shortest === 0n) return list;
  const end = stop * unit;
  checkSize(Number((end - start * unit) / shortest) * MOMENT_BYTES);
  for (let at = start * unit; at === end ? inclusive : at < end === shortest > 0n;) {
    list.push(floorDivide(at, unit));
    // A step past the stop may also be past the calendar.
    if ((end - at) / shortest === 0n) break;
    at = (months === 0 ? at : monthsLater(at, months)) + fixed;
  }
  return list;
}

function resolveMoments(args: readonly Argument[]): Resolution {
  const nanoseconds = args.slice(0, 2).every(({ type }) => type.id === 'TIMESTAMP' && type.precision === 9);
  const type = timestampType(nanoseconds ? 9 : 6);
  return { args: [type, type, INTERVAL], returns: listType(type) };
}

export const SERIES_FUNCTIONS: readonly ScalarFunction[] = [false, true].map((inclusive) => ({
  kind: 'scalar',
  names: [inclusive ? 'generate_series' : 'range'],
  doc: `A list from a start (0 by default) up to a stop, which is ${inclusive ? 'included' : 'left out'}, by a step (1).`,
  signatures: [
    { args: ['INTEGER'], returns: listType(INTEGER) },
    { args: ['INTEGER', 'INTEGER'], returns: listType(INTEGER) },
    { args: ['INTEGER', 'INTEGER', 'INTEGER'], returns: listType(INTEGER) },
    { args: ['TIMESTAMP', 'TIMESTAMP', 'INTERVAL'], returns: resolveMoments },
  ],
  canFail: true,
  compile(call) {
    const { type } = call.args[0].shape;
    if (type.id !== 'TIMESTAMP') return compileIntegers(call, inclusive);
    const unit = unitNanos(type.precision);
    return rowwise(call, ([start, stop, step]) =>
      moments(start as bigint, stop as bigint, step as Interval, unit, inclusive),
    );
  },
}));
