// Counts the distinct values of a bag in an open table.   slot: 0 address of the first   4 how many   8 digest
import { LANE_F64, LANE_I32, LANE_VIEW } from '../../ts/kernels/layout/lanes';
import { canonicalFloats } from '../filter/order';
import { compareBytes, copyBytes } from '../memory/bytes';
import { poolTake, resetPool } from '../memory/pool';
import { FIXED_ELEMENT_BYTES, skipElement, writeElement } from '../nested/element';
import { digestBytes, scramble } from '../statistics/sketch';
import { stateAt } from '../statistics/state';
import { bagContents, bagSize } from './bag';

const TALLY = 4;
const DIGEST = 8;
const FIRST_SLOTS: u32 = 16;
/** A small table that many more values will pass is kept sparse, since each collision is a mispredicted branch. */
const SPARSE_SLOTS: u32 = 4096;

function createTable(slots: u32, work: usize): usize {
  const table = poolTake(work, slots << 4);
  for (let at: u32 = 0; at < slots << 4; at += 16) v128.store(table + at, i32x4.splat(0));
  return table;
}

/** The slot of the value, or the empty one where it belongs. The first `length` bytes must agree, besides the digest. */
// @inline
function findSlot(table: usize, slots: u32, digest: u64, value: usize, length: u32): usize {
  let index = u32(digest);
  let slot: usize;
  do slot = table + ((index++ & (slots - 1)) << 4);
  while (
    load<usize>(slot) &&
    (load<u64>(slot, DIGEST) != digest || (length && compareBytes(load<usize>(slot), value, length)))
  );
  return slot;
}

function doubled(table: usize, slots: u32, work: usize): usize {
  const larger = createTable(slots << 1, work);
  for (let slot = table; slot < table + (slots << 4); slot += 16) {
    if (!load<usize>(slot)) continue;
    let index = load<u32>(slot, DIGEST);
    while (load<usize>(larger + ((index &= (slots << 1) - 1) << 4))) index++;
    v128.store(larger + (index << 4), v128.load(slot));
  }
  return larger;
}

/** Where the table that `tally` last made ends. */
let tableEnd: usize = 0;

/** The values are numbers of `width` bytes, which have a digest each to themselves; or elements, if it is 0. */
// @inline
function tallyAs(width: u32, at: usize, end: usize, work: usize): usize {
  let slots = FIRST_SLOTS;
  let table = createTable(slots, work);
  let distinct: u32 = 0;
  while (at < end) {
    const length = width ? width : u32(skipElement(at) - at);
    const digest = width ? scramble(width == 4 ? load<u32>(at) : load<u64>(at)) : digestBytes(at, length);
    const slot = findSlot(table, slots, digest, at, width ? 0 : length);
    store<u32>(slot, load<u32>(slot, TALLY) + 1, TALLY);
    if (!load<usize>(slot)) {
      store<usize>(slot, at);
      store<u64>(slot, digest, DIGEST);
      if (++distinct > slots >> (slots < SPARSE_SLOTS && end - at > slots << 6 ? 5 : 1)) {
        table = doubled(table, slots, work);
        slots <<= 1;
      }
    }
    at += length;
  }
  tableEnd = table + (slots << 4);
  return table;
}

function tally(lane: i32, bag: usize, work: usize): usize {
  resetPool(work);
  const at = bagContents(bag, work);
  const end = at + bagSize(bag);
  if (lane == LANE_VIEW) return tallyAs(0, at, end, work);
  if (lane == LANE_F64) canonicalFloats(at, at, u32(end - at) >> 3);
  return tallyAs(lane == LANE_I32 ? 4 : 8, at, end, work);
}

/** The commonest value, and of several the one that came first. */
function commonest(lane: i32, bag: usize, work: usize): usize {
  let best: usize = 0;
  let bestCount: u32 = 0;
  for (let slot = tally(lane, bag, work); slot < tableEnd; slot += 16) {
    const count = load<u32>(slot, TALLY);
    if (count > bestCount || (count == bestCount && load<usize>(slot) < best)) {
      best = load<usize>(slot);
      bestCount = count;
    }
  }
  return best;
}

function entropy(lane: i32, bag: usize, work: usize): f64 {
  const table = tally(lane, bag, work);
  let total: f64 = 0;
  let bits: f64 = 0;
  for (let slot = table; slot < tableEnd; slot += 16) total += f64(load<u32>(slot, TALLY));
  for (let slot = table; slot < tableEnd; slot += 16) {
    const count = f64(load<u32>(slot, TALLY));
    if (count) bits += (count / total) * (Math.log(total / count) / Math.LN2);
  }
  return bits;
}

/** The entropy of each bag's values, in bits. */
export function bagEntropies(lane: i32, work: usize, states: usize, offset: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const bag = stateAt(states, offset, i);
    store<f64>(out + (i << 3), bagSize(bag) ? entropy(lane, bag, work) : 0);
  }
}

/** The address of a copy, in `pool`, of each bag's commonest value as an element; 0 for an empty bag. */
export function bagModes(
  lane: i32,
  work: usize,
  pool: usize,
  states: usize,
  offset: usize,
  out: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const bag = stateAt(states, offset, i);
    let copy: usize = 0;
    if (bagSize(bag)) {
      const best = commonest(lane, bag, work);
      const length = lane == LANE_VIEW ? u32(skipElement(best) - best) : FIXED_ELEMENT_BYTES;
      copy = poolTake(pool, length);
      if (lane == LANE_VIEW) copyBytes(copy, best, length);
      else writeElement(copy, lane, best, 0);
    }
    store<usize>(out + (i << 2), copy);
  }
}
