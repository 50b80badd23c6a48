// `YYYY-MM-DD` and `YYYY-MM-DD hh:mm:ss`, read a word at a time.
import { MOMENT_DATE } from '../../ts/kernels/layout/numeric';
import { firstDayOfMonth } from '../time/calendar';
import { isValid } from '../vector/bits';
import { viewAt, viewBytes, viewLength } from '../vector/view';
import { TOP_BITS } from './short-numbers';

// A form has the marks, and zeros for digits. Its slack sets the top bit of each byte that differs by too much.
/** `0000-00-` */
const MONTH_FORM: u64 = 0x2d30302d30303030;
const MONTH_SLACK: u64 = 0x7f76767f76767676;
/** `00:00:00` */
const CLOCK_FORM: u64 = 0x30303a30303a3030;
const CLOCK_SLACK: u64 = 0x767a7f767a7f7676;
/** The years that every unit reaches. */
const FIRST_YEAR: u32 = 1678;
const LAST_YEAR: u32 = 2261;

// @inline
function misfits(digits: u64, slack: u64): bool {
  return (((digits + slack) | digits) & TOP_BITS) != 0;
}

/** The two digits from byte `at`. */
// @inline
function pairAt(digits: u64, at: u32): u32 {
  return u32((digits * 10 + (digits >> 8)) >> u64(at << 3)) & 0xff;
}

/** Reads the rows from `i` as dates or timestamps, and returns the first that is spelled in another way. */
export function passPlainMoments(
  kind: i32,
  views: usize,
  perSecond: i64,
  out: usize,
  validity: usize,
  i: u32,
  count: u32,
): u32 {
  let monthText: u64 = 0;
  let monthStart = 0;
  let monthDays: u32 = 0;
  for (; i < count; i++) {
    if (!isValid(validity, i)) continue;
    const length = viewLength(viewAt(views, i));
    if (length != 19 && length != 10) break;
    const text = viewBytes(viewAt(views, i));
    if (load<u64>(text) != monthText) {
      monthText = load<u64>(text);
      const digits = monthText ^ MONTH_FORM;
      const year = pairAt(digits, 0) * 100 + pairAt(digits, 2);
      const month = pairAt(digits, 5) - 1;
      if (misfits(digits, MONTH_SLACK) || month > 11 || year - FIRST_YEAR > LAST_YEAR - FIRST_YEAR) break;
      monthStart = firstDayOfMonth(year * 12 + month);
      monthDays = firstDayOfMonth(year * 12 + month + 1) - monthStart;
    }
    const units = u32(load<u8>(text, 9)) ^ 0x30;
    const day = (u32(load<u8>(text, 8)) ^ 0x30) * 10 + units - 1;
    if (units > 9 || day >= monthDays) break;
    let clock: u32 = 0;
    if (length == 19) {
      const digits = load<u64>(text, 11) ^ CLOCK_FORM;
      const hour = pairAt(digits, 0);
      if (misfits(digits, CLOCK_SLACK) || hour > 23 || (load<u8>(text, 10) != 0x20 && load<u8>(text, 10) != 0x54))
        break;
      clock = hour * 3600 + pairAt(digits, 3) * 60 + pairAt(digits, 6);
    }
    if (kind == MOMENT_DATE) store<i32>(out + (i << 2), monthStart + day);
    else store<i64>(out + (i << 3), (i64(monthStart + i32(day)) * 86_400 + i64(clock)) * perSecond);
  }
  return i;
}
