import {
  FLOAT_ABS,
  FLOAT_CEIL,
  FLOAT_EXP,
  FLOAT_FLOOR,
  FLOAT_NEGATE,
  FLOAT_ROUND,
  FLOAT_SQRT,
  FLOAT_TRUNC,
  OP_ADD,
  OP_DIVIDE,
  OP_MULTIPLY,
  OP_POWER,
  OP_SUBTRACT,
} from '../../ts/kernels/layout/numeric';
import { isValid } from '../vector/bits';

/** Adding this and truncating rounds halves away from zero, and nothing below a half. */
export const JUST_UNDER_HALF: f64 = 0.49999999999999994;

// @inline
function apply(op: i32, a: v128, b: v128): v128 {
  if (op == OP_ADD) return f64x2.add(a, b);
  if (op == OP_SUBTRACT) return f64x2.sub(a, b);
  return op == OP_MULTIPLY ? f64x2.mul(a, b) : f64x2.div(a, b);
}

// @inline
function applyAll(op: i32, a: usize, b: usize, out: usize, count: u32): void {
  for (let at: usize = 0; at < count << 3; at += 32) {
    v128.store(out + at, apply(op, v128.load(a + at), v128.load(b + at)));
    v128.store(out + at, apply(op, v128.load(a + at, 16), v128.load(b + at, 16)), 16);
  }
}

/** As in C, where 1 to any power is 1, and so is -1 to an infinite one. */
function power(base: f64, exponent: f64): f64 {
  return base == 1 || (base == -1 && abs(exponent) == Infinity) ? 1 : Math.pow(base, exponent);
}

export function floatCombine(op: i32, a: usize, b: usize, out: usize, count: u32): void {
  if (op == OP_ADD) applyAll(OP_ADD, a, b, out, count);
  else if (op == OP_SUBTRACT) applyAll(OP_SUBTRACT, a, b, out, count);
  else if (op == OP_MULTIPLY) applyAll(OP_MULTIPLY, a, b, out, count);
  else if (op == OP_DIVIDE) applyAll(OP_DIVIDE, a, b, out, count);
  else {
    for (let at: usize = 0; at < count << 3; at += 8) {
      const x = load<f64>(a + at);
      const y = load<f64>(b + at);
      store<f64>(out + at, op == OP_POWER ? power(x, y) : x % y);
    }
  }
}

// @inline
function roundPair(x: v128): v128 {
  return f64x2.trunc(f64x2.add(x, v128.or(v128.and(x, i64x2.splat(i64.MIN_VALUE)), f64x2.splat(JUST_UNDER_HALF))));
}

// @inline
function map(op: i32, x: v128): v128 {
  if (op == FLOAT_NEGATE) return f64x2.neg(x);
  if (op == FLOAT_ABS) return f64x2.abs(x);
  if (op == FLOAT_FLOOR) return f64x2.floor(x);
  if (op == FLOAT_CEIL) return f64x2.ceil(x);
  if (op == FLOAT_TRUNC) return f64x2.trunc(x);
  return op == FLOAT_ROUND ? roundPair(x) : f64x2.sqrt(x);
}

// @inline
function mapAll(op: i32, values: usize, out: usize, count: u32): void {
  for (let at: usize = 0; at < count << 3; at += 32) {
    v128.store(out + at, map(op, v128.load(values + at)));
    v128.store(out + at, map(op, v128.load(values + at, 16)), 16);
  }
}

export function floatMap(op: i32, values: usize, out: usize, count: u32): void {
  if (op == FLOAT_NEGATE) mapAll(FLOAT_NEGATE, values, out, count);
  else if (op == FLOAT_ABS) mapAll(FLOAT_ABS, values, out, count);
  else if (op == FLOAT_FLOOR) mapAll(FLOAT_FLOOR, values, out, count);
  else if (op == FLOAT_CEIL) mapAll(FLOAT_CEIL, values, out, count);
  else if (op == FLOAT_TRUNC) mapAll(FLOAT_TRUNC, values, out, count);
  else if (op == FLOAT_ROUND) mapAll(FLOAT_ROUND, values, out, count);
  else if (op == FLOAT_SQRT) mapAll(FLOAT_SQRT, values, out, count);
  else {
    for (let at: usize = 0; at < count << 3; at += 8) {
      const x = load<f64>(values + at);
      store<f64>(out + at, op == FLOAT_EXP ? Math.exp(x) : Math.log(x));
    }
  }
}

/** Rounds or truncates to a power of ten: `factor` if `whole`, else its inverse. A value too large for that is kept. */
export function floatRoundTo(op: i32, values: usize, factor: f64, whole: bool, out: usize, count: u32): void {
  const factors = f64x2.splat(factor);
  for (let at: usize = 0; at < count << 3; at += 16) {
    const x = v128.load(values + at);
    const scaled = whole ? f64x2.div(x, factors) : f64x2.mul(x, factors);
    const rounded = op == FLOAT_ROUND ? roundPair(scaled) : f64x2.trunc(scaled);
    const result = whole ? f64x2.mul(rounded, factors) : f64x2.div(rounded, factors);
    v128.store(out + at, v128.bitselect(result, x, f64x2.lt(f64x2.abs(result), f64x2.splat(Infinity))));
  }
}

/** The first row from `first` whose value is below `least` or above `greatest`, or -1. NaN is neither. */
export function floatFindOutside(
  values: usize,
  least: f64,
  greatest: f64,
  validity: usize,
  first: u32,
  count: u32,
): i32 {
  for (let i = first; i < count; i++) {
    const value = load<f64>(values + (i << 3));
    if ((value < least || value > greatest) && isValid(validity, i)) return i;
  }
  return -1;
}

/** Uniform values in [0, 1), by SplitMix64 from the 8 bytes of state. */
export function floatRandom(state: usize, out: usize, count: u32): void {
  let counter = load<u64>(state);
  for (let at: usize = 0; at < count << 3; at += 8) {
    counter += 0x9e3779b97f4a7c15;
    let mixed = (counter ^ (counter >> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
    store<f64>(out + at, f64(i64((mixed ^ (mixed >> 31)) >> 11)) * (1.0 / 9007199254740992));
  }
  store<u64>(state, counter);
}
