// A node is a u32 count of entries, then from byte 8 room for NODE_ENTRIES entries. An inner node then has the
// addresses of its children, one more than its entries. Entry i is at or below all of child i + 1, and above child i.
import { TREE_ENTRY_BYTES } from '../../ts/kernels/layout/tree';

export const NODE_ENTRIES: u32 = 64;

// @inline
export function entryAt(tree: usize, node: usize, index: u32): usize {
  return node + 8 + index * load<u32>(tree, TREE_ENTRY_BYTES);
}

// @inline
export function childSlot(tree: usize, node: usize, index: u32): usize {
  return entryAt(tree, node, NODE_ENTRIES) + (index << 2);
}

// @inline
export function childAt(tree: usize, node: usize, index: u32): usize {
  return load<usize>(childSlot(tree, node, index));
}
