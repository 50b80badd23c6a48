// HyperLogLog. A register is a byte: the most leading zeros, plus one, of a digest that chose it. So that small groups
// stay small, a sketch starts as a set of u32 entries, and takes to registers when those need no more room.
//   state: 0 address of the set or the registers, or 0   4 entries in the set, or DENSE
//   entry: the digest's low bits, which begin with its register, under its count of zeros
import { LANE_I64 } from '../../ts/kernels/layout/lanes';
import { poolTake } from '../memory/pool';
import { viewAt, viewBytes, viewLength } from '../vector/view';
import { stateAt } from './state';

const REGISTERS: u32 = 4096;
const RANK_SHIFT = 26;
const ENTRIES = 4;
const DENSE = u32.MAX_VALUE;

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

/** A set is at most half full. */
// @inline
function slotsFor(entries: u32): u32 {
  return entries ? u32(1) << (33 - clz((entries - 1) | 1)) : 0;
}

// @inline
function raiseRegister(registers: usize, entry: u32): void {
  const register = registers + (entry & (REGISTERS - 1));
  if (entry >> RANK_SHIFT > load<u8>(register)) store<u8>(register, entry >> RANK_SHIFT);
}

/** The slot that has the entry, or the empty one where it belongs. */
function findEntry(set: usize, slots: u32, entry: u32): usize {
  let index = entry;
  let slot: usize;
  do slot = set + ((index++ & (slots - 1)) << 2);
  while (load<u32>(slot) && load<u32>(slot) != entry);
  return slot;
}

/** Moves a state's set to one of `slots`, or to registers if that would be larger. */
function enlarge(state: usize, slots: u32, pool: usize): void {
  const set = load<usize>(state);
  const end = set + (slotsFor(load<u32>(state, ENTRIES)) << 2);
  const bytes = min(slots << 2, REGISTERS);
  const larger = poolTake(pool, bytes);
  for (let at: u32 = 0; at < bytes; at += 16) v128.store(larger + at, i32x4.splat(0));
  for (let slot = set; slot < end; slot += 4) {
    const entry = load<u32>(slot);
    if (bytes < slots << 2) raiseRegister(larger, entry);
    else store<u32>(findEntry(larger, slots, entry), entry);
  }
  store<usize>(state, larger);
  if (bytes < slots << 2) store<u32>(state, DENSE, ENTRIES);
}

function addEntry(state: usize, entry: u32, pool: usize): void {
  const entries = load<u32>(state, ENTRIES);
  if (entries != DENSE) {
    if (entries && load<u32>(findEntry(load<usize>(state), slotsFor(entries), entry))) return;
    if (slotsFor(entries + 1) > slotsFor(entries)) enlarge(state, slotsFor(entries + 1), pool);
  }
  if (load<u32>(state, ENTRIES) == DENSE) raiseRegister(load<usize>(state), entry);
  else {
    store<u32>(findEntry(load<usize>(state), slotsFor(entries + 1), entry), entry);
    store<u32>(state, entries + 1, ENTRIES);
  }
}

export function sketchUpdate(digests: usize, pool: usize, states: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const digest = load<u64>(digests + (i << 3));
    const state = stateAt(states, offset, i);
    // The cleared top bit supplies the "plus one".
    const entry = (u32(clz(digest | REGISTERS)) << RANK_SHIFT) | (u32(digest) & ((1 << RANK_SHIFT) - 1));
    if (load<u32>(state, ENTRIES) == DENSE) raiseRegister(load<usize>(state), entry);
    else addEntry(state, entry, pool);
  }
}

export function sketchMerge(pool: usize, targets: usize, sources: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const target = stateAt(targets, offset, i);
    const source = load<usize>(stateAt(sources, offset, i));
    const entries = load<u32>(stateAt(sources, offset, i), ENTRIES);
    if (entries != DENSE) {
      for (let slot = source; slot < source + (slotsFor(entries) << 2); slot += 4) {
        if (load<u32>(slot)) addEntry(target, load<u32>(slot), pool);
      }
      continue;
    }
    if (load<u32>(target, ENTRIES) != DENSE) enlarge(target, REGISTERS, pool);
    const registers = load<usize>(target);
    for (let at: u32 = 0; at < REGISTERS; at += 16) {
      v128.store(registers + at, i8x16.max_u(v128.load(registers + at), v128.load(source + at)));
    }
  }
}

/** Ertl's estimator, whose series for the empty registers leaves no bias between small counts and large. */
function estimate(registers: usize): f64 {
  const size = f64(REGISTERS);
  let harmonic: f64 = 0;
  let empty: f64 = 0;
  for (let at: u32 = 0; at < REGISTERS; at++) {
    const rank = load<u8>(registers + at);
    if (rank) harmonic += reinterpret<f64>((1023 - i64(rank)) << 52);
    else empty++;
  }
  harmonic += empty;
  for (let power = empty / size, weight = size; power > 1e-20; weight *= 2) {
    power *= power;
    harmonic += power * weight;
  }
  return (size * size) / (2 * Math.LN2 * harmonic);
}

export function sketchFinish(states: usize, offset: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const state = stateAt(states, offset, i);
    const entries = load<u32>(state, ENTRIES);
    store<i64>(out + (i << 3), entries == DENSE ? i64(nearest(estimate(load<usize>(state)))) : i64(entries));
  }
}
