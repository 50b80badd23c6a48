// Learns, cell by cell, which types a column could have.
import * as csv from '../../ts/kernels/layout/csv';
import { VIEW_INLINE } from '../../ts/kernels/layout/memory';
import { cursor, end, moveTo, scan } from '../cast/scanner';
import { viewAt, viewBytes, viewLength } from '../vector/view';
import { acceptWord, isMissing, isNullText, onlyEmptyIsNull } from './cells';
import { isDate, momentFacts, readMoment, yearFacts } from './moments';
import { fractionDigits, numberFacts, readNumber, wholeDigits } from './numbers';
import { byteAt, COMMA, isBlank, MINUS, POINT, setWord, word, ZERO } from './state';

const PLAIN_CELL = csv.CSV_HAS_VALUE | csv.CSV_FLUSH_LEFT;
/** Once a column of text has shown these, no cell can change how it is read. */
const SETTLED_TEXT = PLAIN_CELL | csv.CSV_PADDED_ASIDE;
const DATE_LENGTH: u32 = 10;
const TIMESTAMP_LENGTH: u32 = 19;

/** What `readCell` found. */
let cellFacts: u32 = 0;

// @inline
function noteDigits(profile: usize, candidate: u32, whole: u32, fraction: u32): void {
  const at = csv.CSV_DIGITS + (candidate == csv.CSV_POINT_NUMBER ? 0 : 2);
  setWord(profile, at, max(word(profile, at), whole));
  setWord(profile, at + 1, max(word(profile, at + 1), fraction));
}

function fitNumber(rules: usize, profile: usize, start: usize, candidate: u32): u32 {
  moveTo(start);
  if (!candidate || !readNumber(rules, candidate == csv.CSV_POINT_NUMBER ? POINT : COMMA)) return 0;
  noteDigits(profile, candidate, wholeDigits, fractionDigits);
  cellFacts |= numberFacts;
  return candidate;
}

/** Which of the candidates the cell fits. */
function readCell(rules: usize, profile: usize, view: usize, candidates: u32): u32 {
  scan(view);
  const start = cursor;
  cellFacts = csv.CSV_HAS_MISSING;
  if (start == end || isMissing(rules)) return candidates;
  cellFacts = csv.CSV_HAS_VALUE;
  let fits =
    fitNumber(rules, profile, start, candidates & csv.CSV_POINT_NUMBER) |
    fitNumber(rules, profile, start, candidates & csv.CSV_COMMA_NUMBER);
  if (fits == csv.CSV_ANY_NUMBER && cellFacts & (csv.CSV_HAS_POINT | csv.CSV_HAS_COMMA)) {
    cellFacts |= csv.CSV_TWO_READINGS;
  }
  moveTo(start);
  if (candidates & (csv.CSV_ANY_DATE | csv.CSV_TIME)) {
    const moment = readMoment(rules);
    if (moment) cellFacts |= momentFacts;
    fits |= moment & candidates;
  }
  moveTo(start);
  if (candidates & csv.CSV_BOOLEAN && acceptWord(rules, csv.CSV_WORD_BOOLEANS, 2, false) >= 0 && cursor == end) {
    fits |= csv.CSV_BOOLEAN;
  }
  return fits;
}

// @inline
function paddingFacts(view: usize, quoted: bool): u32 {
  const length = viewLength(view);
  if (quoted || !length) return 0;
  const left = isBlank(byteAt(viewBytes(view)));
  const right = isBlank(byteAt(viewBytes(view) + length - 1));
  return (left ? 0 : csv.CSV_FLUSH_LEFT) | (left != right ? csv.CSV_PADDED_ASIDE : left ? csv.CSV_PADDED_AROUND : 0);
}

/** Passes the cells from `i` that are short numbers in the usual spelling, and returns the first that is not. */
function passPlainNumbers(profile: usize, views: usize, allowsPoint: bool, i: u32, count: u32): u32 {
  let whole: u32 = 0;
  let fraction: u32 = 0;
  for (; i < count; i++) {
    const view = viewAt(views, i);
    const length = viewLength(view);
    if (length - 1 >= u32(VIEW_INLINE)) break;
    const bytes = v128.load(view);
    const sign = u32(byteAt(view + 4) == MINUS);
    const size = length - sign;
    const digits =
      u32(i8x16.bitmask(i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(i8(ZERO))), i8x16.splat(10)))) >> (4 + sign);
    const points = allowsPoint ? u32(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(i8(POINT))))) >> (4 + sign) : 0;
    const before = ctz(~digits);
    const isWellFormed = (digits | (points & (1 << before))) == (1 << size) - 1;
    const hasLeadingZero = u32(byteAt(view + 4 + sign) == ZERO) & u32(before > 1);
    if (u32(!isWellFormed) | hasLeadingZero | u32(before == 0) | u32(before + 1 == size)) break;
    whole = max(whole, before);
    fraction = max(fraction, size - before);
  }
  noteDigits(profile, csv.CSV_POINT_NUMBER, whole, fraction ? fraction - 1 : 0);
  noteDigits(profile, csv.CSV_COMMA_NUMBER, whole, 0);
  const facts = (whole ? PLAIN_CELL | csv.CSV_PLAIN_NUMBER : 0) | (fraction ? csv.CSV_HAS_POINT : 0);
  setWord(profile, csv.CSV_FACTS, word(profile, csv.CSV_FACTS) | facts);
  return i;
}

