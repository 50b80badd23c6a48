// An entry is a u64: a row in its low `rowBits` bits, under a piece of that row's key. Entries never tie, and ascending
// entries are in stable order. A position in the key is a u64 too: the address of a field over the bits of it that
// have been used, or the bytes if it is text.
import {
  SORT_BIT,
  SORT_CODE,
  SORT_END,
  SORT_F64,
  SORT_FIELD_BASE,
  SORT_FIELD_BITS,
  SORT_FIELD_BYTES,
  SORT_FIELD_DATA,
  SORT_FIELD_DESCENDING,
  SORT_FIELD_KIND,
  SORT_FIELD_RANKS,
  SORT_FIELD_STRIDE,
  SORT_FIELD_VALIDITY,
  SORT_I32,
  SORT_I64,
  SORT_TEXT,
} from '../../ts/kernels/layout/sort';
import { touch } from '../hash/hash';
import { getBit, isValid } from '../vector/bits';
import { viewAt, viewBytes, viewLength } from '../vector/view';

const NO_DIFFERENCE: u32 = u32.MAX_VALUE;
/** Rows whose values are fetched together. Short loops keep many more misses in flight than those that use them. */
const WARM_ROWS: u32 = 128;
/** Rows that span fewer than this are in the cache, or on their way there. */
const NEAR_ROWS: i32 = 1 << 14;

// @inline
export function kindOf(field: usize): i32 {
  return load<u8>(field, SORT_FIELD_KIND);
}

// @inline
function fieldAt(position: u64): usize {
  return usize(position >> 32);
}

// @inline
function positionIn(field: usize, used: u32): u64 {
  return (u64(field) << 32) | used;
}

// @inline
export function isKeyEnd(position: u64): bool {
  return kindOf(fieldAt(position)) == SORT_END;
}

// @inline
export function rowMask(rowBits: u32): u32 {
  return u32((u64(1) << rowBits) - 1);
}

/** Bits that order as signed integers the way floats do in SQL: both zeros are equal, and NaN is greatest. */
// @inline
export function orderedFloat(value: f64): i64 {
  const bits = select<i64>(reinterpret<i64>(value + 0.0), i64.MAX_VALUE, value == value);
  return bits ^ ((bits >> 63) & i64.MAX_VALUE);
}

// @inline
function numberAt(kind: i32, data: usize, stride: u32, ranks: usize, row: u32): u64 {
  if (kind == SORT_BIT) return getBit(data, row);
  if (kind == SORT_I32) return i64(load<i32>(data + (row << stride)));
  if (kind == SORT_I64) return load<u64>(data + (row << stride));
  if (kind == SORT_F64) return orderedFloat(load<f64>(data + (row << 3)));
  return load<u32>(ranks + (load<usize>(data + (row << 2)) << 2));
}

/** Sets each entry to its `kept` bits, and `take` bits of the field from bit `from` up, moved to bit `to`. */
// @inline
function addBitsAs(
  kind: i32,
  field: usize,
  from: u64,
  take: u32,
  to: u64,
  kept: u64,
  rows: u32,
  at: usize,
  end: usize,
): void {
  const data = load<usize>(field, SORT_FIELD_DATA);
  const validity = load<usize>(field, SORT_FIELD_VALIDITY);
  const stride = u32(load<u8>(field, SORT_FIELD_STRIDE));
  const ranks = load<usize>(field, SORT_FIELD_RANKS);
  const base = load<u64>(field, SORT_FIELD_BASE);
  const mask = (u64(1) << take) - 1;
  const flip = load<u8>(field, SORT_FIELD_DESCENDING) ? mask : 0;
  for (; at < end; at += 8) {
    const entry = load<u64>(at);
    const row = u32(entry) & rows;
    let piece = (((numberAt(kind, data, stride, ranks, row) - base) >> from) & mask) ^ flip;
    if (validity) piece &= -u64(getBit(validity, row));
    store<u64>(at, (entry & kept) | (piece << to));
  }
}

