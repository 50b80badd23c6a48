// One element of a list or struct, in the format that ts/core/packed.ts describes. A `kind` is a lane or KIND_NESTED.
import {
  PACKED_BYTES,
  PACKED_END,
  PACKED_ESCAPE,
  PACKED_FLOAT,
  PACKED_NESTED,
  PACKED_NULL,
  PACKED_ZERO,
} from '../../ts/core/packed-tags';
import {
  KIND_NESTED,
  LANE_BIT,
  LANE_F64,
  LANE_I128,
  LANE_I32,
  LANE_I64,
  LANE_VIEW,
} from '../../ts/kernels/layout/lanes';
import { poolTake } from '../memory/pool';
import { appendView } from '../text/build';
import { clearBit, getBit, setBit } from '../vector/bits';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';

const NANOS_PER_DAY: i64 = 86_400_000_000_000;
/** Room for the largest element that is not a view: an interval. */
export const FIXED_ELEMENT_BYTES: u32 = 40;

/** An integer whose signed order is the SQL order of floats: -0 is 0, and NaN is the greatest. */
// @inline
export function floatToOrdered(value: f64): i64 {
  const bits = value == value ? reinterpret<i64>(value + 0.0) : 0x7ff8000000000000;
  return bits ^ ((bits >> 63) >>> 1);
}

// @inline
export function orderedToFloat(ordered: i64): f64 {
  return reinterpret<f64>(ordered ^ ((ordered >> 63) >>> 1));
}

// @inline
function integerSize(tag: u32): u32 {
  const offset = i32(tag) - PACKED_ZERO;
  return offset ^ (offset >> 31);
}

/** The first byte from `at` that is at most `highest`. */
// @inline
function findLow(at: usize, highest: u8): usize {
  let hits = 0;
  for (; !hits; at += 16) hits = i8x16.bitmask(i8x16.le_u(v128.load(at), i8x16.splat(highest)));
  return at - 16 + ctz(hits);
}

/** The end of the element at `at`. */
export function skipElement(at: usize): usize {
  let depth = 0;
  do {
    const tag = i32(load<u8>(at++));
    if (tag > PACKED_NESTED) at += tag == PACKED_NULL ? 0 : integerSize(tag);
    else if (tag == PACKED_BYTES) at = findLow(at, u8(PACKED_END)) + 1;
    else if (tag == PACKED_FLOAT) at += 8;
    else depth += tag == PACKED_NESTED ? 1 : -1;
  } while (depth > 0);
  return at;
}

export function countElements(at: usize, end: usize): u32 {
  let total: u32 = 0;
  for (; at < end; at = skipElement(at)) total++;
  return total;
}

// The writers return the element's end, and may scribble on 16 bytes after it.

/** `high` holds the bits above `low`'s. */
function writeWide(at: usize, low: i64, high: i64): usize {
  const sign = high >> 63;
  const highSize = usize((71 - clz(high ^ sign)) >> 3);
  const lowSize = highSize ? 8 : usize((71 - clz(low ^ sign)) >> 3);
  store<u8>(at, PACKED_ZERO + (i32(highSize + lowSize) ^ i32(sign)));
  store<i64>(at, bswap(high << (64 - (i64(highSize) << 3))), 1);
  store<i64>(at + highSize, bswap(low << (64 - (i64(lowSize) << 3))), 1);
  return at + 1 + highSize + lowSize;
}

// @inline
export function writeInteger(at: usize, value: i64): usize {
  return writeWide(at, value, value >> 63);
}

export function writeFloat(at: usize, value: f64): usize {
  store<u8>(at, PACKED_FLOAT);
  store<i64>(at, bswap(floatToOrdered(value) ^ i64.MIN_VALUE), 1);
  return at + 9;
}

/** Needs room for twice the length, and two bytes. */
export function writeBytes(at: usize, bytes: usize, length: u32): usize {
  store<u8>(at++, PACKED_BYTES);
  for (const end = bytes + length; bytes < end;) {
    const block = v128.load(bytes);
    v128.store(at, block);
    const special = i8x16.bitmask(i8x16.le_u(block, i8x16.splat(u8(PACKED_ESCAPE))));
    const plain = min<usize>(ctz(special | 0x10000), end - bytes);
    at += plain;
    bytes += plain;
    if (plain < 16 && bytes < end) {
      store<u8>(at++, PACKED_ESCAPE);
      store<u8>(at++, load<u8>(bytes++) + 1);
    }
  }
  store<u8>(at, PACKED_END);
  return at + 1;
}

