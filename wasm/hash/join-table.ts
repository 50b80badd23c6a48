// A join table numbers its distinct key words, and those numbers are called buckets. It finds them in one of two ways:
// - dense: per 32 possible words, a u32 with a bit for each that is present, then a u32 count of those present before;
// - hashed: 12-byte slots of a word and its bucket plus one, probed linearly.
// `starts` and `members` then list the build rows of each bucket.
import { CACHED_SLOT_BITS, mix, touch } from './hash';
import { NO_KEY } from './keys';

const NO_BUCKET: u32 = 0xffffffff;
const SLOT_BYTES: u32 = 12;

// @inline
function denseBucket(entry: u64, index: u32): u32 {
  return u32(entry >> 32) + popcnt(u32(entry) & ~(0xffffffff << index));
}

/** Fills zeroed `entries` from u32 words, and replaces each word with its bucket. Returns the number of buckets. */
export function joinIndexDense(entries: usize, entryCount: u32, words: usize, count: u32): u32 {
  const end = words + (count << 2);
  for (let at = words; at < end; at += 4) {
    const word = load<u32>(at);
    if (word == NO_BUCKET) continue;
    const entry = entries + ((word >> 5) << 3);
    store<u32>(entry, load<u32>(entry) | (1 << word));
  }
  let total: u32 = 0;
  for (let entry = entries; entry < entries + (entryCount << 3); entry += 8) {
    store<u32>(entry, total, 4);
    total += popcnt(load<u32>(entry));
  }
  for (let at = words; at < end; at += 4) {
    const word = load<u32>(at);
    if (word != NO_BUCKET) store<u32>(at, denseBucket(load<u64>(entries + ((word >> 5) << 3)), word));
  }
  return total;
}

// @inline
function homeSlot(word: u64, bits: u32): u32 {
  return u32(mix(0, word) >> u64(64 - bits));
}

/** Writes each word's first slot to `homes`, and has the cache fetch them together. */
function findHomes(slots: usize, bits: u32, words: usize, homes: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) store<u32>(homes + (i << 2), homeSlot(load<u64>(words + (i << 3)), bits));
  if (bits <= CACHED_SLOT_BITS) return;
  let sum: u32 = 0;
  for (let i: u32 = 0; i < count; i++) sum += load<u32>(slots + load<u32>(homes + (i << 2)) * SLOT_BYTES, 8);
  touch(sum);
}

// @inline
function findSlot(slots: usize, bits: u32, index: u32, word: u64): usize {
  let slot = slots + index * SLOT_BYTES;
  while (load<u32>(slot, 8) && load<u64>(slot) != word) {
    index = (index + 1) & ((1 << bits) - 1);
    slot = slots + index * SLOT_BYTES;
  }
  return slot;
}

/** Adds a batch of words to slots that hold `total` buckets, and writes each row's bucket. Returns the new total. */
export function joinIndexHashed(slots: usize, bits: u32, total: u32, words: usize, buckets: usize, count: u32): u32 {
  findHomes(slots, bits, words, buckets, count);
  for (let i: u32 = 0; i < count; i++) {
    const word = load<u64>(words + (i << 3));
    let bucket = NO_BUCKET;
    if (word != NO_KEY) {
      const slot = findSlot(slots, bits, load<u32>(buckets + (i << 2)), word);
      if (!load<u32>(slot, 8)) {
        store<u64>(slot, word);
        store<u32>(slot, ++total, 8);
      }
      bucket = load<u32>(slot, 8) - 1;
    }
    store<u32>(buckets + (i << 2), bucket);
  }
  return total;
}

/** Whether every row is in the bucket of its own number, so that no list is needed. */
export function joinBucketsAreRows(buckets: usize, count: u32): bool {
  for (let i: u32 = 0; i < count; i++) if (load<u32>(buckets + (i << 2)) != i) return false;
  return true;
}

/** Lists the rows by bucket. `starts` is zeroed, with room for `total + 2`. Returns the size of the largest bucket. */
export function joinListMembers(buckets: usize, total: u32, starts: usize, members: usize, count: u32): u32 {
  for (let i: u32 = 0; i < count; i++) {
    const bucket = load<u32>(buckets + (i << 2));
    if (bucket != NO_BUCKET) store<u32>(starts + (bucket << 2), load<u32>(starts + (bucket << 2), 8) + 1, 8);
  }
  let largest: u32 = 0;
  let sum: u32 = 0;
  for (let at = starts + 8; at < starts + 8 + (total << 2); at += 4) {
    largest = max(largest, load<u32>(at));
    sum += load<u32>(at);
    store<u32>(at, sum);
  }
  // Each bucket's start lies one place late, and counts up to the next bucket's as its rows are placed.
  for (let i: u32 = 0; i < count; i++) {
    const bucket = load<u32>(buckets + (i << 2));
    if (bucket == NO_BUCKET) continue;
    const position = load<u32>(starts + (bucket << 2), 4);
    store<u32>(members + (position << 2), i);
    store<u32>(starts + (bucket << 2), position + 1, 4);
  }
  return largest;
}

// @inline
function findDense<T>(entries: usize, size: u32, keys: usize, bias: i64, rows: usize, buckets: usize, count: u32): u32 {
  let found: usize = 0;
  for (let i: u32 = 0; i < count; i++, keys += sizeof<T>()) {
    // The entry past the last is empty, and takes every key that is out of range.
    const index = u32(min(u64(i64(load<T>(keys)) - bias), u64(size)));
    const entry = load<u64>(entries + ((index >> 5) << 3));
    store<u32>(rows + found, i);
    store<u32>(buckets + found, denseBucket(entry, index));
    found += ((u32(entry) >> index) & 1) << 2;
  }
  return u32(found >> 2);
}

/** Lists the rows whose key, less `bias`, is present, and their buckets. Returns how many. */
export function joinFindDense(
  entries: usize,
  size: u32,
  width: u32,
  keys: usize,
  bias: i64,
  rows: usize,
  buckets: usize,
  count: u32,
): u32 {
  if (width == 4) return findDense<i32>(entries, size, keys, bias, rows, buckets, count);
  return findDense<i64>(entries, size, keys, bias, rows, buckets, count);
}

export function joinFindHashed(slots: usize, bits: u32, words: usize, rows: usize, buckets: usize, count: u32): u32 {
  findHomes(slots, bits, words, buckets, count);
  let found: usize = 0;
  for (let i: u32 = 0; i < count; i++) {
    const stored = load<u32>(findSlot(slots, bits, load<u32>(buckets + (i << 2)), load<u64>(words + (i << 3))), 8);
    store<u32>(rows + found, i);
    store<u32>(buckets + found, stored - 1);
    found += usize(stored != 0) << 2;
  }
  return u32(found >> 2);
}
