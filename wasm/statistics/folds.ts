// A fold combines 8-byte values with one operation.   0 count (u64)   8 the result so far
import {
  FOLD_AND,
  FOLD_LOGARITHMS,
  FOLD_OR,
  FOLD_PRODUCT,
  FOLD_SUM,
  FOLD_XOR,
} from '../../ts/kernels/layout/statistics';
import { clearBit } from '../vector/bits';
import { stateAt } from './state';

const RESULT = 8;

// @inline
function fold(op: i32, state: usize, value: i64, rows: u64): void {
  const old = load<i64>(state, RESULT);
  if (load<u64>(state)) {
    if (op == FOLD_SUM) value += old;
    else if (op == FOLD_AND) value &= old;
    else if (op == FOLD_OR) value |= old;
    else if (op == FOLD_XOR) value ^= old;
    else if (op == FOLD_PRODUCT) value = reinterpret<i64>(reinterpret<f64>(old) * reinterpret<f64>(value));
    else value = reinterpret<i64>(reinterpret<f64>(old) + reinterpret<f64>(value));
  }
  store<u64>(state, load<u64>(state) + rows);
  store<i64>(state, value, RESULT);
}

/** Returns the first row that has no logarithm, or -1. */
export function foldUpdate(op: i32, values: usize, states: usize, offset: usize, count: u32): i32 {
  for (let i: u32 = 0; i < count; i++) {
    let value = load<i64>(values + (i << 3));
    if (op == FOLD_LOGARITHMS) {
      if (reinterpret<f64>(value) <= 0) return i;
      value = reinterpret<i64>(Math.log(reinterpret<f64>(value)));
    }
    fold(op, stateAt(states, offset, i), value, 1);
  }
  return -1;
}

/** Adds `rows` rows, whose values add up to `total`, to a FOLD_SUM. */
export function foldAdd(state: usize, total: u32, rows: u32): void {
  fold(FOLD_SUM, state, total, rows);
}

export function foldMerge(op: i32, targets: usize, sources: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const source = stateAt(sources, offset, i);
    if (load<u64>(source)) fold(op, stateAt(targets, offset, i), load<i64>(source, RESULT), load<u64>(source));
  }
}

export function foldFinish(op: i32, states: usize, offset: usize, out: usize, validity: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const state = stateAt(states, offset, i);
    if (!load<u64>(state)) clearBit(validity, i);
    else if (op != FOLD_LOGARITHMS) store<i64>(out + (i << 3), load<i64>(state, RESULT));
    else store<f64>(out + (i << 3), Math.exp(load<f64>(state, RESULT) / f64(load<i64>(state))));
  }
}
