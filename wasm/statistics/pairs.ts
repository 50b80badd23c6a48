// The moments of two variables, about centres that move as in moments.ts. Each pair of fields is x, then y:
//   0 count (u64)   8 products   16 centres   32 first powers   48 squares
import {
  PAIR_AVG_X,
  PAIR_AVG_Y,
  PAIR_CORR,
  PAIR_COVAR_POP,
  PAIR_COVAR_SAMP,
  PAIR_INTERCEPT,
  PAIR_R2,
  PAIR_SLOPE,
  PAIR_SXX,
  PAIR_SYY,
} from '../../ts/kernels/layout/statistics';
import { clearBit } from '../vector/bits';
import { addAt, batchMean, distancesAt, stateAt, sumLanes } from './state';

const PRODUCTS = 8;
const CENTRES = 16;
const FIRSTS = 32;
const SQUARES = 48;

// @inline
function swapped(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

/** Sets the sums of `target` to those of `source` about `centres`, plus its own if they are two states. */
function moveSums(target: usize, source: usize, centres: v128): void {
  const shift = f64x2.sub(v128.load(source, CENTRES), centres);
  const old = v128.load(source, FIRSTS);
  let firsts = f64x2.add(old, f64x2.mul(shift, f64x2.splat(f64(load<i64>(source)))));
  const both = f64x2.add(old, firsts);
  let squares = f64x2.add(v128.load(source, SQUARES), f64x2.mul(shift, both));
  let products = load<f64>(source, PRODUCTS) + 0.5 * sumLanes(f64x2.mul(shift, swapped(both)));
  if (target != source) {
    firsts = f64x2.add(firsts, v128.load(target, FIRSTS));
    squares = f64x2.add(squares, v128.load(target, SQUARES));
    products += load<f64>(target, PRODUCTS);
  }
  store<f64>(target, products, PRODUCTS);
  v128.store(target, centres, CENTRES);
  v128.store(target, firsts, FIRSTS);
  v128.store(target, squares, SQUARES);
}

// @inline
function meansOf(state: usize): v128 {
  return f64x2.add(v128.load(state, CENTRES), f64x2.div(v128.load(state, FIRSTS), f64x2.splat(f64(load<i64>(state)))));
}

function combine(target: usize, source: usize): void {
  const count = load<i64>(target) + load<i64>(source);
  let centres = meansOf(source);
  if (load<i64>(target)) {
    const share = f64x2.splat(f64(load<i64>(target)) / f64(count));
    centres = f64x2.add(centres, f64x2.mul(f64x2.sub(meansOf(target), centres), share));
    moveSums(target, target, centres);
  }
  moveSums(target, source, centres);
  store<i64>(target, count);
}

export function pairsUpdate(xs: usize, ys: usize, states: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const state = stateAt(states, offset, i);
    const point = v128.load64_lane(ys + (i << 3), v128.load64_zero(xs + (i << 3)), 1);
    const before = load<u64>(state);
    if ((before & (before - 1)) == 0) {
      if (before) moveSums(state, state, meansOf(state));
      else v128.store(state, point, CENTRES);
    }
    const distance = f64x2.sub(point, v128.load(state, CENTRES));
    store<u64>(state, before + 1);
    addAt(state + PRODUCTS, f64x2.extract_lane(f64x2.mul(distance, swapped(distance)), 0));
    v128.store(state, f64x2.add(v128.load(state, FIRSTS), distance), FIRSTS);
    v128.store(state, f64x2.add(v128.load(state, SQUARES), f64x2.mul(distance, distance)), SQUARES);
  }
}

/** `batch` is room for one state. */
export function pairsUpdateOne(xs: usize, ys: usize, batch: usize, state: usize, count: u32): void {
  const settled = load<u64>(state) >= count;
  const centreX = settled ? load<f64>(state, CENTRES) : batchMean(xs, count);
  const centreY = settled ? load<f64>(state + 8, CENTRES) : batchMean(ys, count);
  let sumX = f64x2.splat(0);
  let sumY = sumX;
  let squaresX = sumX;
  let squaresY = sumX;
  let products = sumX;
  for (let i: u32 = 0; i < count; i += 2) {
    const x = distancesAt(xs, i, count, centreX);
    const y = distancesAt(ys, i, count, centreY);
    sumX = f64x2.add(sumX, x);
    sumY = f64x2.add(sumY, y);
    squaresX = f64x2.add(squaresX, f64x2.mul(x, x));
    squaresY = f64x2.add(squaresY, f64x2.mul(y, y));
    products = f64x2.add(products, f64x2.mul(x, y));
  }
  store<u64>(batch, count);
  store<f64>(batch, sumLanes(products), PRODUCTS);
  v128.store(batch, f64x2(centreX, centreY), CENTRES);
  v128.store(batch, f64x2(sumLanes(sumX), sumLanes(sumY)), FIRSTS);
  v128.store(batch, f64x2(sumLanes(squaresX), sumLanes(squaresY)), SQUARES);
  combine(state, batch);
}

export function pairsMerge(targets: usize, sources: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const source = stateAt(sources, offset, i);
    if (load<u64>(source)) combine(stateAt(targets, offset, i), source);
  }
}

export function pairsFinish(
  statistic: i32,
  states: usize,
  offset: usize,
  out: usize,
  validity: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const state = stateAt(states, offset, i);
    const n = f64(load<i64>(state));
    const sumX = load<f64>(state, FIRSTS);
    const sumY = load<f64>(state + 8, FIRSTS);
    const meanX = f64x2.extract_lane(meansOf(state), 0);
    const meanY = f64x2.extract_lane(meansOf(state), 1);
    const sxx = max(load<f64>(state, SQUARES) - sumX * (sumX / n), 0);
    const syy = max(load<f64>(state + 8, SQUARES) - sumY * (sumY / n), 0);
    const sxy = load<f64>(state, PRODUCTS) - sumX * (sumY / n);
    const correlation = max(min(sxy / (sqrt(sxx) * sqrt(syy)), 1), -1);
    let result = sxy;
    if (statistic == PAIR_COVAR_POP) result = sxy / n;
    else if (statistic == PAIR_COVAR_SAMP) result = sxy / (n - 1);
    else if (statistic == PAIR_CORR) result = correlation;
    else if (statistic == PAIR_SLOPE) result = sxy / sxx;
    else if (statistic == PAIR_INTERCEPT) result = meanY - (sxy / sxx) * meanX;
    else if (statistic == PAIR_R2) result = syy == 0 ? 1 : correlation * correlation;
    else if (statistic == PAIR_AVG_X) result = meanX;
    else if (statistic == PAIR_AVG_Y) result = meanY;
    else if (statistic == PAIR_SXX) result = sxx;
    else if (statistic == PAIR_SYY) result = syy;
    store<f64>(out + (i << 3), result);
    const needsSpread = statistic == PAIR_INTERCEPT || statistic == PAIR_R2;
    if (n < (statistic == PAIR_COVAR_SAMP ? 2 : 1) || (needsSpread && sxx == 0)) clearBit(validity, i);
  }
}
