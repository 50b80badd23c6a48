import { HAS_ANYWHERE, HAS_AT_START } from '../../ts/kernels/layout/text';
import { compareBytes } from '../memory/bytes';
import { isValid } from '../vector/bits';
import { viewAt, viewBytes, viewLength } from '../vector/view';
import { countCharacters, find, findInline, nextCharacter } from './scan';

const PERCENT: u32 = 0x25;
const UNDERSCORE: u32 = 0x5f;

/** Adds row `i`'s bit to the bits of the rows before it in its word, and stores them. No branch, and no load. */
// @inline
export function pushBit(out: usize, i: u32, word: u32, bit: bool): u32 {
  word = select<u32>(word, 0, (i & 31) != 0) | (u32(bit) << i);
  store<u32>(out + ((i >> 5) << 2), word);
  return word;
}

/** Whether the views from `piece` up to `last`, none empty, occur one after another between `at` and `end`. */
// @inline
function hasInOrder(at: usize, end: usize, piece: usize, last: usize): bool {
  for (; piece < last; piece += 16) {
    at = findInline(at, end, viewBytes(piece), viewLength(piece));
    if (!at) break;
    at += viewLength(piece);
  }
  return at != 0;
}

/** LIKE for `prefix%middle%…%suffix`. `pieces` are views: the prefix, the suffix, then `middles` that are not empty. */
export function textLikePieces(views: usize, pieces: usize, middles: u32, out: usize, count: u32): void {
  const prefix = viewBytes(pieces);
  const prefixLength = viewLength(pieces);
  const suffix = viewBytes(pieces + 16);
  const suffixLength = viewLength(pieces + 16);
  const last = viewAt(pieces, 2 + middles);
  // A view holds its first four bytes, which settle most prefixes without a visit to the string.
  const head = load<u32>(pieces, 4);
  const headMask = u32((u64(1) << (u64(min<u32>(prefixLength, 4)) << 3)) - 1);
  let word: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    let matches = false;
    if ((load<u32>(view, 4) & headMask) == head && viewLength(view) >= prefixLength + suffixLength) {
      const bytes = viewBytes(view);
      const end = bytes + viewLength(view) - suffixLength;
      matches =
        (prefixLength <= 4 || compareBytes(bytes, prefix, prefixLength) == 0) &&
        compareBytes(end, suffix, suffixLength) == 0 &&
        hasInOrder(bytes + prefixLength, end, pieces + 32, last);
    }
    word = pushBit(out, i, word, matches);
  }
}

/** On a mismatch only the latest % takes another character, so the time is at most text times pattern. */
function like(text: usize, end: usize, pattern: usize, patternEnd: usize, escape: u32): bool {
  let retryPattern: usize = 0;
  let retryText: usize = 0;
  while (text < end) {
    if (pattern < patternEnd) {
      const symbol = u32(load<u8>(pattern));
      if (symbol == escape) pattern++;
      else if (symbol == PERCENT) {
        retryPattern = ++pattern;
        retryText = text;
        if (pattern == patternEnd) return true;
        continue;
      } else if (symbol == UNDERSCORE) {
        pattern++;
        text = nextCharacter(text, end);
        continue;
      }
      if (pattern < patternEnd && load<u8>(pattern++) == load<u8>(text++)) continue;
    }
    if (!retryPattern) return false;
    pattern = retryPattern;
    text = retryText = nextCharacter(retryText, end);
  }
  while (pattern < patternEnd && load<u8>(pattern) == PERCENT && escape != PERCENT) pattern++;
  return pattern == patternEnd;
}

/**
 * LIKE for any patterns, on the rows in the bitmap `possible` (0 for all). `escape` is an ASCII character, or -1. A
 * pattern that ends in it matches nothing.
 */
export function textLike(views: usize, patterns: usize, escape: i32, possible: usize, out: usize, count: u32): void {
  let word: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const text = viewBytes(viewAt(views, i));
    const pattern = viewBytes(viewAt(patterns, i));
    const patternEnd = pattern + viewLength(viewAt(patterns, i));
    const end = text + viewLength(viewAt(views, i));
    word = pushBit(out, i, word, isValid(possible, i) && like(text, end, pattern, patternEnd, escape));
  }
}

export function textHas(where: i32, views: usize, needles: usize, out: usize, count: u32): void {
  let word: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const bytes = viewBytes(viewAt(views, i));
    const length = viewLength(viewAt(views, i));
    const needle = viewBytes(viewAt(needles, i));
    const size = viewLength(viewAt(needles, i));
    let has = size <= length;
    if (has && where == HAS_ANYWHERE) has = find(bytes, bytes + length, needle, size) != 0;
    else if (has) has = compareBytes(where == HAS_AT_START ? bytes : bytes + length - size, needle, size) == 0;
    word = pushBit(out, i, word, has);
  }
}

/** The character position of each needle, from 1, or 0. */
export function textPosition(views: usize, needles: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const bytes = viewBytes(viewAt(views, i));
    const needle = viewAt(needles, i);
    const found = find(bytes, bytes + viewLength(viewAt(views, i)), viewBytes(needle), viewLength(needle));
    store<u32>(out + (i << 2), found ? countCharacters(bytes, u32(found - bytes)) + 1 : 0);
  }
}
