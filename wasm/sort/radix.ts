// Sorts entries that fit the cache: by the leading bits in which they differ, and then each run that ties on those.
import { allocate, release } from '../memory/allocator';
import { copyBytes } from '../memory/bytes';
import { isKeyEnd, loadPieces, rowMask, sortSkipCommon, warmPieces } from './fields';

const FEW_ENTRIES: u32 = 20;
const WARM_ENTRIES: u32 = 384;
const DIGIT_BITS: u32 = 11;
const COUNTS_BYTES: usize = 4 << DIGIT_BITS;

/** Two tables of digit counts, and then room for a copy of the entries. Nothing in it lasts over a nested sort. */
let workspace: usize = 0;

// @inline
function insertionSort(entries: usize, end: usize): void {
  for (let next = entries + 8; next < end; next += 8) {
    const entry = load<u64>(next);
    let at = next;
    for (; at > entries && load<u64>(at - 8) > entry; at -= 8) store<u64>(at, load<u64>(at - 8));
    store<u64>(at, entry);
  }
}

// @inline
function digitSlot(counts: usize, entry: u64, shift: u64, mask: u32): usize {
  return counts + ((u32(entry >> shift) & mask) << 2);
}

/** Moves entries to `target` in the order of one digit. `counts` holds the bytes that each digit's entries take. */
function distribute(at: usize, end: usize, target: usize, counts: usize, shift: u64, mask: u32): void {
  for (let slot = counts, last = counts + (mask << 2); slot <= last; slot += 4) {
    const bytes = load<usize>(slot);
    store<usize>(slot, target);
    target += bytes;
  }
  for (; at < end; at += 8) {
    const entry = load<u64>(at);
    const slot = digitSlot(counts, entry, shift, mask);
    const address = load<usize>(slot);
    store<usize>(slot, address + 8);
    store<u64>(address, entry);
  }
}

/** Sorts stably by one or two digits at the top of `varying`, and returns the lowest bit that is then in order. */
function sortLeadingDigits(entries: usize, count: u32, varying: u64): u64 {
  const end = entries + (usize(count) << 3);
  const highCounts = workspace;
  const lowCounts = highCounts + COUNTS_BYTES;
  const spare = lowCounts + COUNTS_BYTES;
  const top = 64 - u32(clz(varying));
  const span = top - u32(ctz(varying));
  const widest = min(31 - clz(count) + 1, DIGIT_BITS);
  const bits = span <= widest ? span : min((span + 1) >> 1, widest);
  const mask: u32 = (1 << bits) - 1;
  const highShift = u64(top - bits);
  const rest = varying & ((u64(1) << highShift) - 1);
  for (let at: usize = 0; at <= mask << 2; at += 16) {
    v128.store(highCounts + at, i32x4.splat(0));
    v128.store(lowCounts + at, i32x4.splat(0));
  }
  if (!rest) {
    for (let at = entries; at < end; at += 8) {
      const slot = digitSlot(highCounts, load<u64>(at), highShift, mask);
      store<u32>(slot, load<u32>(slot) + 8);
    }
    distribute(entries, end, spare, highCounts, highShift, mask);
    copyBytes(entries, spare, end - entries);
    return highShift;
  }
  const lowShift = u64(max<i32>(64 - i32(clz(rest)) - bits, i32(ctz(rest))));
  for (let at = entries; at < end; at += 8) {
    const high = digitSlot(highCounts, load<u64>(at), highShift, mask);
    const low = digitSlot(lowCounts, load<u64>(at), lowShift, mask);
    store<u32>(high, load<u32>(high) + 8);
    store<u32>(low, load<u32>(low) + 8);
  }
  distribute(entries, end, spare, lowCounts, lowShift, mask);
  distribute(spare, spare + (end - entries), entries, highCounts, highShift, mask);
  return lowShift;
}

/**
 * A short run that ties would wait for memory row by row, so the keys of the next few such runs are fetched together.
 * It starts at the first entry of a run, and returns where it stopped.
 */
function warmTies(at: usize, end: usize, tieBelow: u64, position: u64, rowBits: u32): usize {
  const tied = workspace;
  let out = tied;
  let tiesBefore = false;
  for (end = min(end, at + WARM_ENTRIES * 8); at < end; at += 8) {
    const entry = load<u64>(at);
    const tiesAfter = (entry ^ load<u64>(at, 8)) < tieBelow;
    store<u64>(out, entry);
    out += (u32(tiesBefore) | u32(tiesAfter)) << 3;
    tiesBefore = tiesAfter;
  }
  warmPieces(position, rowBits, tied, out);
  return end;
}

/** Sorts entries whose rows ascend, and which tie on the key before their piece. `position` is the piece's end. */
function sortRun(entries: usize, count: u32, position: u64, rowBits: u32): void {
  while (count > 1) {
    const end = entries + (usize(count) << 3);
    const first = load<u64>(entries);
    let varying: u64 = 0;
    let descents: u32 = 0;
    for (let at = entries + 8; at < end; at += 8) {
      varying |= load<u64>(at) ^ first;
      descents |= u32(load<u64>(at) < load<u64>(at - 8));
    }
    varying &= ~u64(rowMask(rowBits));
    if (!varying) {
      position = sortSkipCommon(position, rowBits, entries, count);
      if (isKeyEnd(position)) return;
      position = loadPieces(position, rowBits, entries, count);
      continue;
    }
    let settled = u64(rowBits);
    if (count <= FEW_ENTRIES) insertionSort(entries, end);
    else if (descents) settled = sortLeadingDigits(entries, count, varying);
    if (settled <= ctz(varying) && isKeyEnd(position)) return;

    // A run of more than half is left to this loop, which keeps the recursion shallow.
    const half = count >> 1;
    const tieBelow = u64(1) << settled;
    let warmed = count > FEW_ENTRIES && !isKeyEnd(position) ? entries : end;
    let at = entries + 8;
    for (count = 0; at < end; at += 8) {
      if ((load<u64>(at) ^ load<u64>(at - 8)) >= tieBelow) continue;
      const run = at - 8;
      do at += 8;
      while (at < end && (load<u64>(at) ^ load<u64>(run)) < tieBelow);
      const length = u32(at - run) >> 3;
      if (run >= warmed && length <= FEW_ENTRIES) warmed = warmTies(run, end, tieBelow, position, rowBits);
      if (length <= half) sortRun(run, length, position, rowBits);
      else {
        entries = run;
        count = length;
      }
    }
  }
}

/** Writes the rows of some entries. */
export function sortTakeRows(entries: usize, count: u32, rowBits: u32, rows: usize): void {
  const mask = rowMask(rowBits);
  for (let i: usize = 0; i < count; i++) store<u32>(rows + (i << 2), load<u32>(entries + (i << 3)) & mask);
}

/** Sorts entries to the end of their keys, and writes their rows. */
export function sortFinish(arena: usize, entries: usize, count: u32, position: u64, rowBits: u32, rows: usize): void {
  workspace = allocate(arena, 2 * COUNTS_BYTES + (u64(count) << 3));
  sortRun(entries, count, position, rowBits);
  release(workspace);
  sortTakeRows(entries, count, rowBits, rows);
}
