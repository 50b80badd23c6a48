import {
  QUANTILE_DEVIATION,
  QUANTILE_DISCRETE,
  QUANTILE_FLOAT,
  QUANTILE_ROUNDED,
} from '../../ts/kernels/layout/collecting';
import { LANE_F64, LANE_I32, LANE_VIEW } from '../../ts/kernels/layout/lanes';
import { poolTake, resetPool } from '../memory/pool';
import { countElements, floatToOrdered, orderedToFloat, skipElement, writeFloat } from '../nested/element';
import { stateAt } from '../statistics/state';
import { appendBytes } from '../text/build';
import { clearBit } from '../vector/bits';
import { viewAt, writeView } from '../vector/view';
import { bagContents, bagSize } from './bag';
import { sieve, sieved, sievedBelow, sievedCount } from './sieve';
import { counterOfRank, countValues, leastFrom, quickselect, valueAt } from './select';

/** Up to this many counters stay in the cache. */
const MOST_COUNTERS: u32 = 1 << 17;
/** From this many numbers on, a sieve for each quantile beats a copy of them all. */
const LEAST_SIEVED: u32 = 1 << 15;

// The group at hand: its values (ordered floats, or addresses of elements), and their counts if they were counted.
// `values` is 0 while they are only in the bag.
let values: usize = 0;
let size: u32 = 0;
let counters: usize = 0;
// The values on either side of the latest quantile, and how far it is from the lower to the upper.
let lower: i64 = 0;
let upper: i64 = 0;
let weight: f64 = 0;

// @inline
function isCounted(lane: i32, span: u32): bool {
  return lane == LANE_I32 && span >> 2 < size && span <= MOST_COUNTERS;
}

function loadGroup(lane: i32, bag: usize, least: i32, span: u32, work: usize): void {
  resetPool(work);
  values = bagContents(bag, work);
  if (lane == LANE_VIEW) {
    let at = values;
    size = countElements(at, at + bagSize(bag));
    values = poolTake(work, size << 2);
    for (let i: u32 = 0; i < size; i++, at = skipElement(at)) store<usize>(values + (i << 2), at);
  } else if (isCounted(lane, span)) {
    counters = poolTake(work, span << 2);
    countValues(values, size, least, counters, span);
  } else {
    for (let i: u32 = 0; i < size && lane == LANE_F64; i++) {
      store<i64>(values + (i << 3), floatToOrdered(valueAt<f64>(values, i)));
    }
  }
}

// @inline
function selectAs<T>(values: usize, size: u32, rank: u32): void {
  lower = i64(quickselect<T>(values, size, rank));
  upper = weight > 0 ? i64(leastFrom<T>(values, size, rank + 1)) : lower;
}

/** Where a quantile lies among `n` sorted values. A negative fraction counts from the greatest. */
// @inline
function positionAmong(n: f64, discrete: bool, fraction: f64): f64 {
  const position = discrete ? max(n - floor(n - n * abs(fraction)), 1) - 1 : (n - 1) * abs(fraction);
  return fraction < 0 ? n - 1 - position : position;
}

function locate(lane: i32, discrete: bool, fraction: f64, bag: usize, least: i32, span: u32, work: usize): void {
  const position = positionAmong(size, discrete, fraction);
  const rank = u32(position);
  weight = position - rank;
  if (!values) {
    resetPool(work);
    if (sieve(lane, bag, size, rank, work)) return selectAs<i64>(sieved, sievedCount, rank - sievedBelow);
    loadGroup(lane, bag, least, span, work);
  }
  if (counters) {
    lower = least + counterOfRank(counters, rank);
    upper = weight > 0 ? least + counterOfRank(counters, rank + 1) : lower;
  } else if (lane == LANE_I32) selectAs<i32>(values, size, rank);
  else if (lane == LANE_VIEW) selectAs<u32>(values, size, rank);
  else selectAs<i64>(values, size, rank);
}

function floatBetween(lane: i32): f64 {
  const low = lane == LANE_F64 ? orderedToFloat(lower) : f64(lower);
  const high = lane == LANE_F64 ? orderedToFloat(upper) : f64(upper);
  if (lower == upper) return low;
  return isFinite(high - low) ? low + (high - low) * weight : low * (1 - weight) + high * weight;
}

