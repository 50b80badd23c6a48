import { isValid } from '../vector/bits';
import { viewAt, viewBytes, viewLength } from '../vector/view';
import { skipElement } from './element';

/**
 * Goes on through the elements of `width` vectors of lists, side by side, and returns how many rows that gave: at most
 * `capacity`. For each it writes its input row to `rows`, and to each list's output its element's address, or 0.
 *
 * `parts` holds each vector's data and validity addresses, and `outputs` the address of each one's output.
 * `progress` starts as zeros: the input row, then for each list the bytes of that row that have been read.
 */
export function packedUnnest(
  parts: usize,
  outputs: usize,
  width: u32,
  progress: usize,
  rows: usize,
  capacity: u32,
  count: u32,
): u32 {
  let row = load<u32>(progress);
  let written: u32 = 0;
  while (row < count && written < capacity) {
    let any = false;
    for (let index: u32 = 0; index < width; index++) {
      const part = parts + (index << 3);
      const list = viewAt(load<usize>(part), row);
      const read = load<u32>(progress + (index << 2), 4);
      let element: usize = 0;
      if (read < viewLength(list) && isValid(load<usize>(part, 4), row)) {
        element = viewBytes(list) + read;
        store<usize>(progress + (index << 2), skipElement(element) - viewBytes(list), 4);
        any = true;
      }
      store<usize>(load<usize>(outputs + (index << 2)) + (written << 2), element);
    }
    if (any) store<u32>(rows + (written++ << 2), row);
    else {
      row++;
      for (let index: u32 = 0; index < width; index++) store<u32>(progress + (index << 2), 0, 4);
    }
  }
  store<u32>(progress, row);
  return written;
}
