// Finding the value of a rank. T is i32 or i64 for numbers, or u32 for the addresses of packed elements.
import { compareBytes } from '../memory/bytes';
import { skipElement } from '../nested/element';

function elementBefore(a: usize, b: usize): bool {
  return compareBytes(a, b, skipElement(a) - a) < 0;
}

// @inline
function before<T>(a: T, b: T): bool {
  return isSigned<T>() ? a < b : elementBefore(usize(a), usize(b));
}

// @inline
export function valueAt<T>(values: usize, index: u32): T {
  return load<T>(values + (index << alignof<T>()));
}

/** Moves the values before the pivot, or with `orEqual` those not after it, to the front. It does not branch on them. */
// @inline
function partition<T>(values: usize, from: u32, to: u32, pivot: T, orEqual: bool): u32 {
  let front = values + (from << alignof<T>());
  for (let at = front, end = values + (to << alignof<T>()); at < end; at += sizeof<T>()) {
    const value = load<T>(at);
    store<T>(at, load<T>(front));
    store<T>(front, value);
    front += usize(orEqual ? !before<T>(pivot, value) : before<T>(value, pivot)) << alignof<T>();
  }
  return u32(front - values) >> alignof<T>();
}

/** Advances from call to call, so that no fixed input is slow. Results do not depend on it. */
let pivotSeed: u32 = 1;

export function sample(from: u32, to: u32): u32 {
  pivotSeed = pivotSeed * 1664525 + 1013904223;
  return from + u32((u64(pivotSeed) * u64(to - from)) >> 32);
}

/** Puts the value of `rank` in its place, with none greater before it and none less after it. */
export function quickselect<T>(values: usize, size: u32, rank: u32): T {
  let from: u32 = 0;
  let to = size;
  while (to - from > 1) {
    const a = valueAt<T>(values, sample(from, to));
    const b = valueAt<T>(values, sample(from, to));
    const c = valueAt<T>(values, sample(from, to));
    const pivot = before<T>(a, b) == before<T>(b, c) ? b : before<T>(b, a) == before<T>(a, c) ? a : c;
    const split = partition<T>(values, from, to, pivot, false);
    if (rank < split) to = split;
    else if (split > from) from = split;
    else {
      from = partition<T>(values, from, to, pivot, true);
      if (rank < from) break;
    }
  }
  return valueAt<T>(values, rank);
}

/** The least value from `from` on. */
export function leastFrom<T>(values: usize, size: u32, from: u32): T {
  let least = valueAt<T>(values, from);
  while (++from < size) if (before<T>(valueAt<T>(values, from), least)) least = valueAt<T>(values, from);
  return least;
}

/** Counts i32 values into `span` zeroed u32 counters from `least`. */
export function countValues(values: usize, size: u32, least: i32, counters: usize, span: u32): void {
  memory.fill(counters, 0, span << 2);
  for (let i: u32 = 0; i < size; i++) {
    const counter = counters + ((valueAt<i32>(values, i) - least) << 2);
    store<u32>(counter, load<u32>(counter) + 1);
  }
}

/** The index of the counter that holds `rank`. */
export function counterOfRank(counters: usize, rank: u32): i32 {
  let index = 0;
  for (let seen = load<u32>(counters); seen <= rank;) seen += valueAt<u32>(counters, ++index);
  return index;
}
