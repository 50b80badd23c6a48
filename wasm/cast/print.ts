// Text is written backwards from the end of a small buffer, and then moved into its view or the pool.
import { LANE_I128, LANE_I32 } from '../../ts/kernels/layout/lanes';
import { MOMENT_DATE, MOMENT_TIME, PRINT_BUFFER_BYTES } from '../../ts/kernels/layout/numeric';
import { divideWide, high, negateIf, powerOfTen, remainderLow } from '../arithmetic/wide';
import { copyBytes } from '../memory/bytes';
import { firstDayOfMonth, monthOfDay } from '../time/calendar';
import { isValid } from '../vector/bits';
import { keepView, viewAt, viewBytes, viewLength, writeView } from '../vector/view';

const TEXT_END: usize = PRINT_BUFFER_BYTES - 16;
const DAY: u64 = 0x646179;
const MONTH: u64 = 0x6d6f6e7468;
const YEAR: u64 = 0x79656172;

/** Writes at least `width` digits that end at `at`, and returns where they start. */
export function putDigits(at: usize, value: u32, width: u32): usize {
  const stop = at - width;
  do {
    store<u8>(--at, 0x30 + (value % 10));
    value /= 10;
  } while (value != 0 || at > stop);
  return at;
}

// @inline
export function putByte(at: usize, byte: u32): usize {
  store<u8>(at - 1, byte);
  return at - 1;
}

// @inline
function putMagnitude(at: usize, low: u64, upper: u64): usize {
  while (upper != 0 || low >> 32 != 0) {
    low = divideWide(low, upper, 1_000_000_000, 0);
    upper = high;
    at = putDigits(at, u32(remainderLow), 9);
  }
  return putDigits(at, u32(low), 1);
}

export function finish(view: usize, start: usize, end: usize, pool: usize): void {
  writeView(view, start, u32(end - start));
  keepView(view, pool);
}

/** Writes integers, or decimals with `scale` digits after the point. */
export function printExact(
  lane: i32,
  values: usize,
  scale: u32,
  buffer: usize,
  pool: usize,
  out: usize,
  validity: usize,
  count: u32,
): void {
  const end = buffer + TEXT_END;
  for (let i: u32 = 0; i < count; i++) {
    let at = end;
    if (isValid(validity, i)) {
      const low = lane == LANE_I32 ? i64(load<i32>(values + (i << 2))) : load<i64>(values + (i << (lane + 1)));
      const upper = lane == LANE_I128 ? load<i64>(values + (i << 4), 8) : low >> 63;
      const magnitude = negateIf(low, upper, upper >> 63);
      at = putMagnitude(at, magnitude, high);
      if (scale) {
        const point = end - scale - 1;
        while (at > point) at = putByte(at, 0x30);
        for (let digit = at--; digit <= point; digit++) store<u8>(digit - 1, load<u8>(digit));
        store<u8>(point, 0x2e);
      }
      if (upper < 0) at = putByte(at, 0x2d);
    }
    finish(viewAt(out, i), at, end, pool);
  }
}

function putDate(at: usize, day: i32): usize {
  const month = monthOfDay(day);
  at = putByte(putDigits(at, day - firstDayOfMonth(month) + 1, 2), 0x2d);
  at = putByte(putDigits(at, (u32(month) % 12) + 1, 2), 0x2d);
  return putDigits(at, u32(month) / 12, 4);
}

function putClock(at: usize, second: u32, fraction: u32, precision: u32): usize {
  if (fraction) {
    for (; fraction % 10 == 0; fraction /= 10) precision--;
    at = putByte(putDigits(at, fraction, precision), 0x2e);
  }
  at = putByte(putDigits(at, second % 60, 2), 0x3a);
  at = putByte(putDigits(at, (second / 60) % 60, 2), 0x3a);
  return putDigits(at, second / 3600, 2);
}

