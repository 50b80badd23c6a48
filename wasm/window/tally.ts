// Counts the values in a frame as it moves, so that a row costs only what enters and leaves. The high half of a value's
// cell is its count. The low half is the frame at which it came in, or the complement of its first place in the frame.
import {
  TALLY_CELLS,
  TALLY_EDGES,
  TALLY_NUMBERS,
  TALLY_ORDER,
  TALLY_STARTS,
  TALLY_VALUES,
  WINDOW_PAIRS,
} from '../../ts/kernels/layout/window';
import { getBit } from '../vector/bits';
import { pieceEnd, pieceStart, placeAt, setPlace } from './places';

const ONE: u64 = 1 << 32;

// What the cells are kept for.
const COMMONEST = 0;
const STAYS = 1;
const RANKS = 2;

// The call at hand.
let purpose = COMMONEST;
let tally: usize = 0;
let pieces: usize = 0;
let pieceCount: u32 = 0;
let frame: u32 = 0;
let firstFrame: u32 = 0;
let stays: usize = 0;
let stayCount: u32 = 0;

/** Numbers the values in order, given the bits that mark where each new one starts. Returns how many there are. */
export function windowNumberValues(order: usize, changes: usize, numbers: usize, starts: usize, count: u32): u32 {
  let values: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    if (i == 0 || getBit(changes, i)) setPlace(starts, values++, i);
    setPlace(numbers, placeAt(order, i), values - 1);
  }
  setPlace(starts, values, count);
  return values;
}

// @inline
function cellAt(node: u32): usize {
  return tally + TALLY_CELLS + (node << 3);
}

/** The first place of a value in the frame at hand; all ones if it has none. */
function firstPlace(value: u32): u32 {
  const order = load<usize>(tally, TALLY_ORDER);
  const end = placeAt(load<usize>(tally, TALLY_STARTS), value + 1);
  let low = placeAt(load<usize>(tally, TALLY_STARTS), value);
  for (let piece: u32 = 0; piece < pieceCount; piece++) {
    const start = pieceStart(pieces, piece, frame);
    for (let high = end; low < high;) {
      const middle = (low + high) >> 1;
      if (placeAt(order, middle) < start) low = middle + 1;
      else high = middle;
    }
    if (low < end && placeAt(order, low) < pieceEnd(pieces, piece, frame)) return placeAt(order, low);
  }
  return u32.MAX_VALUE;
}

/** Each node holds the greater of its children, so the root has the highest count, and of those the first place. */
function contend(node: u32, cell: u64): void {
  for (; node && load<u64>(cellAt(node)) != cell; node >>= 1) {
    store<u64>(cellAt(node), cell);
    cell = max(cell, load<u64>(cellAt(node ^ 1)));
  }
}

function addStay(place: u32, from: u32, to: u32): void {
  const room = load<u32>(tally, TALLY_VALUES) + WINDOW_PAIRS;
  setPlace(stays, stayCount, place);
  setPlace(stays, stayCount + room, from);
  setPlace(stays, stayCount++ + 2 * room, to);
}

function recount(place: u32, end: u32, entering: bool): void {
  for (; place < end; place++) {
    const value = placeAt(load<usize>(tally, TALLY_NUMBERS), place);
    const leaf = load<u32>(tally, TALLY_VALUES) + value;
    const cell = load<u64>(cellAt(leaf));
    const count = (entering ? cell + ONE : cell - ONE) & ~(ONE - 1);
    let low = u32(cell);
    if (purpose == RANKS) {
      store<u64>(cellAt(leaf), count);
      if (count && cell) continue;
      for (let node = leaf >> 1; node; node >>= 1)
        store<u32>(cellAt(node), load<u32>(cellAt(node)) + (entering ? 1 : -1));
      continue;
    }
    if (purpose == COMMONEST) {
      if (entering) low = max(low, ~place);
      else if (low == ~place) low = count ? ~firstPlace(value) : 0;
      contend(leaf, count ? count | low : 0);
      continue;
    }
    if (cell < ONE) low = firstFrame + frame;
    if (!count) addStay(place, low, firstFrame + frame);
    store<u64>(cellAt(leaf), count | low);
  }
}

