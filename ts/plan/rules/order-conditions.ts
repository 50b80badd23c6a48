import { argsOf, type ColumnId, type Expr, scalarOf } from '../../expression/expr.js';
import { isVolatile } from '../../expression/properties.js';
import { isPlainText, type Lookup, selectivity } from '../analysis/selectivity.js';
import { transformUp } from '../traverse.js';
import type { Rule } from './rule.js';

/** Runs first the conditions that drop the most rows for their cost. Those that may fail come last, in their order. */
export const orderConditions: Rule = {
  name: 'order-conditions',
  needs: 'filter',
  apply: (plan, { estimator }) =>
    transformUp(plan, (node) => {
      if (node.kind !== 'filter' || node.conditions.length < 2) return node;
      const lookup = estimator.lookup(node.input);
      const bounds = new Map<ColumnId | undefined, Expr[]>();
      for (const condition of node.conditions) {
        const id = boundedColumn(condition);
        if (id !== undefined) bounds.set(id, [...(bounds.get(id) ?? []), condition]);
      }
      // The bounds on one column are one test to a scan, so they are ranked as one.
      const dropped = new Map([...bounds].map(([id, tests]) => [id, 1 - selectivity(tests, lookup)]));
      const ranked = node.conditions.map((condition) => {
        const fixed = isVolatile(condition) || estimator.mayFail(condition, node.input);
        const share = dropped.get(boundedColumn(condition)) ?? 1 - selectivity([condition], lookup);
        return { condition, rank: fixed ? Number.MAX_VALUE : costOf(condition, lookup) / Math.max(1e-6, share) };
      });
      return { ...node, conditions: ranked.sort((a, b) => a.rank - b.rank).map(({ condition }) => condition) };
    }),
};

function boundedColumn(condition: Expr): ColumnId | undefined {
  if (condition.kind !== 'compare' || !['<', '<=', '>', '>='].includes(condition.op)) return undefined;
  const [column, limit] = condition.args;
  return column.kind === 'column' && limit.kind === 'constant' ? column.id : undefined;
}

/** Roughly, the time per row, where comparing an integer column with a constant takes 1. */
function costOf(expr: Expr, lookup: Lookup): number {
  if (expr.kind === 'constant') return 0;
  if (expr.kind === 'column') return isPlainText(expr, lookup) ? 10 : 1;
  const args = argsOf(expr).reduce((sum, arg) => sum + costOf(arg, lookup), 0);
  if (expr.kind === 'call') return args * (scalarOf(expr).cheap ? 2 : 5);
  return expr.kind === 'cast' || expr.kind === 'in' || expr.kind === 'case' ? args * 2 : args;
}
