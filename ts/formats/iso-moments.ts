import { DATE, type SqlType, TIME, timestampType } from '../core/types.js';

const CLOCK = /(?:[01]\d|2[0-3]):[0-5]\d/.source;
const SECONDS = /:[0-5]\d(?:\.\d{1,6}(\d{0,3}))?/.source;
const ZONE = /Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?/.source;
const MOMENT = new RegExp(`^(\\d{4})([-/])(\\d\\d)\\2(\\d\\d)([T ]${CLOCK}(?:${SECONDS})?(${ZONE})?)?$`);
const TIME_OF_DAY = new RegExp(`^${CLOCK}${SECONDS}$`);

function isDate(year: number, month: number, day: number): boolean {
  // The calendar repeats every 400 years, and Date.UTC moves the first hundred.
  const days = day <= 28 ? 28 : new Date(Date.UTC(year + 400, month, 0)).getUTCDate();
  return year > 0 && month >= 1 && month <= 12 && day >= 1 && day <= days;
}

/** Tells whether some texts are all times, or all dates with the year first. */
export class MomentSurvey {
  private readonly seen = { other: false, time: false, date: false, clock: false, nanos: false, farYear: false };

  observe(text: string): void {
    const { seen } = this;
    if (seen.other) return;
    const parts = MOMENT.exec(text);
    if (!parts) return void (seen[TIME_OF_DAY.test(text) ? 'time' : 'other'] = true);
    const [, year, , month, day, clock, nanos, zone = 'Z'] = parts;
    // An offset may move the first and the last day out of range.
    const isAtEdge = zone !== 'Z' && /[1-9]/.test(zone) && ['00010101', '99991231'].includes(year + month + day);
    seen[isDate(Number(year), Number(month), Number(day)) && !isAtEdge ? 'date' : 'other'] = true;
    seen.clock ||= clock !== undefined;
    seen.nanos ||= Number(nanos) > 0;
    seen.farYear ||= year < '1678' || year > '2261';
  }

  type(): SqlType | undefined {
    const { other, time, date, clock, nanos, farYear } = this.seen;
    if (other || time === date || (nanos && farYear)) return undefined;
    return time ? TIME : clock ? timestampType(nanos ? 9 : 6) : DATE;
  }
}
