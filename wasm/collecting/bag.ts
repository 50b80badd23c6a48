// A bag collects a group's bytes in order.   0 next free byte   4 end of the room   8 newest node, or 0 for no rows
//   12 that node's rank
//
// A node and a size name some bytes for good: those of an earlier node, those of a merged bag, then as many of its own
// as make up the size. So a merge copies nothing, and later rows of its source do not reach the target.
//   0 earlier node   4 its size   8 merged node   12 its size   16 the node's own bytes
//
// Threads that share the rows of an ordered aggregate give each batch a rank, which is never 0. Their bags have no
// merged nodes: a node holds its rank in that place, and a merge links the nodes of both bags in the order of the ranks.
import { LANE_I32, LANE_VIEW } from '../../ts/kernels/layout/lanes';
import { copyBytes } from '../memory/bytes';
import { poolTake, poolTrim, resetPool } from '../memory/pool';
import { FIXED_ELEMENT_BYTES, writeElement } from '../nested/element';
import { stateAt } from '../statistics/state';
import { clearBit } from '../vector/bits';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';

const END = 4;
const NODE = 8;
const LATEST_RANK = 12;
const EARLIER_SIZE = 4;
const MERGED = 8;
const RANK = 8;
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

function grow(bag: usize, bytes: usize, rank: u32, pool: usize): usize {
  const node = addNode(bag, max(min(max(bagSize(bag), LEAST_ROOM), MOST_ROOM), bytes), pool);
  store<u32>(node, rank, RANK);
  store<u32>(bag, rank, LATEST_RANK);
  return node + OWN;
}

/** Room for `bytes` more. The caller may not write past them. */
// @inline
function extend(bag: usize, bytes: usize, rank: u32, pool: usize): usize {
  let at = load<usize>(bag);
  if (bytes > load<usize>(bag, END) - at || !at || load<u32>(bag, LATEST_RANK) != rank)
    at = grow(bag, bytes, rank, pool);
  store<usize>(bag, at + bytes);
  return at;
}

// @inline
function appendAs<T>(values: usize, rank: u32, pool: usize, states: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    store<T>(extend(stateAt(states, offset, i), sizeof<T>(), rank, pool), load<T>(values + (i << alignof<T>())));
  }
}

/** Appends values of 4 or 8 bytes, or for a width of 16 the bytes that views stand for. */
export function bagAppend(
  width: u32,
  values: usize,
  rank: u32,
  pool: usize,
  states: usize,
  offset: usize,
  count: u32,
): void {
  if (width == 4) appendAs<u32>(values, rank, pool, states, offset, count);
  else if (width == 8) appendAs<u64>(values, rank, pool, states, offset, count);
  else {
    for (let i: u32 = 0; i < count; i++) {
      const view = viewAt(values, i);
      copyBytes(extend(stateAt(states, offset, i), viewLength(view), rank, pool), viewBytes(view), viewLength(view));
    }
  }
}

export function bagAppendBytes(bag: usize, bytes: usize, length: usize, rank: u32, pool: usize): void {
  copyBytes(extend(bag, length, rank, pool), bytes, length);
}

/** Of two nodes of one rank, the source's is the later. The source is used up. */
function interleave(target: usize, source: usize): void {
  let node = load<usize>(source, NODE);
  let size = bagSize(source);
  let other = load<usize>(target, NODE);
  let otherSize = bagSize(target);
  let sourceLeads = true;
  if (load<u32>(source, LATEST_RANK) >= load<u32>(target, LATEST_RANK)) v128.store(target, v128.load(source));
  for (let later: usize = 0; node || other;) {
    if (!node || (other && load<u32>(other, RANK) + u32(!sourceLeads) > load<u32>(node, RANK))) {
      const held = node;
      const heldSize = size;
      node = other;
      size = otherSize;
      other = held;
      otherSize = heldSize;
      sourceLeads = !sourceLeads;
    }
    if (later) {
      store<usize>(later, node);
      store<usize>(later, size + otherSize, EARLIER_SIZE);
    }
    if (!other) break;
    later = node;
    size = load<usize>(node, EARLIER_SIZE);
    node = load<usize>(node);
  }
}

export function bagMerge(pool: usize, targets: usize, sources: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const source = stateAt(sources, offset, i);
    if (!load<usize>(source, NODE)) continue;
    if (load<u32>(source, LATEST_RANK)) {
      interleave(stateAt(targets, offset, i), source);
      continue;
    }
    const node = addNode(stateAt(targets, offset, i), 0, pool);
    store<usize>(node, load<usize>(source, NODE), MERGED);
    store<usize>(node, bagSize(source), MERGED_SIZE);
  }
}

/** Takes some bytes of a bag, and the place that they have in a copy of it. */
type Visitor = (target: usize, bytes: usize, length: usize) => void;

/** Recurses into the smaller branch only, so the depth is logarithmic. */
function visitNodes(visit: Visitor, target: usize, node: usize, size: usize): void {
  while (size) {
    const earlier = load<usize>(node, EARLIER_SIZE);
    const merged = load<usize>(node, MERGED_SIZE);
    visit(target + earlier + merged, node + OWN, size - earlier - merged);
    if (merged <= earlier) {
      visitNodes(visit, target + earlier, load<usize>(node, MERGED), merged);
      node = load<usize>(node);
    } else {
      visitNodes(visit, target, load<usize>(node), earlier);
      target += earlier;
      node = load<usize>(node, MERGED);
    }
    size = max(earlier, merged);
  }
}

/** Visits all the bag's bytes, in no order. */
export function visitBag(visit: Visitor, bag: usize, target: usize): void {
  visitNodes(visit, target, load<usize>(bag, NODE), bagSize(bag));
}

/** A copy of the bag's bytes in one piece. */
export function bagContents(bag: usize, pool: usize): usize {
  const bytes = poolTake(pool, bagSize(bag));
  visitBag(copyBytes, bag, bytes);
  return bytes;
}

/** Packs a bag's numbers as the elements of a list, and gives their length in bytes. */
function packNumbers(lane: i32, bag: usize, work: usize, pool: usize, view: usize): u32 {
  resetPool(work);
  const numbers = bagContents(bag, work);
  const count = u32(bagSize(bag) >> (lane == LANE_I32 ? 2 : 3));
  const start = poolTake(pool, bagSize(bag) + count + FIXED_ELEMENT_BYTES);
  let end = start;
  for (let i: u32 = 0; i < count; i++) end = writeElement(end, lane, numbers, i);
  poolTrim(pool, end);
  writeView(view, start, u32(end - start));
  return u32(end - start);
}

/**
 * Views of each bag's bytes after the first `skipped`, or unless `lane` is LANE_VIEW, lists of its numbers. Returns the
 * first row that passes `limit`, or -1.
 */
export function bagViews(
  lane: i32,
  work: usize,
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
    } else if (lane != LANE_VIEW) {
      if (packNumbers(lane, bag, work, pool, viewAt(out, i)) > limit) return i;
    } else if (bagSize(bag) - skipped > limit) return i;
    else writeView(viewAt(out, i), bagContents(bag, pool) + skipped, u32(bagSize(bag)) - skipped);
  }
  return -1;
}
