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

/** The commonest element, and of several the one that came first. */
function commonest(at: usize, end: usize, work: usize): usize {
  let slots = FIRST_SLOTS;
  let table = createTable(slots, work);
  let distinct: u32 = 0;
  let best: usize = 0;
  let bestTally: u32 = 0;
  while (at < end) {
    const next = skipElement(at);
    const slot = findSlot(table, slots, at, u32(next - at));
    const tally = load<u32>(slot, TALLY) + 1;
    store<u32>(slot, tally, TALLY);
    if (tally == 1) store<usize>(slot, at);
    if (tally > bestTally || (tally == bestTally && load<usize>(slot) < best)) {
      best = load<usize>(slot);
      bestTally = tally;
    }
    if (tally == 1 && ++distinct > slots >> 1) {
      table = doubled(table, slots, work);
      slots <<= 1;
    }
    at = next;
  }
  return best;
}

/** The address of a copy, in `pool`, of each bag's commonest element; 0 for an empty bag. */
export function bagModes(work: usize, pool: usize, states: usize, offset: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const bag = stateAt(states, offset, i);
    let copy: usize = 0;
    if (bagSize(bag)) {
      resetPool(work);
      const elements = bagContents(bag, work);
      const best = commonest(elements, elements + bagSize(bag), work);
      copy = poolTake(pool, skipElement(best) - best);
      copyBytes(copy, best, skipElement(best) - best);
    }
    store<usize>(out + (i << 2), copy);
  }
}
