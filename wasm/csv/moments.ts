// Dates and times as people write them: in any order, with names of months and weekdays, and with AM and PM.
import * as csv from '../../ts/kernels/layout/csv';
import { accept, appendDigits, cursor, end, moveTo, peek } from '../cast/scanner';
import { acceptWord, isLetter } from './cells';
import { byteAt, COMMA, isDigit, MINUS, PLUS, POINT, SPACE, word, ZERO } from './state';

const SLASH: u32 = 0x2f;
const COLON: u32 = 0x3a;
const LETTER_T: u32 = 0x54;
/** Two-digit years from here on are of the 1900s, as in strptime. */
const CENTURY_PIVOT: u32 = 69;
const FIRST_NANO_YEAR: u32 = 1678;
const LAST_NANO_YEAR: u32 = 2261;
/** The days past 28 in each month, two bits each, from bit 2. */
const MONTH_EXTRA_DAYS: u32 = 0x3bbeecc;
/** Stands for the digits of a month that is given by name. */
const NAMED: u32 = 100;

// What `readMoment` found. The day and the month are in the order written, where that does not tell them apart.
export let momentFacts: u32 = 0;
export let year: u32 = 0;
let month: u32 = 0;
let day: u32 = 0;
let isOrderOpen = false;
export let hour: u32 = 0;
/** The text of the clock from its first colon to its last digit, and where its zone starts. */
export let minutesStart: usize = 0;
export let clockEnd: usize = 0;
export let zoneStart: usize = 0;
/** Of the part that `readPart` read. */
let partDigits: u32 = 0;

// @inline
export function monthFor(candidate: u32): u32 {
  return isOrderOpen && candidate == csv.CSV_DAY_FIRST ? day : month;
}

// @inline
export function dayFor(candidate: u32): u32 {
  return isOrderOpen && candidate == csv.CSV_DAY_FIRST ? month : day;
}

