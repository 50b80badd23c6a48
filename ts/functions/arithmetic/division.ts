import { BOOLEAN, HUGEINT, INT32_RANGE, INT64_RANGE, type Range, rangeContains } from '../../core/types.js';
import { OP_DIVIDE, OP_REMAINDER, OP_SUBTRACT } from '../../kernels/layout/numeric.js';
import { Lane, laneFor, shapeOf } from '../../kernels/shape.js';
import { Vector } from '../../kernels/vector.js';
import { constantVector, formOf, inLane, narrowest, strictVector } from '../../kernels/vectors.js';
import {
  add,
  ANY_INTEGER,
  checked,
  greatest,
  type Guard,
  guarded,
  integerShape,
  knownWithin,
  least,
  multiply,
  negate,
  rangeOf,
  sign,
  subtract,
  unchecked,
  vectorOf,
} from './integers.js';

/** 'round' takes halves away from zero. */
export type Rounding = 'trunc' | 'floor' | 'ceil' | 'round';

/** The kernel that divides with doubles is exact for dividends below this. */
const SMALL_DIVIDEND = 2n ** 50n;

/** What is added to the magnitude of a positive and of a negative value, before a division that truncates. */
function biases(divisor: bigint, rounding: Rounding): [bigint, bigint] {
  if (rounding === 'round') return [divisor / 2n, divisor / 2n];
  return [rounding === 'ceil' ? divisor - 1n : 0n, rounding === 'floor' ? divisor - 1n : 0n];
}

/** One value divided by a positive divisor. */
export function roundedQuotient(value: bigint, divisor: bigint, rounding: Rounding): bigint {
  const [positive, negative] = biases(divisor, rounding);
  return (value < 0n ? value - negative : value + positive) / divisor;
}

function divideNarrow(source: Vector, divisor: bigint, rounding: Rounding, range: Range): Vector {
  const { frame } = source;
  const { kernels } = frame;
  const [positive, negative] = biases(divisor, rounding);
  const span = (range.max - range.min + 1n) * divisor;
  if (span > INT64_RANGE.max || span / (divisor & -divisor) > SMALL_DIVIDEND) {
    const values = inLane(source, Lane.I64);
    return strictVector(frame, integerShape(range, Lane.I64), [values], (data, count) =>
      kernels.integerDivideLarge(values.data, positive, negative, divisor, data, count),
    );
  }
  const values = source.shape.lane === Lane.I64 ? source : narrowest(source);
  const [from, to] = [values.shape.lane, laneFor(range)];
  const bias = BigInt.asIntN(64, positive - range.min * divisor);
  const negativeBias = source.shape.min < 0n ? divisor - 1n - negative - positive : 0n;
  if (from === Lane.I32 && span <= INT32_RANGE.max) {
    const [before, extra, by, after] = [bias, negativeBias, divisor, range.min].map(Number);
    return strictVector(frame, integerShape(range), [values], (data, count) =>
      kernels.integerDivideTiny(values.data, before, extra, by, after, data, count),
    );
  }
  return strictVector(frame, integerShape(range), [values], (data, count) =>
    kernels.integerDivideSmall(from, to, values.data, bias, negativeBias, divisor, range.min, data, count),
  );
}

function divideWide(source: Vector, divisor: bigint, rounding: Rounding, range: Range): Vector {
  const whole = rangeOf(source.shape.min / divisor, source.shape.max / divisor);
  const truncated = checked(OP_DIVIDE, source, vectorOf(divisor, source), whole, ANY_INTEGER);
  if (rounding === 'trunc') return truncated;
  const rest = unchecked(OP_SUBTRACT, source, multiply(truncated, divisor), { min: 1n - divisor, max: divisor - 1n });
  const step =
    rounding === 'round'
      ? divideBy(rest, (divisor + 1n) / 2n, 'trunc')
      : (rounding === 'floor' ? least : greatest)(sign(rest), 0n);
  return knownWithin(add(truncated, step), range.min, range.max);
}

