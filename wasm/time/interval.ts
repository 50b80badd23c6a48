/** Copies out the field at `offset` of each interval: 0 for months and 4 for days, as I32, or 8 for nanoseconds. */
export function intervalField(intervals: usize, offset: usize, out: usize, count: u32): void {
  for (let i: usize = 0; i < count; i++) {
    if (offset == 8) store<i64>(out + (i << 3), load<i64>(intervals + (i << 4), 8));
    else store<i32>(out + (i << 2), load<i32>(intervals + (i << 4) + offset));
  }
}

export function intervalAssemble(months: usize, days: usize, nanos: usize, out: usize, count: u32): void {
  for (let i: usize = 0; i < count; i++) {
    store<i32>(out + (i << 4), load<i32>(months + (i << 2)));
    store<i32>(out + (i << 4), load<i32>(days + (i << 2)), 4);
    store<i64>(out + (i << 4), load<i64>(nanos + (i << 3)), 8);
  }
}
