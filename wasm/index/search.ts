import { TREE_ENTRY_BYTES, TREE_FIELD_KINDS, TREE_HEIGHT, TREE_ROOT } from '../../ts/kernels/layout/tree';
import { compareKeys, entryId, entryNulls } from './entry';
import { childAt, entryAt } from './node';

// The search under way on this thread. Each bound is a key, how many of its fields count, and whether it is included.
let low: usize = 0;
let lowFields: u32 = 0;
let lowIncluded = false;
let high: usize = 0;
let highFields: u32 = 0;
let highIncluded = false;
let backwards = false;
let out: usize = 0;
let outEnd: usize = 0;

/** The first entry, from `from` on, that is above the key, or with `orEqual` not below it. */
function firstAbove(tree: usize, node: usize, from: u32, key: usize, fields: u32, orEqual: bool): u32 {
  const kinds = load<u32>(tree, TREE_FIELD_KINDS);
  for (let to = load<u32>(node); from < to;) {
    const middle = (from + to) >> 1;
    if (compareKeys(kinds, fields, entryAt(tree, node, middle), key) + i32(orEqual) > 0) to = middle;
    else from = middle + 1;
  }
  return from;
}

/** The first entry, from `from` on, that is past the upper bound. In a search for one key it is mostly among the next two. */
function firstBeyond(tree: usize, node: usize, from: u32): u32 {
  const kinds = load<u32>(tree, TREE_FIELD_KINDS);
  for (const stop = min(from + 2, load<u32>(node)); from < stop; from++) {
    if (compareKeys(kinds, highFields, entryAt(tree, node, from), high) + i32(!highIncluded) > 0) return from;
  }
  return firstAbove(tree, node, from, high, highFields, !highIncluded);
}

function collect(tree: usize, node: usize, level: u32): void {
  const from = firstAbove(tree, node, 0, low, lowFields, lowIncluded);
  const to = firstBeyond(tree, node, from) + u32(level > 0);
  for (let step: u32 = 0; step < to - from && out < outEnd; step++) {
    const index = backwards ? to - 1 - step : from + step;
    if (level) collect(tree, childAt(tree, node, index), level - 1);
    else {
      store<f64>(out, f64(entryId(entryAt(tree, node, index))));
      out += 8;
    }
  }
}

/** Lists, as doubles and in the order of their keys, the ids of up to `capacity` rows between two bounds. */
export function treeRange(
  tree: usize,
  from: usize,
  fromFields: u32,
  fromIncluded: bool,
  to: usize,
  toFields: u32,
  toIncluded: bool,
  descending: bool,
  ids: usize,
  capacity: u32,
): u32 {
  low = from;
  lowFields = fromFields;
  lowIncluded = fromIncluded;
  high = to;
  highFields = toFields;
  highIncluded = toIncluded;
  backwards = descending;
  out = ids;
  outEnd = ids + (capacity << 3);
  const root = load<usize>(tree, TREE_ROOT);
  if (root) collect(tree, root, load<u32>(tree, TREE_HEIGHT));
  return u32((out - ids) >> 3);
}

/**
 * For each entry from `first` on that has no NULL, lists the rows whose first `fields` fields are the same, and writes
 * to `ends` how many are listed so far. Returns the first entry whose rows did not all fit.
 */
export function treeMatch(
  tree: usize,
  entries: usize,
  fields: u32,
  first: u32,
  ends: usize,
  ids: usize,
  capacity: u32,
  count: u32,
): u32 {
  let total: u32 = 0;
  for (let i = first; i < count; i++) {
    const key = entries + i * load<u32>(tree, TREE_ENTRY_BYTES);
    if (!entryNulls(key)) {
      total += treeRange(tree, key, fields, true, key, fields, true, false, ids + (total << 3), capacity - total);
    }
    if (total == capacity) return i;
    store<u32>(ends + (i << 2), total);
  }
  return count;
}