/** Division by a positive constant. */
export function divideBy(source: Vector, divisor: bigint, rounding: Rounding = 'floor'): Vector {
  if (divisor === 1n) return source;
  const { frame, shape } = source;
  const range = rangeOf(roundedQuotient(shape.min, divisor, rounding), roundedQuotient(shape.max, divisor, rounding));
  if (typeof source.constant === 'bigint') return constantVector(frame, range.min, HUGEINT);
  const narrow = rangeContains(INT64_RANGE, shape) && divisor <= INT64_RANGE.max;
  return formOf(source, `${rounding} ${divisor}`, () =>
    (narrow ? divideNarrow : divideWide)(source, divisor, rounding, range),
  );
}

/** What `divideBy` leaves: never negative after 'floor', and of the value's sign after 'trunc'. */
export function remainderBy(source: Vector, divisor: bigint, rounding: 'floor' | 'trunc' = 'floor'): Vector {
  const { min, max } = source.shape;
  const quotient = divideBy(source, divisor, rounding);
  if (quotient.shape.min === quotient.shape.max) return subtract(source, quotient.shape.min * divisor);
  const signed = rounding === 'trunc';
  const range = {
    min: signed && min < 0n ? rangeOf(min, 1n - divisor).max : 0n,
    max: signed ? rangeOf(rangeOf(max, 0n).max, divisor - 1n).min : divisor - 1n,
  };
  return unchecked(OP_SUBTRACT, source, multiply(quotient, divisor), range);
}

/** Whether each integer or float is other than zero. */
export function nonZero(source: Vector): Vector {
  const { frame, shape } = source;
  return strictVector(frame, shapeOf(BOOLEAN), [source], (data, count) =>
    frame.kernels.numberNonZero(shape.lane, source.data, data, count),
  );
}

/** The divisor, NULL where it is zero. */
export function withoutZeros(divisor: Vector): Vector {
  const { frame, shape, constant } = divisor;
  const safe = shape.lane === Lane.F64 ? constant !== undefined && constant !== 0 : shape.min > 0n || shape.max < 0n;
  if (safe) return divisor;
  const usable = nonZero(divisor);
  return new Vector(frame, { ...shape, nullable: true }, (out, count) => {
    const { data, validity } = usable.load();
    if (validity !== 0) frame.kernels.bitsAnd(data, validity, data, count);
    out.data = divisor.data;
    out.validity = data;
  });
}

/** Division that truncates. */
export function quotient(a: Vector, b: Vector, guard: Guard): Vector {
  const { constant } = b;
  if (typeof constant === 'bigint' && constant !== 0n && constant > ANY_INTEGER.range.min) {
    const result = divideBy(a, constant < 0n ? -constant : constant, 'trunc');
    return constant < 0n ? negate(result, guard) : guarded(result, guard);
  }
  const { min, max } = b.shape;
  const divisors = [min, max, -1n, 1n].filter((value) => value !== 0n && min <= value && value <= max);
  const extremes = divisors.flatMap((divisor) => [a.shape.min / divisor, a.shape.max / divisor]);
  return checked(OP_DIVIDE, a, withoutZeros(b), extremes.length > 0 ? rangeOf(...extremes) : rangeOf(0n), guard);
}

/** What `quotient` leaves, with the sign of `a`. */
export function remainder(a: Vector, b: Vector): Vector {
  const largest = rangeOf(-b.shape.min, b.shape.max, 1n).max;
  if (typeof b.constant === 'bigint' && b.constant !== 0n && largest <= ANY_INTEGER.range.max) {
    return remainderBy(a, largest, 'trunc');
  }
  const { min, max } = rangeOf(a.shape.min, a.shape.max, 0n);
  const range = { min: rangeOf(min, 1n - largest).max, max: rangeOf(max, largest - 1n).min };
  return checked(OP_REMAINDER, a, withoutZeros(b), range, ANY_INTEGER);
}

/** Multiplies by 10^digits, or divides when `digits` is negative. */
export function shiftDigits(source: Vector, digits: number, rounding: Rounding, guard = ANY_INTEGER): Vector {
  const factor = 10n ** BigInt(Math.abs(digits));
  return digits >= 0 ? multiply(source, factor, guard) : guarded(divideBy(source, factor, rounding), guard);
}
