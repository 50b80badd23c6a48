// `previous` holds, for each place, one more than the last place before it with the same value, or 0 for none. A row
// stands for its value in a frame if that place is outside the frame.
import { WINDOW_PAIRS } from '../../ts/kernels/layout/window';
import { clearBit, getBit } from '../vector/bits';
import { pieceEnd, pieceStart, placeAt, setPlace } from './places';

/** `rows` are the places in the stable order of their values, and `changes` marks where a new value starts. */
export function windowLinkRepeats(rows: usize, changes: usize, previous: usize, count: u32): void {
  let last: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const place = rows ? placeAt(rows, i) : i;
    setPlace(previous, place, getBit(changes, i) ? 0 : last);
    last = place + 1;
  }
}

/** Unmarks each of the `marked` rows whose value came before in its partition. `starts` lists where those start. */
export function windowDropRepeats(marked: usize, previous: usize, starts: usize, bits: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const place = placeAt(marked, i);
    while (load<u32>(starts, 4) <= place) starts += 4;
    if (placeAt(previous, i) && placeAt(marked, placeAt(previous, i) - 1) >= load<u32>(starts)) clearBit(bits, place);
  }
}

/** out[x] = the first i with bounds[i] >= x, for x up to and including `last`. Returns false if the bounds ever fall. */
export function windowInvert(bounds: usize, count: u32, out: usize, last: u32): bool {
  let next: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    if (placeAt(bounds, i) + 1 < next) return false;
    for (; next <= placeAt(bounds, i); next++) setPlace(out, next, i);
  }
  for (; next <= last; next++) setPlace(out, next, count);
  return true;
}

function repeatsInFrame(previous: usize, pieces: usize, piece: i32, frame: u32, place: u32): bool {
  for (let link = placeAt(previous, place); piece >= 0; piece--) {
    while (link > pieceEnd(pieces, piece, frame)) link = placeAt(previous, link - 1);
    if (link > pieceStart(pieces, piece, frame)) return true;
  }
  return false;
}

/**
 * Pairs the states of frames, from the one numbered at `next`, with the rows that stand for their values in them.
 * It stops after the frame that brings the rows read to WINDOW_PAIRS, and returns how many pairs there are.
 */
export function windowFirstsInFrames(
  previous: usize,
  pieces: usize,
  pieceCount: u32,
  states: usize,
  size: u32,
  targets: usize,
  places: usize,
  next: usize,
  count: u32,
): u32 {
  let pairs: u32 = 0;
  let frame = load<u32>(next);
  for (let read: u32 = 0; frame < count && read < u32(WINDOW_PAIRS); frame++) {
    for (let piece: u32 = 0; piece < pieceCount; piece++) {
      for (let place = pieceStart(pieces, piece, frame); place < pieceEnd(pieces, piece, frame); place++, read++) {
        setPlace(targets, pairs, states + frame * size);
        setPlace(places, pairs, place);
        pairs += u32(!repeatsInFrame(previous, pieces, piece, frame, place));
      }
    }
  }
  store<u32>(next, frame);
  return pairs;
}
