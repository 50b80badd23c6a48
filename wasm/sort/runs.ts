// Reads rows that are in order.
import { SORT_FIELD_BYTES, SORT_FIELD_DATA, SORT_FIELD_VALIDITY, SORT_TEXT } from '../../ts/kernels/layout/sort';
import { allocate, release } from '../memory/allocator';
import { getBit, isValid, setBit } from '../vector/bits';
import { viewAt, viewsEqual } from '../vector/view';
import { isKeyEnd, kindOf, loadPieces, rowMask } from './fields';

const BLOCK: u32 = 1024;

/** Whether rows[i] is i throughout. */
export function sortIsIdentity(rows: usize, count: u32): bool {
  for (let i: u32 = 0; i < count; i++) if (load<u32>(rows + (usize(i) << 2)) != i) return false;
  return true;
}

function markTextChanges(field: usize, entries: usize, count: u32, rows: u32, bits: usize): void {
  const views = load<usize>(field, SORT_FIELD_DATA);
  const validity = load<usize>(field, SORT_FIELD_VALIDITY);
  for (let i: u32 = 0; i < count; i++) {
    const row = load<u32>(entries + (i << 3), 8) & rows;
    const before = load<u32>(entries + (i << 3)) & rows;
    if (!getBit(bits, i) && isValid(validity, row) && !viewsEqual(viewAt(views, row), viewAt(views, before)))
      setBit(bits, i);
  }
}

function markPieceChanges(entries: usize, count: u32, rows: u32, bits: usize): void {
  for (let first: u32 = 0; first < count; first += 32) {
    let word: u32 = 0;
    for (let i: u32 = 0, size = min<u32>(32, count - first); i < size; i++, entries += 8) {
      word |= u32((load<u64>(entries) ^ load<u64>(entries, 8)) > rows) << i;
    }
    store<u32>(bits + (first >> 3), load<u32>(bits + (first >> 3)) | word);
  }
}

/**
 * Sets the bit of each place, from `first` (a multiple of 32) on, whose row's key differs from that of the row before.
 * `rows` is 0 for the rows in their own order.
 */
export function sortMarkChanges(
  arena: usize,
  fields: usize,
  rows: usize,
  rowBits: u32,
  first: u32,
  count: u32,
  bits: usize,
): void {
  const entries = allocate(arena, (BLOCK + 1) << 3);
  for (const end = first + count; first < end; first += BLOCK) {
    const size = min(BLOCK, end - first);
    for (let i: u32 = 0; i <= size; i++) {
      const place = max<u32>(first + i, 1) - 1;
      store<u64>(entries + (i << 3), rows ? load<u32>(rows + (usize(place) << 2)) : place);
    }
    for (let position = u64(fields) << 32; !isKeyEnd(position);) {
      const field = usize(position >> 32);
      if (kindOf(field) == SORT_TEXT) {
        markTextChanges(field, entries, size, rowMask(rowBits), bits + (first >> 3));
        position += u64(2 * SORT_FIELD_BYTES) << 32;
      } else {
        position = loadPieces(position, rowBits, entries, size + 1);
        markPieceChanges(entries, size, rowMask(rowBits), bits + (first >> 3));
      }
    }
  }
  release(entries);
}

/** ranks[rows[i]] = `least` plus the changes up to place i. Returns the greatest rank. */
export function sortRanks(rows: usize, changes: usize, count: u32, least: u32, ranks: usize): u32 {
  for (let i: u32 = 0; i < count; i++) {
    least += getBit(changes, i);
    store<u32>(ranks + (usize(rows ? load<u32>(rows + (usize(i) << 2)) : i) << 2), least);
  }
  return least;
}
