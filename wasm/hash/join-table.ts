// A join table numbers its distinct key words, and those numbers are called buckets. It finds them in one of two ways:
// - dense: a set with a bit for each possible word, and for every 64 of those a u32 count of the words before them;
// - hashed: 12-byte slots of a word and its bucket plus one, probed linearly.
// `starts` and `members` then list the build rows of each bucket.
import { CACHED_SLOT_BITS, mix, touch } from './hash';
import { NO_KEY } from './keys';

const NO_BUCKET: u32 = 0xffffffff;
const SLOT_BYTES: u32 = 12;

// @inline
function denseBucket(bits: u64, counts: usize, index: u32): u32 {
  return load<u32>(counts + ((index >> 6) << 2)) + u32(popcnt(bits & ~(~u64(0) << u64(index))));
}

/** Sets the bit of each u32 word, less `bias`. */
export function joinMarkWords(words: usize, bias: u32, set: usize, count: u32): void {
  for (const end = words + (count << 2); words < end; words += 4) {
    const word = load<u32>(words) - bias;
    if (word == NO_BUCKET) continue;
    const bits = set + ((word >> 5) << 2);
    store<u32>(bits, load<u32>(bits) | (1 << word));
  }
}

/** Fills in the counts of a set of `size` possible words. Returns the number of buckets. */
export function joinCountWords(set: usize, counts: usize, size: u32): u32 {
  let total: u32 = 0;
  for (const last = set + ((size >> 6) << 3); set <= last; set += 8, counts += 4) {
    store<u32>(counts, total);
    total += u32(popcnt(load<u64>(set)));
  }
  return total;
}

/** Whether all rows have a word, and none has a lesser one than the row before. */
export function joinWordsAscend(words: usize, bias: u32, count: u32): bool {
  if (count == 0) return true;
  const last = words + ((count - 1) << 2);
  const biases = i32x4.splat(bias);
  for (; words + 16 <= last; words += 16) {
    const falls = i32x4.gt_u(i32x4.sub(v128.load(words), biases), i32x4.sub(v128.load(words, 4), biases));
    if (v128.any_true(falls)) return false;
  }
  for (; words < last; words += 4) if (load<u32>(words) - bias > load<u32>(words, 4) - bias) return false;
  return load<u32>(last) - bias != NO_BUCKET;
}

/** Writes where each run of equal words starts, and then `count`, which is not 0. Returns the longest run's length. */
export function joinListRuns(words: usize, starts: usize, count: u32): u32 {
  let next = starts + 4;
  store<u32>(starts, 0);
  for (let i: u32 = 1; i < count; i++, words += 4) {
    store<u32>(next, i);
    next += usize(load<u32>(words) != load<u32>(words, 4)) << 2;
  }
  store<u32>(next, count);
  let longest: u32 = 0;
  for (; starts < next; starts += 4) longest = max(longest, load<u32>(starts, 4) - load<u32>(starts));
  return longest;
}

/** For `count` rows from `first`, writes each row's bucket; or if the words are all `distinct`, each bucket's row. */
export function joinPlaceWords(
  set: usize,
  counts: usize,
  words: usize,
  bias: u32,
  distinct: bool,
  out: usize,
  first: u32,
  count: u32,
): void {
  for (let row = first; row < first + count; row++) {
    const word = load<u32>(words + (row << 2)) - bias;
    const bucket = word == NO_BUCKET ? word : denseBucket(load<u64>(set + ((word >> 6) << 3)), counts, word);
    if (distinct) store<u32>(out + (bucket << 2), row);
    else store<u32>(out + (row << 2), bucket);
  }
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
function findDense<T>(
  set: usize,
  counts: usize,
  size: u32,
  keys: usize,
  bias: i64,
  rows: usize,
  buckets: usize,
  count: u32,
): u32 {
  let found: usize = 0;
  for (let i: u32 = 0; i < count; i++, keys += sizeof<T>()) {
    // The bit past the last is clear, and takes every key that is out of range.
    const index = u32(min(u64(i64(load<T>(keys)) - bias), u64(size)));
    const bits = load<u64>(set + ((index >> 6) << 3));
    store<u32>(rows + found, i);
    store<u32>(buckets + found, denseBucket(bits, counts, index));
    found += (u32(bits >> u64(index)) & 1) << 2;
  }
  return u32(found >> 2);
}

/** Lists the rows whose key, less `bias`, is present, and their buckets. Returns how many. */
export function joinFindDense(
  set: usize,
  counts: usize,
  size: u32,
  width: u32,
  keys: usize,
  bias: i64,
  rows: usize,
  buckets: usize,
  count: u32,
): u32 {
  if (width == 4) return findDense<i32>(set, counts, size, keys, bias, rows, buckets, count);
  return findDense<i64>(set, counts, size, keys, bias, rows, buckets, count);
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
