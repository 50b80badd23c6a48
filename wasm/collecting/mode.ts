// Counts the distinct elements of a bag in an open table, whose slots are the address of the first and a count.
import { compareBytes, copyBytes } from '../memory/bytes';
import { poolTake, resetPool } from '../memory/pool';
import { skipElement } from '../nested/element';
import { digestBytes } from '../statistics/sketch';
import { stateAt } from '../statistics/state';
import { bagContents, bagSize } from './bag';

const TALLY = 4;
const FIRST_SLOTS: u32 = 16;

function createTable(slots: u32, work: usize): usize {
  const table = poolTake(work, slots << 3);
  for (let at: u32 = 0; at < slots << 3; at += 16) v128.store(table + at, i32x4.splat(0));
  return table;
}

/** The slot of the element, or the empty one where it belongs. */
function findSlot(table: usize, slots: u32, element: usize, length: u32): usize {
  let index = u32(digestBytes(element, length));
  let slot: usize;
  do slot = table + ((index++ & (slots - 1)) << 3);
  while (load<usize>(slot) && compareBytes(load<usize>(slot), element, length) != 0);
  return slot;
}

function doubled(table: usize, slots: u32, work: usize): usize {
  const larger = createTable(slots << 1, work);
  for (let slot = table; slot < table + (slots << 3); slot += 8) {
    const element = load<usize>(slot);
    if (!element) continue;
    store<u64>(findSlot(larger, slots << 1, element, u32(skipElement(element) - element)), load<u64>(slot));
  }
  return larger;
}

/** Where the table that `tally` last made ends. */
let tableEnd: usize = 0;

function tally(bag: usize, work: usize): usize {
  resetPool(work);
  let at = bagContents(bag, work);
  const end = at + bagSize(bag);
  let slots = FIRST_SLOTS;
  let table = createTable(slots, work);
  let distinct: u32 = 0;
  while (at < end) {
    const next = skipElement(at);
    const slot = findSlot(table, slots, at, u32(next - at));
    const count = load<u32>(slot, TALLY) + 1;
    store<u32>(slot, count, TALLY);
    if (count == 1) store<usize>(slot, at);
    if (count == 1 && ++distinct > slots >> 1) {
      table = doubled(table, slots, work);
      slots <<= 1;
    }
    at = next;
  }
  tableEnd = table + (slots << 3);
  return table;
}

/** The commonest element, and of several the one that came first. */
function commonest(bag: usize, work: usize): usize {
  let best: usize = 0;
  let bestCount: u32 = 0;
  for (let slot = tally(bag, work); slot < tableEnd; slot += 8) {
    const count = load<u32>(slot, TALLY);
    if (count > bestCount || (count == bestCount && load<usize>(slot) < best)) {
      best = load<usize>(slot);
      bestCount = count;
    }
  }
  return best;
}

function entropy(bag: usize, work: usize): f64 {
  const table = tally(bag, work);
  let total: f64 = 0;
  let bits: f64 = 0;
  for (let slot = table; slot < tableEnd; slot += 8) total += f64(load<u32>(slot, TALLY));
  for (let slot = table; slot < tableEnd; slot += 8) {
    const count = f64(load<u32>(slot, TALLY));
    if (count) bits += (count / total) * (Math.log(total / count) / Math.LN2);
  }
  return bits;
}

/** The entropy of each bag's elements, in bits. */
export function bagEntropies(work: usize, states: usize, offset: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const bag = stateAt(states, offset, i);
    store<f64>(out + (i << 3), bagSize(bag) ? entropy(bag, work) : 0);
  }
}

/** The address of a copy, in `pool`, of each bag's commonest element; 0 for an empty bag. */
export function bagModes(work: usize, pool: usize, states: usize, offset: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const bag = stateAt(states, offset, i);
    let copy: usize = 0;
    if (bagSize(bag)) {
      const best = commonest(bag, work);
      copy = poolTake(pool, skipElement(best) - best);
      copyBytes(copy, best, skipElement(best) - best);
    }
    store<usize>(out + (i << 2), copy);
  }
}
