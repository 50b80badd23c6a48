// Reads the text that no kernel does: rare spellings of numbers, intervals and bytes. Undefined means it is not one.
import { DAY_NANOS, HOUR_NANOS, MINUTE_NANOS, SECOND_NANOS } from '../../core/calendar.js';
import type { Interval } from '../../core/value.js';
import { roundedQuotient } from '../arithmetic/division.js';
import { powerOfTen } from '../arithmetic/integers.js';
import { intervalValue } from '../time/intervals.js';
import { FIELD_NANOS, findUnit } from '../time/units.js';

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** One more than the digits of the largest integer. */
const TOO_MANY_DIGITS = 40;

function bareNumber(text: string): string {
  return text.trim().replace(/(?<=\d)_(?=\d)/g, '');
}

/** The number times 10^scale, with halves rounded away from zero. */
export function readExact(text: string, scale: number): bigint | undefined {
  const bare = bareNumber(text);
  if (/^0(x[\da-f]{1,32}|b[01]{1,128})$/i.test(bare)) return BigInt(bare) * powerOfTen(scale);
  const match = NUMBER.exec(bare);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = (whole + fraction).replace(/^0+/, '');
  const kept = digits.length - fraction.length + Number(exponent) + scale;
  if (digits === '' || kept < 0) return 0n;
  if (kept >= TOO_MANY_DIGITS) return undefined;
  return roundedQuotient(BigInt(sign + digits.slice(0, kept + 1).padEnd(kept + 1, '0')), 10n, 'round');
}

export function readFloat(text: string): number | undefined {
  const bare = bareNumber(text);
  if (NUMBER.test(bare)) return Number(bare);
  if (/^[+-]?inf(inity)?$/i.test(bare)) return bare[0] === '-' ? -Infinity : Infinity;
  return /^[+-]?nan$/i.test(bare) ? NaN : undefined;
}

/** Amounts are read with this many digits after the point. */
const AMOUNT_SCALE = 18;
const ONE = powerOfTen(AMOUNT_SCALE);

type Totals = Record<keyof Interval, bigint>;

/** A fraction of a month spills into days, and one of a day into time. Years spill only as far as months. */
function addAmount(totals: Totals, amountText: string, unitName: string): boolean {
  const unit = findUnit(unitName);
  const amount = readExact(amountText, AMOUNT_SCALE);
  if (!unit || amount === undefined) return false;
  const scaled = amount * unit.size;
  totals[unit.field] += scaled / ONE;
  const rest = ((scaled % ONE) * FIELD_NANOS[unit.field]) / ONE;
  if (unit.field === 'months' && unit.size >= 12n) return true;
  totals.days += rest / DAY_NANOS;
  totals.nanos += rest % DAY_NANOS;
  return true;
}

function addClock(totals: Totals, clock: string): boolean {
  const [hours, minutes, seconds = '0'] = clock.replace(/^[+-]/, '').split(':');
  const whole = readExact(hours, 0);
  const nanos = readExact(seconds, 9);
  if (whole === undefined || nanos === undefined || Number(minutes) > 59 || nanos >= 60n * SECOND_NANOS) return false;
  totals.nanos += (clock[0] === '-' ? -1n : 1n) * (whole * HOUR_NANOS + BigInt(minutes) * MINUTE_NANOS + nanos);
  return true;
}

/** Amounts with units and clock times, as in `1 year 2 mons -03:04:05.6 ago`. A bare number is seconds. */
export function readInterval(text: string): Interval | undefined {
  let rest = text.trim().toLowerCase().replace(/^@/, '');
  const sign = rest.endsWith(' ago') ? -1n : 1n;
  if (sign < 0n) rest = rest.slice(0, -4).trimEnd();
  if (NUMBER.test(rest)) rest += 's';
  const totals: Totals = { months: 0n, days: 0n, nanos: 0n };
  const term = /\s*(?:([+-]?\d+:\d\d?(?::\d\d?(?:\.\d+)?)?)|([+-]?(?:\d+(?:\.\d*)?|\.\d+))\s*([a-z\xb5]+)),?/y;
  do {
    const match = term.exec(rest);
    if (!match || !(match[1] ? addClock(totals, match[1]) : addAmount(totals, match[2], match[3]))) return undefined;
  } while (term.lastIndex < rest.length);
  return intervalValue(sign * totals.months, sign * totals.days, sign * totals.nanos);
}

/** ASCII, with `\xHH` for any byte. */
export function readBlob(text: string): Uint8Array | undefined {
  if (/[\u0080-\uffff]|\\(?!x[\da-fA-F]{2})/.test(text)) return undefined;
  const bytes = text.replace(/\\x(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Uint8Array.from(bytes, (character) => character.charCodeAt(0));
}
