// Floats as text, and numbers in the styles of printf. The digits are exact: they come from 128-bit products.
import { STYLE_BUFFER_BYTES, STYLE_SHORTEST } from '../../ts/kernels/layout/numeric';
import { multiplyHigh, powerOfTen } from '../arithmetic/wide';
import { isValid } from '../vector/bits';
import { viewAt } from '../vector/view';
import { powerOfFive } from './floats';
import { finish, putByte, putDigits } from './print';

const HIDDEN_BIT: u64 = 1 << 52;
const HALF: u64 = 1 << 63;

/** What `scaled` dropped, as a fraction of 2^64 whose last bit is set if more was dropped. */
let dropped: u64 = 0;
/** How many of the digits that `shortest` gave are after the point. */
let decimals: u32 = 0;

/** The whole part of a * b / 2^shift, for a shift from 1 up; all ones if that is past 63 bits. */
function scaled(a: u64, b: u64, shift: u64): u64 {
  let low = a * b;
  let high = multiplyHigh(a, b);
  for (; shift > 63; shift -= 32) {
    low = (low >> 32) | (high << 32) | u64(u32(low) != 0);
    high >>= 32;
  }
  dropped = low << (64 - shift);
  return high >> (shift - 1) ? ~u64(0) : (low >> shift) | (high << (64 - shift));
}

/** The fewest digits, with at least one after the point, that read back as mantissa / 2^shift; and of those the nearest. */
function shortest(mantissa: u64, shift: u32): u64 {
  // 1233 / 4096 is about log10(2). This many decimals give 17 digits or 18, which always suffice.
  const magnitude: i32 = ((52 - i32(shift)) * 1233) >> 12;
  decimals = 16 - magnitude;
  const fives = powerOfFive(decimals);
  const twos = u64(shift + 2 - decimals);
  // The candidates lie between the midpoints to the two neighbours, which read back as the even one.
  const odd = (mantissa & 1) != 0;
  let low = scaled((mantissa << 2) - (mantissa == HIDDEN_BIT ? 1 : 2), fives, twos);
  if (!dropped && !odd) low--;
  let high = scaled((mantissa << 2) + 2, fives, twos);
  if (!dropped && odd) high--;
  let unit: u64 = 1;
  for (let step: u32 = 16; step; step >>= 1) {
    const power = powerOfTen(step);
    if (step >= decimals || (high / power) * power <= low) continue;
    low /= power;
    high /= power;
    unit *= power;
    decimals -= step;
  }
  if (high == low + 1) return high;
  const exact = scaled(mantissa << 2, fives, twos);
  const digits = exact / unit;
  const twiceRest = ((exact - digits * unit) << 1) | (dropped >> 63);
  const up = twiceRest > unit || (twiceRest == unit && ((dropped << 1) | (digits & 1)) != 0);
  return min(max(digits + u64(up), low + 1), high);
}

/** Writes at least `width` digits that end at `at`, with a `separator` between thousands unless it is 0. */
function putNumber(at: usize, value: u64, width: i32, radix: u32, ten: u32, separator: u32): usize {
  if (radix == 10 && !separator) {
    for (; value >> 32; width -= 9) {
      const rest = value / 1_000_000_000;
      at = putDigits(at, u32(value - rest * 1_000_000_000), 9);
      value = rest;
    }
    return putDigits(at, u32(value), max(width, 1));
  }
  for (let written = 0; value || written < max(width, 1); written++) {
    if (separator && written && written % 3 == 0) at = putByte(at, separator);
    const rest = radix == 10 ? value / 10 : value >> u64(ctz(radix));
    const digit = u32(value - rest * radix);
    at = putByte(at, digit + select<u32>(0x30, ten - 10, digit < 10));
    value = rest;
  }
  return at;
}

/** Returns 0 for a magnitude that needs an exponent or more than 63 bits. */
function putFloat(at: usize, size: f64, precision: i32, separator: u32): usize {
  if (!(size < 1e15) || (precision == STYLE_SHORTEST && size < 1e-4 && size != 0)) return 0;
  const bits = reinterpret<u64>(size);
  const mantissa = (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
  const shift = 1075 - u32(bits >> 52);
  let digits: u64 = 0;
  decimals = precision == STYLE_SHORTEST ? 1 : precision;
  if (size != 0 && precision == STYLE_SHORTEST) digits = shortest(mantissa, shift);
  else if (size != 0) {
    digits = scaled(mantissa, powerOfTen(precision), shift);
    if (digits >= HALF) return 0;
    digits += u64(dropped > HALF - (digits & 1));
  }
  const unit = powerOfTen(min<u32>(decimals, 19));
  const whole = digits / unit;
  if (decimals) at = putByte(putNumber(at, digits - whole * unit, decimals, 10, 0, 0), 0x2e);
  return putNumber(at, whole, 1, 10, 0, separator);
}

/**
 * Writes F64 values if `radix` is 0, and otherwise I64 values, from row `first`. `NumberStyle` explains the arguments.
 * Returns a row that it gives up on and leaves empty, or -1.
 */
export function printNumbers(
  radix: u32,
  ten: u32,
  signed: bool,
  precision: i32,
  plus: u32,
  separator: u32,
  width: u32,
  values: usize,
  buffer: usize,
  pool: usize,
  out: usize,
  validity: usize,
  first: u32,
  count: u32,
): i32 {
  const end = buffer + STYLE_BUFFER_BYTES - 16;
  for (let i = first; i < count; i++) {
    v128.store(viewAt(out, i), i32x4.splat(0));
    if (!isValid(validity, i)) continue;
    const value = load<i64>(values + (i << 3));
    const negative = signed && value < 0;
    let at = radix
      ? putNumber(end, negative ? -value : value, precision, radix, ten, separator)
      : putFloat(end, abs(reinterpret<f64>(value)), precision, separator);
    if (!at) return i;
    const sign = negative ? 0x2d : plus;
    while (end - at + usize(sign != 0) < width) at = putByte(at, 0x30);
    finish(viewAt(out, i), sign ? putByte(at, sign) : at, end, pool);
  }
  return -1;
}
