import { mix, mixValue } from '../hash/hash';
import { isValid } from '../vector/bits';

// @inline
function offer(registers: usize, bits: u32, hash: u64): void {
  const register = registers + usize(hash >> u64(64 - bits));
  // Nearly every hash has a bit set above the register's rank, and then nothing need be counted.
  if (hash << u64(bits) <= ~u64(0) >> u64(load<u8>(register))) store<u8>(register, min(clz(hash << u64(bits)) + 1, 63));
}

/** Adds values of 8 or 16 bytes, or views, to a HyperLogLog sketch of 2^bits one-byte registers. */
export function sketchValues(
  registers: usize,
  bits: u32,
  width: u32,
  isView: bool,
  values: usize,
  validity: usize,
  count: u32,
): void {
  if (width == 8 && !validity) {
    for (const end = values + (count << 3); values < end; values += 8)
      offer(registers, bits, mix(1, load<u64>(values)));
    return;
  }
  for (let i: u32 = 0; i < count; i++, values += width) {
    if (isValid(validity, i)) offer(registers, bits, mixValue(1, width, isView, values));
  }
}
