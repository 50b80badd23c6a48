import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';

const JULIAN_DAY_OF_1970: i64 = 2_440_588;
const MICROS_PER_DAY: i64 = 86_400_000_000;
/** Far outside the years that a TIMESTAMP holds, yet small enough that the microseconds cannot wrap into them. */
const FARTHEST_DAY: i64 = 50_000_000;
const UUID_CHARACTERS: u32 = 36;
/** The bytes of a UUID that a hyphen comes before, as bits. */
const UUID_HYPHENS: u32 = 0x550;

/** Undoes BYTE_STREAM_SPLIT, which stores every value's first byte, then every second byte, and so on. */
export function parquetJoinStreams(source: usize, width: u32, out: usize, count: u32): void {
  for (let byte: u32 = 0; byte < width; byte++, source += count) {
    for (let i: u32 = 0; i < count; i++) store<u8>(out + i * width + byte, load<u8>(source + i));
  }
}

/** Nanoseconds of the day (i64) and a Julian day (i32) become microseconds since 1970. */
export function parquetInt96(source: usize, out: usize, count: u32): void {
  for (let i: usize = 0; i < count; i++, source += 12) {
    const day = max(min(i64(load<i32>(source, 8)) - JULIAN_DAY_OF_1970, FARTHEST_DAY), -FARTHEST_DAY);
    store<i64>(out + (i << 3), day * MICROS_PER_DAY + load<i64>(source) / 1000);
  }
}

/** Replaces views of big-endian integers by i128. Returns the first row that has no bytes or does not fit, or -1. */
export function parquetDecimals(views: usize, count: u32): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const bytes = viewBytes(view);
    const length = viewLength(view);
    if (!length) return i;
    let high = i64(load<i8>(bytes)) >> 63;
    let low = u64(high);
    for (let at: u32 = 0; at < length; at++) {
      if (high >> 55 != high >> 63) return i;
      high = (high << 8) | i64(low >> 56);
      low = (low << 8) | load<u8>(bytes + at);
    }
    store<u64>(view, low);
    store<i64>(view, high, 8);
  }
  return -1;
}

/** Replaces views of months, days and milliseconds (three u32) by intervals. */
export function parquetIntervals(views: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const millis = i64(load<u32>(view, 12));
    store<u64>(view, load<u64>(view, 4));
    store<i64>(view, millis * 1_000_000, 8);
  }
}

// @inline
function hexDigit(value: u32): u32 {
  return value + (value < 10 ? 0x30 : 0x57);
}

/** Replaces views of 16 bytes by views of their usual spelling, which is written to `text`. */
export function parquetUuids(views: usize, text: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const bytes = viewBytes(view);
    for (let at: u32 = 0; at < 16; at++, text += 2) {
      if ((UUID_HYPHENS >> at) & 1) store<u8>(text++, 0x2d);
      const byte = u32(load<u8>(bytes + at));
      store<u16>(text, hexDigit(byte >> 4) | (hexDigit(byte & 15) << 8));
    }
    writeView(view, text - UUID_CHARACTERS, UUID_CHARACTERS);
  }
}
