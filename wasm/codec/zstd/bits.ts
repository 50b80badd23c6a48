// Zstandard's entropy streams are read from their last bit to their first. A position counts the bits still unread.
// Reading past the start gives whatever lies there, so a decoder checks for a negative position at every step.

/** The position below the marker bit that ends a stream; negative if there is none. */
// @inline
export function streamPosition(stream: usize, length: u32): i32 {
  const last = u32(load<u8>(stream + length - 1));
  return length == 0 || last == 0 ? -1 : i32((length << 3) + 23 - clz(last));
}

/** The `count` bits, at most 32, from `position` upwards. */
// @inline
export function bitsAt(stream: usize, position: i32, count: u32): u32 {
  return u32((load<u64>(stream + (position >> 3)) >> u64(position & 7)) & ((u64(1) << u64(count)) - 1));
}

// @inline
export function highestBit(value: u32): u32 {
  return 31 - clz(value);
}
