// Lists made of some of another's elements, in some order. Elements compare as their bytes do, and none is a prefix of
// another. Each function writes to `target` and returns the end.
import { PACKED_NULL } from '../../ts/core/packed-tags';
import {
  RESHAPE_DESCENDING,
  RESHAPE_DISTINCT,
  RESHAPE_FLATTEN,
  RESHAPE_MISSING,
  RESHAPE_NULLS_FIRST,
  RESHAPE_REVERSE,
  RESHAPE_SHARED,
} from '../../ts/kernels/layout/lists';
import { mixView } from '../hash/hash';
import { compareBytes, copyBytes } from '../memory/bytes';
import { poolTake, poolTrim } from '../memory/pool';
import { appendBytes } from '../text/build';
import { viewAt, viewBytes, viewLength, viewsEqual, writeView } from '../vector/view';
import { countElements, skipElement } from './element';
import { endOf } from './lists';

/** As the length of a view in a set: nothing equals it any more. */
const TAKEN: u32 = 1 << 31;

function reverse(at: usize, end: usize, target: usize): usize {
  const stop = target + (end - at);
  while (at < end) {
    const element = at;
    at = skipElement(at);
    copyBytes(target + (end - at), element, at - element);
  }
  return stop;
}

function flatten(at: usize, end: usize, target: usize): usize {
  while (at < end) {
    const element = at;
    at = skipElement(at);
    if (load<u8>(element) != PACKED_NULL) target = appendBytes(target, element + 1, u32(at - element - 2));
  }
  return target;
}

/** An entry is the eight bytes from an element's start as a number, its address and its length. */
// @inline
function isAbove(entry: usize, head: u64, element: usize, length: u32): bool {
  return load<u64>(entry) != head ? load<u64>(entry) > head : compareBytes(load<usize>(entry, 8), element, length) > 0;
}

/** Shell's sort, which for a short list is insertion. */
function sortEntries(entries: usize, count: u32): void {
  for (let gap = count; gap > 1;) {
    gap = gap < 16 ? 1 : ((gap / 9) * 4) | 1;
    for (let index = gap; index < count; index++) {
      let place = viewAt(entries, index);
      const entry = v128.load(place);
      const head = load<u64>(place);
      const element = load<usize>(place, 8);
      const length = load<u32>(place, 12);
      for (; place >= viewAt(entries, gap) && isAbove(place - (gap << 4), head, element, length); place -= gap << 4) {
        v128.store(place, v128.load(place - (gap << 4)));
      }
      v128.store(place, entry);
    }
  }
}

function putNulls(target: usize, count: u32): usize {
  for (; count; count--) store<u8>(target++, PACKED_NULL);
  return target;
}

function sort(order: i32, at: usize, end: usize, entries: usize, target: usize): usize {
  let count: u32 = 0;
  let nulls: u32 = 0;
  while (at < end) {
    const element = at;
    at = skipElement(at);
    if (load<u8>(element) == PACKED_NULL) nulls++;
    else {
      const entry = viewAt(entries, count++);
      store<u64>(entry, bswap(load<u64>(element)));
      store<usize>(entry, element, 8);
      store<usize>(entry, at - element, 12);
    }
  }
  sortEntries(entries, count);
  if (order & RESHAPE_NULLS_FIRST) target = putNulls(target, nulls);
  for (let index: u32 = 0; index < count; index++) {
    const entry = viewAt(entries, order & RESHAPE_DESCENDING ? count - 1 - index : index);
    target = appendBytes(target, load<usize>(entry, 8), load<u32>(entry, 12));
  }
  return order & RESHAPE_NULLS_FIRST ? target : putNulls(target, nulls);
}

/** A set is 2^bits views, and one more for the element that is sought. Returns the slot that has it, or an empty one. */
function slotFor(set: usize, bits: u32, at: usize, end: usize): usize {
  const sought = viewAt(set, 1 << bits);
  writeView(sought, at, u32(end - at));
  let index = u32(mixView(0, sought) >> u64(64 - bits));
  while (viewLength(viewAt(set, index)) && !viewsEqual(viewAt(set, index), sought))
    index = (index + 1) & ((1 << bits) - 1);
  return viewAt(set, index);
}

function filter(
  op: i32,
  at: usize,
  end: usize,
  other: usize,
  otherEnd: usize,
  set: usize,
  bits: u32,
  target: usize,
): usize {
  const sought = viewAt(set, 1 << bits);
  for (let slot = set; slot < sought; slot += 16) store<u32>(slot, 0);
  while (other < otherEnd) {
    const element = other;
    other = skipElement(other);
    const slot = slotFor(set, bits, element, other);
    v128.store(slot, v128.load(sought));
  }
  while (at < end) {
    const element = at;
    at = skipElement(at);
    const slot = slotFor(set, bits, element, at);
    const found = viewLength(slot) != 0;
    if (found != (op == RESHAPE_SHARED) || (op != RESHAPE_MISSING && load<u8>(element) == PACKED_NULL)) continue;
    target = appendBytes(target, element, u32(at - element));
    if (op == RESHAPE_DISTINCT) v128.store(slot, v128.load(sought));
    else if (found) store<u32>(slot, TAKEN);
  }
  return target;
}

/** `others` are the second lists of RESHAPE_SHARED and RESHAPE_MISSING, and otherwise 0. */
export function packedReshape(
  op: i32,
  lists: usize,
  others: usize,
  validity: usize,
  pool: usize,
  out: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const at = viewBytes(viewAt(lists, i));
    const end = endOf(viewAt(lists, i), validity, i);
    const other = others ? viewBytes(viewAt(others, i)) : 0;
    const otherEnd = others ? endOf(viewAt(others, i), validity, i) : 0;
    const held =
      op == RESHAPE_REVERSE || op == RESHAPE_FLATTEN
        ? 0
        : others
          ? countElements(other, otherEnd)
          : countElements(at, end);
    const bits = 33 - clz(held | 1);
    // More than can be had is asked for as nearly 4 GB, which is refused.
    const start = poolTake(pool, usize(min<u64>(u64(end - at) + 32 + (u64(16) << bits), 0xffff0000)));
    const work = start + (end - at) + 16;
    let stop: usize;
    if (op == RESHAPE_REVERSE) stop = reverse(at, end, start);
    else if (op == RESHAPE_FLATTEN) stop = flatten(at, end, start);
    else if (op >= RESHAPE_DISTINCT) stop = filter(op, at, end, other, otherEnd, work, bits, start);
    else stop = sort(op, at, end, work, start);
    poolTrim(pool, stop);
    writeView(viewAt(out, i), start, u32(stop - start));
  }
}
