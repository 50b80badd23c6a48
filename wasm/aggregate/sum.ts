// Sums and counts. The states: an i64; an i128; or, for floats, a sum and the rounding error that it has shed.
import { LANE_F64, LANE_I128, LANE_I32, LANE_I64 } from '../../ts/kernels/layout/lanes';
import { stateAt } from './state';

// @inline
function add64(state: usize, value: i64): void {
  store<i64>(state, load<i64>(state) + value);
}

/** Adds each value to its state, or else `ones`. */
// @inline
function addEach<T>(ones: bool, states: usize, offset: usize, values: usize, count: u32): void {
  const size = sizeof<T>();
  const end = states + (count << 2);
  for (; states + 16 <= end; states += 16, values += 4 * size) {
    add64(load<usize>(states) + offset, ones ? 1 : load<T>(values));
    add64(load<usize>(states, 4) + offset, ones ? 1 : load<T>(values, sizeof<T>()));
    add64(load<usize>(states, 8) + offset, ones ? 1 : load<T>(values, 2 * sizeof<T>()));
    add64(load<usize>(states, 12) + offset, ones ? 1 : load<T>(values, 3 * sizeof<T>()));
  }
  for (; states < end; states += 4, values += size) add64(load<usize>(states) + offset, ones ? 1 : load<T>(values));
}

export function countUpdate(states: usize, offset: usize, count: u32): void {
  addEach<i32>(true, states, offset, 0, count);
}

export function countUpdateOne(state: usize, count: u32): void {
  add64(state, count);
}

/** For sums that are known to fit 64 bits. */
export function sumUpdate(lane: i32, states: usize, offset: usize, values: usize, count: u32): void {
  if (lane == LANE_I32) addEach<i32>(false, states, offset, values, count);
  else addEach<i64>(false, states, offset, values, count);
}

// @inline
function addFused<T>(size: i32, states: usize, addends: usize, count: u32): void {
  const offsetA = load<usize>(addends);
  const offsetB = load<usize>(addends, 8);
  const offsetC = load<usize>(addends, 16);
  const offsetD = load<usize>(addends, 24);
  const a = load<usize>(addends, 4);
  const b = load<usize>(addends, 12);
  const c = load<usize>(addends, 20);
  const d = load<usize>(addends, 28);
  for (let at: usize = 0, end = states + (count << 2); states < end; states += 4, at += sizeof<T>()) {
    const state = load<usize>(states);
    add64(state + offsetA, load<T>(a + at));
    add64(state + offsetB, load<T>(b + at));
    if (size > 2) add64(state + offsetC, load<T>(c + at));
    if (size > 3) add64(state + offsetD, load<T>(d + at));
  }
}

function addFusedAs<T>(size: i32, states: usize, addends: usize, count: u32): void {
  if (size == 2) addFused<T>(2, states, addends, count);
  else if (size == 3) addFused<T>(3, states, addends, count);
  else addFused<T>(4, states, addends, count);
}

/**
 * Updates two to four sums at once; `addends` lists the offset and the values of each. When rows share a group, each
 * addition waits for the one before it, and here those waits overlap.
 */
export function sumUpdateFused(lane: i32, size: i32, states: usize, addends: usize, count: u32): void {
  if (lane == LANE_I32) addFusedAs<i32>(size, states, addends, count);
  else addFusedAs<i64>(size, states, addends, count);
}

export function sumUpdateOne(lane: i32, state: usize, values: usize, count: u32): void {
  let low = i64x2.splat(0);
  let high = low;
  let i: u32 = 0;
  for (; i + 4 <= count; i += 4) {
    low = i64x2.add(low, lane == LANE_I32 ? v128.load32x2_s(values + (i << 2)) : v128.load(values + (i << 3)));
    high = i64x2.add(high, lane == LANE_I32 ? v128.load32x2_s(values + (i << 2), 8) : v128.load(values + (i << 3), 16));
  }
  low = i64x2.add(low, high);
  add64(state, i64x2.extract_lane(low, 0) + i64x2.extract_lane(low, 1));
  for (; i < count; i++) add64(state, lane == LANE_I32 ? load<i32>(values + (i << 2)) : load<i64>(values + (i << 3)));
}

