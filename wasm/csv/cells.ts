import * as csv from '../../ts/kernels/layout/csv';
import { cursor, end, moveTo, peek, scan } from '../cast/scanner';
import { viewAt, viewBytes, viewLength, viewsEqual, writeView } from '../vector/view';
import { byteAt, isBlank, isDigit, word } from './state';

const LOWER_CASE: u32 = 0x20;
const SHORTEST_ABBREVIATION: u32 = 3;

// @inline
export function isLetter(byte: u32): bool {
  return (byte | LOWER_CASE) - 0x61 < 26;
}

/**
 * Which of `count` words, from `first`, is the next `length` bytes in any case; -1 for none. With `abbreviated`, the
 * start of a word will do.
 */
function findWord(rules: usize, first: u32, count: u32, length: u32, abbreviated: bool): i32 {
  for (let index: u32 = 0; index < count; index++) {
    const view = viewAt(word(rules, csv.CSV_WORDS), first + index);
    if (abbreviated ? length < SHORTEST_ABBREVIATION || length > viewLength(view) : length != viewLength(view))
      continue;
    let at: u32 = 0;
    for (; at < length; at++) {
      const byte = byteAt(cursor + at);
      if ((isLetter(byte) ? byte | LOWER_CASE : byte) != byteAt(viewBytes(view) + at)) break;
    }
    if (at == length) return index;
  }
  return -1;
}

/** As `findWord`, for the letters that come next, which it takes if they match. */
export function acceptWord(rules: usize, first: u32, count: u32, abbreviated: bool): i32 {
  let after = cursor;
  while (after < end && isLetter(byteAt(after))) after++;
  const index = after == cursor ? -1 : findWord(rules, first, count, u32(after - cursor), abbreviated);
  if (index >= 0) moveTo(after);
  return index;
}

/** Whether the text being scanned is a word for a missing value. */
// @inline
export function isMissing(rules: usize): bool {
  const count = word(rules, csv.CSV_MISSING_COUNT);
  return !isDigit(peek()) && findWord(rules, csv.CSV_WORD_MISSING, count, u32(end - cursor), false) >= 0;
}

export function isNullText(rules: usize, view: usize, quoted: bool): bool {
  if (quoted && !word(rules, csv.CSV_QUOTED_NULLS)) return false;
  for (let index: u32 = 0; index < word(rules, csv.CSV_NULL_COUNT); index++) {
    if (viewsEqual(view, viewAt(word(rules, csv.CSV_NULLS), index))) return true;
  }
  return false;
}

function trim(view: usize): void {
  let from = viewBytes(view);
  let to = from + viewLength(view);
  while (from < to && isBlank(byteAt(from))) from++;
  while (from < to && isBlank(byteAt(to - 1))) to--;
  if (u32(to - from) != viewLength(view)) writeView(view, from, u32(to - from));
}

function tidyCell(rules: usize, view: usize, quoted: bool, tidying: u32): bool {
  if (isNullText(rules, view, quoted)) return false;
  if (tidying == csv.CSV_KEEP_SPACES || (tidying == csv.CSV_TRIM_UNQUOTED && quoted)) return true;
  trim(view);
  if (isNullText(rules, view, quoted)) return false;
  if (tidying != csv.CSV_TRIM_TYPED) return true;
  scan(view);
  return cursor < end && !isMissing(rules);
}

/** Whether the empty text is the only one that means NULL, as it is by default. */
// @inline
export function onlyEmptyIsNull(rules: usize): bool {
  return word(rules, csv.CSV_NULL_COUNT) == 1 && viewLength(word(rules, csv.CSV_NULLS)) == 0;
}

/** Trims a column's cells as `tidying` says, and sets a bit for each that is not NULL. */
export function csvTidy(rules: usize, views: usize, quoted: usize, tidying: u32, validity: usize, count: u32): void {
  const isSimple = tidying == csv.CSV_KEEP_SPACES && onlyEmptyIsNull(rules);
  for (let first: u32 = 0; first < count; first += 32) {
    let bits = u32.MAX_VALUE;
    for (let i = first, stop = min(first + 32, count); i < stop; i++) {
      const view = viewAt(views, i);
      if (isSimple && viewLength(view)) continue;
      if (!tidyCell(rules, view, load<bool>(quoted + i), tidying)) bits ^= 1 << (i - first);
    }
    store<u32>(validity + (first >> 3), bits);
  }
}
