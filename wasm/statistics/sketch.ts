// HyperLogLog. A state is one byte per register: the most leading zeros, plus one, of a digest that chose it.
import { LANE_I64 } from '../../ts/kernels/layout/lanes';
import { SKETCH_BYTES } from '../../ts/kernels/layout/statistics';
import { viewAt, viewBytes, viewLength } from '../vector/view';
import { stateAt } from './state';

/** SplitMix64's step, in which every bit of the input reaches every bit of the output. */
// @inline
function scramble(value: u64): u64 {
  value += 0x9e3779b97f4a7c15;
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

/** 64 well-mixed bits that depend on the bytes alone. */
export function digestBytes(bytes: usize, length: u32): u64 {
  let digest = u64(length) << 56;
  for (; length >= 8; length -= 8, bytes += 8) digest = scramble(digest ^ load<u64>(bytes));
  return scramble(digest ^ (load<u64>(bytes) & ((u64(1) << (u64(length) << 3)) - 1)));
}

/** Digests of i64 values or of views, less their top bit, so that they are not negative. */
export function digestValues(lane: i32, values: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(values, i);
    const digest =
      lane == LANE_I64 ? scramble(load<u64>(values + (i << 3))) : digestBytes(viewBytes(view), viewLength(view));
    store<u64>(out + (i << 3), digest >> 1);
  }
}

export function sketchUpdate(digests: usize, states: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const digest = load<u64>(digests + (i << 3));
    const register = stateAt(states, offset, i) + (usize(digest) & (SKETCH_BYTES - 1));
    // The cleared top bit supplies the "plus one".
    const rank = u8(clz(digest | SKETCH_BYTES));
    if (rank > load<u8>(register)) store<u8>(register, rank);
  }
}

export function sketchMerge(targets: usize, sources: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const target = stateAt(targets, offset, i);
    const source = stateAt(sources, offset, i);
    for (let at = 0; at < SKETCH_BYTES; at += 16) {
      v128.store(target + at, i8x16.max_u(v128.load(target + at), v128.load(source + at)));
    }
  }
}

export function sketchFinish(states: usize, offset: usize, out: usize, count: u32): void {
  const registers = f64(SKETCH_BYTES);
  for (let i: u32 = 0; i < count; i++) {
    const state = stateAt(states, offset, i);
    let harmonic: f64 = 0;
    let empty = 0;
    for (let at = 0; at < SKETCH_BYTES; at++) {
      const rank = load<u8>(state + at);
      harmonic += reinterpret<f64>((1023 - i64(rank)) << 52);
      empty += i32(rank == 0);
    }
    let estimate = ((0.7213 / (1 + 1.079 / registers)) * registers * registers) / harmonic;
    // While registers are still empty, their number is the better guide.
    if (empty && estimate <= 2.5 * registers) estimate = registers * Math.log(registers / empty);
    store<i64>(out + (i << 3), i64(nearest(estimate)));
  }
}
