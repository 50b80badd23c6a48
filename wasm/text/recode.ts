// Functions from one string to another. Each writes to `target`, and returns the end or 0 if it gives up.
import {
  RECODE_BASE64,
  RECODE_FROM_BASE64,
  RECODE_FROM_HEX,
  RECODE_FROM_URL,
  RECODE_HEX,
  RECODE_KEEP_ASCII,
  RECODE_KEEP_UTF8,
  RECODE_URL,
  TEXT_TOO_LARGE,
} from '../../ts/kernels/layout/text';
import { externalValidUtf8 } from '../external/utf8';
import { poolTake, poolTrim } from '../memory/pool';
import { isValid } from '../vector/bits';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';
import { isAscii } from './scan';

const PERCENT: u32 = 0x25;
const EQUALS: u32 = 0x3d;
/** Above the value of any digit. */
const NO_DIGIT: u32 = 1 << 24;

/** `ten` is the letter for that digit: A or a. It may scribble on 14 bytes more. */
export function toHex(at: usize, end: usize, target: usize, ten: u8): usize {
  const stop = target + ((end - at) << 1);
  for (; at < end; at += 8, target += 16) {
    const bytes = i16x8.extend_low_i8x16_u(v128.load64_zero(at));
    const digits = v128.and(v128.or(i16x8.shr_u(bytes, 4), i16x8.shl(bytes, 8)), i8x16.splat(15));
    const zeros = v128.bitselect(i8x16.splat(ten - 10), i8x16.splat(0x30), i8x16.gt_s(digits, i8x16.splat(9)));
    v128.store(target, i8x16.add(digits, zeros));
  }
  return stop;
}

function hexValue(byte: u32): u32 {
  const letter = (byte | 0x20) - 0x61;
  return select<u32>(byte - 0x30, select<u32>(letter + 10, NO_DIGIT, letter < 6), byte - 0x30 < 10);
}

// @inline
function hexPair(at: usize): u32 {
  return (hexValue(load<u8>(at)) << 4) | hexValue(load<u8>(at, 1));
}

function fromHex(at: usize, end: usize, target: usize): usize {
  for (; at + 1 < end; at += 2) {
    const byte = hexPair(at);
    if (byte > 0xff) return 0;
    store<u8>(target++, byte);
  }
  return at == end ? target : 0;
}

/** All ones in each byte that is from `first` to `last`. */
// @inline
function within(block: v128, first: u8, last: u8): v128 {
  return i8x16.le_u(i8x16.sub(block, i8x16.splat(first)), i8x16.splat(last - first));
}

/** Twelve bytes at a time. Each three are spread over 32 bits, six to a byte, and then moved to their letters. */
function toBase64(at: usize, end: usize, target: usize): usize {
  const stop = target + (((end - at + 2) / 3) << 2);
  const missing = 2 - ((end - at + 2) % 3);
  const order = i8x16(2, 1, 0, -1, 5, 4, 3, -1, 8, 7, 6, -1, 11, 10, 9, -1);
  for (; at < end; at += 12, target += 16) {
    const groups = v128.and(
      i8x16.swizzle(v128.load(at), order),
      i8x16.lt_u(order, i8x16.splat(i8(min<usize>(end - at, 12)))),
    );
    const first = v128.or(i32x4.shr_u(groups, 18), v128.and(i32x4.shr_u(groups, 4), i32x4.splat(0x3f00)));
    const second = v128.or(v128.and(i32x4.shl(groups, 10), i32x4.splat(0x3f0000)), i32x4.shl(groups, 24));
    const digits = v128.and(v128.or(first, second), i8x16.splat(0x3f));
    // 0 for a capital, 1 for a small letter, and from 2 on for each of the rest.
    const kinds = i8x16.sub(i8x16.sub_sat_u(digits, i8x16.splat(51)), i8x16.gt_s(digits, i8x16.splat(25)));
    const shifts = i8x16(65, 71, -4, -4, -4, -4, -4, -4, -4, -4, -4, -4, -19, -16, 0, 0);
    v128.store(target, i8x16.add(digits, i8x16.swizzle(shifts, kinds)));
  }
  store<u16>(stop - missing, EQUALS * 0x101);
  return stop;
}

