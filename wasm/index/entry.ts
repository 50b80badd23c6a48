import { VIEW_ADDRESS, VIEW_INLINE } from '../../ts/kernels/layout/memory';
import {
  FIELD_INTEGER,
  FIELD_TEXT,
  TREE_ARENA,
  TREE_ENTRY_BYTES,
  TREE_FIELD_COUNT,
  TREE_FIELD_KINDS,
  TREE_NULL_SHIFT,
} from '../../ts/kernels/layout/tree';
import { wideLess } from '../filter/compare';
import { allocate, release } from '../memory/allocator';
import { copyBytes } from '../memory/bytes';
import { isValid } from '../vector/bits';
import { compareViews, viewLength } from '../vector/view';

const ID_MASK: u64 = (u64(1) << TREE_NULL_SHIFT) - 1;

// @inline
export function entryId(entry: usize): u64 {
  return load<u64>(entry) & ID_MASK;
}

// @inline
export function entryNulls(entry: usize): u32 {
  return load<u16>(entry, 6);
}

/** Negative, zero or positive, by the first `fields` fields. */
// @inline
export function compareKeys(kinds: u32, fields: u32, a: usize, b: usize): i32 {
  let nullsA = entryNulls(a);
  let nullsB = entryNulls(b);
  let order = 0;
  for (let at: usize = 8; fields && !order; fields--, kinds >>= 2, nullsA >>= 1, nullsB >>= 1) {
    const kind = i32(kinds & 3);
    if ((nullsA | nullsB) & 1) order = i32(nullsA & 1) - i32(nullsB & 1);
    else if (kind == FIELD_INTEGER) {
      order = i32(load<i64>(a + at) > load<i64>(b + at)) - i32(load<i64>(a + at) < load<i64>(b + at));
    } else if (kind == FIELD_TEXT) order = compareViews(a + at, b + at);
    else order = i32(wideLess(b + at, a + at)) - i32(wideLess(a + at, b + at));
    at += kind == FIELD_INTEGER ? 8 : 16;
  }
  return order;
}

const COUNT_BYTES = 0;
const MOVE = 1;
const FIRST_ADDRESS = 2;

/** Goes over the entry's long strings: to add up their bytes, to move them to `block`, or to find the first. */
function visitText(tree: usize, entry: usize, action: i32, block: usize): usize {
  let kinds = load<u32>(tree, TREE_FIELD_KINDS);
  let total: usize = 0;
  for (let at = entry + 8; kinds; kinds >>= 2) {
    const kind = i32(kinds & 3);
    if (kind == FIELD_TEXT && viewLength(at) > u32(VIEW_INLINE)) {
      if (action == FIRST_ADDRESS) return load<usize>(at, VIEW_ADDRESS);
      if (action == MOVE) {
        copyBytes(block + total, load<usize>(at, VIEW_ADDRESS), viewLength(at));
        store<usize>(at, block + total, VIEW_ADDRESS);
      }
      total += viewLength(at);
    }
    at += kind == FIELD_INTEGER ? 8 : 16;
  }
  return total;
}

/** The block that a copy of the entry will keep its long strings in, or 0. It is the only step of a copy that can fail. */
export function allocateText(tree: usize, entry: usize): usize {
  const bytes = visitText(tree, entry, COUNT_BYTES, 0);
  return bytes ? allocate(load<usize>(tree, TREE_ARENA), bytes) : 0;
}

export function copyEntry(tree: usize, target: usize, entry: usize, block: usize): void {
  copyBytes(target, entry, load<u32>(tree, TREE_ENTRY_BYTES));
  if (block) visitText(tree, target, MOVE, block);
}

export function releaseText(tree: usize, entry: usize): void {
  release(visitText(tree, entry, FIRST_ADDRESS, 0));
}

/** Starts entries from I64 row ids, or with the id 0 if there are none. Their fields are zero. */
export function entriesStart(ids: usize, entries: usize, entryBytes: usize, count: u32): void {
  memory.fill(entries, 0, entryBytes * count);
  if (ids) for (let i: u32 = 0; i < count; i++) store<u64>(entries + i * entryBytes, load<u64>(ids + (i << 3)));
}

export function entriesMarkNulls(validity: usize, field: u32, entries: usize, entryBytes: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++, entries += entryBytes) {
    if (!isValid(validity, i)) store<u16>(entries, entryNulls(entries) | (1 << field), 6);
  }
}

// @inline
export function compareEntries(tree: usize, a: usize, b: usize): i32 {
  const order = compareKeys(load<u32>(tree, TREE_FIELD_KINDS), load<u32>(tree, TREE_FIELD_COUNT), a, b);
  return order ? order : i32(entryId(a) > entryId(b)) - i32(entryId(a) < entryId(b));
}
