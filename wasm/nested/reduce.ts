// One value from all the elements of each list. NULL elements are left out.
import { PACKED_NULL } from '../../ts/core/packed-tags';
import { LANE_VIEW } from '../../ts/kernels/layout/lanes';
import { compareBytes } from '../memory/bytes';
import { poolTake } from '../memory/pool';
import { appendView } from '../text/build';
import { clearBit } from '../vector/bits';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';
import { countElements, readElement, readFloat, readInteger, skipElement } from './element';
import { endOf } from './lists';

export function packedCount(lists: usize, validity: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    let total: u32 = 0;
    const end = endOf(viewAt(lists, i), validity, i);
    for (let at = viewBytes(viewAt(lists, i)); at < end; at = skipElement(at))
      total += u32(load<u8>(at) != PACKED_NULL);
    store<u32>(out + (i << 2), total);
  }
}

/** The address of the least or the greatest element; 0 if there is none. */
export function packedExtreme(greatest: bool, lists: usize, validity: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    let best: usize = 0;
    const end = endOf(viewAt(lists, i), validity, i);
    for (let at = viewBytes(viewAt(lists, i)); at < end;) {
      const next = skipElement(at);
      if (load<u8>(at) != PACKED_NULL && (!best || compareBytes(at, best, next - at) > 0 == greatest)) best = at;
      at = next;
    }
    store<usize>(out + (i << 2), best);
  }
}

/** Adds floats into F64, or integers of up to 64 bits into I128. A row with nothing to add is cleared in `validity`. */
export function packedSum(floats: bool, lists: usize, validity: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    let total: f64 = 0;
    let low: u64 = 0;
    let high: i64 = 0;
    const end = endOf(viewAt(lists, i), validity, i);
    let empty = true;
    for (let at = viewBytes(viewAt(lists, i)); at < end; at = skipElement(at)) {
      if (load<u8>(at) == PACKED_NULL) continue;
      empty = false;
      if (floats) total += readFloat(at);
      else {
        const value = readInteger(at, 0);
        low += value;
        high += (value >> 63) + i64(low < u64(value));
      }
    }
    if (empty) clearBit(validity, i);
    if (floats) store<f64>(out + (i << 3), total);
    else {
      store<u64>(out + (i << 4), low);
      store<i64>(out + (i << 4), high, 8);
    }
  }
}

/** Joins text. A row of nothing but NULLs is cleared in `validity`. Returns the first row that passes `limit`, or -1. */
export function packedJoin(
  lists: usize,
  separators: usize,
  validity: usize,
  limit: u32,
  pool: usize,
  out: usize,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const first = viewBytes(viewAt(lists, i));
    const end = endOf(viewAt(lists, i), validity, i);
    const separator = viewAt(separators, i);
    const gaps = u64(max<u32>(countElements(first, end), 1) - 1) * viewLength(separator);
    if (gaps > limit) return i;
    const start = poolTake(pool, end - first + usize(gaps) + 16);
    let target: usize = 0;
    for (let at = first; at < end; at = skipElement(at)) {
      if (load<u8>(at) == PACKED_NULL) continue;
      readElement(at, LANE_VIEW, pool, out, i);
      target = appendView(target ? appendView(target, separator) : start, viewAt(out, i));
    }
    if (!target && first < end) clearBit(validity, i);
    const length = u32(max(target, start) - start);
    if (length > limit) return i;
    writeView(viewAt(out, i), start, length);
  }
  return -1;
}
