import { HEAP_DISCARD, VIEW_ADDRESS, VIEW_INLINE } from '../../ts/kernels/layout/memory';
import { viewLength } from '../vector/view';

const MULTIPLIER: u64 = 0x9e3779b97f4a7c15;

/** Adds a word to a hash. The high bits of the result are the well-mixed ones. */
// @inline
export function mix(hash: u64, word: u64): u64 {
  const product = (rotl<u64>(hash, 29) ^ word) * MULTIPLIER;
  return (product ^ (product >> 32)) * MULTIPLIER;
}

function hashLong(hash: u64, bytes: usize, length: u32): u64 {
  const last = bytes + length - 8;
  let other = load<u64>(last);
  for (; bytes + 8 < last; bytes += 16) {
    hash = mix(hash, load<u64>(bytes));
    other = mix(other, load<u64>(bytes, 8));
  }
  return mix(mix(hash, load<u64>(min(bytes, last))), other);
}

// @inline
export function mixView(hash: u64, view: usize): u64 {
  hash = mix(hash, load<u64>(view));
  if (viewLength(view) <= u32(VIEW_INLINE)) return mix(hash, load<u64>(view, 8));
  return hashLong(hash, load<usize>(view, VIEW_ADDRESS), viewLength(view));
}

/** Adds a value of 8 or 16 bytes, or the string of a view. */
// @inline
export function mixValue(hash: u64, width: u32, isView: bool, value: usize): u64 {
  if (isView) return mixView(hash, value);
  hash = mix(hash, load<u64>(value));
  return width == 8 ? hash : mix(hash, load<u64>(value, 8));
}

/** Tables with more slots than 2^this miss the cache, and are worth touching ahead. */
export const CACHED_SLOT_BITS: u32 = 15;

/** Keeps the compiler from dropping loads whose only purpose is to fetch cache lines. */
// @inline
export function touch(sum: u32): void {
  // Seldom, or threads would fight over the word.
  if (sum == 1) store<u32>(HEAP_DISCARD, sum);
}
