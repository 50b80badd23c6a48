// `previous` holds, for each place, one more than the last place before it with the same value, or 0 for none. A row
// stands for its value in a frame if that place is outside the frame.
import { clearBit, getBit } from '../vector/bits';
import { placeAt, setPlace } from './places';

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
