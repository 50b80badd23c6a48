// Reads rows that are in order.
import { SORT_FIELD_BYTES, SORT_FIELD_DATA, SORT_FIELD_VALIDITY, SORT_TEXT } from '../../ts/kernels/layout/sort';
import { allocate, release } from '../memory/allocator';
import { getBit, isValid, setBit } from '../vector/bits';
import { viewAt, viewsEqual } from '../vector/view';
import { isKeyEnd, kindOf, loadPieces, rowMask, warmText } from './fields';

const BLOCK: u32 = 1024;

/** Whether rows[i] is i throughout. */
export function sortIsIdentity(rows: usize, count: u32): bool {
  for (let i: u32 = 0; i < count; i++) if (load<u32>(rows + (usize(i) << 2)) != i) return false;
  return true;
}

function markTextChanges(field: usize, entries: usize, count: u32, rows: u32, bits: usize): void {
  const views = load<usize>(field, SORT_FIELD_DATA);
  const validity = load<usize>(field, SORT_FIELD_VALIDITY);
  let warm = entries;
  for (let i: u32 = 0; i < count; i++) {
    if (entries + (i << 3) == warm) warm = warmText(views, 0, rows, warm, entries + (count << 3));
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

/** Takes `count` steps from the place before `first`, going no further than `last`, and marks those that change the key. */
function markEvery(
  fields: usize,
  rows: usize,
  rowBits: u32,
  first: u32,
  step: u32,
  last: u32,
  count: u32,
  entries: usize,
  bits: usize,
): void {
  for (let i: u32 = 0; i <= count; i++) {
    const place = min(max<u32>(first + i * step, 1) - 1, last);
    store<u64>(entries + (i << 3), rows ? load<u32>(rows + (usize(place) << 2)) : place);
  }
  for (let position = u64(fields) << 32; !isKeyEnd(position);) {
    const field = usize(position >> 32);
    if (kindOf(field) == SORT_TEXT) {
      markTextChanges(field, entries, count, rowMask(rowBits), bits);
      position += u64(2 * SORT_FIELD_BYTES) << 32;
    } else {
      position = loadPieces(position, rowBits, entries, count + 1);
      markPieceChanges(entries, count, rowMask(rowBits), bits);
    }
  }
}

/**
 * Sets the bit of each place, from `first` (a multiple of 32) on, whose row's key differs from that of the row before.
 * `rows` is 0 for the rows in their own order. Between bits that are set already the keys are sorted, so a word of the
 * bitmap whose two ends have one key is passed over.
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
  const sampled = allocate(arena, (BLOCK + 2) << 3);
  const entries = sampled + 8;
  for (const end = first + count; first < end; first += BLOCK) {
    const words = (min(BLOCK, end - first) + 31) >> 5;
    let marked: u32 = 0;
    for (let word: u32 = 0; word < words; word++)
      marked |= u32(load<u32>(bits + (first >> 3) + (word << 2)) != 0) << word;
    store<u32>(sampled, marked);
    markEvery(fields, rows, rowBits, first, 32, end - 1, words, entries, sampled);
    for (let changed = u64(load<u32>(sampled)); changed; changed &= changed + (changed & -changed)) {
      const from = first + (u32(ctz(changed)) << 5);
      const size = u32(ctz(~(changed >> ctz(changed)))) << 5;
      markEvery(fields, rows, rowBits, from, 1, end - 1, size, entries, bits + (from >> 3));
    }
  }
  release(sampled);
}

/** ranks[rows[i]] = `least` plus the changes up to place i. Returns the greatest rank. */
export function sortRanks(rows: usize, changes: usize, count: u32, least: u32, ranks: usize): u32 {
  for (let i: u32 = 0; i < count; i++) {
    least += getBit(changes, i);
    store<u32>(ranks + (usize(rows ? load<u32>(rows + (usize(i) << 2)) : i) << 2), least);
  }
  return least;
}
