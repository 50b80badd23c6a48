// A place is a row's u32 position in the sorted relation, or among those of its rows that are marked.
import { WINDOW_ADD, WINDOW_LEAST, WINDOW_SUBTRACT } from '../../ts/kernels/layout/window';
import { isValid, setBit } from '../vector/bits';

/** Further than any two places are apart. */
const FAR: i64 = 1 << 32;

// @inline
export function placeAt(places: usize, i: u32): u32 {
  return load<u32>(places + (usize(i) << 2));
}

// @inline
export function setPlace(places: usize, i: u32, place: usize): void {
  store<u32>(places + (usize(i) << 2), place);
}

/** Frames come in pieces. `pieces` lists, for each, the address of its vector of starts and that of its ends. */
// @inline
export function pieceStart(pieces: usize, piece: u32, i: u32): u32 {
  return placeAt(load<usize>(pieces + (piece << 3)), i);
}

// @inline
export function pieceEnd(pieces: usize, piece: u32, i: u32): u32 {
  return placeAt(load<usize>(pieces + (piece << 3), 4), i);
}

// @inline
function stepAt(steps: usize, i: u32): i64 {
  return max(min(load<i64>(steps + (i << 3)), FAR), -FAR);
}

/** Pairs each 32 bits of a bitmap with the count of set bits before them, up to and including bit `count`. */
export function windowIndexMarks(bits: usize, index: usize, count: u32): void {
  let before: u32 = 0;
  for (let word: u32 = 0; word <= count >> 5; word++) {
    const marks = load<u32>(bits + (word << 2));
    store<u32>(index + (word << 3), marks);
    store<u32>(index + (word << 3), before, 4);
    before += popcnt(marks);
  }
}

// @inline
export function marksBefore(index: usize, place: u32): u32 {
  const entry = index + ((place >> 5) << 3);
  return load<u32>(entry, 4) + popcnt(load<u32>(entry) & ((u32(1) << place) - 1));
}

export function windowMarksBeforeOne(index: usize, place: u32): u32 {
  return marksBefore(index, place);
}

export function windowMarksBefore(index: usize, places: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) setPlace(out, i, marksBefore(index, placeAt(places, i)));
}

export function windowCombine(op: i32, a: usize, b: usize, out: usize, count: u32): void {
  for (let at: usize = 0; at < count << 2; at += 16) {
    const x = v128.load(a + at);
    const y = v128.load(b + at);
    if (op == WINDOW_ADD) v128.store(out + at, i32x4.add(x, y));
    else if (op == WINDOW_SUBTRACT) v128.store(out + at, i32x4.sub(x, y));
    else v128.store(out + at, op == WINDOW_LEAST ? i32x4.min_s(x, y) : i32x4.max_s(x, y));
  }
}

/** out[i] = origins[i] + sign * steps[i], held within lows[i] and highs[i]. The steps are I64. */
export function windowStep(
  origins: usize,
  steps: usize,
  sign: i32,
  lows: usize,
  highs: usize,
  out: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const place = i64(placeAt(origins, i)) + stepAt(steps, i) * sign;
    setPlace(out, i, u32(max<i64>(min<i64>(place, placeAt(highs, i)), placeAt(lows, i))));
  }
}

/**
 * For the rows from place `first` on, finds the marked row that is sign * steps[i] marks away, among the marks from
 * lows[i] up to highs[i], and sets its bit in `found`. No step is the row itself. `index` is 0 if every row is marked.
 */
export function windowNeighbours(
  index: usize,
  marked: usize,
  first: u32,
  steps: usize,
  sign: i32,
  lows: usize,
  highs: usize,
  out: usize,
  found: usize,
  count: u32,
): void {
  let word: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const step = stepAt(steps, i) * sign;
    const forward = u32(step > 0);
    const mark = step + (index ? i64(marksBefore(index, first + i + forward)) - forward : i64(first + i));
    const inside = u64(mark - placeAt(lows, i)) < u64(placeAt(highs, i) - placeAt(lows, i));
    setPlace(out, i, inside && step ? (index ? placeAt(marked, u32(mark)) : u32(mark)) : first + i);
    word = (i & 31 ? word : 0) | (u32(inside || !step) << i);
    store<u32>(found + ((i >> 5) << 2), word);
  }
}

/** Finds the nth place of each frame, from 1, and sets its bit in the cleared `found`. `nths` is I64, or 0 for the last. */
export function windowNth(
  pieces: usize,
  pieceCount: u32,
  nths: usize,
  validity: usize,
  out: usize,
  found: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    let skip = nths ? stepAt(nths, i) - 1 : 0;
    setPlace(out, i, 0);
    if (skip < 0 || !isValid(validity, i)) continue;
    for (let piece: u32 = 0; piece < pieceCount; piece++) {
      const start = pieceStart(pieces, piece, i);
      const length = pieceEnd(pieces, piece, i) - start;
      if (skip >= i64(length)) skip -= length;
      else {
        setPlace(out, i, start + (nths ? u32(skip) : length - 1));
        setBit(found, i);
        if (nths) break;
      }
    }
  }
}

/** out[i] = a[i] / b[i] as a float, or 0 where b[i] is. */
export function windowRatios(a: usize, b: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) store<f64>(out + (i << 3), f64(placeAt(a, i)) / f64(max<u32>(placeAt(b, i), 1)));
}

/** The tile, from 1, of the row with `befores[i]` rows before it. Returns the first row with no tiles, or -1. */
export function windowTiles(befores: usize, sizes: usize, tiles: usize, validity: usize, out: usize, count: u32): i32 {
  for (let i: u32 = 0; i < count; i++) {
    if (!isValid(validity, i)) continue;
    if (stepAt(tiles, i) < 1) return i;
    const size = placeAt(sizes, i);
    const parts = u32(min<i64>(stepAt(tiles, i), size));
    const small = size / parts;
    const larger = size - small * parts;
    const before = placeAt(befores, i);
    setPlace(out, i, 1 + (before < larger * (small + 1) ? before / (small + 1) : (before - larger) / small));
  }
  return -1;
}
