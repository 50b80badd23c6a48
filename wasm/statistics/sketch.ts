// HyperLogLog. A register is a byte: the most leading zeros, plus one, of a digest that chose it. A sketch adds entries
// to a log, which touches one cache line a group where registers would touch 64. A full log drops its repeats, or with
// too many distinct entries is emptied into registers. So small groups stay small, and their counts are exact.
//   state: 0 address of the log   4 its entries   8 its room   12 address of the registers, or 0
//   entry: the digest's low bits, which begin with its register, under its count of zeros
// `work` is SKETCH_WORK_BYTES for one thread: a set for a log's entries, then room for them or for registers.
import { LANE_I64 } from '../../ts/kernels/layout/lanes';
import { SKETCH_REGISTERS } from '../../ts/kernels/layout/statistics';
import { copyBytes } from '../memory/bytes';
import { poolTake } from '../memory/pool';
import { viewAt, viewBytes, viewLength } from '../vector/view';
import { stateAt, sumLanes } from './state';

const REGISTERS: u32 = SKETCH_REGISTERS;
const RANK_SHIFT = 26;
const ENTRIES = 4;
const ROOM = 8;
const DENSE = 12;
const MOST_ROOM: u32 = REGISTERS >> 2;
const MOST_EXACT: u32 = MOST_ROOM >> 1;

/** SplitMix64's step, in which every bit of the input reaches every bit of the output. */
// @inline
export function scramble(value: u64): u64 {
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
  if (lane == LANE_I64) {
    for (let at: usize = 0; at < count << 3; at += 8) store<u64>(out + at, scramble(load<u64>(values + at)) >> 1);
    return;
  }
  for (let i: u32 = 0; i < count; i++) {
    store<u64>(out + (i << 3), digestBytes(viewBytes(viewAt(values, i)), viewLength(viewAt(values, i))) >> 1);
  }
}

// @inline
function entryAt(digests: usize, i: u32): u32 {
  const digest = load<u64>(digests + (i << 3));
  // The cleared top bit supplies the "plus one".
  return (u32(clz(digest | REGISTERS)) << RANK_SHIFT) | (u32(digest) & ((1 << RANK_SHIFT) - 1));
}

function clear(bytes: usize, length: u32): usize {
  for (let at: u32 = 0; at < length; at += 16) v128.store(bytes + at, i32x4.splat(0));
  return bytes;
}

// @inline
function raiseRegister(registers: usize, entry: u32): void {
  const register = registers + (entry & (REGISTERS - 1));
  store<u8>(register, max<u32>(entry >> RANK_SHIFT, load<u8>(register)));
}

function raiseRegisters(registers: usize, state: usize): void {
  for (let at = load<usize>(state), end = at + (load<u32>(state, ENTRIES) << 2); at < end; at += 4) {
    raiseRegister(registers, load<u32>(at));
  }
}

/** Writes each of the log's entries once to `out`, which may be the log. Returns how many. */
function listDistinct(state: usize, out: usize, work: usize): u32 {
  const slots = load<u32>(state, ROOM) << 2;
  clear(work, slots << 2);
  let distinct: u32 = 0;
  for (let at = load<usize>(state), end = at + (load<u32>(state, ENTRIES) << 2); at < end; at += 4) {
    const entry = load<u32>(at);
    let index = entry;
    let slot: usize;
    do slot = work + ((index++ & (slots - 1)) << 2);
    while (min(load<u32>(slot), load<u32>(slot) ^ entry));
    store<u32>(out + (distinct << 2), entry);
    distinct += u32(!load<u32>(slot));
    store<u32>(slot, entry);
  }
  return distinct;
}

function registersOf(state: usize, pool: usize): usize {
  if (!load<usize>(state, DENSE)) store<usize>(state, clear(poolTake(pool, REGISTERS), REGISTERS), DENSE);
  return load<usize>(state, DENSE);
}

