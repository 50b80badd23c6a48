// A group table that has outgrown the cache no longer looks for a key among all its rows. ts/kernels/layout/groups.ts
// describes the partitions that it fills instead.
import {
  GROUPS_ARENA,
  GROUPS_CAPACITY,
  GROUPS_COUNT,
  GROUPS_KEY_BYTES,
  GROUPS_NEXT_ROW,
  GROUPS_PAGE_END,
  GROUPS_PARTITIONS,
  GROUPS_ROW_BYTES,
  GROUPS_ROWS,
  GROUPS_SLOT_BITS,
  GROUPS_SLOTS,
  GROUPS_WORD_BYTES,
  PARTITION_BITS,
  PARTITION_BYTES,
  PARTITION_CAPACITY,
  PARTITION_COUNT,
  PARTITION_ENTRIES,
  PARTITION_NEXT_ROW,
  PARTITION_PAGE_END,
  RECENT_SLOTS,
} from '../../ts/kernels/layout/groups';
import { allocate, allocateZeroed, reallocate, release } from '../memory/allocator';
import { viewBytes } from '../vector/view';
import { findSlot, hashKey, sameKey, writeKey } from './group-keys';
import { touch } from './hash';

const LARGEST_PAGE: u32 = 1 << 16;

// @inline
function partitionOf(partitions: usize, tag: u32): usize {
  return partitions + (tag >> (32 - PARTITION_BITS)) * PARTITION_BYTES;
}

function growEntries(table: usize, partition: usize): void {
  const count = load<u32>(partition, PARTITION_COUNT);
  const capacity = count + max<u32>(count, 32);
  const old = load<usize>(partition, PARTITION_ENTRIES);
  const entries = reallocate(load<usize>(table, GROUPS_ARENA), old, count << 3, u64(capacity) << 3);
  store<usize>(partition, entries, PARTITION_ENTRIES);
  store<u32>(partition, capacity, PARTITION_CAPACITY);
}

// @inline
function addEntry(table: usize, partition: usize, tag: u32, row: usize): void {
  const count = load<u32>(partition, PARTITION_COUNT);
  if (count == load<u32>(partition, PARTITION_CAPACITY)) growEntries(table, partition);
  const entry = (u64(rotl<u32>(tag, PARTITION_BITS)) << 32) | u64(row);
  store<u64>(load<usize>(partition, PARTITION_ENTRIES) + (count << 3), entry);
  store<u32>(partition, count + 1, PARTITION_COUNT);
}

function addPage(table: usize, partition: usize): usize {
  const rowBytes = load<u32>(table, GROUPS_ROW_BYTES);
  const bytes = rowBytes * max<u32>(4, min(load<u32>(partition, PARTITION_COUNT) >> 2, LARGEST_PAGE / rowBytes));
  const page = allocate(load<usize>(table, GROUPS_ARENA), bytes);
  store<usize>(partition, page + bytes, PARTITION_PAGE_END);
  return page;
}

/** Moves the groups that the hashed slots lead to into the partitions, and leaves the table with no slots. */
export function groupsPartition(table: usize): void {
  if (!load<usize>(table, GROUPS_PARTITIONS)) {
    const bytes = (PARTITION_BYTES << PARTITION_BITS) + (RECENT_SLOTS << 3);
    store<usize>(table, allocateZeroed(load<usize>(table, GROUPS_ARENA), bytes), GROUPS_PARTITIONS);
  }
  const partitions = load<usize>(table, GROUPS_PARTITIONS);
  const slots = load<usize>(table, GROUPS_SLOTS);
  for (let slot = slots, end = slots ? slots + (8 << load<u32>(table, GROUPS_SLOT_BITS)) : 0; slot < end; slot += 8) {
    const tag = load<u32>(slot, 4);
    if (load<usize>(slot)) addEntry(table, partitionOf(partitions, tag), tag, load<usize>(slot));
  }
  release(slots);
  release(load<usize>(table, GROUPS_ROWS));
  store<u32>(table, 0, GROUPS_SLOTS);
  store<u32>(table, 0, GROUPS_SLOT_BITS);
  store<u32>(table, 0, GROUPS_ROWS);
  store<u32>(table, 0, GROUPS_CAPACITY);
  store<u32>(table, 0, GROUPS_COUNT);
  // The rest of the page has no room in a list any more.
  store<u32>(table, load<u32>(table, GROUPS_PAGE_END), GROUPS_NEXT_ROW);
}

