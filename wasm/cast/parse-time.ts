import { MOMENT_DATE, MOMENT_TIME, MOMENT_TOO_FINE, MOMENT_WHOLE_MICROS } from '../../ts/kernels/layout/numeric';
import { powerOfTen } from '../arithmetic/wide';
import { firstDayOfMonth } from '../time/calendar';
import { isValid } from '../vector/bits';
import { viewAt } from '../vector/view';
import { passPlainMoments } from './plain-moments';
import { accept, acceptSign, cursor, end, moveTo, peek, restAsWord, scan } from './scanner';

const COLON: u32 = 0x3a;
const SPACE: u32 = 0x20;
const EPOCH: u64 = 0x68636f7065;
const UTC: u64 = 0x637475;
const GMT: u64 = 0x746d67;
const DAY_SECONDS: i64 = 86_400;
const SECOND_NANOS: i64 = 1_000_000_000;
/** Years 1 to 9999, in seconds since 1970. */
const FIRST_SECOND: i64 = -62_135_596_800;
const LAST_SECOND: i64 = 253_402_300_799;
/** The whole seconds that 64 bits of nanoseconds reach. */
const LAST_NANO_SECOND: i64 = 9_223_372_036;
/** Fails every test of a field's range. */
const MISSING: u32 = 1 << 20;

// What has been read: seconds since 1970 in UTC, and nanoseconds past them.
let seconds: i64 = 0;
let nanos: u32 = 0;

/** One or two digits. */
// @inline
function readField(): u32 {
  const tens = peek() - 0x30;
  if (tens > 9) return MISSING;
  moveTo(cursor + 1);
  const units = peek() - 0x30;
  if (units > 9) return tens;
  moveTo(cursor + 1);
  return tens * 10 + units;
}

function readDate(): bool {
  const start = cursor;
  let year = readField();
  if (peek() - 0x30 <= 9) {
    const rest = readField();
    year = year * (cursor - start == 4 ? 100 : 10) + rest;
  }
  const separator = peek();
  if (cursor - start < 2 || (separator != 0x2d && separator != 0x2f)) return false;
  moveTo(cursor + 1);
  const month = readField() - 1;
  if (!accept(separator)) return false;
  const day = readField() - 1;
  if (month > 11 || day > 30) return false;
  const days = firstDayOfMonth(year * 12 + month) + i32(day);
  seconds = i64(days) * DAY_SECONDS;
  return day < 28 || days < firstDayOfMonth(year * 12 + month + 1);
}

/** Digits past the ninth are dropped. */
function readFraction(): bool {
  const start = cursor;
  let length: u32 = 0;
  for (; peek() - 0x30 <= 9; moveTo(cursor + 1)) {
    if (length == 9) continue;
    nanos = nanos * 10 + peek() - 0x30;
    length++;
  }
  nanos *= u32(powerOfTen(9 - length));
  return cursor > start;
}

/** Z, UTC, GMT or an offset, which must end the text. */
function readZone(): bool {
  while (accept(SPACE));
  if (peek() != 0x2b && peek() != 0x2d) {
    const word = restAsWord();
    return word == 0x7a || word == UTC || word == GMT;
  }
  const west = acceptSign();
  const hours = readField();
  const minutes = accept(COLON) || cursor < end ? readField() : 0;
  const rest = accept(COLON) ? readField() : 0;
  const offset = i64(hours * 3600 + minutes * 60 + rest);
  seconds += west ? offset : -offset;
  return hours < 24 && minutes < 60 && rest < 60 && cursor == end;
}

function readClock(): bool {
  const hour = readField();
  if (!accept(COLON)) return false;
  const minute = readField();
  let second: u32 = 0;
  if (accept(COLON)) {
    second = readField();
    if (accept(0x2e) && !readFraction()) return false;
  }
  if (minute > 59 || second > 59 || hour > 24 || (hour == 24 && (minute | second | nanos) != 0)) return false;
  seconds += hour * 3600 + minute * 60 + second;
  return cursor == end || readZone();
}

function readMoment(view: usize, clockOnly: bool): bool {
  scan(view);
  seconds = 0;
  nanos = 0;
  if (clockOnly) return readClock();
  if (peek() > 0x39) return restAsWord() == EPOCH;
  if (!readDate()) return false;
  if (cursor == end) return true;
  if (!accept(SPACE) && !accept(0x54) && !accept(0x74)) return false;
  while (accept(SPACE));
  return readClock();
}

function storeTime(view: usize, out: usize): bool {
  const bare = readMoment(view, true);
  if (!bare && !readMoment(view, false)) return false;
  const endOfDay = bare && seconds == DAY_SECONDS && nanos == 0;
  const second = endOfDay ? seconds : ((seconds % DAY_SECONDS) + DAY_SECONDS) % DAY_SECONDS;
  store<i64>(out, second * SECOND_NANOS + nanos);
  return true;
}

/** Seconds and milliseconds are rounded, and microseconds cut, as in a cast between timestamps. */
// @inline
function storeTimestamp(precision: u32, out: usize): bool {
  const unit = u32(powerOfTen(9 - precision));
  const perSecond = i64(powerOfTen(precision));
  const half = precision < 6 ? (unit >> 1) - u32(seconds < 0) : 0;
  const value = seconds * perSecond + (nanos ? (nanos + half) / unit : 0);
  store<i64>(out, value);
  if (precision < 9) return value < (LAST_SECOND + 1) * perSecond;
  return seconds <= LAST_NANO_SECOND && seconds >= -LAST_NANO_SECOND - 1 && (value ^ seconds) >= 0;
}

/** Stores seconds since 1970 and the nanoseconds past them as a timestamp, if they are in its range. */
export function storeInstant(whole: i64, fraction: u32, precision: u32, out: usize): bool {
  seconds = whole;
  nanos = fraction;
  return seconds >= FIRST_SECOND && storeTimestamp(precision, out);
}

/** Reads dates into I32, or times or timestamps into I64, from row `first`. Returns the first that it cannot, or -1. */
export function parseMoments(
  kind: i32,
  views: usize,
  precision: u32,
  out: usize,
  validity: usize,
  first: u32,
  count: u32,
): i32 {
  const perSecond = i64(powerOfTen(precision));
  for (let i = first; i < count; i++) {
    if (kind != MOMENT_TIME && (i = passPlainMoments(kind, views, perSecond, out, validity, i, count)) == count) break;
    if (!isValid(validity, i)) continue;
    if (kind == MOMENT_TIME) {
      if (!storeTime(viewAt(views, i), out + (i << 3))) return i;
    } else if (!readMoment(viewAt(views, i), false) || seconds < FIRST_SECOND || seconds > LAST_SECOND) return i;
    else if (kind == MOMENT_DATE) {
      // 86,400 is 128 * 675, and the shift leaves 32 bits, which divide quickly.
      const days = u32((seconds - FIRST_SECOND) >> 7) / 675;
      store<i32>(out + (i << 2), i32(days) + i32(FIRST_SECOND / DAY_SECONDS));
    } else if (kind == MOMENT_WHOLE_MICROS && nanos % 1000) return MOMENT_TOO_FINE;
    else if (!storeTimestamp(precision, out + (i << 3))) return i;
  }
  return -1;
}
