// Numbers of up to eight bytes, read as one word without a loop.
import { viewLength } from '../vector/view';

const ZEROS: u64 = 0x3030303030303030;
const POINTS: u64 = 0x2e2e2e2e2e2e2e2e;
const ONES: u64 = 0x0101010101010101;
export const TOP_BITS: u64 = 0x8080808080808080;
/** Added to a byte above 9, it sets the top bit. */
const PAST_NINE: u64 = 0x7676767676767676;

/** How many of the digits that `shortDecimal` read follow the point. */
export let shortFraction: u32 = 0;

/** The value of the first `length` bytes, from 1 to 8 of them; -1 unless all are digits. */
// @inline
function digitsOf(bytes: u64, length: u32): i64 {
  const digits = (bytes ^ ZEROS) << u64(64 - (length << 3));
  const pairs = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
  const fours = (pairs * 100 + (pairs >> 16)) & 0x0000ffff0000ffff;
  const value = i64(u32(fours * 10000 + (fours >> 32)));
  return select<i64>(-1, value, (((digits + PAST_NINE) | digits) & TOP_BITS) != 0 || length - 1 > 7);
}

/** 1 if the text starts with a minus, and otherwise 0. */
// @inline
export function shortSign(view: usize): u32 {
  return u32(load<u8>(view, 4) == 0x2d);
}

/** The magnitude of a whole number, or -1. */
// @inline
export function shortInteger(view: usize, sign: u32): i64 {
  return digitsOf(load<u64>(view + sign, 4), viewLength(view) - sign);
}

/** The digits of a number that may have a point, as one integer; or -1. */
// @inline
export function shortDecimal(view: usize, sign: u32): i64 {
  const bytes = load<u64>(view + sign, 4);
  const length = viewLength(view) - sign;
  const point = u32(ctz(((bytes ^ POINTS) - ONES) & ~(bytes ^ POINTS) & TOP_BITS)) >> 3;
  const hasPoint = point < length;
  const before = select<u64>((u64(1) << u64(point << 3)) - 1, ~u64(0), hasPoint);
  shortFraction = select<u32>(length - point - 1, 0, hasPoint);
  return length > 8 ? -1 : digitsOf((bytes & before) | ((bytes >> 8) & ~before), length - u32(hasPoint));
}