function makeRoom(state: usize, pool: usize, work: usize): void {
  const room = load<u32>(state, ROOM);
  if (!load<usize>(state, DENSE)) store<u32>(state, listDistinct(state, load<usize>(state), work), ENTRIES);
  const entries = load<u32>(state, ENTRIES);
  if (room < MOST_ROOM && entries >= room >> 2) {
    const larger = max<u32>(room << 2, 4);
    // Logs fill at about one pace, and at strides of a power of two their ends would contend for a few sets of the cache.
    const log = poolTake(pool, (larger << 2) + min<u32>(room, 64));
    copyBytes(log, load<usize>(state), entries << 2);
    store<usize>(state, log);
    store<u32>(state, larger, ROOM);
  } else if (entries > MOST_EXACT) {
    raiseRegisters(registersOf(state, pool), state);
    store<u32>(state, 0, ENTRIES);
  }
}

// @inline
function addEntry(state: usize, entry: u32, pool: usize, work: usize): void {
  if (load<u32>(state, ENTRIES) == load<u32>(state, ROOM)) makeRoom(state, pool, work);
  const entries = load<u32>(state, ENTRIES);
  store<u32>(load<usize>(state) + (entries << 2), entry);
  store<u32>(state, entries + 1, ENTRIES);
}

export function sketchUpdate(digests: usize, pool: usize, work: usize, states: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) addEntry(stateAt(states, offset, i), entryAt(digests, i), pool, work);
}

/** One sketch's registers stay in the cache, and need no log. */
export function sketchUpdateOne(digests: usize, pool: usize, work: usize, state: usize, count: u32): void {
  const registers = load<usize>(state, DENSE);
  if (registers) for (let i: u32 = 0; i < count; i++) raiseRegister(registers, entryAt(digests, i));
  else for (let i: u32 = 0; i < count; i++) addEntry(state, entryAt(digests, i), pool, work);
}

function mergeRegisters(registers: usize, source: usize): void {
  for (let at: u32 = 0; at < REGISTERS; at += 16) {
    v128.store(registers + at, i8x16.max_u(v128.load(registers + at), v128.load(source + at)));
  }
}

export function sketchMerge(pool: usize, work: usize, targets: usize, sources: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const target = stateAt(targets, offset, i);
    const source = stateAt(sources, offset, i);
    if (load<usize>(source, DENSE)) mergeRegisters(registersOf(target, pool), load<usize>(source, DENSE));
    if (load<usize>(target, DENSE)) raiseRegisters(load<usize>(target, DENSE), source);
    else {
      for (let at = load<usize>(source), end = at + (load<u32>(source, ENTRIES) << 2); at < end; at += 4) {
        addEntry(target, load<u32>(at), pool, work);
      }
    }
  }
}

/** Ertl's estimator, whose series for the empty registers leaves no bias between small counts and large. */
function estimate(registers: usize): f64 {
  const size = f64(REGISTERS);
  let sums = f64x2.splat(0);
  let empty: u32 = 0;
  for (let at = registers; at < registers + REGISTERS; at += 4) {
    const ranks = i32x4.extend_low_i16x8_u(v128.load8x8_u(at));
    const powers = i32x4.shl(i32x4.sub(i32x4.splat(127), ranks), 23);
    const upper = v128.shuffle<u32>(powers, powers, 2, 3, 2, 3);
    sums = f64x2.add(sums, f64x2.add(f64x2.promote_low_f32x4(powers), f64x2.promote_low_f32x4(upper)));
    empty += popcnt(i32x4.bitmask(i32x4.eq(ranks, i32x4.splat(0))));
  }
  let harmonic = sumLanes(sums);
  for (let power = empty / size, weight = size; power > 1e-20; weight *= 2) {
    power *= power;
    harmonic += power * weight;
  }
  return (size * size) / (2 * Math.LN2 * harmonic);
}

function countOf(state: usize, work: usize): i64 {
  const spare = work + (MOST_ROOM << 4);
  const registers = load<usize>(state, DENSE);
  if (registers) copyBytes(spare, registers, REGISTERS);
  else {
    const distinct = listDistinct(state, spare, work);
    if (distinct <= MOST_EXACT) return distinct;
    clear(spare, REGISTERS);
  }
  raiseRegisters(spare, state);
  return i64(nearest(estimate(spare)));
}

export function sketchFinish(work: usize, states: usize, offset: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) store<i64>(out + (i << 3), countOf(stateAt(states, offset, i), work));
}
