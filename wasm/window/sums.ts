// Running totals of integers, in 64 bits or in 128. They may wrap: only their differences need to fit.
import { pieceEnd, pieceStart } from './places';

// @inline
function addWide(out: usize, a: usize, low: u64, high: u64): void {
  const sum = load<u64>(a) + low;
  store<u64>(out, load<u64>(a, 8) + high + u64(sum < low), 8);
  store<u64>(out, sum);
}

/**
 * Adds `count` integers of `width` bytes to the total at `from`, and writes the sum after each to `to`, which moves on
 * by `stride` bytes.
 */
export function windowAddTotals(
  wide: bool,
  width: u32,
  values: usize,
  from: usize,
  to: usize,
  stride: u32,
  count: u32,
): void {
  let low = load<u64>(from);
  let high = wide ? load<u64>(from, 8) : 0;
  for (const end = values + count * width; values < end; values += width, to += stride) {
    const value = width == 4 ? i64(load<i32>(values)) : load<i64>(values);
    low += value;
    if (wide) high += (width == 16 ? load<i64>(values, 8) : value >> 63) + i64(low < u64(value));
    // Threads' single sums lie side by side, so each is written only once.
    if (!stride && values + width < end) continue;
    store<u64>(to, low);
    if (wide) store<u64>(to, high, 8);
  }
}

export function windowFrameSums(
  wide: bool,
  totals: usize,
  pieces: usize,
  pieceCount: u32,
  out: usize,
  count: u32,
): void {
  memory.fill(out, 0, count << (wide ? 4 : 3));
  for (let piece: u32 = 0; piece < pieceCount; piece++) {
    for (let i: u32 = 0; i < count; i++) {
      const start = totals + (pieceStart(pieces, piece, i) << (wide ? 4 : 3));
      const end = totals + (pieceEnd(pieces, piece, i) << (wide ? 4 : 3));
      const low = load<u64>(end) - load<u64>(start);
      if (wide)
        addWide(
          out + (i << 4),
          out + (i << 4),
          low,
          load<u64>(end, 8) - load<u64>(start, 8) - u64(low > load<u64>(end)),
        );
      else store<u64>(out + (i << 3), load<u64>(out + (i << 3)) + low);
    }
  }
}
