// Adding and removing entries. Every allocation comes before the change that needs it, so a failure leaves a valid tree.
import { TREE_ARENA, TREE_ENTRY_BYTES, TREE_HEIGHT, TREE_ROOT } from '../../ts/kernels/layout/tree';
import { allocate, release } from '../memory/allocator';
import { copyBytes } from '../memory/bytes';
import { allocateText, compareEntries, copyEntry, releaseText } from './entry';
import { childAt, childSlot, entryAt, NODE_ENTRIES } from './node';

/** How many of the node's entries are at or below `entry`. */
function countUpTo(tree: usize, node: usize, entry: usize): u32 {
  let high = load<u32>(node);
  // Keys often come in ascending order.
  if (high == 0 || compareEntries(tree, entryAt(tree, node, high - 1), entry) <= 0) return high;
  let low: u32 = 0;
  for (high--; low < high;) {
    const middle = (low + high) >> 1;
    if (compareEntries(tree, entryAt(tree, node, middle), entry) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Moves the bytes from `start` to `end` up by `gap`. All three are multiples of 4. */
function openGap(start: usize, end: usize, gap: usize): void {
  for (; end >= start + 16; end -= 16) v128.store(end - 16 + gap, v128.load(end - 16));
  for (; end > start; end -= 4) store<u32>(end - 4 + gap, load<u32>(end - 4));
}

/** Moves the bytes from `start + gap` to `end` down by `gap`. */
function closeGap(start: usize, end: usize, gap: usize): void {
  for (; start + gap < end; start += 4) store<u32>(start, load<u32>(start + gap));
}

function createNode(tree: usize, isInner: bool): usize {
  const bytes = entryAt(tree, 0, NODE_ENTRIES) + (isInner ? (NODE_ENTRIES + 1) << 2 : 0);
  const node = allocate(load<usize>(tree, TREE_ARENA), bytes);
  store<u32>(node, 0);
  return node;
}

/** Splits the full child at `index`. When `coming` goes past its end, nearly all stays, so ascending keys fill nodes. */
function splitChild(tree: usize, parent: usize, index: u32, isInner: bool, coming: usize): void {
  const entryBytes = load<u32>(tree, TREE_ENTRY_BYTES);
  const left = childAt(tree, parent, index);
  const parentCount = load<u32>(parent);
  const appending = index == parentCount && countUpTo(tree, left, coming) == NODE_ENTRIES;
  const kept = appending ? NODE_ENTRIES - 2 : NODE_ENTRIES >> 1;
  const middle = entryAt(tree, left, kept);
  // A leaf's middle entry is copied up, and an inner node's moves up with its strings.
  const block = isInner ? 0 : allocateText(tree, middle);
  const right = createNode(tree, isInner);
  const moved = NODE_ENTRIES - kept - u32(isInner);
  copyBytes(entryAt(tree, right, 0), entryAt(tree, left, NODE_ENTRIES - moved), moved * entryBytes);
  if (isInner) copyBytes(childSlot(tree, right, 0), childSlot(tree, left, kept + 1), (moved + 1) << 2);
  store<u32>(right, moved);
  store<u32>(left, kept);
  openGap(entryAt(tree, parent, index), entryAt(tree, parent, parentCount), entryBytes);
  openGap(childSlot(tree, parent, index + 1), childSlot(tree, parent, parentCount + 1), 4);
  copyEntry(tree, entryAt(tree, parent, index), middle, block);
  store<usize>(childSlot(tree, parent, index + 1), right);
  store<u32>(parent, parentCount + 1);
}

/** Full nodes are split on the way down, so there is always room above. An entry that is there already is skipped. */
function insert(tree: usize, entry: usize): void {
  let node = load<usize>(tree, TREE_ROOT);
  if (!node) store<usize>(tree, (node = createNode(tree, false)), TREE_ROOT);
  else if (load<u32>(node) == NODE_ENTRIES) {
    const above = createNode(tree, true);
    store<usize>(childSlot(tree, above, 0), node);
    store<usize>(tree, (node = above), TREE_ROOT);
    store<u32>(tree, load<u32>(tree, TREE_HEIGHT) + 1, TREE_HEIGHT);
  }
  for (let level = load<u32>(tree, TREE_HEIGHT); level; level--) {
    let index = countUpTo(tree, node, entry);
    if (load<u32>(childAt(tree, node, index)) == NODE_ENTRIES) {
      splitChild(tree, node, index, level > 1, entry);
      if (compareEntries(tree, entryAt(tree, node, index), entry) <= 0) index++;
    }
    node = childAt(tree, node, index);
  }
  const index = countUpTo(tree, node, entry);
  if (index && compareEntries(tree, entryAt(tree, node, index - 1), entry) == 0) return;
  const block = allocateText(tree, entry);
  openGap(entryAt(tree, node, index), entryAt(tree, node, load<u32>(node)), load<u32>(tree, TREE_ENTRY_BYTES));
  copyEntry(tree, entryAt(tree, node, index), entry, block);
  store<u32>(node, load<u32>(node) + 1);
}

function dropEntry(tree: usize, node: usize, index: u32): void {
  releaseText(tree, entryAt(tree, node, index));
  closeGap(entryAt(tree, node, index), entryAt(tree, node, load<u32>(node)), load<u32>(tree, TREE_ENTRY_BYTES));
  store<u32>(node, load<u32>(node) - 1);
}

/** Moves a leaf's entries to the leaf before it, if they fit with room to spare, and leaves it empty. */
function joinLeaves(tree: usize, left: usize, right: usize): bool {
  const count = load<u32>(left) + load<u32>(right);
  if (count > NODE_ENTRIES >> 1) return false;
  const bytes = load<u32>(right) * load<u32>(tree, TREE_ENTRY_BYTES);
  copyBytes(entryAt(tree, left, load<u32>(left)), entryAt(tree, right, 0), bytes);
  store<u32>(left, count);
  return true;
}

/** Removes the entry if it is there. Returns whether the node is left with nothing, and may be freed. */
function remove(tree: usize, node: usize, level: u32, entry: usize): bool {
  const index = countUpTo(tree, node, entry);
  if (level == 0) {
    if (index && compareEntries(tree, entryAt(tree, node, index - 1), entry) == 0) dropEntry(tree, node, index - 1);
    return load<u32>(node) == 0;
  }
  const child = childAt(tree, node, index);
  const isEmpty = remove(tree, child, level - 1, entry);
  if (!isEmpty && !(level == 1 && index && joinLeaves(tree, childAt(tree, node, index - 1), child))) return false;
  release(child);
  const count = load<u32>(node);
  if (count == 0) return true;
  closeGap(childSlot(tree, node, index), childSlot(tree, node, count + 1), 4);
  dropEntry(tree, node, index ? index - 1 : 0);
  return false;
}

export function treeInsert(tree: usize, entries: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) insert(tree, entries + i * load<u32>(tree, TREE_ENTRY_BYTES));
}

export function treeRemove(tree: usize, entries: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++, entries += load<u32>(tree, TREE_ENTRY_BYTES)) {
    const root = load<usize>(tree, TREE_ROOT);
    if (!root || !remove(tree, root, load<u32>(tree, TREE_HEIGHT), entries)) continue;
    release(root);
    store<usize>(tree, 0, TREE_ROOT);
    store<u32>(tree, 0, TREE_HEIGHT);
  }
}
