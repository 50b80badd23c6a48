import type { Arena } from '../../kernels/arena.js';
import { Lane } from '../../kernels/shape.js';
import { type Steps, stretches } from '../parallel/steps.js';
import { type Field, writeFields } from './fields.js';
import { rowBitsFor } from './permutation.js';

/** A row that beats a partition's best so far costs time in proportion to the limit. */
const MOST_LEADERS = 16;

/**
 * Lists, in their own order, some rows among which are all that fewer than `limit` rows of their partition come before.
 * Undefined if that would not leave out most rows.
 */
export function* leadingRows(
  arena: Arena,
  partition: readonly Field[],
  order: readonly Field[],
  count: number,
  limit: number,
): Steps<{ rows: number; count: number } | undefined> {
  const { kernels } = arena.heap;
  const partitionBits = partition.reduce((sum, field) => sum + field.bits, 0);
  const words = 2 ** partitionBits * (limit + 1);
  if (limit > MOST_LEADERS || order.length === 0 || words > count / 2) return undefined;
  const table = arena.allocate(4 * words);
  const bits = arena.values(Lane.Bit, count);
  kernels.fillBytes(table, 0xff, 4 * words);
  kernels.bitsFill(bits, true, count);
  const keys = [writeFields(arena, partition), partitionBits, writeFields(arena, order), rowBitsFor(count)] as const;
  // Rows that came early were judged by loose bounds, so what is left is judged again.
  for (const tightens of [true, false]) {
    const search = [arena.address, ...keys, table, limit, tightens, bits] as const;
    yield stretches(count, (first, size) => ['sortFindLeaders', ...search, first, size]);
  }
  arena.free(table);
  const kept = kernels.bitsCount(bits, count);
  if (kept > count / 2) return undefined;
  const rows = arena.values(Lane.I32, kept);
  kernels.bitsToRows(bits, rows, count);
  return { rows, count: kept };
}
