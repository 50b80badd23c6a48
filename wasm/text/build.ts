// Results that are new strings, in a pool. A kernel with a `limit` returns the first row that would pass it, or -1.
import { VIEW_INLINE } from '../../ts/kernels/layout/memory';
import { copyBytes } from '../memory/bytes';
import { poolTake } from '../memory/pool';
import { isValid } from '../vector/bits';
import { viewAt, viewBytes, viewEnd, viewLength, writeView } from '../vector/view';
import { codePointAt, countOccurrences, find } from './scan';

/** No character from here on has a case. */
const FIRST_EMOJI: u32 = 0x1f000;

/** Copies to pool bytes, where up to 16 more may be scribbled on. Returns the end. */
// @inline
export function appendBytes(target: usize, source: usize, length: u32): usize {
  if (length <= 16) v128.store(target, v128.load(source));
  else copyBytes(target, source, length);
  return target + length;
}

// @inline
export function appendView(target: usize, view: usize): usize {
  return appendBytes(target, viewBytes(view), viewLength(view));
}

/** Flips the case of the 26 letters from `firstLetter`. */
// @inline
function flipCase(block: v128, firstLetter: u8): v128 {
  const letters = i8x16.lt_u(i8x16.sub(block, i8x16.splat(firstLetter)), i8x16.splat(26));
  return v128.xor(block, v128.and(letters, i8x16.splat(0x20)));
}

/** Changes the case of ASCII letters. Lists the rows that hold other characters in `others`, and returns how many. */
export function textChangeCase(upper: bool, views: usize, pool: usize, others: usize, out: usize, count: u32): u32 {
  const firstLetter: u8 = upper ? 0x61 : 0x41;
  let listed: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const length = viewLength(view);
    let high = 0;
    if (length <= u32(VIEW_INLINE)) {
      // The length's own bytes are below any letter.
      high = i8x16.bitmask(v128.load(view));
      v128.store(viewAt(out, i), flipCase(v128.load(view), firstLetter));
    } else {
      const bytes = viewBytes(view);
      const target = poolTake(pool, length);
      for (let at: u32 = 0; at < length; at += 16) {
        const block = v128.load(bytes + at);
        high |= i8x16.bitmask(block) & ((1 << min<u32>(length - at, 16)) - 1);
        v128.store(target + at, flipCase(block, firstLetter));
      }
      writeView(viewAt(out, i), target, length);
    }
    store<u32>(others + (listed << 2), i);
    listed += u32(high != 0);
  }
  return listed;
}

/** Maps a string's characters of two or three bytes in place. False if the table has 0 for one, or lacks a letter. */
function mapCharacters(view: usize, table: usize): bool {
  const end = viewEnd(view);
  for (let at = viewBytes(view); at < end; at++) {
    const size = clz(~(u32(load<u8>(at)) << 24));
    if (!size) continue;
    const code = codePointAt(at);
    if (at + size > end || (size == 4 && code < FIRST_EMOJI)) return false;
    if (size < 4) {
      const mapped = u32(load<u16>(table + (code << 1)));
      if (!mapped) return false;
      store<u8>(at, size == 2 ? 0xc0 | (mapped >> 6) : 0xe0 | (mapped >> 12));
      if (size == 3) store<u8>(at, 0x80 | ((mapped >> 6) & 0x3f), 1);
      store<u8>(at + size - 1, 0x80 | (mapped & 0x3f));
    }
    at += size - 1;
  }
  writeView(view, viewBytes(view), viewLength(view));
  return true;
}

/** Finishes the rows that `textChangeCase` listed, from index `first`. Returns the index of one that it cannot, or -1. */
export function textMapCharacters(views: usize, table: usize, rows: usize, first: u32, listed: u32): i32 {
  for (let index = first; index < listed; index++) {
    if (!mapCharacters(viewAt(views, load<u32>(rows + (index << 2))), table)) return index;
  }
  return -1;
}

/**
 * Joins the strings of each row, leaving out NULLs. `parts` holds the data and validity addresses of `width` vectors.
 * `separators` may be 0.
 */
export function textConcat(
  parts: usize,
  width: u32,
  separators: usize,
  validity: usize,
  limit: u32,
  pool: usize,
  out: usize,
  count: u32,
): i32 {
  const partsEnd = parts + (width << 3);
  for (let i: u32 = 0; i < count; i++) {
    const gap = separators ? viewLength(viewAt(separators, i)) : 0;
    let size: u64 = 0;
    for (let part = parts; part < partsEnd && isValid(validity, i); part += 8) {
      if (isValid(load<usize>(part, 4), i)) size += viewLength(viewAt(load<usize>(part), i)) + gap;
    }
    if (size > u64(limit + gap)) return i;
    const start = poolTake(pool, usize(size));
    let at = start;
    for (let part = parts; part < partsEnd && size != 0; part += 8) {
      if (!isValid(load<usize>(part, 4), i)) continue;
      at = appendView(at, viewAt(load<usize>(part), i));
      if (gap) at = appendView(at, viewAt(separators, i));
    }
    writeView(viewAt(out, i), start, size ? u32(size) - gap : 0);
  }
  return -1;
}

/** A string without the needle stays where it is. */
export function textReplace(
  views: usize,
  needles: usize,
  replacements: usize,
  validity: usize,
  limit: u32,
  pool: usize,
  out: usize,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    let at = viewBytes(viewAt(views, i));
    const end = at + viewLength(viewAt(views, i));
    const needle = viewBytes(viewAt(needles, i));
    const size = viewLength(viewAt(needles, i));
    let matches = size && isValid(validity, i) ? countOccurrences(at, end, needle, size) : 0;
    if (!matches) {
      v128.store(viewAt(out, i), v128.load(viewAt(views, i)));
      continue;
    }
    const replacement = viewAt(replacements, i);
    const length = i64(end - at) + i64(matches) * (i64(viewLength(replacement)) - i64(size));
    if (length > i64(limit)) return i;
    const start = poolTake(pool, usize(length));
    let target = start;
    for (; matches; matches--) {
      const found = find(at, end, needle, size);
      target = appendView(appendBytes(target, at, u32(found - at)), replacement);
      at = found + size;
    }
    appendBytes(target, at, u32(end - at));
    writeView(viewAt(out, i), start, u32(length));
  }
  return -1;
}
