/** Writes the I64 ids of a row group's listed `rows`, or else of a run from `first`. `offsets` may be 0. */
export function rowIds(firstId: f64, offsets: usize, first: u32, rows: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const row = rows ? load<u32>(rows + (i << 2)) : first + i;
    store<i64>(out + (i << 3), i64(firstId) + (offsets ? load<u32>(offsets + (row << 2)) : row));
  }
}
