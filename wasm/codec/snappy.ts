import { copyLiterals, copyMatch } from './copy';

const LITERAL = 0;
const SHORT_COPY = 1;
const COPY = 2;
/** From here on, a literal's tag gives the number of bytes that hold its length. */
const LONG_LITERAL: u32 = 60;

/** Decompresses one raw Snappy block. */
export function codecSnappy(source: usize, length: u32, start: usize, capacity: u32): usize {
  const end = source + length;
  const limit = start + capacity;
  let out = start;
  // The block starts with its size as a varint, which the caller knows already.
  while (source < end && load<i8>(source++) < 0);
  while (source < end) {
    const tag = u32(load<u8>(source++));
    const word = load<u32>(source);
    const kind = tag & 3;
    let size = tag >> 2;
    if (kind == LITERAL) {
      if (size >= LONG_LITERAL) {
        const bytes = size - LONG_LITERAL + 1;
        size = word & (u32.MAX_VALUE >> (32 - (bytes << 3)));
        source += bytes;
      }
      if (source > end || size >= end - source || size >= limit - out) return 0;
      copyLiterals(out, source, ++size);
      source += size;
    } else {
      const distance = kind == SHORT_COPY ? ((tag >> 5) << 8) | (word & 0xff) : kind == COPY ? word & 0xffff : word;
      size = kind == SHORT_COPY ? (size & 7) + 4 : size + 1;
      source += 1 << (kind - 1);
      if (source > end || distance - 1 >= out - start || size > limit - out) return 0;
      copyMatch(out, distance, size);
    }
    out += size;
  }
  return out;
}
