import type { ColumnId, Expr } from '../../expression/expr.js';
import type { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import { Lane, laneWidth } from '../../kernels/shape.js';
import { rangeTest, type StoredTest } from '../scan/stored-filter.js';

/** The values of a column that a join further on can match. Rows with other values, or NULL, may be dropped early. */
export interface KeyFilter {
  readonly column: ColumnId;
  /** The address of the entries, when the test is on a dictionary's codes. */
  readonly dictionary: number | undefined;
  readonly test: StoredTest;
}

/** A bitmap may have this many bits in any case, and more while it is no larger than the keys. */
const FREE_BITS = 2 ** 23;
const BITS_PER_KEY = 128;

/** Bytes for a bit for each of `span` values, and a clear one after them. */
export function setBytes(span: number): number {
  return 8 * (Math.floor(span / 64) + 1);
}

/** A filter on `column` for the values among `keys`, whose shape is tight, and the bitmap of them or 0. */
export function keyFilter(
  arena: Arena,
  column: ColumnId,
  keys: Column,
  count: number,
): { filter: KeyFilter; set: number } | undefined {
  const { shape } = keys;
  if (shape.lane !== Lane.I32 && shape.lane !== Lane.I64) return undefined;
  const { kernels } = arena.heap;
  const dictionary = shape.dictionary?.values;
  const span = Number(shape.max - shape.min) + 1;
  if (span > Math.min(Math.max(FREE_BITS, BITS_PER_KEY * count), 2 ** 31)) {
    return { filter: { column, dictionary, test: rangeTest(shape) }, set: 0 };
  }
  const set = arena.allocateZeroed(setBytes(span));
  kernels.markMembers(laneWidth(shape.lane), keys.data, keys.validity, shape.min, set, count);
  const isFull = count >= span && kernels.bitsCount(set, span) === span;
  const test = isFull ? rangeTest(shape) : { min: shape.min, max: shape.max, set };
  return { filter: { column, dictionary, test }, set };
}

/** The filters on `from`, when that is a column, as filters on `to`, which holds the same values. */
export function carryFilters(filters: readonly KeyFilter[], from: ColumnId | Expr, to: Expr): KeyFilter[] {
  const source = typeof from === 'number' ? from : from.kind === 'column' ? from.id : undefined;
  if (to.kind !== 'column') return [];
  return filters.filter(({ column }) => column === source).map((filter) => ({ ...filter, column: to.id }));
}
