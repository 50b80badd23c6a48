// A wavelet matrix finds the nth least of the ranks in any stretch of places, in one step per bit of a rank. Each level,
// from the top bit down, is an index of marks for the ranks that have the bit. The next level has those without it first.
import { marksBefore, pieceEnd, pieceStart, placeAt, setPlace } from './places';

// @inline
function levelBytes(size: u32): usize {
  return ((size >> 5) + 1) << 3;
}

/** Builds a matrix of `size` ranks. It overwrites them, and as many places at `spare`. */
export function windowBuildWavelet(ranks: usize, spare: usize, size: u32, levels: u32, matrix: usize): void {
  for (let bit = i32(levels) - 1; bit >= 0; bit--, matrix += levelBytes(size)) {
    let ones: u32 = 0;
    for (let first: u32 = 0; first <= size; first += 32) {
      let word: u32 = 0;
      for (let i: u32 = 0; i < 32; i += 4) {
        word |= u32(i32x4.bitmask(i32x4.shl(v128.load(ranks + ((first + i) << 2)), 31 - bit))) << i;
      }
      store<u32>(matrix + (first >> 2), word);
      store<u32>(matrix + (first >> 2), ones, 4);
      ones += popcnt(word);
    }
    let clear = spare;
    let set = spare + ((size - marksBefore(matrix, size)) << 2);
    for (let i: u32 = 0; i < size; i++) {
      const rank = placeAt(ranks, i);
      const step = ((rank >> bit) & 1) << 2;
      store<u32>(select<usize>(set, clear, step), rank);
      set += step;
      clear += step ^ 4;
    }
    const next = spare;
    spare = ranks;
    ranks = next;
  }
}

/**
 * out[i] = the rank that has nths[i] ranks below it in frame i, where the matrix starts at place `first`. `work` has
 * room for one place per frame and two per piece of it. Frames advance together, so that their loads overlap.
 */
export function windowSelectRanks(
  matrix: usize,
  first: u32,
  size: u32,
  levels: u32,
  pieces: usize,
  pieceCount: u32,
  nths: usize,
  work: usize,
  out: usize,
  count: u32,
): void {
  const stride = 4 + (pieceCount << 3);
  for (let i: u32 = 0; i < count; i++) {
    const query = work + i * stride;
    store<u32>(query, placeAt(nths, i));
    for (let piece: u32 = 0; piece < pieceCount; piece++) {
      store<u32>(query + (piece << 3), pieceStart(pieces, piece, i) - first, 4);
      store<u32>(query + (piece << 3), pieceEnd(pieces, piece, i) - first, 8);
    }
    setPlace(out, i, 0);
  }
  for (; levels; levels--, matrix += levelBytes(size)) {
    if (pieceCount == 1) descendOnePiece(matrix, size, work, out, count);
    else descend(matrix, size, pieceCount, work, out, count);
  }
  // An empty frame ends at the greatest number that the bits can hold.
  for (let i: u32 = 0; i < count; i++) setPlace(out, i, min(placeAt(out, i), size - 1));
}

/** Where a place is on the next level, among the ranks with the bit if `set` is all ones, or else those without. */
// @inline
function below(place: u32, ones: u32, allClear: u32, set: u32): u32 {
  return ((allClear + ones) & set) | ((place - ones) & ~set);
}

/** Settles one bit of a query's rank, given how many of its ranks lack that bit. Returns all ones if it is set. */
// @inline
function settleBit(query: usize, clear: u32, rank: usize): u32 {
  const set = -u32(load<u32>(query) >= clear);
  store<u32>(query, load<u32>(query) - (clear & set));
  store<u32>(rank, (load<u32>(rank) << 1) - set);
  return set;
}

function descendOnePiece(level: usize, size: u32, query: usize, out: usize, count: u32): void {
  const allClear = size - marksBefore(level, size);
  for (const last = out + (count << 2); out < last; out += 4, query += 12) {
    const start = load<u32>(query, 4);
    const end = load<u32>(query, 8);
    const onesToStart = marksBefore(level, start);
    const onesToEnd = marksBefore(level, end);
    const set = settleBit(query, end - start - (onesToEnd - onesToStart), out);
    store<u32>(query, below(start, onesToStart, allClear, set), 4);
    store<u32>(query, below(end, onesToEnd, allClear, set), 8);
  }
}

function descend(level: usize, size: u32, pieceCount: u32, query: usize, out: usize, count: u32): void {
  const allClear = size - marksBefore(level, size);
  for (let i: u32 = 0; i < count; i++, query += 4 + (pieceCount << 3)) {
    let clear: u32 = 0;
    for (let piece: u32 = 0; piece < pieceCount; piece++) {
      const start = load<u32>(query + (piece << 3), 4);
      const end = load<u32>(query + (piece << 3), 8);
      clear += end - start - (marksBefore(level, end) - marksBefore(level, start));
    }
    const set = settleBit(query, clear, out + (i << 2));
    for (let edge: u32 = 1; edge <= pieceCount << 1; edge++) {
      const place = placeAt(query, edge);
      setPlace(query, edge, below(place, marksBefore(level, place), allClear, set));
    }
  }
}
