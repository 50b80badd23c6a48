// HyperLogLog sketches of 2^bits one-byte registers. A hash's leading bits choose a register, and the rest give a rank.
import { mixValue } from '../hash/hash';
import { isValid } from '../vector/bits';

// @inline
function offer(registers: usize, bits: u32, hash: u32): void {
  const register = registers + (hash >> (32 - bits));
  const rank = clz((hash << bits) | 1) + 1;
  if (rank > u32(load<u8>(register))) store<u8>(register, rank);
}

/** The hashes of four integers of 4 or 8 bytes. An integer has the same hash at either width. */
// @inline
function hashFour(values: usize, width: u32): v128 {
  let hashes = v128.load(values);
  if (width == 8) {
    const high = v128.shuffle<u32>(hashes, v128.load(values, 16), 1, 3, 5, 7);
    hashes = v128.shuffle<u32>(hashes, v128.load(values, 16), 0, 2, 4, 6);
    hashes = v128.xor(hashes, i32x4.mul(v128.xor(high, i32x4.shr_s(hashes, 31)), i32x4.splat(0x2c1b3c6d)));
  }
  hashes = i32x4.mul(v128.xor(hashes, i32x4.shr_u(hashes, 16)), i32x4.splat(0x7feb352d));
  return i32x4.mul(v128.xor(hashes, i32x4.shr_u(hashes, 15)), i32x4.splat(0x846ca68b));
}

function leastRank(registers: usize, bits: u32): u32 {
  let ranks = v128.load(registers);
  for (let at: u32 = 16; at < u32(1) << bits; at += 16) ranks = i8x16.min_u(ranks, v128.load(registers + at));
  let least: u32 = 0;
  while (least < 31 && i8x16.all_true(i8x16.gt_u(ranks, i8x16.splat(i8(least))))) least++;
  return least;
}

// @inline
function sketchIntegers(registers: usize, bits: u32, width: u32, values: usize, validity: usize, count: u32): void {
  // Once every register has some rank, few hashes have a higher one, and no register is read for the others.
  const bound = i32x4.splat(u32.MAX_VALUE >> leastRank(registers, bits));
  for (let i: u32 = 0; i < count; i += 4, values += 4 * width) {
    const hashes = hashFour(values, width);
    if (!v128.any_true(i32x4.le_u(i32x4.shl(hashes, bits), bound))) continue;
    let present = validity ? u32(load<u8>(validity + (i >> 3))) >> (i & 4) : 15;
    if (count - i < 4) present &= (1 << (count - i)) - 1;
    if (present & 1) offer(registers, bits, i32x4.extract_lane(hashes, 0));
    if (present & 2) offer(registers, bits, i32x4.extract_lane(hashes, 1));
    if (present & 4) offer(registers, bits, i32x4.extract_lane(hashes, 2));
    if (present & 8) offer(registers, bits, i32x4.extract_lane(hashes, 3));
  }
}

/** Adds values of 4, 8 or 16 bytes, or views. */
export function sketchValues(
  registers: usize,
  bits: u32,
  width: u32,
  isView: bool,
  values: usize,
  validity: usize,
  count: u32,
): void {
  if (width == 4) sketchIntegers(registers, bits, 4, values, validity, count);
  else if (width == 8) sketchIntegers(registers, bits, 8, values, validity, count);
  else {
    for (let i: u32 = 0; i < count; i++, values += 16) {
      if (isValid(validity, i)) offer(registers, bits, u32(mixValue(1, 16, isView, values) >> 32));
    }
  }
}

/** Adds all that another sketch has seen. */
export function sketchUnite(registers: usize, bits: u32, other: usize): void {
  for (let at: u32 = 0; at < u32(1) << bits; at += 16) {
    v128.store(registers + at, i8x16.max_u(v128.load(registers + at), v128.load(other + at)));
  }
}