// @inline
export function isDate(year: u32, month: u32, day: u32): bool {
  if (year == 0 || month - 1 >= 12) return false;
  if (day - 1 < 28 + ((MONTH_EXTRA_DAYS >> (month << 1)) & 3)) return true;
  return month == 2 && day == 29 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

// @inline
export function yearFacts(year: u32): u32 {
  return year - FIRST_NANO_YEAR > LAST_NANO_YEAR - FIRST_NANO_YEAR ? csv.CSV_FAR_YEAR : 0;
}

function readDigits(most: u32): u32 {
  let value: u32 = 0;
  for (partDigits = 0; partDigits < most && isDigit(peek()); partDigits++, moveTo(cursor + 1)) {
    value = value * 10 + peek() - ZERO;
  }
  return value;
}

/** Up to `most` digits, or the name of a month. */
function readPart(rules: usize, most: u32): u32 {
  if (!isLetter(peek())) return readDigits(most);
  const index = acceptWord(rules, csv.CSV_WORD_MONTHS, 12, true);
  partDigits = index < 0 ? 0 : NAMED;
  return index + 1;
}

/** The mark between two parts of a date; a space for any that includes one, and 0 if there is none. */
function readSeparator(): u32 {
  const byte = peek();
  const mark = byte == MINUS || byte == SLASH || byte == POINT || byte == COMMA ? byte : 0;
  if (mark) moveTo(cursor + 1);
  if (peek() != SPACE) return mark;
  while (accept(SPACE));
  return SPACE;
}

function readDate(rules: usize): bool {
  if (isLetter(peek()) && acceptWord(rules, csv.CSV_WORD_WEEKDAYS, 7, true) >= 0) {
    momentFacts |= csv.CSV_IRREGULAR;
    if (readSeparator() != SPACE) return false;
  }
  const yearDigits: u32 = word(rules, csv.CSV_SHORT_YEARS) ? 2 : 4;
  const isCompact = word(rules, csv.CSV_COMPACT_DATES) && byteAt(cursor + 4) != MINUS;
  const expectsYear = word(rules, csv.CSV_DATE_ORDER) == csv.CSV_DATE;
  const first = readPart(rules, isCompact ? (expectsYear ? yearDigits : 2) : 4);
  const firstDigits = partDigits;
  const mark = readSeparator();
  const second = readPart(rules, 2);
  const secondDigits = partDigits;
  const secondMark = readSeparator();
  const isYearFirst = firstDigits == 4 || (firstDigits == yearDigits && expectsYear);
  const third = readDigits(isYearFirst ? 2 : yearDigits);
  const isNamed = firstDigits == NAMED || secondDigits == NAMED;
  if (!firstDigits || firstDigits == 3 || !secondDigits || firstDigits + secondDigits == 2 * NAMED) return false;
  if (isYearFirst ? partDigits <= u32(isCompact) : partDigits != yearDigits) return false;
  if (!isNamed && (mark != secondMark || mark == SPACE || mark == COMMA || (mark == 0) != isCompact)) return false;

  year = isYearFirst ? first : third;
  if (yearDigits == 2 && firstDigits != 4) year += year < CENTURY_PIVOT ? 2000 : 1900;
  month = isYearFirst || secondDigits == NAMED ? second : first;
  day = isYearFirst ? third : secondDigits == NAMED ? first : second;
  isOrderOpen = !isYearFirst && !isNamed;
  if (firstDigits != 4 || isNamed || (mark != MINUS && mark != SLASH)) momentFacts |= csv.CSV_IRREGULAR;
  return true;
}

// @inline
function readSixtieths(): bool {
  return readDigits(2) < 60 && partDigits == 2;
}

function readClock(rules: usize): bool {
  hour = readDigits(2);
  minutesStart = cursor;
  if (!partDigits || !accept(COLON) || !readSixtieths()) return false;
  if (accept(COLON)) {
    if (!readSixtieths()) return false;
    if (accept(POINT)) {
      readDigits(6);
      if (!partDigits) return false;
      if (readDigits(3)) momentFacts |= csv.CSV_HAS_NANOS;
      if (appendDigits(0)) return false;
    }
  }
  clockEnd = cursor;
  momentFacts |= csv.CSV_HAS_CLOCK;
  accept(SPACE);
  const half = acceptWord(rules, csv.CSV_WORD_HALF_DAYS, 2, false);
  if (half < 0) return hour < 24;
  momentFacts |= csv.CSV_IRREGULAR;
  if (hour - 1 >= 12) return false;
  hour = (hour % 12) + 12 * half;
  accept(SPACE);
  return true;
}

function readZone(rules: usize): bool {
  zoneStart = cursor;
  if (!accept(PLUS) && !accept(MINUS)) return cursor == end || acceptWord(rules, csv.CSV_WORD_ZONES, 3, false) >= 0;
  if (readDigits(2) >= 24 || partDigits != 2) return false;
  return accept(COLON) || cursor < end ? readSixtieths() : true;
}

/** The candidates that the rest of the text being scanned fits, as a time or as a date with or without one. */
export function readMoment(rules: usize): u32 {
  momentFacts = 0;
  zoneStart = end;
  if (byteAt(cursor + 1) == COLON || byteAt(cursor + 2) == COLON) {
    return readClock(rules) && cursor == end ? csv.CSV_TIME : 0;
  }
  if (!readDate(rules)) return 0;
  if (cursor < end) {
    if (peek() != LETTER_T && (peek() != SPACE || byteAt(cursor + 1) == SPACE)) momentFacts |= csv.CSV_IRREGULAR;
    if (!accept(LETTER_T) && readSeparator() != SPACE) return 0;
    if (!readClock(rules) || !readZone(rules) || cursor != end) return 0;
  }
  momentFacts |= yearFacts(year);
  if (!isOrderOpen) return isDate(year, month, day) ? csv.CSV_ANY_DATE : 0;
  const fits =
    (isDate(year, day, month) ? csv.CSV_DAY_FIRST : 0) | (isDate(year, month, day) ? csv.CSV_MONTH_FIRST : 0);
  if (popcnt(fits) == 2 && day != month) momentFacts |= csv.CSV_TWO_READINGS;
  return fits;
}
