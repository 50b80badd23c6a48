// An index over distinct values. A slot is a u64: the hash's high half above the value's code, or 0 when empty.
import { isValid } from '../vector/bits';
import { gather } from '../vector/move';
import { keepView, viewsEqual } from '../vector/view';
import { mixValue } from './hash';

// @inline
function sameValue(width: u32, isView: bool, a: usize, b: usize): bool {
  if (isView) return viewsEqual(a, b);
  return load<u64>(a) == load<u64>(b) && (width == 8 || load<u64>(a, 8) == load<u64>(b, 8));
}

/** The slot that holds the value, or the empty one where it belongs. */
// @inline
function findSlot(width: u32, isView: bool, slots: usize, bits: u32, entries: usize, value: usize, tag: u32): usize {
  const mask: u32 = (1 << bits) - 1;
  let index = tag >> (32 - bits);
  let slot = slots + (index << 3);
  while (load<u32>(slot)) {
    if (load<u32>(slot, 4) == tag && sameValue(width, isView, entries + load<u32>(slot) * width, value)) break;
    index = (index + 1) & mask;
    slot = slots + (index << 3);
  }
  return slot;
}

/** Indexes entries 1 to `size - 1` in zeroed slots. */
export function dictionaryIndex(width: u32, isView: bool, slots: usize, bits: u32, entries: usize, size: u32): void {
  for (let code: u32 = 1; code < size; code++) {
    const value = entries + code * width;
    const tag = u32(mixValue(0, width, isView, value) >> 32);
    store<u64>(findSlot(width, isView, slots, bits, entries, value, tag), (u64(tag) << 32) | code);
  }
}

/**
 * Writes each value's code, and 0 for NULL. With a `size`, unknown values become new entries, whose strings go to
 * `pool`, and the new size is returned; the caller has made room. With a size of 0 they get the code 0.
 */
export function dictionaryEncode(
  width: u32,
  isView: bool,
  slots: usize,
  bits: u32,
  entries: usize,
  size: u32,
  pool: usize,
  values: usize,
  validity: usize,
  codes: usize,
  count: u32,
): u32 {
  for (let i: u32 = 0; i < count; i++, values += width) {
    let code: u32 = 0;
    if (isValid(validity, i)) {
      const tag = u32(mixValue(0, width, isView, values) >> 32);
      const slot = findSlot(width, isView, slots, bits, entries, values, tag);
      code = load<u32>(slot);
      if (!code && size) {
        code = size++;
        const entry = entries + code * width;
        if (width == 8) store<u64>(entry, load<u64>(values));
        else v128.store(entry, v128.load(values));
        if (isView) keepView(entry, pool);
        store<u64>(slot, (u64(tag) << 32) | code);
      }
    }
    store<u32>(codes + (i << 2), code);
  }
  return size;
}

/** Translates codes by a table in which 0 stands for not yet known. Lists the rows with such a code, and returns how many. */
export function dictionaryTranslate(table: usize, codes: usize, out: usize, unknown: usize, count: u32): u32 {
  gather(4, table, codes, out, count);
  const zero = i32x4.splat(0);
  let size: u32 = 0;
  for (let i: u32 = 0; i < count; i += 4) {
    const isNull = i32x4.eq(v128.load(codes + (i << 2)), zero);
    let lanes = i32x4.bitmask(v128.andnot(i32x4.eq(v128.load(out + (i << 2)), zero), isNull));
    for (; lanes && i + ctz(lanes) < count; lanes &= lanes - 1) store<u32>(unknown + (size++ << 2), i + ctz(lanes));
  }
  return size;
}
