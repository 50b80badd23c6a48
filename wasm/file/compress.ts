// A greedy compressor for the LZ4 block format.
import { copyBytes } from '../memory/bytes';

const CONTINUED: usize = 15;
const SHORTEST_MATCH: usize = 4;
const FARTHEST: usize = 65535;
/** The format wants a block to end in 5 literals, and its last match to start 12 bytes before the end. */
const LAST_LITERALS: usize = 5;
const LAST_MATCH: usize = 12;

/** Hashes six bytes: shorter matches save little, and hide longer ones. */
// @inline
function slotOf(table: usize, bits: u32, at: usize): usize {
  return table + (usize(((load<u64>(at) << 16) * 0x9e3779b97f4a7c15) >> u64(64 - bits)) << 2);
}

function writeRest(out: usize, length: usize): usize {
  if (length < CONTINUED) return out;
  for (length -= CONTINUED; length >= 255; length -= 255) store<u8>(out++, 255);
  store<u8>(out, length);
  return out + 1;
}

// @inline
function writeLiterals(out: usize, literals: usize, count: usize, matchCode: usize): usize {
  store<u8>(out, (min(count, CONTINUED) << 4) | min(matchCode, CONTINUED));
  out = writeRest(out + 1, count);
  copyBytes(out, literals, count);
  return out + count;
}

// @inline
function commonLength(at: usize, earlier: usize, most: usize): usize {
  let length: usize = 0;
  let differing: u64 = 0;
  while (length < most && !(differing = load<u64>(at + length) ^ load<u64>(earlier + length))) length += 8;
  return min(most, length + (differing ? usize(ctz(differing) >> 3) : 0));
}

/** `table` is 2^bits zeroed u32 slots, and `start` has room for `length + length / 255 + 16` bytes. Returns the size. */
export function fileCompress(source: usize, length: u32, table: usize, bits: u32, start: usize): u32 {
  const end = source + length;
  let out = start;
  let literals = source;
  for (let at = source + 1; at + LAST_MATCH <= end;) {
    const slot = slotOf(table, bits, at);
    let earlier = source + load<u32>(slot);
    store<u32>(slot, at - source);
    if (at - earlier > FARTHEST || load<u32>(earlier) != load<u32>(at)) {
      // The longer nothing has matched, the larger the steps.
      at += 1 + min<usize>((at - literals) >> 6, 64);
      continue;
    }
    let size = commonLength(at, earlier, end - LAST_LITERALS - at);
    for (; at > literals && earlier > source && load<u8>(at - 1) == load<u8>(earlier - 1); size++) {
      at--;
      earlier--;
    }
    out = writeLiterals(out, literals, at - literals, size - SHORTEST_MATCH);
    store<u16>(out, at - earlier);
    out = writeRest(out + 2, size - SHORTEST_MATCH);
    literals = at += size;
    store<u32>(slotOf(table, bits, at - 2), at - 2 - source);
  }
  return u32(writeLiterals(out, literals, end - literals, 0) - start);
}
