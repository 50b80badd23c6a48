// Sums and means of intervals and timestamps, from the sums of the integers that hold them.
import { DAY_NANOS, floorDivide } from '../../core/calendar.js';
import { BodkinError } from '../../core/errors.js';
import { HUGEINT } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { reshape } from '../../kernels/vectors.js';
import type { AggregateUse, Finisher } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { fieldOf, intervalValue } from '../time/intervals.js';
import { countRows } from './count.js';

const MONTH_DAYS = 30n;

/** What is left of the months goes to the days, and of those to the time, which is cut to microseconds. */
function dividedInterval([months, days, nanos]: bigint[], by: bigint): Value {
  const allDays = days + (months % by) * MONTH_DAYS;
  const time = (nanos + (allDays % by) * DAY_NANOS) / by;
  const value = intervalValue(months / by, allDays / by, by === 1n ? time : time - (time % 1000n));
  if (value) return value;
  throw new BodkinError('OVERFLOW', 'The sum is out of range for INTERVAL');
}

export function compileTimes(use: AggregateUse, sum: (use: AggregateUse) => Finisher, isMean: boolean): Finisher {
  const { type } = use;
  const [arg] = use.args;
  const parts =
    type.id === 'INTERVAL'
      ? (['months', 'days', 'nanos'] as const).map((field) => fieldOf(arg, field))
      : [reshape(arg, { ...arg.shape, type: HUGEINT })];
  const finishers = [countRows(use), ...parts.map((part) => sum({ ...use, args: [part], type: HUGEINT }))];
  return (states) =>
    rowwise({ frame: states.frame, args: finishers.map((finish) => finish(states)), type }, (values) => {
      const [count, ...sums] = values as bigint[];
      if (count === 0n) return null;
      if (type.id === 'INTERVAL') return dividedInterval(sums, isMean ? count : 1n);
      return floorDivide(2n * sums[0] + count, 2n * count);
    });
}
