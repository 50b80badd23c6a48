// Numbers in sub-columns. Only those are taken whose text can be written again from a scaled integer.
import { CELL_DIGITS } from '../../ts/kernels/layout/documents';
import { powerOfTen } from '../arithmetic/wide';
import { clearBit, setBit } from '../vector/bits';
import { viewAt, viewBytes, viewLength } from '../vector/view';
import { byteAt, isDigit, LETTER_N, MINUS, POINT, put, ZERO } from './scan';

// What `readNumber` found: the digits as one integer, and how many come before and after the point.
let units: i64 = 0;
let whole: u32 = 0;
let fraction: u32 = 0;

/** False unless the text is a short number, without an exponent, and not a negative zero. */
function readNumber(view: usize): bool {
  const negative = byteAt(viewBytes(view)) == MINUS;
  const start = viewBytes(view) + usize(negative);
  const end = viewBytes(view) + viewLength(view);
  if (start == end || end - start > usize(CELL_DIGITS + 1)) return false;
  let point = end;
  let value: i64 = 0;
  for (let at = start; at < end; at++) {
    if (isDigit(byteAt(at))) value = value * 10 + i64(byteAt(at) - ZERO);
    else if (byteAt(at) == POINT) point = at;
    else return false;
  }
  units = negative ? -value : value;
  whole = u32(point - start);
  fraction = point == end ? 0 : u32(end - point - 1);
  return !(negative && value == 0);
}

/**
 * False unless every view is such a number, null or empty. `out` gets five u32: the most digits before the point; the
 * most after it; the fewest after it; the most after it in a number that ends in a zero there; and the count of nulls.
 */
export function documentsProfile(views: usize, out: usize, count: u32): bool {
  let mostWhole: u32 = 0;
  let mostFraction: u32 = 0;
  let leastFraction: u32 = CELL_DIGITS;
  let padded: u32 = 0;
  let nulls: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    if (!viewLength(view)) continue;
    if (byteAt(viewBytes(view)) == LETTER_N) nulls++;
    else {
      if (!readNumber(view)) return false;
      mostWhole = max(mostWhole, whole);
      mostFraction = max(mostFraction, fraction);
      leastFraction = min(leastFraction, fraction);
      if (fraction > padded && units % 10 == 0) padded = fraction;
    }
  }
  store<u32>(out, mostWhole);
  store<u32>(out, mostFraction, 4);
  store<u32>(out, min(leastFraction, mostFraction), 8);
  store<u32>(out, padded, 12);
  store<u32>(out, nulls, 16);
  return mostWhole + mostFraction <= u32(CELL_DIGITS);
}

/** Writes I64 values of a scale. Marks in `validity` the rows that have one, and in `nulls` those that hold null. */
export function documentsNumbers(
  views: usize,
  scale: u32,
  out: usize,
  validity: usize,
  nulls: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const fits = readNumber(view) && fraction <= scale && whole + scale <= u32(CELL_DIGITS);
    store<i64>(out + (i << 3), fits ? units * i64(powerOfTen(scale - fraction)) : 0);
    if (fits) setBit(validity, i);
    else clearBit(validity, i);
    if (viewLength(view) && byteAt(viewBytes(view)) == LETTER_N) setBit(nulls, i);
    else clearBit(nulls, i);
  }
}

/** Writes a scaled integer, without trailing zeros past `leastScale` digits. */
export function putNumber(start: usize, value: i64, scale: u32, leastScale: u32): usize {
  const first = value < 0 ? put(start, MINUS) : start;
  let rest = u64(abs(value));
  let places = scale;
  for (; places > leastScale && rest % 10 == 0; places--) rest /= 10;
  let digits = places + 1;
  while (rest >= powerOfTen(digits)) digits++;
  const end = first + digits + usize(places > 0);
  const point = places > 0 ? end - places - 1 : 0;
  for (let at = end - 1; at >= first; at--) {
    put(at, at == point ? POINT : ZERO + u32(rest % 10));
    if (at != point) rest /= 10;
  }
  return end;
}