// @inline
function wordOfRow(data: usize, stride: u32, rows: u32, entry: usize): u32 {
  return load<u32>(data + ((load<u32>(entry) & rows) << stride));
}

function warmNumbers(field: usize, rows: u32, at: usize, end: usize): void {
  const data = load<usize>(field, SORT_FIELD_DATA);
  const stride = u32(load<u8>(field, SORT_FIELD_STRIDE));
  let seen: u32 = 0;
  for (; at + 32 <= end; at += 32) {
    seen |= wordOfRow(data, stride, rows, at) | wordOfRow(data, stride, rows, at + 8);
    seen |= wordOfRow(data, stride, rows, at + 16) | wordOfRow(data, stride, rows, at + 24);
  }
  touch(seen);
}

function loadNumbers(position: u64, rowBits: u32, entries: usize, end: usize): u64 {
  const rows = rowMask(rowBits);
  let field = fieldAt(position);
  let used = u32(position);
  let kept = u64(rows);
  const scattered =
    end - entries >= 32 && abs(i32((load<u32>(end - 8) & rows) - (load<u32>(entries) & rows))) > NEAR_ROWS;
  for (let room = 64 - rowBits; room; kept = ~u64(0)) {
    const kind = kindOf(field);
    if (kind == SORT_END || kind == SORT_TEXT) break;
    const left = u32(load<u8>(field, SORT_FIELD_BITS)) - used;
    const take = min(left, room);
    room -= take;
    const from = u64(left - take);
    const to = u64(rowBits + room);
    if (scattered && kind != SORT_BIT) warmNumbers(field, rows, entries, end);
    if (kind == SORT_I32) addBitsAs(SORT_I32, field, from, take, to, kept, rows, entries, end);
    else if (kind == SORT_I64) addBitsAs(SORT_I64, field, from, take, to, kept, rows, entries, end);
    else if (kind == SORT_F64) addBitsAs(SORT_F64, field, from, take, to, kept, rows, entries, end);
    else if (kind == SORT_CODE) addBitsAs(SORT_CODE, field, from, take, to, kept, rows, entries, end);
    else addBitsAs(SORT_BIT, field, from, take, to, kept, rows, entries, end);
    used += take;
    if (take == left) {
      field += SORT_FIELD_BYTES;
      used = 0;
    }
  }
  return positionIn(field, used);
}

/** Brings the next few rows' strings into the cache, and returns where it stopped. */
export function warmText(views: usize, used: u32, rows: u32, entries: usize, end: usize): usize {
  if (end - entries < 32) return end;
  end = min(end, entries + WARM_ROWS * 8);
  let seen: u32 = 0;
  for (let at = entries; at < end; at += 8) seen |= viewLength(viewAt(views, load<u32>(at) & rows));
  for (let at = entries; at < end; at += 8) {
    const view = viewAt(views, load<u32>(at) & rows);
    seen |= load<u8>(viewBytes(view) + min(used, viewLength(view)));
  }
  touch(seen);
  return end;
}

/** Brings into the cache what the entries' rows have at `position`. */
export function warmPieces(position: u64, rowBits: u32, entries: usize, end: usize): void {
  const field = fieldAt(position);
  const rows = rowMask(rowBits);
  if (kindOf(field) == SORT_TEXT) {
    while (entries < end) entries = warmText(load<usize>(field, SORT_FIELD_DATA), u32(position), rows, entries, end);
  } else if (kindOf(field) != SORT_BIT) warmNumbers(field, rows, entries, end);
}

