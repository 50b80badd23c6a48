import { columnRef } from '../../expression/expr.js';
import { Lane } from '../../kernels/shape.js';
import type { Sort } from '../../plan/plan.js';
import { outputColumns } from '../../plan/traverse.js';
import type { Execution } from '../execution.js';
import type { KeyFilter } from '../join/key-filter.js';
import { relationStream, type Stream } from '../stream.js';
import { ASCENDING } from './fields.js';
import { sortRows } from './keys.js';
import { shareSteps } from '../parallel/share-steps.js';
import { withinBound } from './top-bound.js';

/** Past this limit, or this share of the rows, sorting everything costs about as little as keeping the best so far. */
const MOST_TOP_ROWS = 100_000;
const MOST_TOP_SHARE = 1 / 8;

/** The payload stays where it is: the stream reads it through the sorted row numbers. */
export async function openSort(execution: Execution, plan: Sort, filters: readonly KeyFilter[]): Promise<Stream> {
  const { keys, limit = Infinity } = plan;
  const outputs = outputColumns(plan);
  if (limit === 0) return execution.noRows(outputs);
  const input = await execution.open(plan.input, limit === Infinity ? filters : []);
  const payload = outputs.map(columnRef);
  const isTop = limit <= Math.min(MOST_TOP_ROWS, input.maxRows * MOST_TOP_SHARE);
  const { count, columns } = isTop
    ? await execution.run(await withinBound(execution, input, keys[0], limit), { kind: 'top', keys, payload, limit })
    : await execution.materialize(input, [...keys.map((key) => key.expr), ...payload]);
  const keyColumns = [
    ...keys.map((key, index) => ({ ...key, column: columns[index] })),
    ...columns.slice(keys.length + payload.length).map((column) => ({ ...ASCENDING, column })),
  ];
  let rows = await shareSteps(execution, count, sortRows(execution.keep, keyColumns, count));
  // Without a list, the first rows would pass for whole columns, and a join would write its NULL row after them.
  if (rows === 0 && limit < count)
    execution.heap.kernels.sequence32(0, 1, (rows = execution.keep.values(Lane.I32, limit)), limit);
  const ids = outputs.map((column) => column.id);
  return relationStream({ count, columns: columns.slice(keys.length) }, ids, { rows, count: Math.min(count, limit) });
}
