// Keys that order and equate as JSON values do. ts/kernels/layout/json.ts describes them.
import * as layout from '../../ts/kernels/layout/json';
import { poolTake, poolTrim } from '../memory/pool';
import { isValid } from '../vector/bits';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';
import { BACKSLASH, byteAt, firstItem, isDigit, LETTER_F, LETTER_N, LETTER_T, MINUS, nextItem } from './scan';
import { OPEN_ARRAY, OPEN_OBJECT, POINT, put, QUOTE, skipString, skipValue, ZERO } from './scan';
import { escapeEnd, putUtf8, readEscape } from './strings';

/** Exponents stop growing here, so that they cannot overflow. */
const LARGEST_EXPONENT: i64 = 100000000000000000;

function putExponent(out: usize, exponent: i64): usize {
  if (abs(exponent) <= layout.KEY_SMALL_EXPONENT) return put(out, u32(exponent) + layout.KEY_EXPONENT_BIAS);
  store<u64>(put(out, exponent < 0 ? 1 : 0xff), bswap(u64(exponent)));
  return out + 9;
}

function writtenExponent(start: usize, end: usize): i64 {
  let exponent: i64 = 0;
  for (let at = start; at < end; at++) {
    if (isDigit(byteAt(at))) exponent = min(exponent * 10 + i64(byteAt(at) - ZERO), LARGEST_EXPONENT);
  }
  return start < end && byteAt(start + 1) == MINUS ? -exponent : exponent;
}

function putNumber(start: usize, value: usize, end: usize): usize {
  const negative = byteAt(value) == MINUS;
  let first: usize = 0;
  let last: usize = 0;
  let point: usize = 0;
  let at = value + usize(negative);
  for (; at < end && byteAt(at) <= 0x39; at++) {
    if (byteAt(at) == POINT) point = at;
    else if (byteAt(at) != ZERO) {
      if (!first) first = at;
      last = at;
    }
  }
  if (!first) return put(start, layout.KEY_ZERO);
  if (!point) point = at;
  const exponent = i64(i32(point - first)) + i64(first > point) + writtenExponent(at, end);
  let out = putExponent(put(start, negative ? layout.KEY_NEGATIVE : layout.KEY_POSITIVE), exponent);
  for (at = first; at <= last; at++) if (at != point) out = put(out, byteAt(at));
  out = put(out, layout.KEY_END);
  if (negative) for (at = start + 1; at < out; at++) put(at, ~byteAt(at));
  return out;
}

function putString(start: usize, value: usize, end: usize): usize {
  let out = put(start, layout.KEY_STRING);
  for (let at = value + 1; at < end - 1;) {
    if (byteAt(at) != BACKSLASH) out = put(out, byteAt(at++));
    else {
      const code = u32(readEscape(at, end));
      out = code <= 1 ? put(put(out, 1), code + 1) : putUtf8(out, code);
      at = escapeEnd;
    }
  }
  return put(out, layout.KEY_END);
}

/** Two keys of one object differ before either ends. */
function isAfter(a: usize, b: usize): bool {
  let at: usize = 1;
  while (byteAt(a + at) == byteAt(b + at)) at++;
  return byteAt(a + at) > byteAt(b + at);
}

/** A Shell sort of the addresses of members. */
function sortMembers(members: usize, end: usize): void {
  let gap: usize = 4;
  while (gap * 9 < end - members) gap = gap * 3 + 4;
  for (; gap >= 4; gap = (gap - 4) / 3) {
    for (let next = members + gap; next < end; next += 4) {
      const member = load<usize>(next);
      let at = next;
      for (; at >= members + gap && isAfter(load<usize>(at - gap), member); at -= gap) {
        store<usize>(at, load<usize>(at - gap));
      }
      store<usize>(at, member);
    }
  }
}

function putObject(start: usize, object: usize, members: usize): usize {
  let end = members;
  for (let at = firstItem(object); at; at = nextItem(skipValue(skipString(at) + 1)), end += 4) store<usize>(end, at);
  sortMembers(members, end);
  let out = put(start, layout.KEY_OBJECT);
  for (let member = members; member < end; member += 4) {
    const value = skipString(load<usize>(member)) + 1;
    out = putKey(putString(out, load<usize>(member), value - 1), value, skipValue(value), end);
  }
  return put(out, layout.KEY_END);
}

/** `stack` has room for the address of each member within the value. */
function putKey(start: usize, value: usize, end: usize, stack: usize): usize {
  const first = byteAt(value);
  if (first == QUOTE) return putString(start, value, end);
  if (first == OPEN_OBJECT) return putObject(start, value, stack);
  if (first == LETTER_N) return put(start, layout.KEY_NULL);
  if (first == LETTER_T || first == LETTER_F) return put(start, layout.KEY_FALSE + u32(first == LETTER_T));
  if (first != OPEN_ARRAY) return putNumber(start, value, end);
  let out = put(start, layout.KEY_ARRAY);
  for (let at = firstItem(value); at;) {
    const stop = skipValue(at);
    out = putKey(out, at, stop, stack);
    at = nextItem(stop);
  }
  return put(out, layout.KEY_END);
}

export function jsonKeys(views: usize, pool: usize, out: usize, validity: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const bytes = viewBytes(viewAt(views, i));
    const length = viewLength(viewAt(views, i));
    // The worst case is 1e100 and a comma, whose key takes 12 bytes.
    const longest = 2 * length + 16;
    const start = poolTake(pool, longest + length);
    const end = isValid(validity, i) ? putKey(start, bytes, bytes + length, start + longest) : start;
    writeView(viewAt(out, i), start, u32(end - start));
    poolTrim(pool, end);
  }
}
