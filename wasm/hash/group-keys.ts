// Hashed slots that lead from keys to the rows of groups. ts/kernels/layout/groups.ts describes them.
import { keepView, viewsEqual } from '../vector/view';
import { GROUPS_COPY_TEXT, GROUPS_POOL } from '../../ts/kernels/layout/groups';
import { mix, mixView } from './hash';

// @inline
export function hashKey(key: usize, wordBytes: usize, keyBytes: usize): u32 {
  let hash: u64 = 0;
  let at: usize = 0;
  for (; at < wordBytes; at += 8) hash = mix(hash, load<u64>(key + at));
  for (; at < keyBytes; at += 16) hash = mixView(hash, key + at);
  return u32(hash >> 32);
}

// @inline
export function sameKey(a: usize, b: usize, wordBytes: usize, keyBytes: usize): bool {
  let at: usize = 0;
  while (at < wordBytes && load<u64>(a + at) == load<u64>(b + at)) at += 8;
  if (at == wordBytes) while (at < keyBytes && viewsEqual(a + at, b + at)) at += 16;
  return at == keyBytes;
}

/** The slot that leads to the key's row, or the empty one where it belongs. */
// @inline
export function findSlot(slots: usize, bits: u32, tag: u32, key: usize, wordBytes: usize, keyBytes: usize): usize {
  let index = tag >> (32 - bits);
  let slot = slots + (index << 3);
  while (load<usize>(slot) && !(load<u32>(slot, 4) == tag && sameKey(load<usize>(slot), key, wordBytes, keyBytes))) {
    index = (index + 1) & ((1 << bits) - 1);
    slot = slots + (index << 3);
  }
  return slot;
}

/** Gives a new row its key. */
// @inline
export function writeKey(table: usize, row: usize, key: usize, wordBytes: usize, keyBytes: usize): void {
  for (let at: usize = 0; at < keyBytes; at += 8) store<u64>(row + at, load<u64>(key + at));
  if (wordBytes < keyBytes && load<u32>(table, GROUPS_COPY_TEXT)) {
    for (let at = wordBytes; at < keyBytes; at += 16) keepView(row + at, load<usize>(table, GROUPS_POOL));
  }
}