// @inline
function scatter(
  table: usize,
  keys: usize,
  wordBytes: usize,
  keyBytes: usize,
  tags: usize,
  out: usize,
  count: u32,
): u32 {
  const partitions = load<usize>(table, GROUPS_PARTITIONS);
  const recent = partitions + (PARTITION_BYTES << PARTITION_BITS);
  const rowBytes = load<usize>(table, GROUPS_ROW_BYTES);
  let added: u32 = 0;
  for (let at: usize = 0; at < count << 2; at += 4, keys += keyBytes) {
    const tag = hashKey(keys, wordBytes, keyBytes);
    store<u32>(tags + at, tag);
    const slot = recent + ((tag & (RECENT_SLOTS - 1)) << 3);
    let row = load<usize>(slot);
    if (load<u32>(slot, 4) != tag || !row || !sameKey(row, keys, wordBytes, keyBytes)) {
      const partition = partitionOf(partitions, tag);
      row = load<usize>(partition, PARTITION_NEXT_ROW);
      if (row == load<usize>(partition, PARTITION_PAGE_END)) row = addPage(table, partition);
      store<usize>(partition, row + rowBytes, PARTITION_NEXT_ROW);
      for (let state = keyBytes; state < rowBytes; state += 8) store<u64>(row + state, 0);
      writeKey(table, row, keys, wordBytes, keyBytes);
      addEntry(table, partition, tag, row);
      store<u64>(slot, (u64(tag) << 32) | u64(row));
      added++;
    }
    store<usize>(out + at, row);
  }
  return added;
}

/**
 * Writes the hash of each key, and the address of a row for it: a new one unless the key was seen lately. Returns how
 * many are new.
 */
export function groupsScatter(table: usize, keys: usize, tags: usize, out: usize, count: u32): u32 {
  const keyBytes = load<usize>(table, GROUPS_KEY_BYTES);
  if (keyBytes == 8) return scatter(table, keys, 8, 8, tags, out, count);
  return scatter(table, keys, load<usize>(table, GROUPS_WORD_BYTES), keyBytes, tags, out, count);
}

/** Fetches what comparing the entries will read. The loads are independent, so their cache misses overlap. */
function touchEntries(slots: usize, bits: u32, entries: usize, end: usize, wordBytes: usize, keyBytes: usize): void {
  let sum: u32 = 0;
  for (let at = entries; at < end; at += 8) {
    sum += load<u32>(load<usize>(at)) + load<u32>(slots + ((load<u32>(at, 4) >> (32 - bits)) << 3));
  }
  for (let view = wordBytes; view < keyBytes; view += 16) {
    for (let at = entries; at < end; at += 8) {
      const slot = slots + ((load<u32>(at, 4) >> (32 - bits)) << 3);
      const isLikely = load<u32>(slot, 4) == load<u32>(at, 4);
      const own = load<usize>(at) + view;
      const other = select<usize>(load<usize>(slot) + view, own, u32(isLikely) & u32(load<usize>(slot) != 0));
      sum += load<u32>(select<usize>(viewBytes(own), own, isLikely));
      sum += load<u32>(select<usize>(viewBytes(other), own, isLikely));
    }
  }
  touch(sum);
}

// @inline
function absorb(
  slots: usize,
  bits: u32,
  wordBytes: usize,
  keyBytes: usize,
  entries: usize,
  targets: usize,
  sources: usize,
  left: usize,
  count: u32,
): u32 {
  let found: usize = 0;
  for (let at: usize = 0; at < count << 2; at += 4, entries += 8) {
    const entry = load<u64>(entries);
    const row = usize(entry);
    const slot = findSlot(slots, bits, u32(entry >> 32), row, wordBytes, keyBytes);
    const target = load<usize>(slot);
    store<u64>(slot, select<u64>(load<u64>(slot), entry, target != 0));
    store<usize>(targets + found, target);
    store<usize>(sources + found, row);
    store<usize>(left + at - found, row);
    found += usize(target != 0) << 2;
  }
  return u32(found >> 2);
}

/**
 * Puts entries of one partition into 2^`bits` slots. A row whose key is there already goes to `sources`, and the row
 * that has it to `targets`; it returns how many do. The others go to `left`, which may lie at or before the entries.
 */
export function groupsAbsorb(
  table: usize,
  slots: usize,
  bits: u32,
  entries: usize,
  targets: usize,
  sources: usize,
  left: usize,
  count: u32,
): u32 {
  const wordBytes = load<usize>(table, GROUPS_WORD_BYTES);
  const keyBytes = load<usize>(table, GROUPS_KEY_BYTES);
  touchEntries(slots, bits, entries, entries + (count << 3), wordBytes, keyBytes);
  if (keyBytes == 8) return absorb(slots, bits, 8, 8, entries, targets, sources, left, count);
  return absorb(slots, bits, wordBytes, keyBytes, entries, targets, sources, left, count);
}
