// Lists pairs of aggregate states to merge. `pairs` is a u32 count, then room for the addresses of the frames' states,
// then for those of the tree's.
//
// A tree is its levels end to end, from the leaves up. A level holds only nodes that have all their children.
import { WINDOW_FANOUT_BITS, WINDOW_FRAME_PAIRS, WINDOW_PAIRS } from '../../ts/kernels/layout/window';
import { getBit } from '../vector/bits';
import { pieceEnd, pieceStart, placeAt, setPlace } from './places';

const FANOUT: u32 = 1 << WINDOW_FANOUT_BITS;
const FIRST_PAIR = 16;
const SECOND_LIST = (WINDOW_PAIRS + WINDOW_FRAME_PAIRS) * 4;

// @inline
function addPairs(at: usize, state: usize, node: usize, nodes: u32, size: u32): usize {
  for (const end = at + (nodes << 2); at < end; at += 4, node += size) {
    store<usize>(at, state, FIRST_PAIR);
    store<usize>(at, node, FIRST_PAIR + SECOND_LIST);
  }
  return at;
}

/** Pairs each frame from `frame` on with the fewest nodes that cover it, in order. Returns the frame it stopped at. */
export function windowCover(
  tree: usize,
  leaves: u32,
  size: u32,
  pieces: usize,
  pieceCount: u32,
  states: usize,
  pairs: usize,
  frame: u32,
  count: u32,
): u32 {
  let at = pairs;
  for (; frame < count && at < pairs + WINDOW_PAIRS * 4; frame++) {
    const state = states + frame * size;
    for (let piece: u32 = 0; piece < pieceCount; piece++) {
      const end = pieceEnd(pieces, piece, frame);
      let start = pieceStart(pieces, piece, frame);
      let level = tree;
      let shift: u32 = 0;
      for (let parent = (start + FANOUT - 1) >> WINDOW_FANOUT_BITS; parent < end >> (shift + WINDOW_FANOUT_BITS);) {
        at = addPairs(at, state, level + start * size, (parent << WINDOW_FANOUT_BITS) - start, size);
        level += (leaves >> shift) * size;
        shift += WINDOW_FANOUT_BITS;
        start = parent;
        parent = (start + FANOUT - 1) >> WINDOW_FANOUT_BITS;
      }
      at = addPairs(at, state, level + start * size, (end >> shift) - start, size);
      while (shift) {
        shift -= WINDOW_FANOUT_BITS;
        level -= (leaves >> shift) * size;
        at = addPairs(at, state, level + ((end >> shift) & ~(FANOUT - 1)) * size, (end >> shift) & (FANOUT - 1), size);
      }
    }
  }
  store<u32>(pairs, (at - pairs) >> 2);
  return frame;
}

/** out[i] = the address of the parent of node `first + i`. */
export function windowParents(parents: usize, size: u32, first: u32, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) setPlace(out, i, parents + ((first + i) >> WINDOW_FANOUT_BITS) * size);
}

/** out[i] = states + indexes[i] * size */
export function windowStateAddresses(states: usize, size: u32, indexes: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) setPlace(out, i, states + placeAt(indexes, i) * size);
}

/**
 * Pairs that make each total the one before it, unless its step is at a place marked in `restarts`, and then its own
 * part. Returns how many there are: at most two a step.
 */
export function windowChain(
  totals: usize,
  parts: usize,
  size: u32,
  places: usize,
  restarts: usize,
  targets: usize,
  sources: usize,
  count: u32,
): u32 {
  let pairs: u32 = 0;
  for (let i: u32 = 0; i < count; i++, totals += size, parts += size) {
    setPlace(targets, pairs, totals);
    setPlace(sources, pairs, totals - size);
    pairs += getBit(restarts, placeAt(places, i)) ^ 1;
    setPlace(targets, pairs, totals);
    setPlace(sources, pairs++, parts);
  }
  return pairs;
}
