import { LANE_F64, LANE_I128, LANE_I32, LANE_I64 } from '../../ts/kernels/layout/lanes';
import { compareViews, viewsEqual } from '../vector/view';

/** Four comparisons of 32 bits or two of 64. NaN equals itself and is above every other float. */
// @inline
function compareLanes(lane: i32, less: bool, a: v128, b: v128): v128 {
  if (lane == LANE_I32) return less ? i32x4.lt_s(a, b) : i32x4.eq(a, b);
  if (lane == LANE_I64) return less ? i64x2.lt_s(a, b) : i64x2.eq(a, b);
  const bIsNan = f64x2.ne(b, b);
  return less
    ? v128.or(f64x2.lt(a, b), v128.and(f64x2.eq(a, a), bIsNan))
    : v128.or(f64x2.eq(a, b), v128.and(f64x2.ne(a, a), bIsNan));
}

/** Four comparisons, as 32-bit masks. */
// @inline
function compareFour(lane: i32, less: bool, a: usize, b: usize): v128 {
  const low = compareLanes(lane, less, v128.load(a), v128.load(b));
  if (lane == LANE_I32) return low;
  return v128.shuffle<u32>(low, compareLanes(lane, less, v128.load(a, 16), v128.load(b, 16)), 0, 2, 4, 6);
}

// @inline
function compareNumbers(lane: i32, less: bool, a: usize, b: usize, flip: u32, out: usize, count: u32): void {
  const four: usize = lane == LANE_I32 ? 16 : 32;
  for (const end = out + ((count + 7) >> 3); out < end; out++, a += four << 1, b += four << 1) {
    const masks = i16x8.narrow_i32x4_s(compareFour(lane, less, a, b), compareFour(lane, less, a + four, b + four));
    store<u8>(out, i16x8.bitmask(masks) ^ flip);
  }
}

// @inline
export function wideLess(a: usize, b: usize): bool {
  const highA = load<i64>(a, 8);
  const highB = load<i64>(b, 8);
  return highA == highB ? load<u64>(a) < load<u64>(b) : highA < highB;
}

/** The first four bytes of four strings, as numbers in the same order. */
// @inline
function fourPrefixes(views: usize): v128 {
  const low = v128.shuffle<u32>(v128.load(views), v128.load(views, 16), 1, 5, 1, 5);
  const high = v128.shuffle<u32>(v128.load(views, 32), v128.load(views, 48), 1, 5, 1, 5);
  return i8x16.shuffle(low, high, 3, 2, 1, 0, 7, 6, 5, 4, 19, 18, 17, 16, 23, 22, 21, 20);
}

/** Most strings differ in the bytes that their views hold. */
function viewsLess(a: usize, b: usize, flip: u32, out: usize, count: u32): void {
  for (let first: u32 = 0; first < count; first += 32, a += 512, b += 512) {
    const size = min<u32>(32, count - first);
    let word: u32 = 0;
    let tied: u32 = 0;
    for (let i: u32 = 0; i < size; i += 4) {
      const left = fourPrefixes(a + (i << 4));
      const right = fourPrefixes(b + (i << 4));
      word |= i32x4.bitmask(i32x4.lt_u(left, right)) << i;
      tied |= i32x4.bitmask(i32x4.eq(left, right)) << i;
    }
    for (tied &= u32.MAX_VALUE >> (32 - size); tied; tied &= tied - 1) {
      const i = ctz(tied);
      word |= u32(compareViews(a + (i << 4), b + (i << 4)) < 0) << i;
    }
    store<u32>(out + (first >> 3), word ^ flip);
  }
}

// @inline
function compareWide(views: bool, less: bool, a: usize, b: usize, flip: u32, out: usize, count: u32): void {
  for (let first: u32 = 0; first < count; first += 32) {
    let word: u32 = 0;
    const size = min<u32>(32, count - first);
    for (let i: u32 = 0; i < size; i++, a += 16, b += 16) {
      if (views) word |= u32(viewsEqual(a, b)) << i;
      else word |= u32(less ? wideLess(a, b) : !v128.any_true(v128.xor(v128.load(a), v128.load(b)))) << i;
    }
    store<u32>(out + (first >> 3), word ^ flip);
  }
}

// @inline
function compareAny(lane: i32, less: bool, a: usize, b: usize, flip: u32, out: usize, count: u32): void {
  if (lane == LANE_I32) compareNumbers(LANE_I32, less, a, b, flip, out, count);
  else if (lane == LANE_I64) compareNumbers(LANE_I64, less, a, b, flip, out, count);
  else if (lane == LANE_F64) compareNumbers(LANE_F64, less, a, b, flip, out, count);
  else if (lane == LANE_I128) compareWide(false, less, a, b, flip, out, count);
  else if (less) viewsLess(a, b, flip, out, count);
  else compareWide(true, false, a, b, flip, out, count);
}

/** Sets bit i to a[i] < b[i], or to a[i] = b[i]; the opposite if `negate`. */
export function compareValues(lane: i32, less: bool, negate: bool, a: usize, b: usize, out: usize, count: u32): void {
  const flip: u32 = negate ? 0xffffffff : 0;
  if (less) compareAny(lane, true, a, b, flip, out, count);
  else compareAny(lane, false, a, b, flip, out, count);
}
