// Escapes in strings.
import { UNQUOTE_NUMBERS, UNQUOTE_SCALARS, UNQUOTE_TEXT } from '../../ts/kernels/layout/json';
import { poolTake, poolTrim } from '../memory/pool';
import { clearBit, isValid } from '../vector/bits';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';
import { BACKSLASH, byteAt, LETTER_F, LETTER_N, LETTER_T, LETTER_U, matching, opens, put, QUOTE, ZERO } from './scan';

/** The letters that escape the characters from 8 to 13, the first lowest. 11 has none. */
const ESCAPE_LETTERS: u64 = 0x7266006e7462;
const REPLACEMENT = 0xfffd;

/** Where the escape that `readEscape` read last ends. */
export let escapeEnd: usize = 0;

/** The unit of the `\uXXXX` at `at`, or -1. */
function readUnit(at: usize, end: usize): i32 {
  if (end - at < 6 || byteAt(at) != BACKSLASH || byteAt(at + 1) != LETTER_U) return -1;
  let unit = 0;
  for (let place: usize = 2; place < 6; place++) {
    const byte = byteAt(at + place);
    const letter = (byte | 0x20) - 0x61;
    if (byte - ZERO > 9 && letter > 5) return -1;
    unit = (unit << 4) | i32(byte - ZERO <= 9 ? byte - ZERO : letter + 10);
  }
  return unit;
}

/** The character of the escape at `at`, which may be half a surrogate pair; -1 if it is not an escape. */
export function readEscape(at: usize, end: usize): i32 {
  if (end - at < 2) return -1;
  const letter = byteAt(at + 1);
  escapeEnd = at + 2;
  if (letter == QUOTE || letter == BACKSLASH || letter == 0x2f) return letter;
  for (let place = 0; place < 6; place++) {
    if (letter && letter == (u32(ESCAPE_LETTERS >> u64(place << 3)) & 0xff)) return 8 + place;
  }
  const unit = readUnit(at, end);
  escapeEnd = at + 6;
  const low = (unit & ~0x3ff) == 0xd800 ? readUnit(at + 6, end) : -1;
  if ((low & ~0x3ff) != 0xdc00) return unit;
  escapeEnd = at + 12;
  return 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff);
}

// @inline
function isSurrogate(code: u32): bool {
  return (code & ~0x7ff) == 0xd800;
}

export function putUtf8(start: usize, code: u32): usize {
  if (code < 0x80) return put(start, code);
  let rest: u32 = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  let out = put(start, (0xff80 >> rest) | (code >> (6 * rest)));
  while (rest--) out = put(out, 0x80 | ((code >> (6 * rest)) & 0x3f));
  return out;
}

/** Writes a character as compact JSON has it in a string. */
export function putEscaped(start: usize, code: u32): usize {
  if (code == QUOTE || code == BACKSLASH) return put(put(start, BACKSLASH), code);
  if (code >= 0x20 && !isSurrogate(code)) return putUtf8(start, code);
  const letter = code - 8 < 6 ? u32(ESCAPE_LETTERS >> u64((code - 8) << 3)) & 0xff : 0;
  let out = put(put(start, BACKSLASH), letter ? letter : LETTER_U);
  for (let shift = letter ? -1 : 12; shift >= 0; shift -= 4) {
    const digit = (code >> shift) & 15;
    out = put(out, digit + (digit < 10 ? ZERO : 0x57));
  }
  return out;
}

/** A bit for each byte that a string cannot hold as it is. */
// @inline
export function specialBytes(block: v128): u32 {
  const controls = u32(i8x16.bitmask(i8x16.lt_u(block, i8x16.splat(0x20))));
  return controls | matching(block, QUOTE) | matching(block, BACKSLASH);
}

/** Texts as JSON strings. Returns the first row that would be longer than `limit`, or -1. */
export function jsonQuote(views: usize, limit: u32, pool: usize, out: usize, count: u32): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const length = viewLength(viewAt(views, i));
    let at = viewBytes(viewAt(views, i));
    const end = at + length;
    let specials: u32 = 0;
    for (let block = at; block < end; block += 16) specials += popcnt(specialBytes(v128.load(block)));
    const start = poolTake(pool, length + 5 * specials + 2);
    let to = put(start, QUOTE);
    while (at < end) {
      const block = v128.load(at);
      v128.store(to, block);
      const plain = min<usize>(ctz(specialBytes(block) | 0x10000), end - at);
      at += plain;
      to += plain;
      if (plain < 16 && at < end) to = putEscaped(to, byteAt(at++));
    }
    to = put(to, QUOTE);
    if (to - start > limit) return i;
    poolTrim(pool, to);
    writeView(viewAt(out, i), start, u32(to - start));
  }
  return -1;
}

function unescapeInto(view: usize, first: usize, end: usize, pool: usize): void {
  const start = poolTake(pool, end - first);
  let to = start;
  for (let at = first; at < end;) {
    if (byteAt(at) != BACKSLASH) to = put(to, byteAt(at++));
    else {
      const code = u32(readEscape(at, end));
      to = putUtf8(to, isSurrogate(code) ? REPLACEMENT : code);
      at = escapeEnd;
    }
  }
  writeView(view, start, u32(to - start));
}

/** The contents of strings. `mode` says what becomes of other values, and all but UNQUOTE_TEXT clear bits of `validity`. */
export function jsonUnquote(mode: i32, views: usize, pool: usize, out: usize, validity: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const target = viewAt(out, i);
    const bytes = viewBytes(view);
    const first = isValid(validity, i) ? byteAt(bytes) : 0;
    if (first == QUOTE) {
      const end = bytes + viewLength(view) - 1;
      let at = bytes + 1;
      while (at < end && !matching(v128.load(at), BACKSLASH)) at += 16;
      if (at < end && at + ctz(matching(v128.load(at), BACKSLASH)) < end) unescapeInto(target, bytes + 1, end, pool);
      else writeView(target, bytes + 1, viewLength(view) - 2);
    } else if (mode == UNQUOTE_NUMBERS && (first == LETTER_T || first == LETTER_F)) {
      v128.store(target, i32x4(1, i32(ZERO) + i32(first == LETTER_T), 0, 0));
    } else {
      v128.store(target, v128.load(view));
      if (mode != UNQUOTE_TEXT && (first == LETTER_N || (mode == UNQUOTE_SCALARS && opens(first))))
        clearBit(validity, i);
    }
  }
}
