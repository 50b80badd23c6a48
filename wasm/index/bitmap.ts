// A chunk's bitmap index: a u32 count, from byte 16 that many i64 values, then from byte BITMAPS_START a bitmap of rows
// for each. A bitmap's size is a multiple of 16.
import { CHUNK_BITMAPS, CHUNK_VALIDITY } from '../../ts/kernels/layout/chunk';
import { allocateZeroed } from '../memory/allocator';
import { getBit, isValid, setBit } from '../vector/bits';

/** With more values, the bitmaps would be larger than any encoding of the column. */
const MOST_VALUES: u32 = 64;
const VALUES_START: usize = 16;
const BITMAPS_START: usize = VALUES_START + 8 * MOST_VALUES;

// @inline
function bitmapBytes(count: u32): usize {
  return ((count + 127) >> 7) << 4;
}

/** The place of `value` among `size` values, or `size`. */
// @inline
function placeOf(known: usize, size: u32, value: i64): u32 {
  let place: u32 = 0;
  while (place < size && load<i64>(known + (place << 3)) != value) place++;
  return place;
}

/** Gives a chunk its bitmaps, from its decoded I64 `values`, unless it has too many. `spare` has room for that many. */
export function bitmapsBuild(arena: usize, chunk: usize, values: usize, spare: usize, count: u32): void {
  const validity = load<usize>(chunk, CHUNK_VALIDITY);
  let size: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const value = load<i64>(values + (row << 3));
    if (!isValid(validity, row) || placeOf(spare, size, value) < size) continue;
    if (size == MOST_VALUES) return;
    store<i64>(spare + (size++ << 3), value);
  }
  const index = allocateZeroed(arena, BITMAPS_START + size * bitmapBytes(count));
  store<u32>(index, size);
  memory.copy(index + VALUES_START, spare, size << 3);
  for (let row: u32 = 0; row < count; row++) {
    if (!isValid(validity, row)) continue;
    setBit(index + BITMAPS_START + placeOf(spare, size, load<i64>(values + (row << 3))) * bitmapBytes(count), row);
  }
  atomic.store<u32>(chunk, u32(index), CHUNK_BITMAPS);
}

// @inline
export function passes(value: i64, least: i64, greatest: i64, set: usize): bool {
  return value >= least && value <= greatest && (!set || getBit(set, u32(value - least)) != 0);
}

/** As `chunkFilter`, for rows that are not NULL. It ORs the bitmaps that pass, or takes NOT of the others if fewer. */
export function bitmapsFilter(index: usize, least: i64, greatest: i64, set: usize, selection: usize, count: u32): void {
  const size = load<u32>(index);
  let passing: u64 = 0;
  let failing: u64 = 0;
  for (let place: u32 = 0; place < size; place++) {
    if (passes(load<i64>(index + VALUES_START + (place << 3)), least, greatest, set)) passing |= u64(1) << place;
    else failing |= u64(1) << place;
  }
  const negate = popcnt(failing) < popcnt(passing);
  const flip = i32x4.splat(negate ? -1 : 0);
  const bytes = bitmapBytes(count);
  for (let at: usize = 0; at < bytes; at += 16) {
    let rows = i32x4.splat(0);
    for (let places = negate ? failing : passing; places; places &= places - 1) {
      rows = v128.or(rows, v128.load(index + BITMAPS_START + usize(ctz(places)) * bytes + at));
    }
    v128.store(selection + at, v128.and(v128.load(selection + at), v128.xor(rows, flip)));
  }
}
