import { LANE_I128, LANE_I32, LANE_I64 } from '../../ts/kernels/layout/lanes';
import { JUST_UNDER_HALF } from '../arithmetic/floats';
import { divideNarrow, high, negateIf, powerOfTen, remainderLow } from '../arithmetic/wide';
import { isValid } from '../vector/bits';

/** 5 to this power is the last that fits 64 bits. */
export const MAX_EXACT_SCALE: u32 = 27;

/** 1.5 * 2^52: adding a smaller integer to its bits adds the same to its value. */
const MAGIC: f64 = 6755399441055744;

// @inline
function powerOfTwo(exponent: i64): f64 {
  return reinterpret<f64>((exponent + 1023) << 52);
}

// @inline
export function powerOfFive(exponent: u32): u64 {
  const first = min<u32>(exponent, 19);
  return (powerOfTen(first) >> first) * (powerOfTen(exponent - first) >> (exponent - first));
}

/** digits / 10^scale, correctly rounded. */
export function scaledToFloat(digits: u64, scale: u32): f64 {
  if (digits >> 53 == 0 && scale <= 18) return f64(i64(digits)) / f64(i64(powerOfTen(scale)));
  if (digits == 0) return 0;
  // A quotient of 63 bits or more, whose last bit records a remainder, rounds as the exact one does.
  const divisor = powerOfFive(scale);
  const dividend = digits << clz(digits);
  const quotient = divideNarrow(dividend << 63, dividend >> 1, divisor << clz(divisor));
  return f64(quotient | u64(remainderLow != 0)) * powerOfTwo(i64(clz(divisor) - clz(digits)) - 63 - i64(scale));
}

function wideToFloat(low: u64, upper: u64, scale: u32, divisor: f64): f64 {
  if (!upper) return scale <= MAX_EXACT_SCALE ? scaledToFloat(low, scale) : f64(low) / divisor;
  let exponent = 64 - i64(clz(upper));
  const spare = clz(upper);
  if (spare) upper = (upper << spare) | (low >> (64 - spare));
  low <<= spare;
  if (scale > MAX_EXACT_SCALE) return (f64(upper) * powerOfTwo(exponent)) / divisor;
  // A magnitude has 127 bits, or is 2^127, so halving it here loses nothing.
  const fives = powerOfFive(scale);
  const quotient = divideNarrow((upper << 63) | (low >> 1), upper >> 1, fives << clz(fives));
  exponent += i64(clz(fives)) - 63 - i64(scale);
  return f64(quotient | u64(remainderLow != 0)) * powerOfTwo(exponent);
}

/** value / divisor, for I32 values or I64 values below 2^51 in magnitude. */
export function castSmallToFloat(lane: i32, values: usize, divisor: f64, out: usize, count: u32): void {
  const divisors = f64x2.splat(divisor);
  const magic = f64x2.splat(MAGIC);
  for (let i: usize = 0; i < count; i += 2) {
    const pair =
      lane == LANE_I32
        ? f64x2.convert_low_i32x4_s(v128.load64_zero(values + (i << 2)))
        : f64x2.sub(i64x2.add(v128.load(values + (i << 3)), magic), magic);
    v128.store(out + (i << 3), divisor == 1 ? pair : f64x2.div(pair, divisors));
  }
}

/** value / 10^scale, for I64 or I128 values. `divisor` is the double nearest to 10^scale. */
export function castLargeToFloat(lane: i32, values: usize, scale: u32, divisor: f64, out: usize, count: u32): void {
  for (let i: usize = 0; i < count; i++) {
    const low = load<i64>(values + (i << (lane + 1)));
    const upper = lane == LANE_I64 ? low >> 63 : load<i64>(values + (i << 4), 8);
    if (scale == 0 && upper == low >> 63) store<f64>(out + (i << 3), f64(low));
    else {
      const magnitude = negateIf(low, upper, upper >> 63);
      const result = wideToFloat(magnitude, high, scale, divisor);
      store<f64>(out + (i << 3), upper < 0 ? -result : result);
    }
  }
}

/** Stores into an I64 or I128 vector. */
// @inline
export function storeInteger(lane: i32, out: usize, row: u32, value: i64): void {
  if (lane == LANE_I128) {
    store<i64>(out + (row << 4), value);
    store<i64>(out + (row << 4), value >> 63, 8);
  } else store<i64>(out + (row << 3), value);
}

/** Rounds value * factor, with halves to even or else away from zero. Stops at a magnitude that reaches `limit`. */
export function castFromFloat(
  lane: i32,
  values: usize,
  factor: f64,
  toEven: bool,
  limit: f64,
  out: usize,
  validity: usize,
  first: u32,
  count: u32,
): i32 {
  for (let i = first; i < count; i++) {
    const scaled = load<f64>(values + (i << 3)) * factor;
    const rounded = toEven ? nearest(scaled) : trunc(scaled + copysign(JUST_UNDER_HALF, scaled));
    if (abs(rounded) < limit) storeInteger(lane, out, i, i64(rounded));
    else if (isValid(validity, i)) return i;
  }
  return -1;
}
