// Bitmaps are Arrow's: bit i is bit (i & 7) of byte (i >> 3). Bits past the count are arbitrary.

// @inline
export function getBit(bits: usize, index: u32): u32 {
  return (u32(load<u8>(bits + (index >> 3))) >> (index & 7)) & 1;
}

// @inline
export function setBit(bits: usize, index: u32): void {
  store<u8>(bits + (index >> 3), u32(load<u8>(bits + (index >> 3))) | (1 << (index & 7)));
}

// @inline
export function clearBit(bits: usize, index: u32): void {
  store<u8>(bits + (index >> 3), u32(load<u8>(bits + (index >> 3))) & ~(1 << (index & 7)));
}

/** A validity of 0 means that no value is NULL. */
// @inline
export function isValid(validity: usize, index: u32): bool {
  return validity == 0 || getBit(validity, index) != 0;
}

/** The 64 bits from `first`, a multiple of 64, with those from `count` on cleared. */
// @inline
export function wordAt(bits: usize, first: u32, count: u32): u64 {
  const word = load<u64>(bits + (first >> 3));
  return count - first >= 64 ? word : word & ((u64(1) << u64(count - first)) - 1);
}

export function bitsAnd(a: usize, b: usize, out: usize, count: u32): void {
  for (let at: u32 = 0; at << 3 < count; at += 16) v128.store(out + at, v128.and(v128.load(a + at), v128.load(b + at)));
}

export function bitsOr(a: usize, b: usize, out: usize, count: u32): void {
  for (let at: u32 = 0; at << 3 < count; at += 16) v128.store(out + at, v128.or(v128.load(a + at), v128.load(b + at)));
}

/** `a` and not `b`. */
export function bitsAndNot(a: usize, b: usize, out: usize, count: u32): void {
  for (let at: u32 = 0; at << 3 < count; at += 16) {
    v128.store(out + at, v128.andnot(v128.load(a + at), v128.load(b + at)));
  }
}

export function bitsNot(bits: usize, out: usize, count: u32): void {
  for (let at: u32 = 0; at << 3 < count; at += 16) v128.store(out + at, v128.not(v128.load(bits + at)));
}

export function bitsFill(out: usize, set: bool, count: u32): void {
  const word = i32x4.splat(set ? -1 : 0);
  for (let at: u32 = 0; at << 3 < count; at += 16) v128.store(out + at, word);
}

export function bitsCount(bits: usize, count: u32): u32 {
  let total: u64 = 0;
  for (let first: u32 = 0; first < count; first += 64) total += popcnt(wordAt(bits, first, count));
  return u32(total);
}

/** Copies `count` bits between any two offsets. Target bits before the range stay; up to 64 after it do not. */
export function bitsCopy(target: usize, targetFirst: u32, source: usize, sourceFirst: u32, count: u32): void {
  for (let done: u32 = 0; done < count; done += 56) {
    const from = sourceFirst + done;
    const to = targetFirst + done;
    const word = source ? load<u64>(source + (from >> 3)) >> u64(from & 7) : ~u64(0);
    const kept = u64(load<u8>(target + (to >> 3))) & ((u64(1) << u64(to & 7)) - 1);
    store<u64>(target + (to >> 3), kept | (word << u64(to & 7)));
  }
}

/** For each value of four bits, the positions of those that are set. */
const NIBBLE_POSITIONS = memory.data<u32>(
  // prettier-ignore
  [
    0, 0, 0, 0,  0, 0, 0, 0,  1, 0, 0, 0,  0, 1, 0, 0,  2, 0, 0, 0,  0, 2, 0, 0,  1, 2, 0, 0,  0, 1, 2, 0,
    3, 0, 0, 0,  0, 3, 0, 0,  1, 3, 0, 0,  0, 1, 3, 0,  2, 3, 0, 0,  0, 2, 3, 0,  1, 2, 3, 0,  0, 1, 2, 3,
  ],
  16,
);

/** Appends `first` plus the position of each set bit of `word`, and may write 4 entries too many. Returns the end. */
// @inline
export function appendPositions(out: usize, word: u64, first: u32): usize {
  const end = out + (usize(popcnt(word)) << 2);
  if (end - out > 80) {
    let firsts = i32x4.splat(first);
    const four = i32x4.splat(4);
    for (; word; word >>= 8) {
      const low = u32(word) & 15;
      const high = (u32(word) >> 4) & 15;
      v128.store(out, i32x4.add(firsts, v128.load(NIBBLE_POSITIONS + (low << 4))));
      firsts = i32x4.add(firsts, four);
      v128.store(out + (popcnt(low) << 2), i32x4.add(firsts, v128.load(NIBBLE_POSITIONS + (high << 4))));
      firsts = i32x4.add(firsts, four);
      out += popcnt(u32(word) & 255) << 2;
    }
  }
  // Four at a time, so that the loop's exit is mispredicted less.
  while (out < end) {
    store<u32>(out, first + u32(ctz(word)));
    word &= word - 1;
    store<u32>(out, first + u32(ctz(word)), 4);
    word &= word - 1;
    store<u32>(out, first + u32(ctz(word)), 8);
    word &= word - 1;
    store<u32>(out, first + u32(ctz(word)), 12);
    word &= word - 1;
    out += 16;
  }
  return end;
}

/** Lists the positions of the set bits, and returns how many there are. */
export function bitsToRows(bits: usize, rows: usize, count: u32): u32 {
  let out = rows;
  for (let first: u32 = 0; first < count; first += 64) out = appendPositions(out, wordAt(bits, first, count), first);
  return u32((out - rows) >> 2);
}
