// A state holds sums of powers of the distances from a centre:
//   0 count (u64)   8 centre   16 first powers   24 squares   and if `higher`:   32 cubes   40 fourth powers
// The centre moves to the mean whenever the count doubles. That keeps the sums from cancelling, as Welford's method
// does, without its division per row.
import {
  STAT_KURTOSIS,
  STAT_SEM,
  STAT_SKEWNESS,
  STAT_STDDEV_SAMP,
  STAT_VAR_POP,
  STAT_VAR_SAMP,
} from '../../ts/kernels/layout/statistics';
import { clearBit } from '../vector/bits';
import { addAt, batchMean, distancesAt, stateAt, sumLanes } from './state';

const CENTRE = 8;
const FIRSTS = 16;
const SQUARES = 24;
const CUBES = 32;
const FOURTHS = 40;

// @inline
function countOf(state: usize): f64 {
  return f64(load<i64>(state));
}

/** The sum of the `power`th powers of the distances from `centre`. */
function powersAbout(state: usize, centre: f64, power: i32): f64 {
  const shift = load<f64>(state, CENTRE) - centre;
  let sum = countOf(state);
  // The binomial expansion, by Horner's rule.
  for (let k = 1, binomial = power; k <= power; binomial = (binomial * (power - k)) / ++k) {
    sum = sum * shift + binomial * load<f64>(state + (k << 3), CENTRE);
  }
  return sum;
}

/** Centres `target` on the mean, having added the rows of `source` unless that is 0. */
function recentre(target: usize, source: usize, higher: bool): void {
  if (!load<u64>(target)) store<f64>(target, load<f64>(source, CENTRE), CENTRE);
  const count = load<i64>(target) + (source ? load<i64>(source) : 0);
  const old = load<f64>(target, CENTRE);
  const centre = old + (load<f64>(target, FIRSTS) + (source ? powersAbout(source, old, 1) : 0)) / f64(count);
  for (let power = higher ? 4 : 2; power > 0; power--) {
    const sum = powersAbout(target, centre, power) + (source ? powersAbout(source, centre, power) : 0);
    store<f64>(target + (power << 3), sum, CENTRE);
  }
  store<i64>(target, count);
  store<f64>(target, centre, CENTRE);
}

export function momentsUpdate(higher: bool, values: usize, states: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const state = stateAt(states, offset, i);
    const value = load<f64>(values + (i << 3));
    const before = load<u64>(state);
    if ((before & (before - 1)) == 0) {
      if (before) recentre(state, 0, higher);
      else store<f64>(state, value, CENTRE);
    }
    const distance = value - load<f64>(state, CENTRE);
    const square = distance * distance;
    store<u64>(state, before + 1);
    addAt(state + FIRSTS, distance);
    addAt(state + SQUARES, square);
    if (higher) {
      addAt(state + CUBES, square * distance);
      addAt(state + FOURTHS, square * square);
    }
  }
}

/** `batch` is room for one state with the higher moments. */
export function momentsUpdateOne(higher: bool, values: usize, batch: usize, state: usize, count: u32): void {
  // Once the state outweighs the batch, its centre is near enough to the next mean to spare a pass.
  const centre = load<u64>(state) >= count ? load<f64>(state, CENTRE) : batchMean(values, count);
  let firsts = f64x2.splat(0);
  let squares = firsts;
  let cubes = firsts;
  let fourths = firsts;
  for (let i: u32 = 0; i < count; i += 2) {
    const distance = distancesAt(values, i, count, centre);
    const square = f64x2.mul(distance, distance);
    firsts = f64x2.add(firsts, distance);
    squares = f64x2.add(squares, square);
    cubes = f64x2.add(cubes, f64x2.mul(square, distance));
    fourths = f64x2.add(fourths, f64x2.mul(square, square));
  }
  store<u64>(batch, count);
  store<f64>(batch, centre, CENTRE);
  store<f64>(batch, sumLanes(firsts), FIRSTS);
  store<f64>(batch, sumLanes(squares), SQUARES);
  store<f64>(batch, sumLanes(cubes), CUBES);
  store<f64>(batch, sumLanes(fourths), FOURTHS);
  recentre(state, batch, higher);
}

export function momentsMerge(higher: bool, targets: usize, sources: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const source = stateAt(sources, offset, i);
    if (load<u64>(source)) recentre(stateAt(targets, offset, i), source, higher);
  }
}

/** The fewest rows for which a statistic is defined. */
function leastRows(statistic: i32): f64 {
  if (statistic == STAT_VAR_SAMP || statistic == STAT_STDDEV_SAMP) return 2;
  return statistic == STAT_SKEWNESS ? 3 : statistic == STAT_KURTOSIS ? 4 : 1;
}

function spread(statistic: i32, n: f64, squares: f64): f64 {
  const variance = squares / (n + 1 - leastRows(statistic));
  if (statistic <= STAT_VAR_POP) return variance;
  return statistic == STAT_SEM ? sqrt(variance) / sqrt(n) : sqrt(variance);
}

function shape(statistic: i32, state: usize, n: f64, squares: f64): f64 {
  const mean = load<f64>(state, CENTRE) + load<f64>(state, FIRSTS) / n;
  const variance = squares / n;
  if (statistic == STAT_SKEWNESS) {
    return ((sqrt(n * (n - 1)) / (n - 2)) * (powersAbout(state, mean, 3) / n)) / (variance * sqrt(variance));
  }
  const ratio = powersAbout(state, mean, 4) / n / (variance * variance);
  return statistic == STAT_KURTOSIS ? ((n - 1) * ((n + 1) * ratio - 3 * (n - 1))) / ((n - 2) * (n - 3)) : ratio - 3;
}

/** Returns the first row whose variance is not finite, or -1. */
export function momentsFinish(
  statistic: i32,
  states: usize,
  offset: usize,
  out: usize,
  validity: usize,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const state = stateAt(states, offset, i);
    const n = countOf(state);
    const firsts = load<f64>(state, FIRSTS);
    const squares = max(load<f64>(state, SQUARES) - firsts * (firsts / n), 0);
    if (n < leastRows(statistic) || (statistic >= STAT_KURTOSIS && squares == 0)) clearBit(validity, i);
    else if (!isFinite(squares)) return i;
    else if (statistic < STAT_SKEWNESS) store<f64>(out + (i << 3), spread(statistic, n, squares));
    else store<f64>(out + (i << 3), shape(statistic, state, n, squares));
  }
  return -1;
}
