// Encoding integers. `from` is their width, 4 or 8 bytes, and `S` their type.

/** The low 32 bits of four values, less the base. */
// @inline
function lowFour<S>(values: usize, bases: v128): v128 {
  if (sizeof<S>() == 4) return i32x4.sub(v128.load(values), bases);
  return i32x4.sub(v128.shuffle<u32>(v128.load(values), v128.load(values, 16), 0, 2, 4, 6), bases);
}

// @inline
function lowEight<S>(values: usize, bases: v128): v128 {
  const high = lowFour<S>(values + 4 * sizeof<S>(), bases);
  return v128.shuffle<u16>(lowFour<S>(values, bases), high, 0, 2, 4, 6, 8, 10, 12, 14);
}

function narrowTo<S, T>(values: usize, base: i64, out: usize, count: u32): void {
  const bases = i32x4.splat(i32(base));
  const bytes = i16x8.splat(0xff);
  const end = out + count * sizeof<T>();
  for (; out + 16 <= end; out += 16, values += (16 * sizeof<S>()) / sizeof<T>()) {
    if (sizeof<T>() == 8) v128.store(out, i64x2.sub(v128.load(values), i64x2.splat(base)));
    else if (sizeof<T>() == 4) v128.store(out, lowFour<S>(values, bases));
    else if (sizeof<T>() == 2) v128.store(out, lowEight<S>(values, bases));
    else {
      const high = v128.and(lowEight<S>(values + 8 * sizeof<S>(), bases), bytes);
      v128.store(out, i8x16.narrow_i16x8_u(v128.and(lowEight<S>(values, bases), bytes), high));
    }
  }
  for (; out < end; out += sizeof<T>(), values += sizeof<S>()) store<T>(out, <T>(i64(load<S>(values)) - base));
}

// @inline
function narrowFrom<S>(values: usize, base: i64, width: u32, out: usize, count: u32): void {
  if (width == 1) narrowTo<S, u8>(values, base, out, count);
  else if (width == 2) narrowTo<S, u16>(values, base, out, count);
  else narrowTo<S, u32>(values, base, out, count);
}

/** Writes `value - base` in `width` bytes each, which is at most `from`. */
export function encodeNarrow(from: u32, values: usize, base: i64, width: u32, out: usize, count: u32): void {
  if (width == 8) narrowTo<i64, u64>(values, base, out, count);
  else if (from == 8) narrowFrom<i64>(values, base, width, out, count);
  else narrowFrom<i32>(values, base, width, out, count);
}

// @inline
function valueAt(from: u32, values: usize): i64 {
  return from == 4 ? i64(load<i32>(values)) : load<i64>(values);
}

/** Stops counting once there are more than `most`. */
export function countRuns(from: u32, values: usize, most: u32, count: u32): u32 {
  let runs: u32 = 1;
  for (let i: u32 = 1; i < count && runs <= most; i++, values += from)
    runs += u32(valueAt(from, values) != valueAt(from, values + from));
  return runs;
}

export function encodeRuns(from: u32, values: usize, runValues: usize, ends: usize, count: u32): void {
  for (let i: u32 = 1; i <= count; i++, values += from) {
    if (i < count && valueAt(from, values) == valueAt(from, values + from)) continue;
    store<i64>(runValues, valueAt(from, values));
    store<u32>(ends, i);
    runValues += 8;
    ends += 4;
  }
}
