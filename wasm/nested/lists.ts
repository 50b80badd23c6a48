// Kernels over views of packed lists and structs. They leave the views of NULL rows unread.
import { PACKED_NULL } from '../../ts/core/packed-tags';
import { KIND_NESTED, LANE_VIEW } from '../../ts/kernels/layout/lanes';
import { compareBytes } from '../memory/bytes';
import { poolTake, poolTrim } from '../memory/pool';
import { appendView } from '../text/build';
import { countOccurrences } from '../text/scan';
import { clampPosition, partEnd, positionAt } from '../text/slice';
import { clearBit, isValid, setBit } from '../vector/bits';
import { viewAt, viewBytes, viewLength, viewsTotalLength, writeView } from '../vector/view';
import {
  countElements,
  FIXED_ELEMENT_BYTES,
  readElement,
  skipElement,
  writeBytes,
  writeElement,
  writeInteger,
} from './element';

// @inline
function isView(kind: i32): bool {
  return kind == LANE_VIEW || kind == KIND_NESTED;
}

// @inline
export function endOf(view: usize, validity: usize, i: u32): usize {
  return viewBytes(view) + (isValid(validity, i) ? viewLength(view) : 0);
}

function skipElements(at: usize, end: usize, elements: u32): usize {
  for (; elements && at < end; elements--) at = skipElement(at);
  return at;
}

/**
 * Packs each row of `width` vectors. `parts` holds their data and validity addresses, and `kinds` a byte for each.
 * Returns the first row that passes `limit`, or -1.
 */
export function packedBuild(
  parts: usize,
  kinds: usize,
  width: u32,
  limit: u32,
  pool: usize,
  out: usize,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    let variable: u64 = 0;
    for (let index: u32 = 0; index < width; index++) {
      const part = parts + (index << 3);
      if (!isView(load<u8>(kinds + index)) || !isValid(load<usize>(part, 4), i)) continue;
      variable += viewLength(viewAt(load<usize>(part), i));
    }
    if (variable > u64(limit)) return i;
    const start = poolTake(pool, usize(variable << 1) + width * FIXED_ELEMENT_BYTES);
    let at = start;
    for (let index: u32 = 0; index < width; index++) {
      const part = parts + (index << 3);
      if (isValid(load<usize>(part, 4), i)) at = writeElement(at, load<u8>(kinds + index), load<usize>(part), i);
      else store<u8>(at++, PACKED_NULL);
    }
    if (at - start > limit) return i;
    poolTrim(pool, at);
    writeView(viewAt(out, i), start, u32(at - start));
  }
  return -1;
}

/** Unpacks the elements at some addresses, of which 0 stands for NULL. */
export function packedRead(kind: i32, addresses: usize, pool: usize, out: usize, validity: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const at = load<usize>(addresses + (i << 2));
    if (at && load<u8>(at) != PACKED_NULL) {
      setBit(validity, i);
      readElement(at, kind, pool, out, i);
    } else {
      clearBit(validity, i);
      if (isView(kind)) v128.store(viewAt(out, i), i32x4.splat(0));
    }
  }
}

export function packedLength(lists: usize, validity: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const list = viewAt(lists, i);
    store<u32>(out + (i << 2), countElements(viewBytes(list), endOf(list, validity, i)));
  }
}

/** Counts the elements of all the lists, and writes their addresses to `out` unless that is 0. */
export function packedElements(lists: usize, validity: usize, out: usize, count: u32): f64 {
  let total: u64 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const end = endOf(viewAt(lists, i), validity, i);
    for (let at = viewBytes(viewAt(lists, i)); at < end; at = skipElement(at), total++) {
      if (out) store<usize>(out + (usize(total) << 2), at);
    }
  }
  return f64(total);
}

/** Replaces all the lists' elements by `elements`, which are lists of one. Returns the first row past `limit`, or -1. */
export function packedRegroup(
  lists: usize,
  validity: usize,
  elements: usize,
  limit: u32,
  pool: usize,
  out: usize,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const size = countElements(viewBytes(viewAt(lists, i)), endOf(viewAt(lists, i), validity, i));
    const length = viewsTotalLength(elements, size);
    if (length > limit) return i;
    const start = poolTake(pool, usize(length));
    let target = start;
    for (const last = viewAt(elements, size); elements < last; elements += 16) target = appendView(target, elements);
    writeView(viewAt(out, i), start, u32(target - start));
  }
  return -1;
}