/** Writes dates, times or timestamps, from I64 values. */
export function printMoments(
  kind: i32,
  values: usize,
  precision: u32,
  buffer: usize,
  pool: usize,
  out: usize,
  validity: usize,
  count: u32,
): void {
  const end = buffer + TEXT_END;
  const perSecond = i64(powerOfTen(precision));
  const perDay = perSecond * 86_400;
  for (let i: u32 = 0; i < count; i++) {
    let at = end;
    if (isValid(validity, i)) {
      let day = load<i64>(values + (i << 3));
      if (kind != MOMENT_DATE) {
        const value = day;
        day = kind == MOMENT_TIME ? 0 : ((value ^ (value >> 63)) / perDay) ^ (value >> 63);
        const clock = value - day * perDay;
        const second = clock / perSecond;
        at = putClock(at, u32(second), u32(clock - second * perSecond), precision);
      }
      if (kind != MOMENT_TIME) at = putDate(kind == MOMENT_DATE ? at : putByte(at, 0x20), i32(day));
    }
    finish(viewAt(out, i), at, end, pool);
  }
}

/** Writes an amount that is not 0 and its unit, whose letters are the bytes of `unit`, before any later part. */
function putAmount(at: usize, end: usize, amount: i32, unit: u64): usize {
  if (!amount) return at;
  if (at < end) at = putByte(at, 0x20);
  if (abs(amount) != 1) at = putByte(at, 0x73);
  for (; unit; unit >>= 8) at = putByte(at, u32(unit));
  at = putDigits(putByte(at, 0x20), abs(amount), 1);
  return amount < 0 ? putByte(at, 0x2d) : at;
}

export function printIntervals(
  values: usize,
  buffer: usize,
  pool: usize,
  out: usize,
  validity: usize,
  count: u32,
): void {
  const end = buffer + TEXT_END;
  for (let i: u32 = 0; i < count; i++) {
    const interval = values + (i << 4);
    const nanos = load<i64>(interval, 8);
    let at = end;
    if (isValid(validity, i)) {
      if (nanos || !load<i64>(interval)) {
        const seconds = u64(abs(nanos)) / 1_000_000_000;
        const hours = seconds / 3600;
        // The clock is written for hour 0, whose two digits are then replaced.
        at = putClock(at, u32(seconds - hours * 3600), u32(u64(abs(nanos)) - seconds * 1_000_000_000), 9);
        at = putDigits(at + 2, u32(hours), 2);
        if (nanos < 0) at = putByte(at, 0x2d);
      }
      at = putAmount(at, end, load<i32>(interval, 4), DAY);
      at = putAmount(putAmount(at, end, load<i32>(interval) % 12, MONTH), end, load<i32>(interval) / 12, YEAR);
    }
    finish(viewAt(out, i), at, end, pool);
  }
}

/**
 * Joins pieces into one text of at most `longest` bytes for each row. A piece is two u32: the address of its values,
 * and the least digits to write for I32 values, or 0 if the values are views.
 */
export function printPieces(
  pieces: usize,
  pieceCount: u32,
  longest: u32,
  buffer: usize,
  pool: usize,
  out: usize,
  validity: usize,
  count: u32,
): void {
  const end = buffer + longest;
  for (let i: u32 = 0; i < count; i++) {
    let at = end;
    for (let left = isValid(validity, i) ? pieceCount : 0; left > 0; left--) {
      const piece = pieces + ((left - 1) << 3);
      const values = load<usize>(piece);
      const width = load<u32>(piece, 4);
      if (width) at = putDigits(at, load<u32>(values + (i << 2)), width);
      else {
        const view = viewAt(values, i);
        at -= viewLength(view);
        copyBytes(at, viewBytes(view), viewLength(view));
      }
    }
    finish(viewAt(out, i), at, end, pool);
  }
}

/** The first row from `first` with more than `limit` characters, or -1. */
export function castFindLonger(views: usize, limit: u32, validity: usize, first: u32, count: u32): i32 {
  for (let i = first; i < count; i++) {
    const length = viewLength(viewAt(views, i));
    if (length <= limit || !isValid(validity, i)) continue;
    const bytes = viewBytes(viewAt(views, i));
    let characters: u32 = 0;
    for (let at: usize = 0; at < length; at++) characters += u32((load<u8>(bytes + at) & 0xc0) != 0x80);
    if (characters > limit) return i;
  }
  return -1;
}
