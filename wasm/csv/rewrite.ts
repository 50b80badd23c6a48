// Spells numbers, dates and times as CAST reads them.
import * as csv from '../../ts/kernels/layout/csv';
import { end, scan } from '../cast/scanner';
import { copyBytes } from '../memory/bytes';
import { poolTake, poolTrim } from '../memory/pool';
import { clearBit, getBit } from '../vector/bits';
import { viewAt, viewLength, writeView } from '../vector/view';
import { isLetter } from './cells';
import { clockEnd, dayFor, hour, minutesStart, momentFacts, monthFor, readMoment, year, zoneStart } from './moments';
import { bodyEnd, bodyStart, isNegative, readNumber } from './numbers';
import { byteAt, COMMA, isDigit, MINUS, POINT, SPACE, ZERO } from './state';

/** More than a cell can gain. */
const GROWTH: u32 = 16;

function writeNumber(out: usize, decimalMark: u32): usize {
  if (isNegative) store<u8>(out++, MINUS);
  for (let at = bodyStart; at < bodyEnd; at++) {
    const byte = byteAt(at);
    if (byte == decimalMark) store<u8>(out++, POINT);
    else if (isDigit(byte) || isLetter(byte) || byte == MINUS) store<u8>(out++, byte);
  }
  return out;
}

// @inline
function writeTwoDigits(out: usize, value: u32): void {
  store<u16>(out, (ZERO + value / 10) | ((ZERO + (value % 10)) << 8));
}

function writeMoment(out: usize, candidate: u32): usize {
  if (candidate != csv.CSV_TIME) {
    writeTwoDigits(out, year / 100);
    writeTwoDigits(out + 2, year % 100);
    store<u8>(out, MINUS, 4);
    writeTwoDigits(out + 5, monthFor(candidate));
    store<u8>(out, MINUS, 7);
    writeTwoDigits(out + 8, dayFor(candidate));
    out += 10;
    if (!(momentFacts & csv.CSV_HAS_CLOCK)) return out;
    store<u8>(out++, SPACE);
  }
  writeTwoDigits(out, hour);
  copyBytes(out + 2, minutesStart, clockEnd - minutesStart);
  out += 2 + clockEnd - minutesStart;
  copyBytes(out, zoneStart, end - zoneStart);
  return out + end - zoneStart;
}

/** Writes views of the cells, read as `candidate`, to `out`. Clears the bit of a cell that cannot be read so. */
export function csvRewrite(
  rules: usize,
  views: usize,
  candidate: u32,
  pool: usize,
  out: usize,
  validity: usize,
  count: u32,
): void {
  const isNumber = (candidate & csv.CSV_ANY_NUMBER) != 0;
  const decimalMark = candidate == csv.CSV_POINT_NUMBER ? POINT : COMMA;
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const start = poolTake(pool, viewLength(view) + GROWTH);
    let stop = start;
    scan(view);
    if (getBit(validity, i) && (isNumber ? readNumber(rules, decimalMark) : (readMoment(rules) & candidate) != 0)) {
      stop = isNumber ? writeNumber(start, decimalMark) : writeMoment(start, candidate);
    } else clearBit(validity, i);
    writeView(viewAt(out, i), start, u32(stop - start));
    poolTrim(pool, stop);
  }
}
