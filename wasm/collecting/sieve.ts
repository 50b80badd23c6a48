// Narrows a large bag of numbers to those near one rank, in one pass and with no copy of the rest. A sample gives two
// values that the rank almost surely lies between. The numbers are i32, or else i64 and floats as ordered i64.
import { LANE_F64, LANE_I32, LANE_I64 } from '../../ts/kernels/layout/lanes';
import { poolTake } from '../memory/pool';
import { floatToOrdered } from '../nested/element';
import { visitBag } from './bag';
import { quickselect, sample } from './select';

/** How far the two values are from the rank, in square roots of the sample's size: four standard deviations or more. */
const MARGIN = 2;

let lane: i32 = 0;
let gap: u32 = 0;
let skipped: u32 = 0;
let low: i64 = 0;
let high: i64 = 0;
/** No more are kept than this. Repeated values can fill it. */
let room: u32 = 0;
/** The numbers that were kept, as i64; how many; and how many others are less than all of them. */
export let sieved: usize = 0;
export let sievedCount: u32 = 0;
export let sievedBelow: u32 = 0;

// @inline
function numberAt(lane: i32, at: usize): i64 {
  if (lane == LANE_I32) return load<i32>(at);
  return lane == LANE_F64 ? floatToOrdered(load<f64>(at)) : load<i64>(at);
}

/** The gaps vary, so that they do not fall in with a period of the values. */
function takeSamples(_: usize, bytes: usize, length: usize): void {
  const shift: u32 = lane == LANE_I32 ? 2 : 3;
  for (; skipped < length >> shift; skipped += sample(gap, gap << 1)) {
    store<i64>(sieved + (sievedCount++ << 3), numberAt(lane, bytes + (skipped << shift)));
  }
  skipped -= u32(length >> shift);
}

// @inline
function siftAs(lane: i32, bytes: usize, length: usize): void {
  const least = low;
  const span = u64(high - low);
  let out = sieved + (sievedCount << 3);
  const full = sieved + (room << 3);
  let below = sievedBelow;
  for (const end = bytes + length; bytes < end; bytes += lane == LANE_I32 ? 4 : 8) {
    const value = numberAt(lane, bytes);
    below += u32(value < least);
    if (u64(value - least) > span) continue;
    store<i64>(out, value);
    out += usize(out < full) << 3;
  }
  sievedCount = u32(out - sieved) >> 3;
  sievedBelow = below;
}

function sift(_: usize, bytes: usize, length: usize): void {
  if (lane == LANE_I32) siftAs(LANE_I32, bytes, length);
  else if (lane == LANE_F64) siftAs(LANE_F64, bytes, length);
  else siftAs(LANE_I64, bytes, length);
}

/** Whether the numbers that it keeps, of the bag's `size`, include those of `rank` and of the next if there is one. */
export function sieve(bagLane: i32, bag: usize, size: u32, rank: u32, work: usize): bool {
  lane = bagLane;
  gap = u32(sqrt(sqrt(f64(size)))) << 1;
  room = size >> 2;
  sieved = poolTake(work, (room + 1) << 3);
  skipped = sievedCount = 0;
  visitBag(takeSamples, bag, 0);
  const middle = (f64(rank) / size) * sievedCount;
  const margin = MARGIN * sqrt(f64(sievedCount));
  low = middle < margin ? i64.MIN_VALUE : quickselect<i64>(sieved, sievedCount, u32(middle - margin));
  high = middle + margin >= sievedCount ? i64.MAX_VALUE : quickselect<i64>(sieved, sievedCount, u32(middle + margin));
  sievedCount = sievedBelow = 0;
  visitBag(sift, bag, 0);
  return sievedCount < room && sievedBelow <= rank && min(rank + 1, size - 1) < sievedBelow + sievedCount;
}
