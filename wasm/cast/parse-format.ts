// strptime: reads fields by the steps of a format, and makes a timestamp of them.
import * as layout from '../../ts/kernels/layout/time-format';
import { powerOfTen } from '../arithmetic/wide';
import { firstDayOfMonth } from '../time/calendar';
import { isValid } from '../vector/bits';
import { viewAt, viewBytes, viewLength } from '../vector/view';
import { storeInstant } from './parse-time';
import { accept, acceptSign, cursor, end, isSpace, moveTo, peek, scan } from './scanner';

/** No field, and no day, has this value. */
const FAILED = i32.MIN_VALUE;

/** An i32 for each field, and a bit for each that has been read. */
let fields: usize = 0;
let present: u32 = 0;

/** The bytes of the white space beyond ASCII at the cursor, or 0. Browsers put U+202F before AM and PM. */
function wideSpaceBytes(): usize {
  const lead = peek();
  const low = u32(load<u8>(cursor, 1));
  if (lead == 0xc2) return low == 0xa0 ? 2 : 0;
  if (lead >> 4 != 0xe) return 0;
  const code = ((lead & 15) << 12) | ((low & 63) << 6) | (u32(load<u8>(cursor, 2)) & 63);
  const isGeneral = code - 0x2000 <= 0xa || code - 0x2028 <= 1 || code == 0x202f || code == 0x205f;
  return isGeneral || code == 0x1680 || code == 0x3000 || code == 0xfeff ? 3 : 0;
}

function skipSpaces(): void {
  for (let bytes: usize = 1; bytes; moveTo(cursor + bytes)) {
    const byte = peek();
    bytes = byte < 0x80 ? usize(isSpace(byte)) : wideSpaceBytes();
  }
}

// @inline
function has(field: u32): bool {
  return ((present >> field) & 1) != 0;
}

function fieldOr(field: u32, otherwise: i32): i32 {
  return has(field) ? load<i32>(fields + (field << 2)) : otherwise;
}

function readDigits(least: u32, most: u32): i32 {
  let at = cursor;
  let value = 0;
  for (const stop = min(end, at + most); at < stop && u32(load<u8>(at)) - 0x30 <= 9; at++) {
    value = value * 10 + load<u8>(at) - 0x30;
  }
  if (at < cursor + least) return FAILED;
  moveTo(at);
  return value;
}

function readWord(word: usize, value: i32): i32 {
  for (; viewLength(word); word += 16, value++) {
    let matched: u32 = 0;
    while (matched < viewLength(word) && (load<u8>(cursor + matched) | 0x20) == load<u8>(viewBytes(word) + matched))
      matched++;
    if (matched < viewLength(word) || cursor + matched > end) continue;
    moveTo(cursor + matched);
    return value;
  }
  return FAILED;
}

function readOffset(): i32 {
  if (accept(0x5a)) return 0;
  if (peek() != 0x2b && peek() != 0x2d) return FAILED;
  const west = acceptSign();
  const hours = readDigits(2, 2);
  const afterHours = cursor;
  accept(0x3a);
  const minutes = readDigits(2, 2);
  if (minutes == FAILED) moveTo(afterHours);
  return hours == FAILED ? FAILED : (hours * 60 + max(minutes, 0)) * (west ? -60 : 60);
}

// @inline
function readStep(step: usize): i32 {
  const kind = load<u32>(step);
  const first = load<u32>(step, 8);
  const start = cursor;
  if (kind == layout.READ_BYTE) return start < end && accept(first) ? 0 : FAILED;
  if (kind == layout.READ_SPACES) {
    skipSpaces();
    return cursor > start ? 0 : FAILED;
  }
  if (kind == layout.READ_WORD) return readWord(first, load<i32>(step, 12));
  if (kind == layout.READ_OFFSET) return readOffset();
  const value = readDigits(1, first);
  if (kind == layout.READ_NUMBER)
    return value < i32(load<u16>(step, 12)) || value > i32(load<u16>(step, 14)) ? FAILED : value;
  return value == FAILED ? FAILED : value * i32(powerOfTen(9 - u32(cursor - start)));
}

