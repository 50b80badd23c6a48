export interface Interval {
  readonly months: number;
  readonly days: number;
  readonly nanos: bigint;
}

/**
 * One exact value, read together with its SqlType:
 * - BOOLEAN: boolean. FLOAT: number. TEXT: string. BLOB: bytes. INTERVAL: Interval.
 * - JSON: its compact text, as `printJson` gives it. Kernels trust that form.
 * - bigint for INTEGER, DECIMAL (unscaled), DATE (days since 1970), TIME (nanoseconds since midnight) and
 *   TIMESTAMP (units of its precision since 1970).
 * - an array for a LIST's elements and for a STRUCT's fields, in order.
 */
export type Value = null | boolean | bigint | number | string | Uint8Array | Interval | readonly Value[];

/** Text that is equal for two values of one type exactly when they are identical. */
export function valueKey(value: Value): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value === null || typeof value !== 'object') return Object.is(value, -0) ? '-0' : String(value);
  if (value instanceof Uint8Array) return `x${value.join('.')}`;
  return 'nanos' in value ? `${value.months}m${value.days}d${value.nanos}` : `[${value.map(valueKey).join()}]`;
}
