// MD5, as RFC 1321 defines it, of four strings at once: one in each lane.
import { copyBytes } from '../memory/bytes';
import { poolTake } from '../memory/pool';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';
import { toHex } from './recode';

/** The first 32 bits after the point of the sines of 1 to 64, without their signs. */
// prettier-ignore
const SINES = memory.data<u32>([
  0xd76aa478, 0xe8c7b756, 0x242070db, 0xc1bdceee, 0xf57c0faf, 0x4787c62a, 0xa8304613, 0xfd469501,
  0x698098d8, 0x8b44f7af, 0xffff5bb1, 0x895cd7be, 0x6b901122, 0xfd987193, 0xa679438e, 0x49b40821,
  0xf61e2562, 0xc040b340, 0x265e5a51, 0xe9b6c7aa, 0xd62f105d, 0x02441453, 0xd8a1e681, 0xe7d3fbc8,
  0x21e1cde6, 0xc33707d6, 0xf4d50d87, 0x455a14ed, 0xa9e3e905, 0xfcefa3f8, 0x676f02d9, 0x8d2a4c8a,
  0xfffa3942, 0x8771f681, 0x6d9d6122, 0xfde5380c, 0xa4beea44, 0x4bdecfa9, 0xf6bb4b60, 0xbebfbc70,
  0x289b7ec6, 0xeaa127fa, 0xd4ef3085, 0x04881d05, 0xd9d4d039, 0xe6db99e5, 0x1fa27cf8, 0xc4ac5665,
  0xf4292244, 0x432aff97, 0xab9423a7, 0xfc93a039, 0x655b59c3, 0x8f0ccc92, 0xffeff47d, 0x85845dd1,
  0x6fa87e4f, 0xfe2ce6e0, 0xa3014314, 0x4e0811a1, 0xf7537e82, 0xbd3af235, 0x2ad7d2bb, 0xeb86d391,
]);
/** Four for each round. */
const ROTATIONS = memory.data<u8>([7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21]);

// The work area has the four words of the state, the 16 of a block, and then the number of blocks: each for four lanes.
const BLOCK = 64;
const BLOCK_COUNTS = 320;
const WORK_BYTES: usize = 336;

// @inline
function blocksFor(length: u32): u32 {
  return (length + 72) >> 6;
}

/** Puts a block of a string, with its padding, into one lane. */
function loadBlock(view: usize, block: u32, lane: usize): void {
  const length = viewLength(view);
  const positions = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let at: u32 = 0; at < 64; at += 16) {
    const offset = (block << 6) + at;
    const left = i8x16.splat(i8(max(min(i32(length - offset), 16), -1)));
    const kept = v128.and(v128.load(viewBytes(view) + min(offset, length)), i8x16.lt_s(positions, left));
    const words = v128.or(kept, v128.and(i8x16.eq(positions, left), i8x16.splat(-128)));
    v128.store32_lane(lane + (at << 2), words, 0, BLOCK);
    v128.store32_lane(lane + (at << 2), words, 1, BLOCK + 16);
    v128.store32_lane(lane + (at << 2), words, 2, BLOCK + 32);
    v128.store32_lane(lane + (at << 2), words, 3, BLOCK + 48);
  }
  // The length in bits fits one word, since no value has 512 MB.
  if (block + 1 == blocksFor(length)) store<u32>(lane, length << 3, BLOCK + 14 * 16);
}

