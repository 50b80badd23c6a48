import { PACKED_BYTES, PACKED_END } from '../../ts/core/packed-tags';
import { poolTake, poolTrim } from '../memory/pool';
import { appendBytes } from '../text/build';
import { isValid } from '../vector/bits';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';
import { byteAt, countItems, firstItem, isDigit, LETTER_F, LETTER_N, LETTER_T, nextItem, OPEN_ARRAY } from './scan';
import { OPEN_OBJECT, opens, put, QUOTE, skipString, skipValue } from './scan';

function kindOf(bytes: usize, length: u32): i32 {
  const first = byteAt(bytes);
  if (first == OPEN_OBJECT) return 0;
  if (first == OPEN_ARRAY) return 1;
  if (first == QUOTE) return 2;
  if (first == LETTER_T || first == LETTER_F) return 3;
  if (first == LETTER_N) return 4;
  for (let at: u32 = 1; at < length; at++) if (!isDigit(byteAt(bytes + at))) return 6;
  return 5;
}

/** From 0: an object, an array, a string, a boolean, null, a number written as an integer, another number. */
export function jsonKinds(views: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    store<i32>(out + (i << 2), kindOf(viewBytes(viewAt(views, i)), viewLength(viewAt(views, i))));
  }
}

/** The items in each container, and 1 for a scalar. With `arraysOnly`, 0 for whatever is not an array. */
export function jsonLengths(arraysOnly: bool, views: usize, out: usize, validity: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const bytes = viewBytes(viewAt(views, i));
    const counted = isValid(validity, i) && (arraysOnly ? byteAt(bytes) == OPEN_ARRAY : opens(byteAt(bytes)));
    store<i32>(out + (i << 2), counted ? countItems(bytes) : i32(!arraysOnly));
  }
}

/** JSON has no byte that a list must escape. */
function putElement(to: usize, start: usize, end: usize): usize {
  return put(appendBytes(put(to, PACKED_BYTES), start, u32(end - start)), PACKED_END);
}

/** A list of each container's values, or of an object's keys as JSON strings. A scalar is a list of itself. */
export function jsonItems(keys: bool, views: usize, pool: usize, out: usize, validity: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const bytes = viewBytes(viewAt(views, i));
    const length = viewLength(viewAt(views, i));
    const first = isValid(validity, i) ? byteAt(bytes) : 0;
    const start = poolTake(pool, length + (length >> 1) + 2);
    let to = start;
    if (first == OPEN_OBJECT || (first == OPEN_ARRAY && !keys)) {
      for (let at = firstItem(bytes); at;) {
        const value = first == OPEN_OBJECT ? skipString(at) + 1 : at;
        const end = skipValue(value);
        to = keys ? putElement(to, at, value - 1) : putElement(to, value, end);
        at = nextItem(end);
      }
    } else if (first && !keys) to = putElement(to, bytes, bytes + length);
    writeView(viewAt(out, i), start, u32(to - start));
    poolTrim(pool, to);
  }
}