/** The first day from `day` on that is the given day of the week, 0 being Sunday. */
function onOrAfter(day: i32, weekday: i32): i32 {
  return day + ((((weekday - 4 - day) % 7) + 7) % 7);
}

function dayInWeek(start: i32, firstWeekday: i32, week: i32): i32 {
  const weekday = fieldOr(layout.FIELD_WEEKDAY, fieldOr(layout.FIELD_ISO_WEEKDAY, firstWeekday));
  return onOrAfter(onOrAfter(start, firstWeekday) + 7 * (week - 1), weekday);
}

/** The `day`th day from the start of a month, which must come within so many `months`. */
function dayWithin(month: i32, months: i32, day: i32): i32 {
  const found = firstDayOfMonth(month) + day - 1;
  return day <= 28 || found < firstDayOfMonth(month + months) ? found : FAILED;
}

function dayOfFields(): i32 {
  const short = fieldOr(layout.FIELD_SHORT_YEAR, 0);
  const year = fieldOr(layout.FIELD_YEAR, short + (has(layout.FIELD_SHORT_YEAR) && short < 69 ? 2000 : 1900));
  if (!has(layout.FIELD_DAY)) {
    if (has(layout.FIELD_DAY_OF_YEAR)) return dayWithin(year * 12, 12, fieldOr(layout.FIELD_DAY_OF_YEAR, 1));
    if (has(layout.FIELD_ISO_YEAR) || has(layout.FIELD_ISO_WEEK)) {
      return dayInWeek(
        dayWithin(fieldOr(layout.FIELD_ISO_YEAR, year) * 12, 1, -2),
        1,
        fieldOr(layout.FIELD_ISO_WEEK, 1),
      );
    }
    const week = fieldOr(layout.FIELD_SUNDAY_WEEK, fieldOr(layout.FIELD_MONDAY_WEEK, FAILED));
    if (week != FAILED) return dayInWeek(dayWithin(year * 12, 1, 1), i32(!has(layout.FIELD_SUNDAY_WEEK)), week);
  }
  return dayWithin(year * 12 + fieldOr(layout.FIELD_MONTH, 1) - 1, 1, fieldOr(layout.FIELD_DAY, 1));
}

function readByFormat(view: usize, step: usize, precision: u32, out: usize): bool {
  scan(view);
  skipSpaces();
  present = 0;
  for (; load<u32>(step) != layout.READ_END; step += layout.READ_STEP_BYTES) {
    const value = readStep(step);
    if (value == FAILED) return false;
    store<i32>(fields + (load<u32>(step, 4) << 2), value);
    present |= 1 << load<u32>(step, 4);
  }
  skipSpaces();
  const day = dayOfFields();
  let hour = fieldOr(layout.FIELD_SHORT_HOUR, fieldOr(layout.FIELD_HOUR, 0));
  if (cursor != end || day == FAILED || (has(layout.FIELD_AFTERNOON) && hour > 12)) return false;
  if (has(layout.FIELD_AFTERNOON)) hour = (hour % 12) + 12 * fieldOr(layout.FIELD_AFTERNOON, 0);
  const clock = hour * 3600 + fieldOr(layout.FIELD_MINUTE, 0) * 60 + fieldOr(layout.FIELD_SECOND, 0);
  const seconds = i64(day) * 86_400 + i64(clock - fieldOr(layout.FIELD_OFFSET, 0));
  return storeInstant(seconds, fieldOr(layout.FIELD_NANOS, 0), precision, out);
}

/** Reads I64 timestamps from row `first`, by the first format that fits. Returns the first row that none does, or -1. */
export function parseByFormats(
  formats: usize,
  work: usize,
  views: usize,
  precision: u32,
  out: usize,
  validity: usize,
  first: u32,
  count: u32,
): i32 {
  fields = work;
  for (let i = first; i < count; i++) {
    let step = formats;
    while (isValid(validity, i) && !readByFormat(viewAt(views, i), step, precision, out + (i << 3))) {
      while (load<u32>(step) != layout.READ_END) step += layout.READ_STEP_BYTES;
      if (!load<u32>(step, 8)) return i;
      step += layout.READ_STEP_BYTES;
    }
  }
  return -1;
}
