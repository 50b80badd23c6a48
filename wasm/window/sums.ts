// Running totals of integers, in 64 bits or in 128. They may wrap: only their differences need to fit.
import { pieceEnd, pieceStart } from './places';

// @inline
function addWide(out: usize, a: usize, low: u64, high: u64): void {
  const sum = load<u64>(a) + low;
  store<u64>(out, load<u64>(a, 8) + high + u64(sum < low), 8);
  store<u64>(out, sum);
}

/** totals[i + 1] = totals[i] + values[i] */
export function windowAddTotals(wide: bool, values: usize, totals: usize, count: u32): void {
  if (wide) {
    for (let at: usize = 0; at < count << 4; at += 16)
      addWide(totals + at + 16, totals + at, load<u64>(values + at), load<u64>(values + at, 8));
    return;
  }
  let total = load<u64>(totals);
  for (let at: usize = 0; at < count << 3; at += 8) store<u64>(totals + at, (total += load<u64>(values + at)), 8);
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
