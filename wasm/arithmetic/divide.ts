// Division by a positive constant, without a division instruction.
import { LANE_I32 } from '../../ts/kernels/layout/lanes';
import { multiplyHigh } from './wide';

/** Doubles from 2^52 to 2^53 are the integers, in order: their low bits convert either way. */
const TWO_TO_52: f64 = 4503599627370496;

/** As `integerDivideSmall`, within I32, for dividends below 2^31. */
export function integerDivideTiny(
  values: usize,
  bias: i32,
  negativeBias: i32,
  divisor: u32,
  offset: i32,
  out: usize,
  count: u32,
): void {
  // The reciprocal, rounded up to 32 bits, is too large by less than it takes to change a quotient.
  const shift = 63 - i32(clz(divisor - 1));
  const reciprocal = i32x4.splat(i32(((u64(1) << u64(shift)) - 1) / divisor + 1));
  const biases = i32x4.splat(bias);
  const negativeBiases = i32x4.splat(negativeBias);
  const offsets = i32x4.splat(offset);
  for (let at: usize = 0; at < count << 2; at += 16) {
    const value = v128.load(values + at);
    const dividend = i32x4.add(i32x4.add(value, biases), v128.and(i32x4.shr_s(value, 31), negativeBiases));
    const low = i64x2.shr_u(i64x2.extmul_low_i32x4_u(dividend, reciprocal), shift);
    const upper = i64x2.shr_u(i64x2.extmul_high_i32x4_u(dividend, reciprocal), shift);
    v128.store(out + at, i32x4.add(v128.shuffle<u32>(low, upper, 0, 2, 4, 6), offsets));
  }
}

/**
 * out = floor((value + bias + (value < 0 ? negativeBias : 0)) / divisor) + offset, from I32 or I64 to I32 or I64.
 * The dividend must not be negative, and must be below 2^50 once the divisor's factors of two are shifted out. Adding
 * a half then keeps the product with the reciprocal clear of every integer, so its floor is exact.
 */
export function integerDivideSmall(
  from: i32,
  to: i32,
  values: usize,
  bias: i64,
  negativeBias: i64,
  divisor: i64,
  offset: i64,
  out: usize,
  count: u32,
): void {
  const shift = i32(ctz(divisor));
  const reciprocal = f64x2.splat(1 / f64(divisor >> shift));
  const biases = i64x2.splat(bias);
  const negativeBiases = i64x2.splat(negativeBias);
  const magic = f64x2.splat(TWO_TO_52);
  const magicLessHalf = f64x2.splat(TWO_TO_52 - 0.5);
  const offsets = i64x2.splat(offset - reinterpret<i64>(TWO_TO_52));
  const zero = i64x2.splat(0);
  for (let i: usize = 0; i < count; i += 4) {
    let a = from == LANE_I32 ? v128.load32x2_s(values + (i << 2)) : v128.load(values + (i << 3));
    let b = from == LANE_I32 ? v128.load32x2_s(values + (i << 2), 8) : v128.load(values + (i << 3), 16);
    if (negativeBias) {
      a = i64x2.add(a, v128.and(i64x2.lt_s(a, zero), negativeBiases));
      b = i64x2.add(b, v128.and(i64x2.lt_s(b, zero), negativeBiases));
    }
    a = f64x2.sub(v128.or(i64x2.shr_u(i64x2.add(a, biases), shift), magic), magicLessHalf);
    b = f64x2.sub(v128.or(i64x2.shr_u(i64x2.add(b, biases), shift), magic), magicLessHalf);
    a = i64x2.add(f64x2.add(f64x2.floor(f64x2.mul(a, reciprocal)), magic), offsets);
    b = i64x2.add(f64x2.add(f64x2.floor(f64x2.mul(b, reciprocal)), magic), offsets);
    if (to == LANE_I32) v128.store(out + (i << 2), v128.shuffle<u32>(a, b, 0, 2, 4, 6));
    else {
      v128.store(out + (i << 3), a);
      v128.store(out + (i << 3), b, 16);
    }
  }
}

/** Divides the magnitudes of any I64 values, after adding the bias for their sign, which is less than the divisor. */
export function integerDivideLarge(
  values: usize,
  positiveBias: u64,
  negativeBias: u64,
  divisor: u64,
  out: usize,
  count: u32,
): void {
  const reciprocal = u64.MAX_VALUE / divisor;
  for (let at: usize = 0; at < count << 3; at += 8) {
    const value = load<i64>(values + at);
    const sign = u64(value >> 63);
    const dividend = (u64(value) ^ sign) - sign + select<u64>(negativeBias, positiveBias, value < 0);
    // The estimate is short by one at most.
    let quotient = multiplyHigh(dividend, reciprocal);
    quotient += u64(dividend - quotient * divisor >= divisor);
    store<u64>(out + at, (quotient ^ sign) - sign);
  }
}
