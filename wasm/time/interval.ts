import { firstDayOfMonth, monthOfDay } from './calendar';

const DAY_NANOS: i64 = 86_400_000_000_000;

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

/**
 * Subtracts times field by field, borrowing days from the earlier one's month. They come as I32 days, and the I64
 * nanoseconds by which the end's time of day is past the start's.
 */
export function intervalAge(ends: usize, starts: usize, clockGaps: usize, out: usize, count: u32): void {
  for (let i: usize = 0; i < count; i++) {
    const end = load<i32>(ends + (i << 2));
    const start = load<i32>(starts + (i << 2));
    const gap = load<i64>(clockGaps + (i << 3));
    const sign = (end == start ? gap < 0 : end < start) ? -1 : 1;
    const lateMonth = monthOfDay(max(end, start));
    const earlyMonth = monthOfDay(min(end, start));
    const earlyFirst = firstDayOfMonth(earlyMonth);
    const nanos = gap * sign;
    const days = abs(end - start) - (firstDayOfMonth(lateMonth) - earlyFirst) - i32(nanos < 0);
    store<i32>(out + (i << 4), sign * (lateMonth - earlyMonth - i32(days < 0)));
    store<i32>(out + (i << 4), sign * (days < 0 ? days + firstDayOfMonth(earlyMonth + 1) - earlyFirst : days), 4);
    store<i64>(out + (i << 4), (nanos < 0 ? nanos + DAY_NANOS : nanos) * sign, 8);
  }
}
