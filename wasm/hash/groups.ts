import {
  GROUPS_ARENA,
  GROUPS_CAPACITY,
  GROUPS_COUNT,
  GROUPS_KEY_BYTES,
  GROUPS_NEXT_ROW,
  GROUPS_PAGE_END,
  GROUPS_ROW_BYTES,
  GROUPS_ROWS,
  GROUPS_SLOT_BITS,
  GROUPS_SLOTS,
  GROUPS_WORD_BYTES,
} from '../../ts/kernels/layout/groups';
import { CACHE_LINE } from '../../ts/kernels/layout/memory';
import { allocateZeroed, reallocate, release } from '../memory/allocator';
import { bitsFill, setBit } from '../vector/bits';
import { findSlot, hashKey, writeKey } from './group-keys';
import { CACHED_SLOT_BITS, touch } from './hash';

const LARGEST_PAGE: u32 = 1 << 18;

/** Starts a page of zeroed rows, and makes room for their addresses. */
function addPage(table: usize): usize {
  const arena = load<usize>(table, GROUPS_ARENA);
  const count = load<u32>(table, GROUPS_COUNT);
  const rowBytes = load<u32>(table, GROUPS_ROW_BYTES);
  const rows = max<u32>(16, min(count, LARGEST_PAGE / rowBytes));
  if (count + rows > load<u32>(table, GROUPS_CAPACITY)) {
    const capacity = (count + rows) << 1;
    const list = reallocate(arena, load<usize>(table, GROUPS_ROWS), count << 2, (u64(capacity) + 64) << 2);
    store<usize>(table, list, GROUPS_ROWS);
    store<u32>(table, capacity, GROUPS_CAPACITY);
  }
  const page = allocateZeroed(arena, u64(rows) * rowBytes + 2 * CACHE_LINE) + CACHE_LINE;
  store<usize>(table, page + rows * rowBytes, GROUPS_PAGE_END);
  return page;
}

// @inline
function addRow(table: usize): usize {
  let row = load<usize>(table, GROUPS_NEXT_ROW);
  if (row == load<usize>(table, GROUPS_PAGE_END)) row = addPage(table);
  store<usize>(table, row + load<u32>(table, GROUPS_ROW_BYTES), GROUPS_NEXT_ROW);
  const count = load<u32>(table, GROUPS_COUNT);
  store<usize>(load<usize>(table, GROUPS_ROWS) + (count << 2), row);
  store<u32>(table, count + 1, GROUPS_COUNT);
  return row;
}

/** Looks up keys until one has no row yet. Returns its position, in bytes. Having no call keeps this loop tight. */
function findKnownDirect(slots: usize, indexes: usize, out: usize, at: usize, end: usize): usize {
  for (; at + 16 <= end; at += 16) {
    const a = load<usize>(slots + (load<usize>(indexes + at) << 2));
    const b = load<usize>(slots + (load<usize>(indexes + at, 4) << 2));
    const c = load<usize>(slots + (load<usize>(indexes + at, 8) << 2));
    const d = load<usize>(slots + (load<usize>(indexes + at, 12) << 2));
    if (!a || !b || !c || !d) break;
    store<usize>(out + at, a);
    store<usize>(out + at, b, 4);
    store<usize>(out + at, c, 8);
    store<usize>(out + at, d, 12);
  }
  return at;
}

/** Writes the address of each u32 key's row, creating it if need be. */
export function groupsFindDirect(table: usize, indexes: usize, out: usize, count: u32): void {
  const slots = load<usize>(table, GROUPS_SLOTS);
  const end = usize(count) << 2;
  for (let at: usize = 0; at < end;) {
    at = findKnownDirect(slots, indexes, out, at, end);
    for (const stop = min(at + 256, end); at < stop; at += 4) {
      const index = load<u32>(indexes + at);
      let row = load<usize>(slots + (index << 2));
      if (!row) {
        row = addRow(table);
        store<u64>(row, index);
        store<usize>(slots + (index << 2), row);
      }
      store<usize>(out + at, row);
    }
  }
}

/** Keeps the slots at most half full with `more` new groups. */
function reserveSlots(table: usize, more: u32): void {
  const oldBits = load<u32>(table, GROUPS_SLOT_BITS);
  const needed: u32 = 33 - clz(load<u32>(table, GROUPS_COUNT) + more);
  if (needed <= oldBits) return;
  const bits = max(needed, oldBits < 20 ? oldBits + 2 : 0);
  const old = load<usize>(table, GROUPS_SLOTS);
  const slots = allocateZeroed(load<usize>(table, GROUPS_ARENA), u64(8) << u64(bits));
  const mask: u32 = (1 << bits) - 1;
  for (let from = old, end = old ? old + (8 << oldBits) : 0; from < end; from += 8) {
    const slot = load<u64>(from);
    if (!slot) continue;
    let index = u32(slot >> u64(64 - bits));
    while (load<u64>(slots + (index << 3))) index = (index + 1) & mask;
    store<u64>(slots + (index << 3), slot);
  }
  release(old);
  store<usize>(table, slots, GROUPS_SLOTS);
  store<u32>(table, bits, GROUPS_SLOT_BITS);
}

