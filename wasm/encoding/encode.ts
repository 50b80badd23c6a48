// Encoding I64 values.

/** The low halves of four values. */
// @inline
function lowFour(values: usize, bases: v128): v128 {
  return i32x4.sub(v128.shuffle<u32>(v128.load(values), v128.load(values, 16), 0, 2, 4, 6), bases);
}

// @inline
function lowEight(values: usize, bases: v128): v128 {
  return v128.shuffle<u16>(lowFour(values, bases), lowFour(values + 32, bases), 0, 2, 4, 6, 8, 10, 12, 14);
}

function narrowTo<T>(values: usize, base: i64, out: usize, count: u32): void {
  const bases = i32x4.splat(i32(base));
  const bytes = i16x8.splat(0xff);
  const end = out + count * sizeof<T>();
  for (; out + 16 <= end; out += 16, values += 128 / sizeof<T>()) {
    if (sizeof<T>() == 8) v128.store(out, i64x2.sub(v128.load(values), i64x2.splat(base)));
    else if (sizeof<T>() == 4) v128.store(out, lowFour(values, bases));
    else if (sizeof<T>() == 2) v128.store(out, lowEight(values, bases));
    else {
      const high = v128.and(lowEight(values + 64, bases), bytes);
      v128.store(out, i8x16.narrow_i16x8_u(v128.and(lowEight(values, bases), bytes), high));
    }
  }
  for (; out < end; out += sizeof<T>(), values += 8) store<T>(out, <T>(load<i64>(values) - base));
}

/** Writes `value - base` in `width` bytes each. */
export function encodeNarrow(values: usize, base: i64, width: u32, out: usize, count: u32): void {
  if (width == 1) narrowTo<u8>(values, base, out, count);
  else if (width == 2) narrowTo<u16>(values, base, out, count);
  else if (width == 4) narrowTo<u32>(values, base, out, count);
  else narrowTo<u64>(values, base, out, count);
}

/** Stops counting once there are more than `most`. */
export function countRuns(values: usize, most: u32, count: u32): u32 {
  let runs: u32 = 1;
  for (let i: u32 = 1; i < count && runs <= most; i++, values += 8)
    runs += u32(load<i64>(values) != load<i64>(values, 8));
  return runs;
}

export function encodeRuns(values: usize, runValues: usize, ends: usize, count: u32): void {
  for (let i: u32 = 1; i <= count; i++, values += 8) {
    if (i < count && load<i64>(values) == load<i64>(values, 8)) continue;
    store<i64>(runValues, load<i64>(values));
    store<u32>(ends, i);
    runValues += 8;
    ends += 4;
  }
}