/** The address of the element at an i64 position, from 1 or back from the end; 0 if there is none. */
export function packedLocate(lists: usize, positions: usize, validity: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const list = viewAt(lists, i);
    const end = endOf(list, validity, i);
    let position = positionAt(positions, i);
    if (position < 0) position += countElements(viewBytes(list), end) + 1;
    const at = position > 0 ? skipElements(viewBytes(list), end, clampPosition(position - 1, viewLength(list))) : end;
    store<usize>(out + (i << 2), at < end ? at : 0);
  }
}

/** The elements between two i64 positions, both included. */
export function packedSlice(lists: usize, firsts: usize, lasts: usize, validity: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const list = viewAt(lists, i);
    const end = endOf(list, validity, i);
    const first = positionAt(firsts, i);
    const last = positionAt(lasts, i);
    const size = (first | last) < 0 ? countElements(viewBytes(list), end) : viewLength(list);
    const from = clampPosition(first < 0 ? first + size : first - 1, size);
    const to = max(clampPosition(last < 0 ? last + size + 1 : last, size), from);
    const start = skipElements(viewBytes(list), end, from);
    writeView(viewAt(out, i), start, u32(skipElements(start, end, to - from) - start));
  }
}

/** The position, from 1, of the one element of each of `needles`; 0 if it is absent. */
export function packedPosition(lists: usize, needles: usize, validity: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const needle = viewAt(needles, i);
    const end = endOf(viewAt(lists, i), validity, i);
    let at = viewBytes(viewAt(lists, i));
    let position: u32 = 1;
    // No element is a prefix of another, so a longer needle differs before the element ends.
    for (; at < end && compareBytes(at, viewBytes(needle), viewLength(needle)) != 0; at = skipElement(at)) position++;
    store<u32>(out + (i << 2), at < end ? position : 0);
  }
}

/** Lists the parts of strings. Returns the first row that passes `limit`, or -1. */
export function packedSplit(
  views: usize,
  separators: usize,
  separatorValidity: usize,
  validity: usize,
  limit: u32,
  pool: usize,
  out: usize,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    let at = viewBytes(viewAt(views, i));
    const end = endOf(viewAt(views, i), validity, i);
    const separator = viewBytes(viewAt(separators, i));
    const size = viewLength(viewAt(separators, i));
    const parts = size ? countOccurrences(at, end, separator, size) + 1 : u32(end - at) + 1;
    const start = poolTake(pool, (end - at + parts) << 1);
    let target = start;
    let stop: usize;
    do {
      stop = isValid(separatorValidity, i) ? partEnd(at, end, separator, size) : end;
      target = writeBytes(target, at, u32(stop - at));
      at = stop + size;
    } while (stop < end);
    if (target - start > limit) return i;
    poolTrim(pool, target);
    writeView(viewAt(out, i), start, u32(target - start));
  }
  return -1;
}

/** Lists integers from a start by a step, up to a stop. Returns the first row that passes `limit`, or -1. */
export function packedSeries(
  inclusive: bool,
  starts: usize,
  stops: usize,
  steps: usize,
  validity: usize,
  limit: u32,
  pool: usize,
  out: usize,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    let value = load<i64>(starts + (i << 3));
    const stop = load<i64>(stops + (i << 3));
    const step = load<i64>(steps + (i << 3));
    let size: u64 = 0;
    if (isValid(validity, i) && step != 0 && (value == stop ? inclusive : value < stop == step > 0)) {
      size = min((u64(step > 0 ? stop - value : value - stop) - u64(!inclusive)) / u64(abs(step)), u64(limit)) + 1;
    }
    const widest = 1 + ((71 - clz((value ^ (value >> 63)) | (stop ^ (stop >> 63)))) >> 3);
    if (size * widest > u64(limit)) return i;
    const start = poolTake(pool, usize(size * widest));
    let at = start;
    for (; size; size--, value += step) at = writeInteger(at, value);
    writeView(viewAt(out, i), start, u32(at - start));
  }
  return -1;
}
