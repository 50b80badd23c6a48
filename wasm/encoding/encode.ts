// Encoding I64 values.

function narrowTo<T>(values: usize, base: i64, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) store<T>(out + i * sizeof<T>(), <T>(load<i64>(values + (i << 3)) - base));
}

/** Writes `value - base` in `width` bytes each. */
export function encodeNarrow(values: usize, base: i64, width: u32, out: usize, count: u32): void {
  if (width == 1) narrowTo<u8>(values, base, out, count);
  else if (width == 2) narrowTo<u16>(values, base, out, count);
  else if (width == 4) narrowTo<u32>(values, base, out, count);
  else narrowTo<u64>(values, base, out, count);
}

export function countRuns(values: usize, count: u32): u32 {
  let runs: u32 = 1;
  for (let i: u32 = 1; i < count; i++, values += 8) runs += u32(load<i64>(values) != load<i64>(values, 8));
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