function writeInterval(at: usize, interval: usize): usize {
  const months = i64(load<i32>(interval));
  const days = i64(load<i32>(interval, 4));
  const nanos = load<i64>(interval, 8);
  const carried = nanos / NANOS_PER_DAY - i64(nanos % NANOS_PER_DAY < 0);
  at = writeInteger(writeInteger(at, months * 30 + days + carried), nanos - carried * NANOS_PER_DAY);
  return writeInteger(writeInteger(at, months), days);
}

/** Writes value `i`, which is not NULL. */
export function writeElement(at: usize, kind: i32, values: usize, i: u32): usize {
  if (kind == LANE_I32) return writeInteger(at, load<i32>(values + (i << 2)));
  if (kind == LANE_I64) return writeInteger(at, load<i64>(values + (i << 3)));
  if (kind == LANE_F64) return writeFloat(at, load<f64>(values + (i << 3)));
  if (kind == LANE_BIT) return writeInteger(at, getBit(values, i));
  const value = viewAt(values, i);
  if (kind == LANE_I128) return writeWide(at, load<i64>(value), load<i64>(value, 8));
  if (kind == LANE_VIEW) return writeBytes(at, viewBytes(value), viewLength(value));
  store<u8>(at++, PACKED_NESTED);
  at = kind == KIND_NESTED ? appendView(at, value) : writeInterval(at, value);
  store<u8>(at, PACKED_END);
  return at + 1;
}

/** The 64 bits of an integer element that lie above its last `dropped` bytes. */
export function readInteger(at: usize, dropped: u32): i64 {
  const tag = u32(load<u8>(at));
  const size = integerSize(tag);
  let value = -i64(tag < u32(PACKED_ZERO));
  for (let index: u32 = 1; index + dropped <= size; index++) value = (value << 8) | i64(load<u8>(at + index));
  return value;
}

// @inline
export function readFloat(at: usize): f64 {
  return orderedToFloat(bswap(load<i64>(at, 1)) ^ i64.MIN_VALUE);
}

function readBytes(at: usize, pool: usize, view: usize): void {
  const stop = findLow(at, u8(PACKED_ESCAPE));
  if (load<u8>(stop) == PACKED_END) return writeView(view, at, u32(stop - at));
  const end = findLow(stop, u8(PACKED_END));
  const plain = poolTake(pool, end - at);
  let length: u32 = 0;
  for (; at < end; at++) store<u8>(plain + length++, load<u8>(at) == PACKED_ESCAPE ? load<u8>(++at) - 1 : load<u8>(at));
  writeView(view, plain, length);
}

function readInterval(wholeDays: usize, interval: usize): void {
  const rest = skipElement(wholeDays);
  const months = readInteger(skipElement(rest), 0);
  const days = readInteger(skipElement(skipElement(rest)), 0);
  store<i32>(interval, i32(months));
  store<i32>(interval, i32(days), 4);
  store<i64>(interval, (readInteger(wholeDays, 0) - months * 30 - days) * NANOS_PER_DAY + readInteger(rest, 0), 8);
}

/** Reads an element that is not NULL into value `i`. A view points into the element, or into the pool. */
export function readElement(at: usize, kind: i32, pool: usize, out: usize, i: u32): void {
  const wide = viewAt(out, i);
  if (kind == LANE_I64) store<i64>(out + (i << 3), readInteger(at, 0));
  else if (kind == LANE_VIEW) readBytes(at + 1, pool, wide);
  else if (kind == LANE_I32) store<i32>(out + (i << 2), i32(readInteger(at, 0)));
  else if (kind == LANE_F64) store<f64>(out + (i << 3), readFloat(at));
  else if (kind == KIND_NESTED) writeView(wide, at + 1, u32(skipElement(at) - at - 2));
  else if (kind == LANE_I128) {
    store<i64>(wide, readInteger(at, 0));
    store<i64>(wide, readInteger(at, 8), 8);
  } else if (kind != LANE_BIT) readInterval(at + 1, wide);
  else if (readInteger(at, 0)) setBit(out, i);
  else clearBit(out, i);
}
