// The proleptic Gregorian calendar, for a million years either side of year 0. Days count from 1970 and months from
// January of year 0. Inside, years start in March, which puts the leap day last, and are shifted to stay unsigned.
const YEAR_SHIFT: u32 = 1_000_000;
const DAYS_IN_400_YEARS: u32 = 146_097;
const DAY_SHIFT: u32 = 719_468 + (YEAR_SHIFT / 400) * DAYS_IN_400_YEARS;

// @inline
export function monthOfDay(day: i32): i32 {
  const quarterDays = (u32(day) + DAY_SHIFT) * 4 + 3;
  const inCentury = (quarterDays % DAYS_IN_400_YEARS) | 3;
  const year = (quarterDays / DAYS_IN_400_YEARS) * 100 + inCentury / 1461;
  const dayOfYear = (inCentury % 1461) >> 2;
  return (year - YEAR_SHIFT) * 12 + (5 * dayOfYear + 2) / 153 + 2;
}

// @inline
export function firstDayOfMonth(month: i32): i32 {
  const shifted = u32(month) + YEAR_SHIFT * 12 - 2;
  const year = shifted / 12;
  const century = year / 100;
  return year * 365 + (year >> 2) - century + (century >> 2) + (153 * (shifted - year * 12) + 2) / 5 - DAY_SHIFT;
}

export function timeMonthsOfDays(days: usize, out: usize, count: u32): void {
  for (let at: usize = 0; at < count << 2; at += 4) store<i32>(out + at, monthOfDay(load<i32>(days + at)));
}

export function timeFirstDays(months: usize, out: usize, count: u32): void {
  for (let at: usize = 0; at < count << 2; at += 4) store<i32>(out + at, firstDayOfMonth(load<i32>(months + at)));
}