/** Adds the block to the state, in the lanes that have that many. */
function digestBlock(work: usize, block: u32): void {
  let a = v128.load(work);
  let b = v128.load(work, 16);
  let c = v128.load(work, 32);
  let d = v128.load(work, 48);
  for (let step: u32 = 0; step < 64; step++) {
    let mixed: v128;
    let word = step;
    if (step < 16) mixed = v128.bitselect(c, d, b);
    else if (step < 32) {
      mixed = v128.bitselect(b, c, d);
      word = 5 * step + 1;
    } else if (step < 48) {
      mixed = v128.xor(b, v128.xor(c, d));
      word = 3 * step + 5;
    } else {
      mixed = v128.xor(c, v128.or(b, v128.not(d)));
      word = 7 * step;
    }
    const input = i32x4.add(v128.load(work + ((word & 15) << 4), BLOCK), v128.load32_splat(SINES + (step << 2)));
    const sum = i32x4.add(i32x4.add(a, input), mixed);
    const rotation = i32(load<u8>(ROTATIONS + ((step >> 4) << 2) + (step & 3)));
    a = d;
    d = c;
    c = b;
    b = i32x4.add(b, v128.or(i32x4.shl(sum, rotation), i32x4.shr_u(sum, 32 - rotation)));
  }
  const active = i32x4.gt_s(v128.load(work, BLOCK_COUNTS), i32x4.splat(block));
  v128.store(work, i32x4.add(v128.load(work), v128.and(a, active)));
  v128.store(work, i32x4.add(v128.load(work, 16), v128.and(b, active)), 16);
  v128.store(work, i32x4.add(v128.load(work, 32), v128.and(c, active)), 32);
  v128.store(work, i32x4.add(v128.load(work, 48), v128.and(d, active)), 48);
}

/** The digests in hexadecimal. `out` may be `views`. */
export function textMd5(views: usize, pool: usize, out: usize, count: u32): void {
  const work = poolTake(pool, WORK_BYTES);
  for (let first: u32 = 0; first < count; first += 4) {
    const lanes = min<u32>(count - first, 4);
    v128.store(work, i32x4.splat(0x67452301));
    v128.store(work, i32x4.splat(0xefcdab89), 16);
    v128.store(work, i32x4.splat(0x98badcfe), 32);
    v128.store(work, i32x4.splat(0x10325476), 48);
    for (let block: u32 = 0, most: u32 = 1; block < most; block++) {
      for (let lane: u32 = 0; lane < lanes; lane++) {
        const blocks = blocksFor(viewLength(viewAt(views, first + lane)));
        store<u32>(work + (lane << 2), blocks, BLOCK_COUNTS);
        most = max(most, blocks);
        if (block < blocks) loadBlock(viewAt(views, first + lane), block, work + (lane << 2));
      }
      digestBlock(work, block);
    }
    for (let lane: u32 = 0; lane < lanes; lane++) {
      const state = work + (lane << 2);
      store<u64>(work, u64(load<u32>(state)) | (u64(load<u32>(state, 16)) << 32), BLOCK);
      store<u64>(work, u64(load<u32>(state, 32)) | (u64(load<u32>(state, 48)) << 32), BLOCK + 8);
      const text = poolTake(pool, 32);
      toHex(work + BLOCK, work + BLOCK + 16, text, 0x61);
      writeView(viewAt(out, first + lane), text, 32);
    }
  }
}

/** UUIDs of version 4, from the digests of a seed. Its first eight bytes are a count, which goes up for each. */
export function textUuids(seed: usize, seedBytes: u32, pool: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    store<u64>(seed, load<u64>(seed) + 1);
    const copy = poolTake(pool, seedBytes);
    copyBytes(copy, seed, seedBytes);
    writeView(viewAt(out, i), copy, seedBytes);
  }
  textMd5(out, pool, out, count);
  for (let i: u32 = 0; i < count; i++) {
    const digits = viewBytes(viewAt(out, i));
    const text = poolTake(pool, 36);
    store<u64>(text, load<u64>(digits));
    for (let dash: usize = 0; dash < 4; dash++) {
      store<u8>(text + 5 * dash, 0x2d, 8);
      v128.store(text + 5 * dash, v128.load(digits + 4 * dash, 8), 9);
    }
    store<u8>(text, 0x34, 14);
    // The variant is 8, 9, a or b: two bits of the digit's value.
    const digit = u32(load<u8>(text, 19));
    store<u8>(text, u32(0x62613938) >> (((digit + (digit >> 6)) & 3) << 3), 19);
    writeView(viewAt(out, i), text, 36);
  }
}