export function sumMerge(targets: usize, sources: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) add64(stateAt(targets, offset, i), load<i64>(stateAt(sources, offset, i)));
}

/** The result is negative on overflow. */
// @inline
function add128(state: usize, low: u64, high: i64): i64 {
  const sumLow = load<u64>(state) + low;
  const before = load<i64>(state, 8);
  const sumHigh = before + high + i64(sumLow < low);
  store<u64>(state, sumLow);
  store<i64>(state, sumHigh, 8);
  return (before ^ sumHigh) & (high ^ sumHigh);
}

/** Adds I64 or I128 values. Returns false on overflow. */
export function wideSumUpdate(lane: i32, states: usize, offset: usize, values: usize, count: u32): bool {
  let overflow: i64 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const low = load<i64>(values + (i << (lane == LANE_I64 ? 3 : 4)));
    overflow |= add128(stateAt(states, offset, i), low, lane == LANE_I64 ? low >> 63 : load<i64>(values + (i << 4), 8));
  }
  return overflow >= 0;
}

export function wideSumMerge(targets: usize, sources: usize, offset: usize, count: u32): bool {
  let overflow: i64 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const source = stateAt(sources, offset, i);
    overflow |= add128(stateAt(targets, offset, i), load<u64>(source), load<i64>(source, 8));
  }
  return overflow >= 0;
}

/** Knuth's two-sum: the rounding error of each addition is kept, so the order of the rows all but never shows. */
// @inline
function addFloat(state: usize, value: f64, shed: f64): void {
  const before = load<f64>(state);
  const sum = before + value;
  const part = sum - before;
  store<f64>(state, sum);
  store<f64>(state, load<f64>(state, 8) + (before - (sum - part) + (value - part) + shed), 8);
}

export function floatSumUpdate(states: usize, offset: usize, values: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) addFloat(stateAt(states, offset, i), load<f64>(values + (i << 3)), -0.0);
}

export function floatSumUpdateOne(state: usize, values: usize, count: u32): void {
  let sums = f64x2.splat(0);
  let shed = sums;
  let i: u32 = 0;
  for (; i + 2 <= count; i += 2) {
    const loaded = v128.load(values + (i << 3));
    const next = f64x2.add(sums, loaded);
    const part = f64x2.sub(next, sums);
    shed = f64x2.add(shed, f64x2.add(f64x2.sub(sums, f64x2.sub(next, part)), f64x2.sub(loaded, part)));
    sums = next;
  }
  addFloat(state, f64x2.extract_lane(sums, 0), f64x2.extract_lane(shed, 0));
  addFloat(state, f64x2.extract_lane(sums, 1), f64x2.extract_lane(shed, 1));
  if (i < count) addFloat(state, load<f64>(values + (i << 3)), 0);
}

export function floatSumMerge(targets: usize, sources: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const source = stateAt(sources, offset, i);
    addFloat(stateAt(targets, offset, i), load<f64>(source), load<f64>(source, 8));
  }
}

// @inline
function sumAsFloat(lane: i32, state: usize): f64 {
  if (lane == LANE_F64) {
    const sum = load<f64>(state);
    return isFinite(sum) ? sum + load<f64>(state, 8) : sum;
  }
  const low = load<i64>(state);
  if (lane != LANE_I128 || load<i64>(state, 8) == low >> 63) return f64(low);
  return f64(load<i64>(state, 8)) * 18446744073709551616.0 + f64(u64(low));
}

/** Writes each sum as a float, divided by `scale` and, if `counts` is given, by its I64 count. */
export function sumsToFloats(
  lane: i32,
  states: usize,
  offset: usize,
  counts: usize,
  scale: f64,
  out: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const divisor = counts ? f64(load<i64>(counts + (i << 3))) * scale : scale;
    store<f64>(out + (i << 3), sumAsFloat(lane, stateAt(states, offset, i)) / divisor);
  }
}
