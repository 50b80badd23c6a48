// Finds, without sorting, the rows that may be among the first `limit` of their partition, by the first 32 bits of
// their keys. A partition's own key is short enough to index a table, which has for each a bound and then `limit`
// slots, all u32 and at first all ones. No row whose bits are above the bound is among the first.
import { touch } from '../hash/hash';
import { allocate, release } from '../memory/allocator';
import { setBit, wordAt } from '../vector/bits';
import { loadPieces, rowMask } from './fields';

const BLOCK: u32 = 512;

/** Puts a row in the place of the partition's last. */
// @inline
function admit(bound: usize, limit: u32, key: u32): void {
  let last = bound + 4;
  let greatest = load<u32>(last);
  let next = key;
  for (let slot = last + 4; slot <= bound + (limit << 2); slot += 4) {
    const held = load<u32>(slot);
    next = max(next, min(held, greatest));
    last = select(slot, last, held > greatest);
    greatest = max(greatest, held);
  }
  store<u32>(last, key);
  store<u32>(bound, next);
}

/** Clears the bits of some rows, and writes an entry to both lists for each that was set. Returns how many. */
function takeRows(bits: usize, first: u32, end: u32, entries: usize, copies: usize): u32 {
  let at: usize = 0;
  for (; first < end; first += 64) {
    for (let word = wordAt(bits, first, end); word; word &= word - 1, at += 8) {
      store<u64>(entries + at, first + ctz(word));
      store<u64>(copies + at, first + ctz(word));
    }
    store<u64>(bits + (first >> 3), 0);
  }
  return u32(at >> 3);
}

/**
 * Of `count` rows from `first`, a multiple of 64, clears the bits of those that are past their bounds. With `tightens`
 * the others lower the bounds. `partition` and `order` are fields, and the former have `partitionBits` in all.
 */
export function sortFindLeaders(
  arena: usize,
  partition: usize,
  partitionBits: u32,
  order: usize,
  rowBits: u32,
  table: usize,
  limit: u32,
  tightens: bool,
  bits: usize,
  first: u32,
  count: u32,
): void {
  const bounds = allocate(arena, BLOCK << 4);
  const entries = bounds + (BLOCK << 3);
  for (const end = first + count; first < end; first += BLOCK) {
    const size = takeRows(bits, first, min(first + BLOCK, end), entries, bounds);
    loadPieces(u64(partition) << 32, rowBits, bounds, size);
    loadPieces(u64(order) << 32, rowBits, entries, size);
    let seen: u32 = 0;
    for (let at = bounds; at < bounds + (size << 3); at += 8) {
      const bound = table + ((usize(u64(load<u32>(at, 4)) >> u64(32 - partitionBits)) * (limit + 1)) << 2);
      store<usize>(at, bound);
      seen |= load<u32>(bound);
    }
    touch(seen);
    for (let at: usize = 0; at < size << 3; at += 8) {
      const bound = load<usize>(bounds + at);
      const key = load<u32>(entries + at, 4);
      if (key > load<u32>(bound)) continue;
      setBit(bits, load<u32>(entries + at) & rowMask(rowBits));
      if (tightens && key < load<u32>(bound)) admit(bound, limit, key);
    }
  }
  release(bounds);
}

/** Lowers a table's bounds by the rows that another has. */
export function sortUniteLeaders(table: usize, other: usize, limit: u32, partitions: u32): void {
  for (const stride = (limit + 1) << 2; partitions; partitions--, table += stride, other += stride) {
    for (let slot = other + 4; slot < other + stride; slot += 4) {
      if (load<u32>(slot) < load<u32>(table)) admit(table, limit, load<u32>(slot));
    }
  }
}
