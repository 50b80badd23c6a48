// Small integers (levels, dictionary indices and booleans), decoded to u32. Outputs need room for 8 more values.
import { getBit } from '../vector/bits';
import { readVarint, varintEnd } from './varint';

/** The widest value that still fits a 32-bit lane when it starts 7 bits into a byte. */
const WIDEST_IN_LANE: u32 = 25;

/** For each of four bit positions, the indices of the four bytes from there. */
// @inline
function bytesAt(positions: v128): v128 {
  return i32x4.add(i32x4.mul(i32x4.shr_u(positions, 3), i32x4.splat(0x01010101)), i32x4.splat(0x03020100));
}

/** Multipliers that move each of four bit positions to bit 7, since SIMD has no shift by lane. */
// @inline
function aligners(positions: v128): v128 {
  const powers = i8x16(-128, 64, 32, 16, 8, 4, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0);
  return i8x16.swizzle(powers, v128.or(v128.and(positions, i32x4.splat(7)), i32x4.splat(0x08080800)));
}

/** Unpacks values of `width` bits, least significant first. */
export function parquetUnpack(source: usize, width: u32, out: usize, count: u32): void {
  const mask = u32((u64(1) << u64(width)) - 1);
  const end = out + (usize(count) << 2);
  if (width > WIDEST_IN_LANE) {
    for (let bit: u64 = 0; out < end; out += 4, bit += width) {
      store<u32>(out, u32(load<u64>(source + usize(bit >> 3)) >> (bit & 7)) & mask);
    }
    return;
  }
  const first = i32x4.mul(i32x4.splat(width), i32x4(0, 1, 2, 3));
  const second = i32x4.add(first, i32x4.splat((width & 1) << 2));
  const firstBytes = bytesAt(first);
  const secondBytes = bytesAt(second);
  const firstAligners = aligners(first);
  const secondAligners = aligners(second);
  const masks = i32x4.splat(mask);
  for (; out < end; out += 32, source += width) {
    const low = i32x4.mul(i8x16.swizzle(v128.load(source), firstBytes), firstAligners);
    const high = i32x4.mul(i8x16.swizzle(v128.load(source + (width >> 1)), secondBytes), secondAligners);
    v128.store(out, v128.and(i32x4.shr_u(low, 7), masks));
    v128.store(out, v128.and(i32x4.shr_u(high, 7), masks), 16);
  }
}

function allBelow(values: usize, bound: u32, count: u32): bool {
  const zero = i32x4.splat(0);
  let greatest = zero;
  v128.store(values + (usize(count) << 2), zero);
  for (let i: usize = 0; i < count; i += 4) greatest = i32x4.max_u(greatest, v128.load(values + (i << 2)));
  return count == 0 || i32x4.all_true(i32x4.lt_u(greatest, i32x4.splat(bound)));
}

/** Decodes the hybrid of runs and bit-packing. False if the input runs out or a value is not below `bound`. */
export function parquetHybrid(source: usize, length: u32, width: u32, bound: u32, out: usize, count: u32): bool {
  if (width > 32) return false;
  const end = source + length;
  for (let done: u32 = 0; done < count;) {
    const header = readVarint(source);
    source = varintEnd;
    if (source > end || header >> 32) return false;
    const target = out + (usize(done) << 2);
    const packed = (header & 1) != 0;
    const size = u32(min(packed ? (header >> 1) << 3 : header >> 1, u64(count - done)));
    // A last packed run may lack the bytes of its padding.
    const bytes = (u64(packed ? size : 1) * width + 7) >> 3;
    if (bytes > u64(end - source)) return false;
    if (packed) parquetUnpack(source, width, target, size);
    else {
      const value = i32x4.splat(u32(load<u64>(source) & ((u64(1) << (bytes << 3)) - 1)));
      for (let i: usize = 0; i < size; i += 4) v128.store(target + (i << 2), value);
    }
    source += usize(bytes);
    done += size;
  }
  return allBelow(out, bound, count);
}

/** Whether `count` hybrid values, of at most 8 bits, are a single run of `value`: the levels of a page without NULLs. */
export function parquetIsRunOf(source: usize, length: u32, value: u32, count: u32): bool {
  return readVarint(source) == u64(count) << 1 && varintEnd < source + length && u32(load<u8>(varintEnd)) == value;
}

/** Sets a bit for each level that equals `level`. */
export function parquetLevelsToBits(levels: usize, level: u32, bits: usize, count: u32): void {
  const wanted = i32x4.splat(level);
  for (let i: usize = 0; i < count; i += 8) {
    const low = i32x4.eq(v128.load(levels + (i << 2)), wanted);
    const high = i32x4.eq(v128.load(levels + (i << 2), 16), wanted);
    store<u8>(bits + (i >> 3), i16x8.bitmask(i16x8.narrow_i32x4_s(low, high)));
  }
}

/** Moves dense values to the rows whose bit is set, and zeroes the others. */
export function parquetSpread(width: u32, values: usize, validity: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++, out += width) {
    const present = 0 - getBit(validity, i);
    v128.store(out, v128.and(v128.load(values), i32x4.splat(present)));
    values += width & present;
  }
}
