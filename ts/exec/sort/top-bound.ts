// The first rows of a few promising row groups set a bound that the first rows of the whole table cannot be behind.
import { compare, type ColumnRef, constant, type Expr } from '../../expression/expr.js';
import { isVolatile } from '../../expression/properties.js';
import { readValue } from '../../kernels/values.js';
import type { SortKey } from '../../plan/plan.js';
import { Chunk } from '../../storage/chunk.js';
import type { Execution } from '../execution.js';
import { shareSteps } from '../parallel/share-steps.js';
import { holdsIntegers } from '../scan/stored-filter.js';
import type { ScanSpec } from '../scan/table-scan.js';
import type { Stream } from '../stream.js';
import { sortRows } from './keys.js';

/** The trial reads one row group in this many, and is not worth making with fewer than the least. */
const GROUPS_PER_TRIED = 32;
const LEAST_GROUPS = 4;

/** The scan's column that a key is, if the steps do nothing that a second run would do differently. */
function scannedColumn({ steps }: Stream, key: Expr): ColumnRef | undefined {
  let expr = key;
  for (const step of steps.toReversed()) {
    if (step.kind === 'project') {
      if (step.bindings.some((binding) => isVolatile(binding.expr))) return undefined;
      expr = step.bindings.find(({ id }) => expr.kind === 'column' && id === expr.id)?.expr ?? expr;
    } else if (step.kind !== 'filter' || isVolatile(step.condition)) return undefined;
  }
  return expr.kind === 'column' ? expr : undefined;
}

/** The scan of the row groups whose chunks reach furthest in the direction of the key. */
function bestGroups(execution: Execution, scan: ScanSpec, chunks: readonly number[], descending: boolean): ScanSpec {
  const reach = chunks.map((chunk) => {
    const range = new Chunk(execution.heap, chunk).range;
    return range ? Number(descending ? -range.max : range.min) : Number.MAX_VALUE;
  });
  const groups = [...scan.counts.keys()].sort((a, b) => reach[a] - reach[b]);
  // The last group of a table may have very few rows, so there is one more.
  groups.length = Math.ceil(groups.length / GROUPS_PER_TRIED) + 1;
  const some = (items: readonly number[]): number[] => groups.map((group) => items[group]);
  const columns = new Map([...scan.columns].map(([id, column]) => [id, { ...column, chunks: some(column.chunks) }]));
  const { pager: all } = scan;
  const pager = all && { streams: all.streams, fetch: (group: number) => all.fetch(groups[group]) };
  return { ...scan, counts: some(scan.counts), visible: some(scan.visible), columns, pager };
}

/** The stream less some rows that are not among the first `limit` by `key`, which its scan then skips undecoded. */
export async function withinBound(execution: Execution, input: Stream, key: SortKey, limit: number): Promise<Stream> {
  const { source } = input;
  if (source.kind !== 'scan' || source.counts.length < LEAST_GROUPS || source.conditions.some(isVolatile)) return input;
  const column = scannedColumn(input, key.expr);
  const stored = column && source.columns.get(column.id);
  if (!stored || !holdsIntegers(stored.shape) || stored.shape.dictionary) return input;
  if (key.nullsFirst && stored.shape.nullable) return input;
  const bound = await execution.apart(async (child) => {
    const trial = { ...input, source: bestGroups(child, source, stored.chunks, key.descending) };
    const { count, columns } = await child.run(trial, { kind: 'top', keys: [key], payload: [], limit });
    if (count < limit) return null;
    const rows = await shareSteps(child, count, sortRows(child.keep, [{ ...key, column: columns[0] }], count));
    return readValue(child.heap, columns[0], rows === 0 ? limit - 1 : child.heap.views.u32[(rows >>> 2) + limit - 1]);
  });
  if (bound === null) return input;
  const condition = compare(key.descending ? '>=' : '<=', column, constant(bound, column.type));
  const bounded = { ...source, conditions: [...source.conditions, condition] };
  execution.runtime.profile?.replaced(source, bounded);
  return { ...input, source: bounded };
}
