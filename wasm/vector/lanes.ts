import { LANE_BIT, LANE_I128, LANE_I32, LANE_I64 } from '../../ts/kernels/layout/lanes';
import { getBit, isValid } from './bits';

/** The low 64 bits of an integer in any lane. */
// @inline
function integerAt(lane: i32, values: usize, i: u32): i64 {
  if (lane == LANE_I64) return load<i64>(values + (i << 3));
  if (lane == LANE_I32) return load<i32>(values + (i << 2));
  return lane == LANE_BIT ? i64(getBit(values, i)) : load<i64>(values + (i << 4));
}

/** Moves integers to another lane, in which they are known to fit. To bits, anything but zero is 1. */
export function changeLane(from: i32, to: i32, values: usize, out: usize, count: u32): void {
  if (from == LANE_I32 && to == LANE_I64) {
    for (let i: usize = 0; i < count; i += 4) {
      v128.store(out + (i << 3), v128.load32x2_s(values + (i << 2)));
      v128.store(out + (i << 3), v128.load32x2_s(values + (i << 2), 8), 16);
    }
  } else if (from == LANE_I64 && to == LANE_I32) {
    for (let i: usize = 0; i < count; i += 4) {
      const source = values + (i << 3);
      v128.store(out + (i << 2), v128.shuffle<u32>(v128.load(source), v128.load(source, 16), 0, 2, 4, 6));
    }
  } else if (from == LANE_I32 && to == LANE_BIT) {
    const zero = i32x4.splat(0);
    for (let i: usize = 0; i < count; i += 8) {
      const low = i32x4.eq(v128.load(values + (i << 2)), zero);
      const high = i32x4.eq(v128.load(values + (i << 2), 16), zero);
      store<u8>(out + (i >> 3), ~i16x8.bitmask(i16x8.narrow_i32x4_s(low, high)));
    }
  } else if (to == LANE_BIT) {
    for (let first: u32 = 0; first < count; first += 8) {
      let byte: u32 = 0;
      for (let i: u32 = 0; i < 8; i++) byte |= u32(integerAt(from, values, first + i) != 0) << i;
      store<u8>(out + (first >> 3), byte);
    }
  } else {
    for (let i: u32 = 0; i < count; i++) {
      const value = integerAt(from, values, i);
      if (to == LANE_I32) store<i32>(out + (i << 2), i32(value));
      else if (to == LANE_I64) store<i64>(out + (i << 3), value);
      else {
        store<i64>(out + (i << 4), value);
        store<i64>(out + (i << 4), value >> 63, 8);
      }
    }
  }
}

/**
 * Writes the least and the greatest of the values that are not NULL to `out`, as two i64; the least is the larger
 * when there are none. Returns false if a value does not fit 64 bits.
 */
export function measureRange(lane: i32, values: usize, validity: usize, out: usize, count: u32): bool {
  let least = i64.MAX_VALUE;
  let greatest = i64.MIN_VALUE;
  let i: u32 = 0;
  if (lane == LANE_I32 && count >= 4) {
    const lanes = i32x4(1, 2, 4, 8);
    let low = i32x4.splat(i32.MAX_VALUE);
    let high = i32x4.splat(i32.MIN_VALUE);
    for (; i + 4 <= count; i += 4) {
      let lows = v128.load(values + (i << 2));
      let highs = lows;
      if (validity) {
        const valid = i32x4.eq(v128.and(i32x4.splat(u32(load<u8>(validity + (i >> 3))) >> (i & 4)), lanes), lanes);
        lows = v128.bitselect(lows, i32x4.splat(i32.MAX_VALUE), valid);
        highs = v128.bitselect(highs, i32x4.splat(i32.MIN_VALUE), valid);
      }
      low = i32x4.min_s(low, lows);
      high = i32x4.max_s(high, highs);
    }
    low = i32x4.min_s(low, v128.shuffle<u32>(low, low, 2, 3, 0, 1));
    high = i32x4.max_s(high, v128.shuffle<u32>(high, high, 2, 3, 0, 1));
    least = min(i32x4.extract_lane(low, 0), i32x4.extract_lane(low, 1));
    greatest = max(i32x4.extract_lane(high, 0), i32x4.extract_lane(high, 1));
    if (least > greatest) {
      least = i64.MAX_VALUE;
      greatest = i64.MIN_VALUE;
    }
  }
  if (lane == LANE_I64 && validity) {
    for (; i < count; i++) {
      const value = load<i64>(values + (i << 3));
      const valid = getBit(validity, i) != 0;
      least = min(least, select(value, i64.MAX_VALUE, valid));
      greatest = max(greatest, select(value, i64.MIN_VALUE, valid));
    }
  }
  if (lane == LANE_I64 && !validity) {
    for (; i + 4 <= count; i += 4) {
      const at = values + (i << 3);
      least = min(least, min(min(load<i64>(at), load<i64>(at, 8)), min(load<i64>(at, 16), load<i64>(at, 24))));
      greatest = max(greatest, max(max(load<i64>(at), load<i64>(at, 8)), max(load<i64>(at, 16), load<i64>(at, 24))));
    }
  }
  for (; i < count; i++) {
    if (!isValid(validity, i)) continue;
    const value = integerAt(lane, values, i);
    if (lane == LANE_I128 && load<i64>(values + (i << 4), 8) != value >> 63) return false;
    least = min(least, value);
    greatest = max(greatest, value);
  }
  store<i64>(out, least);
  store<i64>(out, greatest, 8);
  return true;
}
