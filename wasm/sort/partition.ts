// Splits many entries into buckets that fit the cache. Threads take a stretch of the entries each.
import { SORT_BIN_BITS, SORT_BUCKETS } from '../../ts/kernels/layout/sort';
import { loadPieces, rowMask } from './fields';

const BINS: u32 = 1 << SORT_BIN_BITS;
/** Entries that stay in the nearest cache between being loaded and being read. */
const BLOCK: u32 = 2048;
const SAMPLES_PER_BUCKET: u32 = 32;

/** Entries for consecutive rows, with no key yet. */
export function sortStartEntries(entries: usize, firstRow: u32, count: u32): void {
  for (let i: u32 = 0; i < count; i++) store<u64>(entries + (usize(i) << 3), firstRow + i);
}

/** Writes a summary of some entries. Unless `position` is 0, they are first given the piece of key there. */
export function sortSummarize(entries: usize, count: u32, position: u64, rowBits: u32, summary: usize): void {
  let any: u64 = 0;
  let all = ~u64(0);
  let previous: u64 = 0;
  let descents: u32 = 0;
  for (let done: u32 = 0; done < count; done += BLOCK) {
    const size = min(BLOCK, count - done);
    if (position) loadPieces(position, rowBits, entries, size);
    for (const end = entries + (size << 3); entries < end; entries += 8) {
      const entry = load<u64>(entries);
      any |= entry;
      all &= entry;
      descents |= u32(entry < previous);
      previous = entry;
    }
  }
  store<u64>(summary, any);
  store<u64>(summary, all, 8);
  store<u32>(summary, descents ^ 1, 16);
}

// @inline
function binSlot(table: usize, entry: u64, shift: u64): usize {
  return table + ((u32(entry >> shift) & (BINS - 1)) << 1);
}

/**
 * Fills `table` with a bucket for each bin, so that a sample spreads evenly over about `wanted` buckets. The top bit
 * always parts buckets, so each is smaller than the whole. Returns how many there are.
 */
export function sortPlanBuckets(entries: usize, count: u32, shift: u32, rowBits: u32, wanted: u32, table: usize): u32 {
  memory.fill(table, 0, BINS << 1);
  // Bins that differ only in bits of the row share a bucket, so that ties stay together.
  const keyBits = ~u64(rowMask(rowBits));
  const samples = min(wanted, SORT_BUCKETS / 2 - 1) * SAMPLES_PER_BUCKET;
  for (let i: u32 = 0; i < samples; i++) {
    // Steps of the golden ratio do not fall in with any period of the input.
    const index = usize((u64(i * 0x9e3779b9) * count) >> 32);
    const slot = binSlot(table, load<u64>(entries + (index << 3)) & keyBits, shift);
    store<u16>(slot, load<u16>(slot) + 1);
  }
  let bucket: u32 = 0;
  let held: u32 = 0;
  for (let bin: u32 = 0; bin < BINS; bin++) {
    const weight = u32(load<u16>(table + (bin << 1)));
    const startsKey = ((u64(bin) << shift) & ~keyBits) == 0;
    if (bin == BINS >> 1 || (startsKey && held && held + weight > SAMPLES_PER_BUCKET)) {
      bucket++;
      held = 0;
    }
    held += weight;
    store<u16>(table + (bin << 1), bucket);
  }
  return bucket + 1;
}

/** Adds to a u32 count for each bucket. */
export function sortCountBuckets(entries: usize, count: u32, shift: u32, table: usize, counts: usize): void {
  for (const end = entries + (usize(count) << 3); entries < end; entries += 8) {
    const slot = counts + (usize(load<u16>(binSlot(table, load<u64>(entries), shift))) << 2);
    store<u32>(slot, load<u32>(slot) + 1);
  }
}

/** Turns each stretch's counts into the addresses in `target` where its entries go, and lists the buckets' sizes. */
export function sortPlaceBuckets(counts: usize, stretches: u32, buckets: u32, target: usize, sizes: usize): void {
  for (let bucket: u32 = 0; bucket < buckets; bucket++) {
    const start = target;
    for (let stretch: u32 = 0; stretch < stretches; stretch++) {
      const slot = counts + ((stretch * SORT_BUCKETS + bucket) << 2);
      const size = load<usize>(slot);
      store<usize>(slot, target);
      target += size << 3;
    }
    store<u32>(sizes + (bucket << 2), (target - start) >> 3);
  }
}

export function sortFillBuckets(entries: usize, count: u32, shift: u32, table: usize, addresses: usize): void {
  for (const end = entries + (usize(count) << 3); entries < end; entries += 8) {
    const entry = load<u64>(entries);
    const slot = addresses + (usize(load<u16>(binSlot(table, entry, shift))) << 2);
    const address = load<usize>(slot);
    store<usize>(slot, address + 8);
    store<u64>(address, entry);
  }
}
