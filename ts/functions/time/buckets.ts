// Functions that cut a time down to the start of its bucket.
import { DAY_NANOS, SECOND_NANOS } from '../../core/calendar.js';
import { BodkinError } from '../../core/errors.js';
import { DATE, INTERVAL, rangeContains, type SqlType, TEXT, TIME } from '../../core/types.js';
import type { Interval } from '../../core/value.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, flatten } from '../../kernels/vectors.js';
import { bySetting } from '../arithmetic/batches.js';
import { divideBy, remainderBy } from '../arithmetic/division.js';
import { overflowIn, showValue } from '../arithmetic/fallible.js';
import { add, type Guard, guarded, guardFor, multiply, subtract, typed } from '../arithmetic/integers.js';
import { dictionaryOf, spanOf, tabulated } from '../arithmetic/tables.js';
import { readExact } from '../cast/literals.js';
import type { ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import {
  calendarMonths,
  changeUnit,
  countOf,
  daysOf,
  firstDays,
  MICROSECOND_TIMESTAMP,
  monthsOf,
  unitOf,
} from './calendar.js';
import { fieldsOf, intervalsOf, mapFields } from './intervals.js';
import { moveBy, movedType } from './operators.js';
import { noSuchPart, partNamed, partOf } from './parts.js';
import { FIELD_NANOS, findUnit, type Unit } from './units.js';

/** Up to this many buckets, the result is a dictionary, which GROUP BY turns into an array. */
const MOST_CODED_BUCKETS = 100_000n;

const UNIT_LENGTHS = [DAY_NANOS, SECOND_NANOS, 1_000_000n, 1000n, 1n];

// Where buckets are counted from, in days since 1970.
const FIRST_OF_2000 = 10_957n;
const FIRST_MONDAY_OF_2000 = 10_959n;

/** The type of the result, and its bounds. */
interface Target {
  readonly type: SqlType;
  readonly guard: Guard;
}

function targetOf(name: string, call: ScalarCall): Target {
  return { type: call.type, guard: guardFor(call.type, overflowIn(name, call)) };
}

function dateConstant(days: bigint, beside: Vector): Vector {
  return constantVector(beside.frame, days, DATE);
}

/** The start of each numbered bucket. `startOf` ascends, and takes a constant `shift` on any frame. */
function starts(
  index: Vector,
  shift: Vector,
  startOf: (index: Vector, shift: Vector | bigint) => Vector,
  target: Target,
): Vector {
  const plain = startOf(index, shift);
  const { constant } = shift;
  const few = index.constant === undefined && spanOf(index) <= MOST_CODED_BUCKETS;
  if (few && typeof constant === 'bigint' && rangeContains(target.guard.range, plain.shape)) {
    return dictionaryOf(index, (values) => typed(startOf(values, constant), target.type));
  }
  return typed(guarded(plain, target.guard), target.type);
}

/** Buckets of `width` nanoseconds, one of which starts at `origin`. */
function fixedBuckets(moment: Vector, width: bigint, origin: Vector, target: Target): Vector {
  const longest = Math.min(Number(unitOf(moment.shape.type)), Number(unitOf(origin.shape.type)));
  const unit = UNIT_LENGTHS.find((length) => length <= longest && width % length === 0n) ?? 1n;
  const size = width / unit;
  const shift = remainderBy(countOf(origin, unit), size);
  const index = divideBy(subtract(countOf(moment, unit), shift), size);
  const startOf = (values: Vector, offset: Vector | bigint): Vector =>
    changeUnit(add(multiply(values, size), offset), unit, unitOf(target.type));
  // In a coarser unit two buckets may start alike, which the entries of a dictionary must not.
  if (unitOf(target.type) > unit) return typed(guarded(startOf(index, shift), target.guard), target.type);
  return starts(index, shift, startOf, target);
}

/** Buckets of `size` months, one of which starts in the month of `origin`. */
function monthBuckets(moment: Vector, size: bigint, origin: Vector, target: Target): Vector {
  const shift = remainderBy(monthsOf(daysOf(origin)), size);
  const { constant } = shift;
  const index =
    typeof constant === 'bigint'
      ? tabulated(daysOf(moment), (days) => divideBy(subtract(monthsOf(days), constant), size))
      : divideBy(subtract(monthsOf(daysOf(moment)), shift), size);
  const startOf = (values: Vector, offset: Vector | bigint): Vector => {
    const months = calendarMonths(add(multiply(values, size), offset), target.guard.failure);
    return changeUnit(firstDays(months), DAY_NANOS, unitOf(target.type));
  };
  return starts(index, shift, startOf, target);
}

/** The unit that a part counts, for the parts that are not units themselves. */
const UNIT_OF_PART: Readonly<Partial<Record<string, string>>> = {
  dow: 'day',
  isodow: 'day',
  doy: 'day',
  julian: 'day',
  yearweek: 'week',
  isoyear: 'year',
  epoch: 'second',
};

export function unitOfPart(part: string, type: SqlType): Unit {
  const unit = findUnit(UNIT_OF_PART[part] ?? part);
  if (!unit || (type.id === 'TIME' && unit.field !== 'nanos')) throw noSuchPart(part, type);
  return unit;
}

function truncateInterval(intervals: Vector, { field, size }: Unit, { guard }: Target): Vector {
  const fields = fieldsOf(intervals);
  const cut = mapFields((name) => {
    if (name === field) return multiply(divideBy(fields[name], size, 'trunc'), size);
    return multiply(fields[name], FIELD_NANOS[name] > FIELD_NANOS[field] ? 1n : 0n);
  });
  return intervalsOf(cut, guard.failure);
}

function truncate(moment: Vector, part: string, target: Target): Vector {
  const { type } = moment.shape;
  const unit = unitOfPart(part, type);
  if (type.id === 'INTERVAL') return truncateInterval(moment, unit, target);
  if (part === 'isoyear') {
    const daysPast = add(multiply(subtract(partOf('week', moment), 1n), 7n), subtract(partOf('isodow', moment), 1n));
    return typed(
      changeUnit(subtract(daysOf(moment), daysPast), DAY_NANOS, unitOf(target.type), target.guard),
      target.type,
    );
  }
  if (unit.field === 'months') return monthBuckets(moment, unit.size, dateConstant(FIRST_OF_2000, moment), target);
  const [width, own] = [unit.size * FIELD_NANOS[unit.field], unitOf(type)];
  return fixedBuckets(moment, width < own ? own : width, dateConstant(FIRST_MONDAY_OF_2000, moment), target);
}

function bucket(moment: Vector, width: Interval, origin: Vector | undefined, target: Target): Vector {
  const nanos = BigInt(width.days) * DAY_NANOS + width.nanos;
  const isTime = moment.shape.type.id === 'TIME';
  if (width.months > 0 && nanos === 0n && !isTime) {
    return monthBuckets(moment, BigInt(width.months), origin ?? dateConstant(FIRST_OF_2000, moment), target);
  }
  if (width.months === 0 && nanos > 0n) {
    return fixedBuckets(moment, nanos, origin ?? dateConstant(isTime ? 0n : FIRST_MONDAY_OF_2000, moment), target);
  }
  const rule = isTime ? 'a positive time' : 'a positive time or a positive number of months, but not both';
  throw new BodkinError('CONVERSION', `A bucket cannot be ${showValue(width, INTERVAL)} wide: it must be ${rule}`);
}

function timeBucket(call: ScalarCall, width: Interval): Vector {
  const [, moment, third] = call.args as readonly [Vector, Vector, Vector?];
  const target = targetOf('time_bucket', call);
  if (third?.shape.type.id !== 'INTERVAL') return bucket(moment, width, third, target);
  const type = movedType([moment.shape]);
  const guard = guardFor(type, target.guard.failure);
  const start = flatten(bucket(moveBy(moment, third, true, type, guard), width, undefined, { type, guard }));
  return typed(countOf(moveBy(start, third, false, type, guard), unitOf(target.type)), target.type);
}

/** The nanoseconds in a duration such as `90s`, `1h30m` or `1.5h`. */
function readDuration(text: string): bigint {
  let total = 0n;
  const rest = text
    .trim()
    .replace(/(\d{1,19}(?:\.\d{0,19})?|\.\d{1,19})(ns|us|\xb5s|ms|s|m|h)/gy, (_, amount: string, unit: string) => {
      total += ((readExact(amount, 19) ?? 0n) * (findUnit(unit)?.size ?? 0n)) / 10n ** 19n;
      return '';
    });
  if (rest === '' && total > 0n) return total;
  throw new BodkinError(
    'CONVERSION',
    `${showValue(text, TEXT)} is not a positive duration like 90s, 1h30m or 1.5h, in ns, us, ms, s, m or h`,
  );
}

const TIME_BUCKET_SIGNATURES: readonly Signature[] = [
  ...([[], ['INTERVAL'], ['TIMESTAMP']] as const).map((third): Signature => ({
    args: ['INTERVAL', 'TIMESTAMP', ...third],
    returns: (args) => movedType([args[1]]),
  })),
  ...([[], ['INTERVAL'], ['DATE']] as const).map((third): Signature => ({
    args: ['INTERVAL', 'DATE', ...third],
    returns: DATE,
  })),
  { args: ['INTERVAL', 'TIME'], returns: TIME },
];

export const BUCKET_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    names: ['date_trunc', 'datetrunc'],
    doc: 'The time or interval cut down to the named part. Weeks start on Monday.',
    signatures: [
      { args: ['TEXT', 'TIMESTAMP'], returns: (args) => args[1].type },
      { args: ['TEXT', 'DATE'], returns: MICROSECOND_TIMESTAMP },
      { args: ['TEXT', 'INTERVAL'], returns: INTERVAL },
    ],
    canFail({ args: [part, moment], type }) {
      // Only a value near the start of its type's range can be cut to one before it.
      const reachesYearOne = type.id === 'TIMESTAMP' && type.precision < 9;
      return part.value === undefined || !reachesYearOne || (moment.range?.min ?? -1n) < 0n;
    },
    compile: (outer) =>
      bySetting(outer, 0, (call, part) =>
        truncate(call.args[1], partNamed(part as string), targetOf('date_trunc', call)),
      ),
  },
  {
    kind: 'scalar',
    names: ['time_bucket', 'date_bin'],
    doc: 'The start of the bucket of a given width, counted from 2000-01-03 (for months, 2000-01-01), or with an offset or origin.',
    signatures: TIME_BUCKET_SIGNATURES,
    canFail: true,
    compile: (outer) => bySetting(outer, 0, (call, width) => timeBucket(call, width as Interval)),
  },
  {
    kind: 'scalar',
    names: ['time_trunc'],
    doc: "The timestamp cut down to a multiple of a duration since 1970, such as '15m', '1h30m' or '1.5h'.",
    signatures: [{ args: ['TEXT', 'TIMESTAMP'], returns: movedType }],
    canFail: true,
    compile: (outer) =>
      bySetting(outer, 0, (call, duration) => {
        const [, moment] = call.args;
        return fixedBuckets(
          moment,
          readDuration(duration as string),
          dateConstant(0n, moment),
          targetOf('time_trunc', call),
        );
      }),
  },
];
