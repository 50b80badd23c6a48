import { isValid } from '../vector/bits';
import { viewAt, viewBytes, viewLength } from '../vector/view';
import {
  byteAt,
  countItems,
  isDigit,
  LETTER_F,
  LETTER_N,
  LETTER_T,
  OPEN_ARRAY,
  OPEN_OBJECT,
  opens,
  QUOTE,
} from './scan';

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
