import { mix, mixValue } from '../hash/hash';
import { isValid } from '../vector/bits';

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
  for (let i: u32 = 0; i < count; i++, values += width) {
    if (!isValid(validity, i)) continue;
    const hash = mix(0, mixValue(1, width, isView, values));
    const register = registers + usize(hash >> u64(64 - bits));
    const rank = u8(clz(hash << u64(bits)) + 1);
    if (rank > load<u8>(register)) store<u8>(register, rank);
  }
}
