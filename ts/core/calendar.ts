// The proleptic Gregorian calendar in UTC. Days count from 1970, and months from January of year 0.

export const SECOND_NANOS = 1_000_000_000n;
export const MINUTE_NANOS = 60n * SECOND_NANOS;
export const HOUR_NANOS = 60n * MINUTE_NANOS;
export const DAY_NANOS = 24n * HOUR_NANOS;

const DAY_MILLIS = 86_400_000;

export interface CivilDate {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly day: number;
}

/** Rounds down, for a positive divisor. */
export function floorDivide(value: bigint, divisor: bigint): bigint {
  return (value < 0n ? value - divisor + 1n : value) / divisor;
}

export function civilDate(days: bigint): CivilDate {
  const date = new Date(Number(days) * DAY_MILLIS);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** A month or day past its range carries into the next field. */
export function daysOfCivil(year: number, month: number, day: number): bigint {
  return BigInt(new Date(0).setUTCFullYear(year, month - 1, day) / DAY_MILLIS);
}

export function daysInMonth(year: number, month: number): number {
  return Number(daysOfCivil(year, month + 1, 1) - daysOfCivil(year, month, 1));
}

/** The length of one unit of a timestamp. */
export function unitNanos(precision: number): bigint {
  return 10n ** BigInt(9 - precision);
}
