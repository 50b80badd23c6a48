// A bag collects a group's bytes in order.   0 next free byte   4 end of the room   8 newest node, or 0 for no rows
//
// A node and a size name some bytes for good: those of an earlier node, those of a merged bag, then as many of its own
// as make up the size. So a merge copies nothing, and later rows of its source do not reach the target.
//   0 earlier node   4 its size   8 merged node   12 its size   16 the node's own bytes
import { copyBytes } from '../memory/bytes';
import { poolTake } from '../memory/pool';
import { stateAt } from '../statistics/state';
import { clearBit } from '../vector/bits';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';

const END = 4;
const NODE = 8;
const EARLIER_SIZE = 4;
const MERGED = 8;
const MERGED_SIZE = 12;
const OWN: usize = 16;
const LEAST_ROOM: usize = 16;
const MOST_ROOM: usize = 16384;

export function bagSize(bag: usize): usize {
  const node = load<usize>(bag, NODE);
  return node ? load<usize>(node, EARLIER_SIZE) + load<usize>(node, MERGED_SIZE) + load<usize>(bag) - node - OWN : 0;
}

function addNode(bag: usize, room: usize, pool: usize): usize {
  const node = poolTake(pool, OWN + room);
  store<usize>(node, load<usize>(bag, NODE));
  store<usize>(node, bagSize(bag), EARLIER_SIZE);
  store<u64>(node, 0, MERGED);
  store<usize>(bag, node + OWN);
  store<usize>(bag, node + OWN + room, END);
  store<usize>(bag, node, NODE);
  return node;
}

function grow(bag: usize, bytes: usize, pool: usize): usize {
  return addNode(bag, max(min(max(bagSize(bag), LEAST_ROOM), MOST_ROOM), bytes), pool) + OWN;
}

/** Room for `bytes` more. The caller may not write past them. */
// @inline
function extend(bag: usize, bytes: usize, pool: usize): usize {
  let at = load<usize>(bag);
  if (bytes > load<usize>(bag, END) - at || !at) at = grow(bag, bytes, pool);
  store<usize>(bag, at + bytes);
  return at;
}

// @inline
function appendAs<T>(values: usize, pool: usize, states: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    store<T>(extend(stateAt(states, offset, i), sizeof<T>(), pool), load<T>(values + (i << alignof<T>())));
  }
}

/** Appends values of 4 or 8 bytes, or for a width of 16 the bytes that views stand for. */
export function bagAppend(width: u32, values: usize, pool: usize, states: usize, offset: usize, count: u32): void {
  if (width == 4) appendAs<u32>(values, pool, states, offset, count);
  else if (width == 8) appendAs<u64>(values, pool, states, offset, count);
  else {
    for (let i: u32 = 0; i < count; i++) {
      const view = viewAt(values, i);
      copyBytes(extend(stateAt(states, offset, i), viewLength(view), pool), viewBytes(view), viewLength(view));
    }
  }
}

export function bagAppendBytes(bag: usize, bytes: usize, length: usize, pool: usize): void {
  copyBytes(extend(bag, length, pool), bytes, length);
}

export function bagMerge(pool: usize, targets: usize, sources: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const source = stateAt(sources, offset, i);
    if (!load<usize>(source, NODE)) continue;
    const node = addNode(stateAt(targets, offset, i), 0, pool);
    store<usize>(node, load<usize>(source, NODE), MERGED);
    store<usize>(node, bagSize(source), MERGED_SIZE);
  }
}

/** Recurses into the smaller branch only, so the depth is logarithmic. */
function copyNodes(target: usize, node: usize, size: usize): void {
  while (size) {
    const earlier = load<usize>(node, EARLIER_SIZE);
    const merged = load<usize>(node, MERGED_SIZE);
    copyBytes(target + earlier + merged, node + OWN, size - earlier - merged);
    if (merged <= earlier) {
      copyNodes(target + earlier, load<usize>(node, MERGED), merged);
      node = load<usize>(node);
    } else {
      copyNodes(target, load<usize>(node), earlier);
      target += earlier;
      node = load<usize>(node, MERGED);
    }
    size = max(earlier, merged);
  }
}

/** A copy of the bag's bytes in one piece. */
export function bagContents(bag: usize, pool: usize): usize {
  const bytes = poolTake(pool, bagSize(bag));
  copyNodes(bytes, load<usize>(bag, NODE), bagSize(bag));
  return bytes;
}

/** Views of each bag's bytes after the first `skipped`. Returns the first row that passes `limit`, or -1. */
export function bagViews(
  skipped: u32,
  limit: u32,
  pool: usize,
  states: usize,
  offset: usize,
  out: usize,
  validity: usize,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const bag = stateAt(states, offset, i);
    if (!load<usize>(bag, NODE)) {
      clearBit(validity, i);
      v128.store(viewAt(out, i), i32x4.splat(0));
    } else if (bagSize(bag) - skipped > limit) return i;
    else writeView(viewAt(out, i), bagContents(bag, pool) + skipped, u32(bagSize(bag)) - skipped);
  }
  return -1;
}
