// Whether any of some rows, known only by their bounds, can pass a query's conditions.
import type { Value } from '../core/value.js';
import type { RowTest } from './external-table.js';

/** What is known of one column in some rows. */
export interface Bounds {
  readonly mayHaveNull: boolean;
  readonly mayHaveValue: boolean;
  /** Of the values that are not NULL or NaN. They need not occur. */
  readonly min?: Value;
  readonly max?: Value;
}

const encoder = new TextEncoder();

export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const at = a.findIndex((byte, index) => byte !== b[index]);
  return at < 0 || at >= b.length ? a.length - b.length : a[at] - b[at];
}

/** Negative, zero or positive; NaN where the order is not known. */
function order(a: Value | undefined, b: Value): number {
  if (typeof a === 'string' && typeof b === 'string') return compareBytes(encoder.encode(a), encoder.encode(b));
  if (typeof a !== typeof b || (typeof a !== 'bigint' && typeof a !== 'number')) return NaN;
  return a === b ? 0 : a < (b as typeof a) ? -1 : a > (b as typeof a) ? 1 : NaN;
}

/** False only if no row passes. `boundsOf` takes a column's position among the table's fields. */
export function mayPass(test: RowTest, boundsOf: (column: number) => Bounds | undefined): boolean {
  if ('tests' in test) return test.tests[test.kind === 'and' ? 'every' : 'some']((part) => mayPass(part, boundsOf));
  const bounds = boundsOf(test.column);
  if (!bounds) return true;
  if (test.kind === 'null') return bounds.mayHaveNull;
  if (!bounds.mayHaveValue) return false;
  if (!('value' in test)) return true;
  const [least, greatest] = [order(bounds.min, test.value), order(bounds.max, test.value)];
  // NaN is greater than every number, and bounds say nothing of it.
  const mayHaveNaN = typeof test.value === 'number';
  switch (test.kind) {
    case '=':
      return !(least > 0 || greatest < 0);
    case '<>':
      return mayHaveNaN || least !== 0 || greatest !== 0;
    case '<':
      return !(least >= 0);
    case '<=':
      return !(least > 0);
    case '>':
      return mayHaveNaN || !(greatest <= 0);
    case '>=':
      return mayHaveNaN || !(greatest < 0);
  }
}
