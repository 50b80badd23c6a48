import { DAY_NANOS, HOUR_NANOS, MINUTE_NANOS, SECOND_NANOS } from '../../core/calendar.js';
import type { IntervalField } from './intervals.js';

/** A length of time, as a count of one of an interval's fields. */
export interface Unit {
  readonly name: string;
  readonly field: IntervalField;
  readonly size: bigint;
}

/** Each unit's spellings, the first being its name. Any of more than two letters may also take an s. */
const DEFINITIONS: readonly (readonly [string, IntervalField, bigint])[] = [
  ['millennium millennia millenium mil', 'months', 12_000n],
  ['century centuries cent c', 'months', 1200n],
  ['decade dec', 'months', 120n],
  ['year yr yrs y', 'months', 12n],
  ['quarter', 'months', 3n],
  ['month mon', 'months', 1n],
  ['week w weekofyear', 'days', 7n],
  ['day d dayofmonth', 'days', 1n],
  ['hour hr hrs h', 'nanos', HOUR_NANOS],
  ['minute min m', 'nanos', MINUTE_NANOS],
  ['second sec s', 'nanos', SECOND_NANOS],
  ['millisecond msecond msec ms', 'nanos', 1_000_000n],
  ['microsecond usecond usec us µs', 'nanos', 1000n],
  ['nanosecond nsecond nsec ns', 'nanos', 1n],
];

export const UNITS: readonly Unit[] = DEFINITIONS.map(([names, field, size]) => ({
  name: names.split(' ')[0],
  field,
  size,
}));

const BY_SPELLING = new Map(
  DEFINITIONS.flatMap(([names], index) =>
    names
      .split(' ')
      .flatMap((name) => (name.length > 2 ? [name, `${name}s`] : [name]))
      .map((name) => [name, UNITS[index]] as const),
  ),
);

export function findUnit(spelling: string): Unit | undefined {
  return BY_SPELLING.get(spelling.toLowerCase());
}

/** Where months must be measured in time, they have 30 days. */
export const FIELD_NANOS: Readonly<Record<IntervalField, bigint>> = {
  months: 30n * DAY_NANOS,
  days: DAY_NANOS,
  nanos: 1n,
};