/** The reverse, for text in whole groups of four and without white space. */
function fromBase64(at: usize, end: usize, target: usize): usize {
  if ((end - at) & 3) return 0;
  if (at < end && load<u8>(end - 1) == EQUALS) end -= 1 + usize(load<u8>(end - 2) == EQUALS);
  const stop = target + ((end - at) * 3) / 4;
  for (; at < end; at += 16, target += 12) {
    const block = v128.load(at);
    let shifts = v128.and(within(block, 0x41, 0x5a), i8x16.splat(-65));
    shifts = v128.or(shifts, v128.and(within(block, 0x61, 0x7a), i8x16.splat(-71)));
    shifts = v128.or(shifts, v128.and(within(block, 0x30, 0x39), i8x16.splat(4)));
    shifts = v128.or(shifts, v128.and(i8x16.eq(block, i8x16.splat(0x2b)), i8x16.splat(19)));
    shifts = v128.or(shifts, v128.and(i8x16.eq(block, i8x16.splat(0x2f)), i8x16.splat(16)));
    if (usize(ctz(i8x16.bitmask(i8x16.eq(shifts, i8x16.splat(0))) | 0x10000)) < min<usize>(end - at, 16)) return 0;
    const digits = v128.and(i8x16.add(block, shifts), i8x16.splat(0x3f));
    const pairs = v128.or(i16x8.shr_u(i16x8.shl(digits, 8), 2), i16x8.shr_u(digits, 8));
    const groups = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x11000));
    v128.store(target, i8x16.swizzle(groups, i8x16(2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0)));
  }
  return stop;
}

function toUrl(at: usize, end: usize, target: usize): usize {
  for (; at < end; at++) {
    const byte = u32(load<u8>(at));
    // A bit for each ASCII character that stays: - . and digits, then letters _ and ~.
    const kept = select<u64>(0x03ff600000000000, 0x47fffffe87fffffe, byte < 64) >> u64(byte);
    if (byte < 0x80 && kept & 1) store<u8>(target++, byte);
    else {
      store<u8>(target, PERCENT);
      target = toHex(at, at + 1, target + 1, 0x41);
    }
  }
  return target;
}

function fromUrl(at: usize, end: usize, start: usize): usize {
  let target = start;
  while (at < end) {
    const escaped = load<u8>(at) == PERCENT && at + 2 < end ? hexPair(at + 1) : NO_DIGIT;
    store<u8>(target++, escaped > 0xff ? load<u8>(at) : escaped);
    at += escaped > 0xff ? 1 : 3;
  }
  return start + externalValidUtf8(start, u32(target - start)) == target ? target : 0;
}

function reverseAscii(start: usize, end: usize, target: usize): usize {
  const backwards = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  const length = end - start;
  for (let done: usize = 0; done < length; done += 16) {
    v128.store(target + done, i8x16.swizzle(v128.load(end - done - 16), backwards));
  }
  return isAscii(start, u32(length)) ? target + length : 0;
}

// @inline
function recode(op: i32, at: usize, end: usize, target: usize): usize {
  if (op == RECODE_HEX) return toHex(at, end, target, 0x41);
  if (op == RECODE_BASE64) return toBase64(at, end, target);
  if (op == RECODE_URL) return toUrl(at, end, target);
  if (op == RECODE_FROM_HEX) return fromHex(at, end, target);
  if (op == RECODE_FROM_BASE64) return fromBase64(at, end, target);
  return op == RECODE_FROM_URL ? fromUrl(at, end, target) : reverseAscii(at, end, target);
}

/** Works from row `first`. Returns a row that it gives up on and leaves empty, or TEXT_TOO_LARGE, or -1. */
export function textRecode(
  op: i32,
  views: usize,
  validity: usize,
  limit: u32,
  pool: usize,
  out: usize,
  first: u32,
  count: u32,
): i32 {
  const growth: u32 = op == RECODE_URL ? 3 : op == RECODE_HEX || op == RECODE_BASE64 ? 2 : 1;
  for (let i = first; i < count; i++) {
    v128.store(viewAt(out, i), i32x4.splat(0));
    if (!isValid(validity, i)) continue;
    const bytes = viewBytes(viewAt(views, i));
    const length = viewLength(viewAt(views, i));
    if (op == RECODE_KEEP_ASCII || op == RECODE_KEEP_UTF8) {
      if (op == RECODE_KEEP_ASCII ? !isAscii(bytes, length) : externalValidUtf8(bytes, length) != length) return i;
      v128.store(viewAt(out, i), v128.load(viewAt(views, i)));
      continue;
    }
    const start = poolTake(pool, length * growth + 2);
    const end = recode(op, bytes, bytes + length, start);
    poolTrim(pool, max(start, end));
    if (!end) return i;
    if (end - start > limit) return TEXT_TOO_LARGE;
    writeView(viewAt(out, i), start, u32(end - start));
  }
  return -1;
}
