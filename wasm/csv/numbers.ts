// Numbers as people write them: with either decimal mark, grouped digits, and the signs of typesetters and accountants.
import * as csv from '../../ts/kernels/layout/csv';
import { accept, acceptSign, appendDigits, cursor, end, moveTo, peek } from '../cast/scanner';
import { acceptWord } from './cells';
import { byteAt, COMMA, isDigit, MINUS, PLUS, POINT, SPACE, ZERO } from './state';

const APOSTROPHE: u32 = 0x27;
const OPENING_BRACKET: u32 = 0x28;
const CLOSING_BRACKET: u32 = 0x29;
// In UTF-8, the first byte lowest.
const NO_BREAK_SPACE: u32 = 0xa0c2;
const NARROW_NO_BREAK_SPACE: u32 = 0xaf80e2;
const CURLY_APOSTROPHE: u32 = 0x9980e2;
const MINUS_SIGN: u32 = 0x9288e2;

/** Programs print a double with up to this many digits, and mean no more by them than the double. */
const DOUBLE_DIGITS: u32 = 17;
const LARGEST_WHOLE_DOUBLE: u64 = 1 << 53;
const LARGEST_EXPONENT: u64 = 308;
const SMALLEST_EXPONENT: u64 = 324;
const TELEPHONE_DIGITS: u32 = 8;

// What `readNumber` found.
export let numberFacts: u32 = 0;
export let wholeDigits: u32 = 0;
export let fractionDigits: u32 = 0;
export let isNegative = false;
/** The text between the signs. */
export let bodyStart: usize = 0;
export let bodyEnd: usize = 0;
/** The whole part, which wraps around after 19 digits. */
let whole: u64 = 0;

/** The bytes of the next character, if it has no more than three. */
// @inline
function nextCharacter(): u32 {
  const byte = peek();
  return byte < 0x80 ? byte : load<u32>(cursor) & (byte < 0xe0 ? 0xffff : 0xffffff);
}

// @inline
function skipCharacter(character: u32): void {
  moveTo(cursor + 4 - (clz(character) >> 3));
}

// @inline
function markFact(mark: u32): u32 {
  return mark == POINT ? csv.CSV_HAS_POINT : csv.CSV_HAS_COMMA;
}

/** Reads the groups that follow the first. All but the last may have two digits, as in India, if commas part them. */
function readGroups(decimalMark: u32): bool {
  const mark = nextCharacter();
  if (mark == POINT + COMMA - decimalMark) numberFacts |= markFact(mark);
  else if (mark == SPACE) numberFacts |= csv.CSV_SPACED;
  else if (mark == NO_BREAK_SPACE || mark == NARROW_NO_BREAK_SPACE || mark == APOSTROPHE || mark == CURLY_APOSTROPHE) {
    numberFacts |= csv.CSV_GROUPED;
  } else return true;
  if (wholeDigits - 1 > 2 || byteAt(bodyStart) == ZERO) return false;
  const firstSize = wholeDigits;
  let size: u32 = 0;
  let inner: u32 = 0;
  while (nextCharacter() == mark) {
    if (inner && inner != size) return false;
    inner = size;
    skipCharacter(mark);
    const start = cursor;
    whole = appendDigits(whole);
    size = u32(cursor - start);
    wholeDigits += size;
    if (size != 3 && (size != 2 || mark != COMMA || firstSize > 2)) return false;
  }
  return size == 3;
}

function readExponent(): bool {
  moveTo(cursor + 1);
  const isSmall = acceptSign();
  const start = cursor;
  const exponent = appendDigits(0);
  numberFacts |= csv.CSV_HAS_EXPONENT;
  if (cursor - start - 1 > 2) return false;
  return isSmall ? exponent <= SMALLEST_EXPONENT : exponent + wholeDigits <= LARGEST_EXPONENT + 1;
}

/** The digits of the fraction that ends at the cursor, less the zeros that add no precision. */
function significantFraction(): u32 {
  let from = cursor - fractionDigits;
  let to = cursor;
  while (to > from && byteAt(to - 1) == ZERO) to--;
  while (whole == 0 && from < to && byteAt(from) == ZERO) from++;
  return u32(to - from);
}

function readBody(decimalMark: u32): bool {
  whole = appendDigits(0);
  wholeDigits = u32(cursor - bodyStart);
  if (wholeDigits > 1 && byteAt(bodyStart) == ZERO) numberFacts |= csv.CSV_CODE;
  if (cursor < end && peek() != decimalMark && !readGroups(decimalMark)) return false;
  if (wholeDigits > 19 || whole > u64(i64.MAX_VALUE) + u64(isNegative)) numberFacts |= csv.CSV_PAST_64_BITS;
  if (accept(decimalMark)) {
    const start = cursor;
    while (isDigit(peek())) moveTo(cursor + 1);
    fractionDigits = u32(cursor - start);
    numberFacts |= markFact(decimalMark);
  }
  if (wholeDigits + fractionDigits == 0) return false;
  if ((peek() | 0x20) == 0x65) return readExponent();
  const isLong =
    wholeDigits + fractionDigits > DOUBLE_DIGITS && (whole ? wholeDigits : 0) + significantFraction() > DOUBLE_DIGITS;
  if (isLong || wholeDigits > 19 || whole > LARGEST_WHOLE_DOUBLE) numberFacts |= csv.CSV_PAST_DOUBLE;
  return true;
}

/** Whether the rest of the text being scanned is a number with this decimal mark. */
export function readNumber(rules: usize, decimalMark: u32): bool {
  const first = nextCharacter();
  const isBracketed = first == OPENING_BRACKET;
  isNegative = first == MINUS || first == MINUS_SIGN || isBracketed;
  const isSigned = isNegative || first == PLUS;
  if (isSigned) skipCharacter(first);
  numberFacts = first == MINUS_SIGN ? csv.CSV_IRREGULAR : 0;
  wholeDigits = fractionDigits = 0;
  bodyStart = cursor;
  bodyEnd = end;
  if (!isDigit(peek()) && acceptWord(rules, csv.CSV_WORD_FLOATS, 3, false) >= 0) {
    numberFacts |= csv.CSV_NOT_FINITE;
    return cursor == end && !isBracketed;
  }
  if (!readBody(decimalMark)) return false;
  bodyEnd = cursor;
  if (first == PLUS && wholeDigits >= TELEPHONE_DIGITS && !fractionDigits) numberFacts |= csv.CSV_CODE;
  if (isBracketed ? accept(CLOSING_BRACKET) : !isSigned && accept(MINUS)) {
    isNegative = true;
    numberFacts |= csv.CSV_IRREGULAR;
  } else if (isBracketed) return false;
  else numberFacts |= csv.CSV_PLAIN_NUMBER;
  return cursor == end;
}
