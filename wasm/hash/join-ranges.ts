// A join on inequalities sorts each bucket's members by one value, their key, and may give them a second, their height.
// Both are i64 ordinals. A probe row has a span of places to try, and takes those whose height reaches its floor.
//   span:  0 first place   4 end   8 floor
//   rung:  0 height   8 the next place with a greater height   12 a place further along that chain
// The rung after the last is higher than any floor.
import { LANE_BIT, LANE_F64, LANE_I128, LANE_I32 } from '../../ts/kernels/layout/lanes';
import { floatToOrdered } from '../nested/element';
import { getBit, isValid } from '../vector/bits';

const END = 4;
const FLOOR = 8;
const NEXT = 8;
const LEAP = 12;

// @inline
function u32At(values: usize, index: u32): u32 {
  return load<u32>(values + (index << 2));
}

/** Of an I128, the low half. */
// @inline
function ordinalAt(lane: i32, values: usize, row: u32): i64 {
  if (lane == LANE_I32) return load<i32>(values + (row << 2));
  if (lane == LANE_F64) return floatToOrdered(load<f64>(values + (row << 3)));
  if (lane == LANE_BIT) return getBit(values, row);
  return load<i64>(values + (row << (lane == LANE_I128 ? 4 : 3)));
}

/** Integers that compare as the values do, or the other way round if `reversed`. */
export function joinOrdinals(lane: i32, values: usize, reversed: bool, out: usize, first: u32, count: u32): void {
  for (let row = first; row < first + count; row++) {
    store<i64>(out + (row << 3), ordinalAt(lane, values, row) ^ -i64(reversed));
  }
}

/** Writes the bucket of each member that both bitmaps allow. */
export function joinNoteBuckets(starts: usize, members: usize, total: u32, a: usize, b: usize, out: usize): void {
  for (let bucket: u32 = 0; bucket < total; bucket++) {
    for (let place = u32At(starts, bucket); place < u32At(starts, bucket + 1); place++) {
      const row = u32At(members, place);
      if (isValid(a, row) && isValid(b, row)) store<u32>(out + (row << 2), bucket);
    }
  }
}

/** Leaps are as long as the digits of a skew binary number, so any rung of a chain is a logarithm of steps away. */
export function joinLinkRungs(heights: usize, depths: usize, rungs: usize, count: u32): void {
  store<i64>(rungs + (count << 4), i64.MAX_VALUE);
  store<u32>(rungs + (count << 4), count, LEAP);
  store<u32>(depths + (count << 2), 0);
  for (let place = count; place--;) {
    const height = load<i64>(heights + (place << 3));
    let next = place + 1;
    while (next < count && load<i64>(rungs + (next << 4)) <= height) next = load<u32>(rungs + (next << 4), NEXT);
    const near = load<u32>(rungs + (next << 4), LEAP);
    const far = load<u32>(rungs + (near << 4), LEAP);
    const areEven = u32At(depths, next) + u32At(depths, far) == u32At(depths, near) << 1;
    store<u32>(depths + (place << 2), u32At(depths, next) + 1);
    store<i64>(rungs + (place << 4), height);
    store<u32>(rungs + (place << 4), next, NEXT);
    store<u32>(rungs + (place << 4), areEven ? far : next, LEAP);
  }
}

/** Gives each of the found rows its whole bucket. */
export function joinOpenSpans(starts: usize, buckets: usize, spans: usize, found: u32): void {
  for (let i: u32 = 0; i < found; i++, spans += 16) {
    store<u64>(spans, load<u64>(starts + (u32At(buckets, i) << 2)));
    store<i64>(spans, i64.MIN_VALUE, FLOOR);
  }
}

/** The first of `size` places, which is not 0, whose key is at least `least`. It does not branch on the keys. */
// @inline
function firstReaching(keys: usize, place: u32, size: u32, least: i64): u32 {
  for (; size > 1; size -= size >> 1) {
    place += (size >> 1) & -u32(load<i64>(keys + ((place + (size >> 1)) << 3)) < least);
  }
  return place + u32(load<i64>(keys + (place << 3)) < least);
}

/**
 * Narrows the spans of the found `rows` to the places on one side of a cut, which lies just before each row's value, or
 * just `after` it. With no `keys`, the cut is among the heights, and the side is the higher.
 */
export function joinCutSpans(
  keys: usize,
  reversed: bool,
  keepsHigher: bool,
  after: bool,
  lane: i32,
  values: usize,
  validity: usize,
  rows: usize,
  spans: usize,
  found: u32,
): void {
  for (let i: u32 = 0; i < found; i++, spans += 16) {
    const row = u32At(rows, i);
    const first = load<u32>(spans);
    const end = load<u32>(spans, END);
    const low = ordinalAt(lane, values, row);
    let least = (low ^ -i64(reversed)) + i64(after);
    let isPastAll = after && least == i64.MIN_VALUE;
    if (lane == LANE_I128 && load<i64>(values + (row << 4), 8) != low >> 63) {
      isPastAll = load<i64>(values + (row << 4), 8) < 0 == reversed;
      least = i64.MIN_VALUE;
    }
    if (first == end || !isValid(validity, row) || (isPastAll && keepsHigher)) store<u32>(spans, end);
    else if (!keys) store<i64>(spans, max(least, load<i64>(spans, FLOOR)), FLOOR);
    else if (!isPastAll) store<u32>(spans + (keepsHigher ? 0 : END), firstReaching(keys, first, end - first, least));
  }
}

/** The first place from `place` on whose height reaches the floor, or one that is not before `end`. */
// @inline
function climb(rungs: usize, place: u32, end: u32, floor: i64): u32 {
  while (place < end && load<i64>(rungs + (place << 4)) < floor) {
    const leap = load<u32>(rungs + (place << 4), LEAP);
    place = load<i64>(rungs + (leap << 4)) < floor ? leap : load<u32>(rungs + (place << 4), NEXT);
  }
  return place;
}

/** As `joinExpand`, using up the spans as it goes. `rungs` is 0 without heights. `once` gives a row one pair at most. */
export function joinExpandSpans(
  rungs: usize,
  members: usize,
  rows: usize,
  spans: usize,
  found: u32,
  settled: usize,
  once: bool,
  progress: usize,
  probeRows: usize,
  buildRows: usize,
  capacity: u32,
): u32 {
  let at = load<u32>(progress);
  let size: u32 = 0;
  for (; at < found; at++) {
    const row = u32At(rows, at);
    if (settled && getBit(settled, row)) continue;
    const span = spans + (at << 4);
    const floor = load<i64>(span, FLOOR);
    let place = load<u32>(span);
    let end = load<u32>(span, END);
    // Where many places are high enough, testing each without a branch beats climbing. So a stride grows as it pays.
    for (let stride: u32 = rungs ? 1 : capacity; size < capacity;) {
      if (rungs) place = climb(rungs, place, end, floor);
      if (place >= end) break;
      if (once) end = place + 1;
      const before = size;
      for (const stop = place + min(min(end - place, stride), capacity - size); place < stop; place++) {
        store<u32>(probeRows + (size << 2), row);
        store<u32>(buildRows + (size << 2), u32At(members, place));
        size += rungs ? u32(load<i64>(rungs + (place << 4)) >= floor) : 1;
      }
      stride = (size - before) << 2;
    }
    store<u32>(span, place);
    if (place < end) break;
  }
  store<u32>(progress, at);
  return size;
}
