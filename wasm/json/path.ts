// Evaluates paths. As in MySQL, a position or a range takes a value that is not an array as an array of itself.
import * as layout from '../../ts/kernels/layout/json';
import { compareBytes } from '../memory/bytes';
import { poolTake } from '../memory/pool';
import { appendBytes } from '../text/build';
import { clearBit, isValid } from '../vector/bits';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';
import { byteAt, CLOSE_ARRAY, COMMA, countItems, firstItem, nextItem, OPEN_ARRAY, OPEN_OBJECT, opens } from './scan';
import { put, skipString, skipValue } from './scan';

/** Where the next match is written, or 0 while matches are only measured. */
let to: usize = 0;
let matchedBytes: u64 = 0;

// @inline
function hasKey(member: usize, step: usize): bool {
  return compareBytes(member, load<usize>(step, 4), load<u32>(step, 8)) == 0;
}

function memberOf(object: usize, step: usize): usize {
  if (byteAt(object) != OPEN_OBJECT) return 0;
  for (let at = firstItem(object); at; at = nextItem(skipValue(skipString(at) + 1))) {
    if (hasKey(at, step)) return at + load<u32>(step, 8);
  }
  return 0;
}

function elementOf(array: usize, position: i32): usize {
  if (byteAt(array) != OPEN_ARRAY) return position == 0 || position == -1 ? array : 0;
  let before = position < 0 ? position + countItems(array) : position;
  let at = before < 0 ? 0 : firstItem(array);
  for (; at && before > 0; before--) at = nextItem(skipValue(at));
  return at;
}

/** Whether a STEP_INDEX or a STEP_RANGE takes the element at `position` of `count`. */
function covers(step: usize, position: i32, count: i32): bool {
  const first = load<i32>(step, 4);
  const last = load<i32>(step, 8);
  return position >= (first < 0 ? first + count : first) && position <= (last < 0 ? last + count : last);
}

/** The states of a member at `key`, or else of an element, given those of its container. */
function statesWithin(steps: usize, states: u64, key: usize, position: i32, count: i32): u64 {
  let inner: u64 = 0;
  for (let rest = states; rest; rest &= rest - 1) {
    const state = ctz(rest);
    const step = steps + usize(state) * layout.STEP_BYTES;
    const kind = load<i32>(step);
    const isPosition = kind == layout.STEP_INDEX || kind == layout.STEP_RANGE;
    const passes = key
      ? kind == layout.STEP_ANY_KEY || (kind == layout.STEP_KEY && hasKey(key, step))
      : kind == layout.STEP_ANY_INDEX || (isPosition && covers(step, position, count));
    inner |= (u64(kind == layout.STEP_DESCEND) | (u64(passes) << 1)) << state;
  }
  return inner;
}

/** Visits each value once, in the document's order. Bit n of `reached` says that the first n steps lead to it. */
function walk(steps: usize, reached: u64, value: usize, end: usize): void {
  const first = byteAt(value);
  let states = reached;
  for (let state: u64 = 0; state < 64 && states >> state; state++) {
    if (!((states >> state) & 1)) continue;
    const step = steps + usize(state) * layout.STEP_BYTES;
    const kind = load<i32>(step);
    const wraps = (kind == layout.STEP_INDEX || kind == layout.STEP_RANGE) && first != OPEN_ARRAY && covers(step, 0, 1);
    if (wraps || kind == layout.STEP_DESCEND) states |= u64(2) << state;
    if (kind != layout.STEP_END) continue;
    states ^= u64(1) << state;
    matchedBytes += u64(end - value) + 1;
    if (to) to = appendBytes(put(to, COMMA), value, u32(end - value));
  }
  if (!states || !opens(first)) return;
  const count = first == OPEN_ARRAY ? countItems(value) : 0;
  for (let at = firstItem(value), position = 0; at; position++) {
    const item = first == OPEN_OBJECT ? skipString(at) + 1 : at;
    const stop = skipValue(item);
    const inner = statesWithin(steps, states, first == OPEN_OBJECT ? at : 0, position, count);
    if (inner) walk(steps, inner, item, stop);
    at = nextItem(stop);
  }
}

/** Makes `view` the array of all matches, or leaves it if there is none. False if that is longer than `limit`. */
function collect(view: usize, steps: usize, value: usize, end: usize, limit: u32, pool: usize): bool {
  to = 0;
  matchedBytes = 0;
  walk(steps, 1, value, end);
  if (!matchedBytes || matchedBytes >= limit) return !matchedBytes;
  const start = (to = poolTake(pool, usize(matchedBytes) + 1));
  walk(steps, 1, value, end);
  put(start, OPEN_ARRAY);
  writeView(view, start, u32(put(to, CLOSE_ARRAY) - start));
  return true;
}

/**
 * The value at a path. Clears the bit in `validity` where there is none. At
 * most 63 steps follow the leading keys and positions. Returns the first row that is longer than `limit`, or -1.
 */
export function jsonExtract(
  views: usize,
  steps: usize,
  limit: u32,
  pool: usize,
  out: usize,
  validity: usize,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const target = viewAt(out, i);
    v128.store(target, i32x4.splat(0));
    if (!isValid(validity, i)) continue;
    const root = viewBytes(viewAt(views, i));
    let value = root;
    let step = steps;
    for (; value; step += layout.STEP_BYTES) {
      const kind = load<i32>(step);
      if (kind == layout.STEP_KEY) value = memberOf(value, step);
      else if (kind == layout.STEP_INDEX) value = elementOf(value, load<i32>(step, 4));
      else break;
    }
    if (value) {
      const end = value == root ? root + viewLength(viewAt(views, i)) : skipValue(value);
      if (load<i32>(step) == layout.STEP_END) writeView(target, value, u32(end - value));
      else if (!collect(target, step, value, end, limit, pool)) return i;
    }
    if (!viewLength(target)) clearBit(validity, i);
  }
  return -1;
}
