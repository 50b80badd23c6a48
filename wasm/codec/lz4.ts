import { copyLiterals, copyMatch } from './copy';

/** A length of this much goes on in the bytes that follow, for as long as they are 255. */
const CONTINUED: u64 = 15;
const SHORTEST_MATCH: u64 = 4;

/** Decompresses one LZ4 block to `out`. Matches may reach back to `start`. */
export function codecLz4(source: usize, length: u32, start: usize, out: usize, limit: usize): usize {
  const end = source + length;
  while (source < end) {
    const token = u64(load<u8>(source++));
    let size = token >> 4;
    for (let more = size == CONTINUED; more && source < end; more = load<u8>(source++) == 255) size += load<u8>(source);
    if (size > u64(end - source) || size > u64(limit - out)) return 0;
    copyLiterals(out, source, usize(size));
    source += usize(size);
    out += usize(size);
    if (source == end) break;

    if (end - source < 2) return 0;
    const distance = usize(load<u16>(source));
    source += 2;
    size = token & 15;
    for (let more = size == CONTINUED; more && source < end; more = load<u8>(source++) == 255) size += load<u8>(source);
    size += SHORTEST_MATCH;
    if (distance - 1 >= out - start || size > u64(limit - out)) return 0;
    copyMatch(out, distance, usize(size));
    out += usize(size);
  }
  return out;
}
