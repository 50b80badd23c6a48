// Each kernel starts at row `first`, and returns the first row that it cannot read, or -1. They read the usual
// spellings; the caller looks at such a row again before it calls it an error.
import { LANE_I64 } from '../../ts/kernels/layout/lanes';
import { powerOfTen } from '../arithmetic/wide';
import { clearBit, isValid, setBit } from '../vector/bits';
import { viewAt } from '../vector/view';
import { MAX_EXACT_SCALE, scaledToFloat, storeInteger } from './floats';
import { accept, acceptSign, appendDigits, cursor, end, moveTo, peek, restAsWord, scan } from './scanner';
import { shortDecimal, shortFraction, shortInteger, shortSign } from './short-numbers';

const MAX_DIGITS: u32 = 19;

// What `readDigits` found: the digits as one integer, and how many of them follow the point.
let digits: u64 = 0;
let fractionDigits: u32 = 0;

/** Reads digits with an optional point. False if there are none, or too many after the leading zeros. */
// @inline
function readDigits(): bool {
  const start = cursor;
  let value = appendDigits(0);
  let length = u32(cursor - start);
  let fraction: u32 = 0;
  if (accept(0x2e)) {
    const point = cursor;
    value = appendDigits(value);
    fraction = u32(cursor - point);
    length += fraction;
  }
  digits = value;
  fractionDigits = fraction;
  if (length <= MAX_DIGITS) return length > 0;
  for (let at = start; at < cursor && load<u8>(at) <= 0x30; at++) length -= u32(load<u8>(at) == 0x30);
  return length <= MAX_DIGITS;
}

/** Reads the rows from `i` that are short whole numbers into I64, and returns the first that is not. */
function passShortIntegers(views: usize, out: usize, validity: usize, i: u32, count: u32): u32 {
  for (; i < count; i++) {
    const sign = shortSign(viewAt(views, i));
    const value = shortInteger(viewAt(views, i), sign);
    if (value < 0 && isValid(validity, i)) break;
    store<i64>(out + (i << 3), (value ^ -i64(sign)) + i64(sign));
  }
  return i;
}

/** As `readDigits`, for all of a view's text after its sign. */
// @inline
function readShortDigits(view: usize): bool {
  digits = shortDecimal(view, shortSign(view));
  fractionDigits = shortFraction;
  return i64(digits) >= 0;
}

/** Reads integers or decimals into I64 or I128, rounding halves away from zero. `limit` bounds the unscaled magnitude. */
export function parseExact(
  lane: i32,
  views: usize,
  scale: u32,
  limit: u64,
  out: usize,
  validity: usize,
  first: u32,
  count: u32,
): i32 {
  const holdsShortIntegers = lane == LANE_I64 && scale == 0 && limit >= powerOfTen(8);
  for (let i = first; i < count; i++) {
    if (holdsShortIntegers && (i = passShortIntegers(views, out, validity, i, count)) == count) break;
    if (!isValid(validity, i)) continue;
    let negative = shortSign(viewAt(views, i)) != 0;
    if (!readShortDigits(viewAt(views, i))) {
      scan(viewAt(views, i));
      negative = acceptSign();
      if (!readDigits() || cursor != end) return i;
    }
    let value = digits;
    if (fractionDigits < scale) {
      const missing = scale - fractionDigits;
      if (missing > MAX_DIGITS || value >= powerOfTen(MAX_DIGITS - missing)) return i;
      value *= powerOfTen(missing);
    } else if (fractionDigits > scale) {
      if (fractionDigits - scale > MAX_DIGITS) return i;
      const divisor = powerOfTen(fractionDigits - scale);
      value = (value + (divisor >> 1)) / divisor;
    }
    if (value > limit) return i;
    storeInteger(lane, out, i, negative ? -value : value);
  }
  return -1;
}

export function parseFloats(views: usize, out: usize, validity: usize, first: u32, count: u32): i32 {
  for (let i = first; i < count; i++) {
    if (!isValid(validity, i)) continue;
    if (readShortDigits(viewAt(views, i))) {
      // Both operands are exact, so the quotient is rounded once.
      const value = f64(i32(digits)) / f64(i32(powerOfTen(fractionDigits)));
      store<f64>(out + (i << 3), select<f64>(-value, value, shortSign(viewAt(views, i)) != 0));
      continue;
    }
    scan(viewAt(views, i));
    const negative = acceptSign();
    if (!readDigits()) return i;
    let scale = i32(fractionDigits);
    if ((peek() | 0x20) == 0x65) {
      moveTo(cursor + 1);
      const down = acceptSign();
      const start = cursor;
      const exponent = i32(appendDigits(0));
      if (cursor == start || cursor - start > 3) return i;
      scale += down ? exponent : -exponent;
    }
    if (cursor != end || scale > i32(MAX_EXACT_SCALE)) return i;
    if (scale < 0 && (scale < -18 || digits >> 53 != 0)) return i;
    const value = scale < 0 ? f64(i64(digits)) * f64(i64(powerOfTen(-scale))) : scaledToFloat(digits, scale);
    store<f64>(out + (i << 3), negative ? -value : value);
  }
  return -1;
}

const TRUE: u64 = 0x65757274;
const FALSE: u64 = 0x65736c6166;
const YES: u64 = 0x736579;
const NO: u64 = 0x6f6e;

/** Reads true, t, yes, y and 1, and their opposites, in any case, into bits. */
export function parseBooleans(views: usize, out: usize, validity: usize, first: u32, count: u32): i32 {
  for (let i = first; i < count; i++) {
    if (!isValid(validity, i)) continue;
    scan(viewAt(views, i));
    const word = peek() < 0x30 ? 0 : restAsWord();
    if (word == TRUE || word == 0x74 || word == YES || word == 0x79 || word == 0x31) setBit(out, i);
    else if (word == FALSE || word == 0x66 || word == NO || word == 0x6e || word == 0x30) clearBit(out, i);
    else return i;
  }
  return -1;
}
