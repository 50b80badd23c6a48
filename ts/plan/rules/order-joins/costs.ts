import type { ColumnId } from '../../../expression/expr.js';
import { findColumn } from '../../analysis/properties.js';
import type { Statistics } from '../../analysis/selectivity.js';
import type { Estimator } from '../../estimate.js';
import type { Plan } from '../../plan.js';
import { children, outputIds } from '../../traverse.js';

/** Nanoseconds a row. A build runs on one thread, and stores the row too. */
export const COST = {
  scan: 1,
  output: 2,
  denseBuild: 10,
  hashedBuild: 25,
  /** In a join on inequalities alone, which then probes by halving the sorted rows. */
  sortedBuild: 50,
  halving: 2,
  quickProbe: 3,
  slowProbe: 12,
  /** For each pair of rows that is tried, in a join without keys. */
  pair: 3,
  /** For each input row of an aggregate, sort or window. */
  blocking: 10,
} as const;

/** A hash table of no more rows than this stays in the cache. */
export const CACHED_ROWS = 50_000;

/** An array indexed by the keys may have this many slots, and this many more for each row. */
const DENSE_SLOTS = 2 ** 20;
const DENSE_SLOTS_PER_ROW = 256;

export function isDense(keys: readonly Statistics[], rows: number): boolean {
  let slots = 1;
  for (const { range } of keys) slots *= range ? Number(range.max - range.min) + 1 : Infinity;
  return slots <= DENSE_SLOTS + rows * DENSE_SLOTS_PER_ROW;
}

/** The cost of a plan that falls in proportion when its scans are filtered. */
export function workOf(plan: Plan, estimator: Estimator): number {
  const inputs = children(plan);
  if (plan.kind === 'filter' && plan.input.kind === 'scan') return estimator.rows(plan) * COST.scan;
  if (inputs.length === 0) return estimator.rows(plan) * COST.scan;
  const blocking = plan.kind === 'aggregate' || plan.kind === 'sort' || plan.kind === 'window';
  const perRow = blocking ? COST.blocking : plan.kind === 'join' ? COST.scan : 0;
  return inputs.reduce((sum, input) => sum + workOf(input, estimator) + estimator.rows(input) * perRow, 0);
}

/** Whether the executor can pass a join's filter on this column down to a scan. */
export function reachesScan(plan: Plan, id: ColumnId): boolean {
  switch (plan.kind) {
    case 'scan':
      return true;
    case 'filter':
      return reachesScan(plan.input, id);
    case 'project':
    case 'aggregate': {
      const expr = findColumn(plan.kind === 'project' ? plan.columns : plan.keys, id)?.expr;
      return expr?.kind === 'column' && reachesScan(plan.input, expr.id);
    }
    case 'join':
      return [plan.left, plan.right].some((side) => outputIds(side).has(id) && reachesScan(side, id));
    default:
      return false;
  }
}