/** Loads the slot and the row that each hash leads to. The loads are independent, so their cache misses overlap. */
function touchSlots(slots: usize, bits: u32, tags: usize, end: usize): void {
  if (bits <= CACHED_SLOT_BITS) return;
  let sum: u32 = 0;
  for (let at = tags; at < end; at += 4) sum += load<u32>(slots + ((load<u32>(at) >> (32 - bits)) << 3));
  for (; tags < end; tags += 4) {
    const slot = slots + ((load<u32>(tags) >> (32 - bits)) << 3);
    sum += load<u32>(select<usize>(load<usize>(slot), slot, load<u32>(slot, 4) == load<u32>(tags)));
  }
  touch(sum);
}

// @inline
function findHashed(table: usize, keys: usize, wordBytes: usize, keyBytes: usize, out: usize, count: u32): void {
  const slots = load<usize>(table, GROUPS_SLOTS);
  const bits = load<u32>(table, GROUPS_SLOT_BITS);
  const end = out + (count << 2);
  for (let at = out, key = keys; at < end; at += 4, key += keyBytes) store<u32>(at, hashKey(key, wordBytes, keyBytes));
  touchSlots(slots, bits, out, end);
  for (; out < end; out += 4, keys += keyBytes) {
    const tag = load<u32>(out);
    const slot = findSlot(slots, bits, tag, keys, wordBytes, keyBytes);
    let row = load<usize>(slot);
    if (!row) {
      row = addRow(table);
      writeKey(table, row, keys, wordBytes, keyBytes);
      store<u64>(slot, (u64(tag) << 32) | u64(row));
    }
    store<usize>(out, row);
  }
}

/** Writes the address of each key's row, creating it if need be. The keys lie end to end. Returns the number of groups. */
export function groupsFindHashed(table: usize, keys: usize, out: usize, count: u32): u32 {
  reserveSlots(table, count);
  const keyBytes = load<usize>(table, GROUPS_KEY_BYTES);
  if (keyBytes == 8) findHashed(table, keys, 8, 8, out, count);
  else findHashed(table, keys, load<usize>(table, GROUPS_WORD_BYTES), keyBytes, out, count);
  return load<u32>(table, GROUPS_COUNT);
}

/** Sets the bit of each row whose flag at `offset` was clear, and sets the flag. */
export function groupsClaim(rows: usize, offset: usize, fresh: usize, count: u32): void {
  bitsFill(fresh, false, count);
  for (let i: u32 = 0; i < count; i++) {
    const flag = load<usize>(rows + (i << 2)) + offset;
    if (!load<u32>(flag)) setBit(fresh, i);
    store<u32>(flag, 1);
  }
}

/**
 * For rows of another table: fills in each target that is still 0 with this table's row of the same key, if any.
 * `tags` is room for as many u32.
 */
export function groupsLookUp(table: usize, rows: usize, targets: usize, tags: usize, count: u32): void {
  const slots = load<usize>(table, GROUPS_SLOTS);
  const bits = load<u32>(table, GROUPS_SLOT_BITS);
  const wordBytes = load<usize>(table, GROUPS_WORD_BYTES);
  const keyBytes = load<usize>(table, GROUPS_KEY_BYTES);
  const end = usize(count) << 2;
  if (!slots) return;
  if (bits) {
    for (let at: usize = 0; at < end; at += 4)
      store<u32>(tags + at, hashKey(load<usize>(rows + at), wordBytes, keyBytes));
    touchSlots(slots, bits, tags, tags + end);
  }
  for (let at: usize = 0; at < end; at += 4) {
    if (load<usize>(targets + at)) continue;
    const key = load<usize>(rows + at);
    const slot = bits
      ? findSlot(slots, bits, load<u32>(tags + at), key, wordBytes, keyBytes)
      : slots + (load<u32>(key) << 2);
    store<usize>(targets + at, load<usize>(slot));
  }
}

/**
 * Lists the rows that have a target in `sources`, closing up `targets` to match, and returns how many. The other rows
 * go to `left`, which may be `rows` or lie before it.
 */
export function groupsSeparate(rows: usize, targets: usize, sources: usize, left: usize, count: u32): u32 {
  let found: usize = 0;
  for (let at: usize = 0; at < count << 2; at += 4) {
    const row = load<usize>(rows + at);
    const target = load<usize>(targets + at);
    store<usize>(targets + found, target);
    store<usize>(sources + found, row);
    store<usize>(left + at - found, row);
    found += usize(target != 0) << 2;
  }
  return u32(found >> 2);
}