function integerBetween(rounded: bool): i64 {
  const gap = u64(upper - lower);
  return lower + i64(min(u64(f64(gap) * weight + (rounded ? 0.5 : 0)), gap));
}

function writeBetween(lane: i32, mode: i32, out: usize): void {
  if (lane == LANE_F64 || mode == QUANTILE_FLOAT) store<f64>(out, floatBetween(lane));
  else store<i64>(out, integerBetween(mode == QUANTILE_ROUNDED));
}

/** Packs the lower element, the upper, and the weight. */
function writeBounds(view: usize, pool: usize): void {
  const lowerSize = u32(skipElement(usize(lower)) - usize(lower));
  const upperSize = u32(skipElement(usize(upper)) - usize(upper));
  const length = lowerSize + upperSize + 9;
  const start = poolTake(pool, length);
  writeFloat(appendBytes(appendBytes(start, usize(lower), lowerSize), usize(upper), upperSize), weight);
  writeView(view, start, length);
}

function measureFrom(centre: f64): void {
  for (let i: u32 = 0; i < size; i++) {
    store<i64>(values + (i << 3), floatToOrdered(abs(orderedToFloat(valueAt<i64>(values, i)) - centre)));
  }
}

/**
 * Quantiles of bags of `lane`, where LANE_VIEW means packed elements. `targets` holds, for each of `width` quantiles,
 * its fraction (f64) and the address of its output (as an f64). An output is f64 or i64, or for elements what
 * `writeBounds` packs. I32 values lie within `span` from `least`.
 */
export function bagQuantiles(
  lane: i32,
  mode: i32,
  least: i32,
  span: u32,
  targets: usize,
  width: u32,
  work: usize,
  pool: usize,
  states: usize,
  offset: usize,
  validity: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const bag = stateAt(states, offset, i);
    size = u32(bagSize(bag) >> (lane == LANE_I32 ? 2 : 3));
    values = counters = 0;
    if (size < LEAST_SIEVED || lane == LANE_VIEW || mode == QUANTILE_DEVIATION || isCounted(lane, span)) {
      loadGroup(lane, bag, least, span, work);
    }
    if (!size) clearBit(validity, i);
    for (let target = targets; target < targets + (width << 4); target += 16) {
      const out = usize(load<f64>(target, 8));
      if (!size) {
        if (lane == LANE_VIEW) v128.store(viewAt(out, i), i32x4.splat(0));
        continue;
      }
      locate(lane, mode == QUANTILE_DISCRETE, load<f64>(target), bag, least, span, work);
      if (mode == QUANTILE_DEVIATION) {
        measureFrom(floatBetween(lane));
        locate(lane, false, load<f64>(target), bag, least, span, work);
      }
      if (lane == LANE_VIEW) writeBounds(viewAt(out, i), pool);
      else writeBetween(lane, mode, out + (i << 3));
    }
  }
}

/** For groups of `sizes` values, the ranks on either side of a quantile, and how far it is from one to the other. */
export function quantileRanks(
  discrete: bool,
  fraction: f64,
  sizes: usize,
  lowers: usize,
  uppers: usize,
  weights: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const position = positionAmong(max<u32>(valueAt<u32>(sizes, i), 1), discrete, fraction);
    const rank = u32(position);
    store<u32>(lowers + (i << 2), rank);
    store<u32>(uppers + (i << 2), rank + u32(position > rank));
    store<f64>(weights + (i << 3), position - rank);
  }
}

/** Interpolates between I64 or F64 values. The output is as that of `bagQuantiles`. */
export function quantilesBetween(
  lane: i32,
  mode: i32,
  lowers: usize,
  uppers: usize,
  weights: usize,
  out: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    lower = lane == LANE_F64 ? floatToOrdered(valueAt<f64>(lowers, i)) : valueAt<i64>(lowers, i);
    upper = lane == LANE_F64 ? floatToOrdered(valueAt<f64>(uppers, i)) : valueAt<i64>(uppers, i);
    weight = valueAt<f64>(weights, i);
    writeBetween(lane, mode, out + (i << 3));
  }
}
