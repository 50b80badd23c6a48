// Numbers as files hold them, moved into lanes.
import { isValid } from '../vector/bits';

// @inline
function lowBits(address: usize, width: u32, signed: bool): i64 {
  if (width >= 8) return load<i64>(address);
  const spare = u64(64 - (width << 3));
  const word = load<u64>(address) << spare;
  return signed ? i64(word) >> spare : i64(word >> spare);
}

// @inline
function isBelow(low: u64, high: i64, otherLow: u64, otherHigh: i64): bool {
  return high < otherHigh || (high == otherHigh && low < otherLow);
}

/**
 * Copies little-endian integers of 1 to 32 bytes to ones of `outWidth`. Each is divided by `divisor`, rounding down,
 * checked against the two i128 at `bounds`, and multiplied by `factor`; only those of up to 64 bits can be scaled.
 * Returns the first row out of bounds, or -1.
 */
export function externalIntegers(
  source: usize,
  width: u32,
  signed: bool,
  validity: usize,
  divisor: i64,
  bounds: usize,
  factor: i64,
  out: usize,
  outWidth: u32,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++, source += width, out += outWidth) {
    let low = lowBits(source, width, signed);
    if (divisor != 1) low = low / divisor - i64(low % divisor < 0);
    const high = width >= 16 ? load<i64>(source, 8) : signed ? low >> 63 : 0;
    const outside =
      isBelow(low, high, load<u64>(bounds), load<i64>(bounds, 8)) ||
      isBelow(load<u64>(bounds, 16), load<i64>(bounds, 24), low, high) ||
      (width == 32 && (load<i64>(source, 16) != high >> 63 || load<i64>(source, 24) != high >> 63));
    if (outside && isValid(validity, i)) return i;
    if (outWidth == 4) store<i32>(out, i32(low));
    else store<i64>(out, low * factor);
    if (outWidth == 16) store<i64>(out, high, 8);
  }
  return -1;
}

function halfToDouble(half: u32): f64 {
  const magnitude = u64(half & 0x7fff) << 42;
  // The product moves the exponent from a half's bias to a double's, and normalises subnormals.
  const value =
    (half & 0x7c00) == 0x7c00
      ? reinterpret<f64>(magnitude | (u64(0x7ff) << 52))
      : reinterpret<f64>(magnitude) * reinterpret<f64>(u64(2046 - 15) << 52);
  return half & 0x8000 ? -value : value;
}

/** Widens floats of 2 or 4 bytes, which lie `stride` apart, to doubles. */
export function externalFloats(source: usize, width: u32, stride: u32, out: usize, count: u32): void {
  for (let i: usize = 0; i < count; i++, source += stride) {
    store<f64>(out + (i << 3), width == 4 ? f64(load<f32>(source)) : halfToDouble(load<u16>(source)));
  }
}
