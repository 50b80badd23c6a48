// Filters on unsigned integers of 1, 2, 4 or 8 bytes. Each clears bits of a selection, and skips its empty words.
import { getBit, wordAt } from '../vector/bits';

/** Shifted by the sign bit, so that one signed comparison tests both ends of the range. */
// @inline
function outside<T>(values: usize, low: v128, span: v128): v128 {
  const loaded = v128.load(values);
  if (sizeof<T>() == 1) return i8x16.gt_s(i8x16.sub(loaded, low), span);
  if (sizeof<T>() == 2) return i16x8.gt_s(i16x8.sub(loaded, low), span);
  if (sizeof<T>() == 4) return i32x4.gt_s(i32x4.sub(loaded, low), span);
  return i64x2.gt_s(i64x2.sub(loaded, low), span);
}

// @inline
function outsideFour<T>(values: usize, low: v128, span: v128): v128 {
  if (sizeof<T>() == 4) return outside<T>(values, low, span);
  return v128.shuffle<u32>(outside<T>(values, low, span), outside<T>(values + 16, low, span), 0, 2, 4, 6);
}

// @inline
function outsideEight<T>(values: usize, low: v128, span: v128): v128 {
  if (sizeof<T>() == 2) return outside<T>(values, low, span);
  return i16x8.narrow_i32x4_s(outsideFour<T>(values, low, span), outsideFour<T>(values + 4 * sizeof<T>(), low, span));
}

// @inline
function outsideSixteen<T>(values: usize, low: v128, span: v128): u64 {
  if (sizeof<T>() == 1) return u64(u32(i8x16.bitmask(outside<T>(values, low, span))));
  const second = outsideEight<T>(values + 8 * sizeof<T>(), low, span);
  return u64(u32(i8x16.bitmask(i8x16.narrow_i16x8_s(outsideEight<T>(values, low, span), second))));
}

function keepRangeAs<T>(values: usize, low: u64, span: u64, selection: usize, count: u32): void {
  const bits = sizeof<T>() * 8;
  const sign = u64(1) << (bits - 1);
  const lows = v128.splat<T>(<T>(low ^ sign));
  const spans = v128.splat<T>(<T>(span ^ sign));
  const step = 16 * sizeof<T>();
  for (const end = selection + (((count + 63) >> 6) << 3); selection < end; selection += 8, values += 4 * step) {
    const word = load<u64>(selection);
    if (!word) continue;
    const rejected =
      outsideSixteen<T>(values, lows, spans) |
      (outsideSixteen<T>(values + step, lows, spans) << 16) |
      (outsideSixteen<T>(values + 2 * step, lows, spans) << 32) |
      (outsideSixteen<T>(values + 3 * step, lows, spans) << 48);
    store<u64>(selection, word & ~rejected);
  }
}

/** Keeps rows whose value less `low`, wrapping at its width, is at most `span`. */
export function keepRange(width: u32, values: usize, low: u64, span: u64, selection: usize, count: u32): void {
  if (width == 1) keepRangeAs<u8>(values, low, span, selection, count);
  else if (width == 2) keepRangeAs<u16>(values, low, span, selection, count);
  else if (width == 4) keepRangeAs<u32>(values, low, span, selection, count);
  else keepRangeAs<u64>(values, low, span, selection, count);
}

// @inline
function memberAt<T>(value: usize, offset: u32, set: usize): u32 {
  const index = u32(load<T>(value)) + offset;
  return (load<u32>(set + ((index >> 5) << 2)) >> index) & 1;
}

function keepMembersAs<T>(values: usize, offset: u32, set: usize, selection: usize, count: u32): void {
  const size = sizeof<T>();
  for (let first: u32 = 0; first < count; first += 64, values += 64 * size) {
    let word = wordAt(selection, first, count);
    let kept: u64 = 0;
    if (word == ~u64(0)) {
      for (let at = values + 64 * size; at > values;) {
        at -= 4 * size;
        const low = memberAt<T>(at, offset, set) | (memberAt<T>(at + size, offset, set) << 1);
        const high = memberAt<T>(at + 2 * size, offset, set) | (memberAt<T>(at + 3 * size, offset, set) << 1);
        kept = (kept << 4) | u64(low | (high << 2));
      }
    } else {
      for (; word; word &= word - 1) {
        const bit = ctz(word);
        kept |= u64(memberAt<T>(values + usize(bit) * size, offset, set)) << bit;
      }
    }
    store<u64>(selection + (first >> 3), kept);
  }
}

/** Bytes are tested 16 at a time, against the set's 256 bits held in two registers. */
function keepByteMembers(values: usize, offset: u32, span: u32, set: usize, selection: usize, count: u32): void {
  let low = i32x4.splat(0);
  let high = low;
  const positions = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let byte: u32 = 0; byte < 256; byte++) {
    if (byte + offset > span || !getBit(set, byte + offset)) continue;
    const bit = v128.and(i8x16.eq(positions, i8x16.splat(i8((byte >> 3) & 15))), i8x16.splat(i8(u32(1) << (byte & 7))));
    if (byte < 128) low = v128.or(low, bit);
    else high = v128.or(high, bit);
  }
  const bits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const sevens = i8x16.splat(7);
  const sixteens = i8x16.splat(16);
  const thirtyOnes = i8x16.splat(31);
  for (let first: u32 = 0; first < count; first += 16) {
    const loaded = v128.load(values + first);
    const index = v128.and(i16x8.shr_u(loaded, 3), thirtyOnes);
    const bytes = v128.or(i8x16.swizzle(low, index), i8x16.swizzle(high, v128.xor(index, sixteens)));
    const bit = i8x16.swizzle(bits, v128.and(loaded, sevens));
    const target = selection + (first >> 3);
    store<u16>(target, load<u16>(target) & i8x16.bitmask(i8x16.eq(v128.and(bytes, bit), bit)));
  }
}

/**
 * Keeps rows for which bit `value + offset` of `set` is set, adding in 32 bits. For every selected row that sum must
 * be at most `span`.
 */
export function keepMembers(
  width: u32,
  values: usize,
  offset: u32,
  span: u32,
  set: usize,
  selection: usize,
  count: u32,
): void {
  if (width == 1) keepByteMembers(values, offset, span, set, selection, count);
  else if (width == 2) keepMembersAs<u16>(values, offset, set, selection, count);
  else if (width == 4) keepMembersAs<u32>(values, offset, set, selection, count);
  else keepMembersAs<u64>(values, offset, set, selection, count);
}

/** Sets bit `value - least` of `set` for each I32 or I64 value that is not NULL. */
export function markMembers(width: u32, values: usize, validity: usize, least: i64, set: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++, values += width) {
    if (validity && !getBit(validity, i)) continue;
    const index = load<u32>(values) - u32(least);
    const word = set + ((index >> 5) << 2);
    store<u32>(word, load<u32>(word) | (1 << index));
  }
}
