// Bit packing of unsigned values that are 1, 2, 4 or 8 bytes wide, lowest bit first, in at most 56 bits each.

// @inline
function lowBits(bits: u32): u64 {
  return bits == 64 ? ~u64(0) : (u64(1) << u64(bits)) - 1;
}

export function fileBitsNeeded(values: usize, width: u32, count: u32): u32 {
  let all: u64 = 0;
  for (let i: u32 = 0; i < count; i++) all |= load<u64>(values + i * width);
  return 64 - u32(clz(all & lowBits(width << 3)));
}

/** May write 8 bytes past the last that it means. */
export function filePack(values: usize, width: u32, bits: u32, out: usize, count: u32): void {
  const mask = lowBits(bits);
  let word: u64 = 0;
  let filled: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    word |= (load<u64>(values + i * width) & mask) << u64(filled);
    filled += bits;
    store<u64>(out, word);
    out += filled >> 3;
    word >>= u64(filled & 56);
    filled &= 7;
  }
}

/** May write 8 bytes past the last value. */
export function fileUnpack(packed: usize, width: u32, bits: u32, out: usize, count: u32): void {
  const mask = lowBits(bits);
  for (let i: u32 = 0, at: u32 = 0; i < count; i++, at += bits) {
    store<u64>(out + i * width, (load<u64>(packed + (at >> 3)) >> u64(at & 7)) & mask);
  }
}

/** Writes each u32 less the one before it. */
export function fileDifferences(values: usize, out: usize, count: u32): void {
  for (let at: usize = 0, last: u32 = 0; at < count << 2; at += 4) {
    const value = load<u32>(values + at);
    store<u32>(out + at, value - last);
    last = value;
  }
}

/** Undoes `fileDifferences`, in place. */
export function fileSums(values: usize, count: u32): void {
  for (let at: usize = 0, sum: u32 = 0; at < count << 2; at += 4) {
    sum += load<u32>(values + at);
    store<u32>(values + at, sum);
  }
}