// @inline
function twoDigits(at: usize): u32 {
  return (byteAt(at) - ZERO) * 10 + byteAt(at + 1) - ZERO;
}

/** Passes the cells from `i` that are `YYYY-MM-DD` or `YYYY-MM-DD hh:mm:ss`, and returns the first that is not. */
function passPlainMoments(profile: usize, views: usize, i: u32, count: u32): u32 {
  // For each of the first 16 bytes: the least it may be, and by how much it may exceed that.
  const least = i8x16(48, 48, 48, 48, 45, 48, 48, 45, 48, 48, 32, 48, 48, 58, 48, 48);
  const spread = i8x16(9, 9, 9, 9, 0, 1, 9, 0, 3, 9, 0, 2, 9, 0, 5, 9);
  let facts: u32 = 0;
  for (; i < count; i++) {
    const view = viewAt(views, i);
    const text = viewBytes(view);
    const fitting = i8x16.bitmask(i8x16.le_u(i8x16.sub(v128.load(text), least), spread));
    if (viewLength(view) == TIMESTAMP_LENGTH) {
      const hasSeconds = byteAt(text + 16) == 58 && byteAt(text + 17) - ZERO <= 5 && byteAt(text + 18) - ZERO <= 9;
      if (fitting != 0xffff || !hasSeconds || twoDigits(text + 11) > 23) break;
    } else if (viewLength(view) != DATE_LENGTH || u32(ctz(~fitting)) < DATE_LENGTH) break;
    const year = twoDigits(text) * 100 + twoDigits(text + 2);
    if (!isDate(year, twoDigits(text + 5), twoDigits(text + 8))) break;
    facts |= PLAIN_CELL | yearFacts(year) | (viewLength(view) == DATE_LENGTH ? 0 : csv.CSV_HAS_CLOCK);
  }
  setWord(profile, csv.CSV_FACTS, word(profile, csv.CSV_FACTS) | facts);
  return i;
}

function profileText(profile: usize, views: usize, quoted: usize, i: u32, count: u32): void {
  let facts = word(profile, csv.CSV_FACTS);
  if ((facts & SETTLED_TEXT) == SETTLED_TEXT) return;
  for (; i < count; i++) {
    const view = viewAt(views, i);
    facts |= paddingFacts(view, load<bool>(quoted + i)) | (viewLength(view) ? csv.CSV_HAS_VALUE : 0);
  }
  setWord(profile, csv.CSV_FACTS, facts);
}

/**
 * Adds a batch of a column's cells to its profile. Where the column's type `isDeclared`, a cell that fits no candidate
 * is left for the cast to judge. Returns the row of the column's first cell with two readings, or -1.
 */
export function csvProfile(
  rules: usize,
  profile: usize,
  views: usize,
  quoted: usize,
  isDeclared: bool,
  count: u32,
): i32 {
  const hasNullTexts = !onlyEmptyIsNull(rules);
  let candidates = word(profile, csv.CSV_CANDIDATES);
  let example = -1;
  let i: u32 = 0;
  while (i < count && candidates) {
    // Passing a cell that stands for NULL can only widen a type that is already known.
    if (!(candidates & ~csv.CSV_ANY_NUMBER)) {
      i = passPlainNumbers(profile, views, candidates == csv.CSV_POINT_NUMBER && !hasNullTexts, i, count);
    } else if (!(candidates & ~csv.CSV_ANY_DATE) && !hasNullTexts) i = passPlainMoments(profile, views, i, count);
    if (i == count) break;
    const view = viewAt(views, i);
    const isQuoted = load<bool>(quoted + i++);
    if (hasNullTexts ? isNullText(rules, view, isQuoted) : !viewLength(view) && !isQuoted) continue;
    const fits = readCell(rules, profile, view, candidates);
    if (fits || !isDeclared) candidates = fits;
    const facts = word(profile, csv.CSV_FACTS);
    if (cellFacts & ~facts & csv.CSV_TWO_READINGS) example = i - 1;
    setWord(profile, csv.CSV_FACTS, facts | cellFacts | paddingFacts(view, isQuoted));
  }
  setWord(profile, csv.CSV_CANDIDATES, candidates);
  profileText(profile, views, quoted, i, count);
  return example;
}
