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

/** A filter on `column` for the values among `keys`, whose shape is tight. */
export function keyFilter(arena: Arena, column: ColumnId, keys: Column, count: number): KeyFilter | undefined {
  const { shape } = keys;
  if (shape.lane !== Lane.I32 && shape.lane !== Lane.I64) return undefined;
  const { kernels } = arena.heap;
  const dictionary = shape.dictionary?.values;
  const span = Number(shape.max - shape.min) + 1;
  if (span > Math.min(Math.max(FREE_BITS, BITS_PER_KEY * count), 2 ** 31)) {
    return { column, dictionary, test: rangeTest(shape) };
  }
  const set = arena.allocateZeroed(Math.ceil(span / 64) * 8);
  kernels.markMembers(laneWidth(shape.lane), keys.data, keys.validity, shape.min, set, count);
  const isFull = count >= span && kernels.bitsCount(set, span) === span;
  return { column, dictionary, test: isFull ? rangeTest(shape) : { min: shape.min, max: shape.max, set } };
}

/** The filters on `from`, when that is a column, as filters on `to`, which holds the same values. */
export function carryFilters(filters: readonly KeyFilter[], from: ColumnId | Expr, to: Expr): KeyFilter[] {
  const source = typeof from === 'number' ? from : from.kind === 'column' ? from.id : undefined;
  if (to.kind !== 'column') return [];
  return filters.filter(({ column }) => column === source).map((filter) => ({ ...filter, column: to.id }));
}