/** Counts the places of one span that another lacks. */
function recountOutside(start: u32, end: u32, otherStart: u32, otherEnd: u32, entering: bool): void {
  recount(start, min(end, otherStart), entering);
  recount(max(start, otherEnd), end, entering);
}

/** Rows enter before any leave, so a value that both frames have is never missing. */
function moveToFrame(): void {
  for (let pass = 0; pass < 2; pass++) {
    for (let piece: u32 = 0; piece < pieceCount; piece++) {
      const held = tally + TALLY_EDGES + (piece << 3);
      const start = pieceStart(pieces, piece, frame);
      const end = pieceEnd(pieces, piece, frame);
      if (pass == 0) recountOutside(start, end, load<u32>(held), load<u32>(held, 4), true);
      else {
        recountOutside(load<u32>(held), load<u32>(held, 4), start, end, false);
        store<u64>(held, (u64(end) << 32) | start);
      }
    }
  }
}

/** out[i] = the first place of the commonest value in frame i, or 0 if that is empty. */
export function windowCommonest(state: usize, spans: usize, spanCount: u32, out: usize, count: u32): void {
  tally = state;
  pieces = spans;
  pieceCount = spanCount;
  purpose = COMMONEST;
  for (frame = 0; frame < count; frame++) {
    moveToFrame();
    const best = load<u64>(cellAt(1));
    setPlace(out, frame, best ? ~u32(best) : 0);
  }
}

/** How many of the values under a node the frame has. */
// @inline
function presentUnder(node: u32): u32 {
  return node < load<u32>(tally, TALLY_VALUES) ? load<u32>(cellAt(node)) : u32(load<u64>(cellAt(node)) != 0);
}

/** A place of the value that has `rank` lesser ones in the frame, which must not be empty. */
function placeOfRank(rank: u32): u32 {
  const values = load<u32>(tally, TALLY_VALUES);
  let node: u32 = 1;
  while (node < values) {
    const lesser = presentUnder((node <<= 1));
    if (rank < lesser || !presentUnder(node + 1)) continue;
    rank -= lesser;
    node++;
  }
  return placeAt(load<usize>(tally, TALLY_ORDER), placeAt(load<usize>(tally, TALLY_STARTS), node - values));
}

/** out[i] = a place of the value with nths[i] lesser ones in frame i, or 0. Without `nths`, how many values it has. */
export function windowDistinctRanks(
  state: usize,
  spans: usize,
  spanCount: u32,
  nths: usize,
  out: usize,
  count: u32,
): void {
  tally = state;
  pieces = spans;
  pieceCount = spanCount;
  purpose = RANKS;
  for (frame = 0; frame < count; frame++) {
    moveToFrame();
    const present = presentUnder(1);
    setPlace(out, frame, nths && present ? placeOfRank(placeAt(nths, frame)) : present);
  }
}

/**
 * Lists the stays that end at the frames of a batch, from the one numbered at `next` until there are WINDOW_PAIRS, and
 * returns how many. `out` is three lists, each with room for that many more than the values: a place that has the
 * value, the frame at which it came in, and the one at which it left. The batch's frames are numbered from `first`.
 */
export function windowStays(
  state: usize,
  spans: usize,
  spanCount: u32,
  first: u32,
  next: usize,
  out: usize,
  count: u32,
): u32 {
  tally = state;
  pieces = spans;
  pieceCount = spanCount;
  purpose = STAYS;
  firstFrame = first;
  stays = out;
  stayCount = 0;
  for (frame = load<u32>(next); frame < count && stayCount < u32(WINDOW_PAIRS); frame++) moveToFrame();
  store<u32>(next, frame);
  return stayCount;
}

/** As `windowStays`, for the values that are left after the last of `frames`. */
export function windowLastStays(state: usize, frames: u32, out: usize): u32 {
  tally = state;
  purpose = STAYS;
  stays = out;
  stayCount = 0;
  firstFrame = frames;
  frame = 0;
  for (let held = tally + TALLY_EDGES; held < tally + TALLY_CELLS; held += 8) {
    recount(load<u32>(held), load<u32>(held, 4), false);
  }
  return stayCount;
}
