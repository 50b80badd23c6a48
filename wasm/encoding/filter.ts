// Filters on the encoded bytes of integer chunks.
import {
  CHUNK_BASE,
  CHUNK_BITMAPS,
  CHUNK_DATA,
  CHUNK_ENCODING,
  CHUNK_MAX,
  CHUNK_MIN,
  CHUNK_OFFSETS,
  CHUNK_RUN_COUNT,
  CHUNK_VALIDITY,
  CHUNK_WIDTH,
  ENCODING_RUNS,
} from '../../ts/kernels/layout/chunk';
import { keepMembers, keepRange } from '../filter/narrow';
import { bitmapsFilter, passes } from '../index/bitmap';
import { appendPositions, bitsAnd, wordAt } from '../vector/bits';

function clearBits(bits: usize, from: u32, to: u32): void {
  while (from < to) {
    const size = min(to - from, 64 - (from & 63));
    const word = bits + ((from >> 6) << 3);
    store<u64>(word, load<u64>(word) & ~((~u64(0) >> u64(64 - size)) << u64(from)));
    from += size;
  }
}

function filterRuns(chunk: usize, least: i64, greatest: i64, set: usize, selection: usize): void {
  const values = load<usize>(chunk, CHUNK_DATA);
  const ends = load<usize>(chunk, CHUNK_OFFSETS);
  let rejectedFrom: u32 = 0;
  let start: u32 = 0;
  for (let run: u32 = 0; run < load<u32>(chunk, CHUNK_RUN_COUNT); run++) {
    const end = load<u32>(ends + (run << 2));
    if (passes(load<i64>(values + (run << 3)), least, greatest, set)) {
      if (rejectedFrom < start) clearBits(selection, rejectedFrom, start);
      rejectedFrom = end;
    }
    start = end;
  }
  clearBits(selection, rejectedFrom, start);
}

/** Whether the chunk's bounds leave room for a value from `least` to `greatest`. */
export function chunkOverlaps(chunk: usize, least: i64, greatest: i64): bool {
  return max(least, load<i64>(chunk, CHUNK_MIN)) <= min(greatest, load<i64>(chunk, CHUNK_MAX));
}

/**
 * Keeps the selected rows whose value lies from `least` to `greatest` and, given a `set`, has bit `value - least` set
 * there. The chunk overlaps that range.
 */
export function chunkFilter(chunk: usize, least: i64, greatest: i64, set: usize, selection: usize, count: u32): void {
  const validity = load<usize>(chunk, CHUNK_VALIDITY);
  if (validity) bitsAnd(selection, validity, selection, count);
  const smallest = load<i64>(chunk, CHUNK_MIN);
  const largest = load<i64>(chunk, CHUNK_MAX);
  const contained = least <= smallest && largest <= greatest;
  if (contained && !set) return;
  const width = load<u32>(chunk, CHUNK_WIDTH);
  const base = load<i64>(chunk, CHUNK_BASE);
  const bitmaps = load<usize>(chunk, CHUNK_BITMAPS);
  if (bitmaps) bitmapsFilter(bitmaps, least, greatest, set, selection, count);
  else if (load<u32>(chunk, CHUNK_ENCODING) == ENCODING_RUNS) filterRuns(chunk, least, greatest, set, selection);
  else if (width == 0) {
    if (!passes(base, least, greatest, set)) clearBits(selection, 0, count);
  } else {
    const values = load<usize>(chunk, CHUNK_DATA);
    const low = max(least, smallest);
    if (!contained) keepRange(width, values, low - base, min(greatest, largest) - low, selection, count);
    if (set) keepMembers(width, values, u32(base - least), u32(greatest - least), set, selection, count);
  }
}

/**
 * Lists selected rows, from the multiple of 64 that `position` points at, for as long as they surely fit `capacity`.
 * Moves the position on, and returns how many were listed.
 */
export function nextSelectedRows(selection: usize, position: usize, rows: usize, capacity: u32, count: u32): u32 {
  const limit = rows + ((capacity - 64) << 2);
  let out = rows;
  let first = load<u32>(position);
  for (; first < count && out <= limit; first += 64) {
    out = appendPositions(out, wordAt(selection, first, count), first);
  }
  store<u32>(position, first);
  return u32((out - rows) >> 2);
}