function loadText(position: u64, rowBits: u32, at: usize, end: usize): u64 {
  const field = fieldAt(position);
  const used = u32(position);
  const views = load<usize>(field, SORT_FIELD_DATA);
  const validity = load<usize>(field, SORT_FIELD_VALIDITY);
  const rows = rowMask(rowBits);
  const take = (64 - rowBits) >> 3;
  const flip = load<u8>(field, SORT_FIELD_DESCENDING) ? ~u64(rows) : 0;
  for (let warm = at; at < end; at += 8) {
    if (at == warm) warm = warmText(views, used, rows, at, end);
    const row = load<u32>(at) & rows;
    const view = viewAt(views, row);
    const length = isValid(validity, row) ? viewLength(view) : 0;
    const from = min(used, length);
    const present = ~(~u64(0) >> u64(min(length - from, take) << 3));
    store<u64>(at, ((reverseBytes(load<u64>(viewBytes(view) + from)) & present) ^ flip) | row);
  }
  return position + take;
}

// @inline
function reverseBytes(word: u64): u64 {
  const bytes = i64x2.splat(word);
  return i64x2.extract_lane(i8x16.shuffle(bytes, bytes, 7, 6, 5, 4, 3, 2, 1, 0, 7, 6, 5, 4, 3, 2, 1, 0), 0);
}

/** Gives the entries the piece of their keys that starts at `position`, and returns the position after it. */
export function loadPieces(position: u64, rowBits: u32, entries: usize, count: u32): u64 {
  const end = entries + (usize(count) << 3);
  if (kindOf(fieldAt(position)) == SORT_TEXT) return loadText(position, rowBits, entries, end);
  for (; entries + WARM_ROWS * 16 < end; entries += WARM_ROWS * 16)
    loadNumbers(position, rowBits, entries, entries + WARM_ROWS * 16);
  return loadNumbers(position, rowBits, entries, end);
}

/** The first offset in [from, to) at which the bytes differ, or else `to`. */
// @inline
function firstDifference(a: usize, b: usize, from: u32, to: u32): u32 {
  for (; from < to; from += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + from), v128.load(b + from)));
    if (differing) return min(from + ctz(differing), to);
  }
  return to;
}

/** The position in or after a text field up to which rows that tie before `position` still tie. */
function skipCommonText(position: u64, rowBits: u32, at: usize, count: u32): u64 {
  const field = fieldAt(position);
  const used = u32(position);
  const views = load<usize>(field, SORT_FIELD_DATA);
  const rows = rowMask(rowBits);
  const next = positionIn(field + 2 * SORT_FIELD_BYTES, 0);
  // The rows tie on the field before this one, so if one is NULL they all are.
  if (!isValid(load<usize>(field, SORT_FIELD_VALIDITY), load<u32>(at) & rows)) return next;
  const first = viewAt(views, load<u32>(at) & rows);
  const firstBytes = viewBytes(first);
  const firstLength = viewLength(first);
  let limit = NO_DIFFERENCE;
  let sameLengths = true;
  let warm = at + 8;
  for (const end = at + (usize(count) << 3); (at += 8) < end && limit > used;) {
    if (at == warm) warm = warmText(views, used, rows, at, end);
    const view = viewAt(views, load<u32>(at) & rows);
    const length = viewLength(view);
    const shared = min(min(length, firstLength), limit);
    const difference = firstDifference(firstBytes, viewBytes(view), used, shared);
    if (length != firstLength) sameLengths = false;
    if (difference < shared || (length != firstLength && max(length, firstLength) > used))
      limit = max(difference, used);
  }
  if (limit != NO_DIFFERENCE) return positionIn(field, limit);
  return sameLengths ? next : positionIn(field + SORT_FIELD_BYTES, 0);
}

/** Moves past text in which the entries' rows do not differ. It looks at few rows unless there is some to skip. */
export function sortSkipCommon(position: u64, rowBits: u32, entries: usize, count: u32): u64 {
  while (kindOf(fieldAt(position)) == SORT_TEXT) {
    const field = fieldAt(position);
    position = skipCommonText(position, rowBits, entries, count);
    if (fieldAt(position) == field) break;
  }
  return position;
}

/** The position after the piece that starts at `position`. */
export function sortNextPosition(position: u64, rowBits: u32): u64 {
  return loadPieces(position, rowBits, 0, 0);
}

export function sortIsKeyEnd(position: u64): bool {
  return isKeyEnd(position);
}
