import type { Value } from '../../core/value.js';
import { findColumn } from '../analysis/properties.js';
import type { Branch, IdSource, Plan, Union } from '../plan.js';
import { transformUp } from '../traverse.js';
import { fresh } from './build.js';
import type { Rule } from './rule.js';

/** Turns each run of one-row constant SELECTs in a UNION ALL into one Values, so that it is one pipeline. */
export const mergeValues: Rule = {
  name: 'merge-values',
  needs: 'union',
  apply: (plan, { ids }) => transformUp(plan, (node) => (node.kind === 'union' ? mergeBranches(node, ids) : node)),
};

function mergeBranches(union: Union, ids: IdSource): Plan {
  const branches: Branch[] = [];
  let rows: Value[][] = [];
  const flush = (): void => {
    if (rows.length === 0) return;
    const columns = union.columns.map((column, index) => ({
      ...fresh(ids, column),
      values: rows.map((row) => row[index]),
    }));
    branches.push({ plan: { kind: 'values', count: rows.length, columns }, columns: columns.map(({ id }) => id) });
    rows = [];
  };
  for (const branch of union.branches) {
    const row = branch.columns.map((id) => constantIn(branch.plan, id));
    if (row.length > 0 && row.every((value) => value !== undefined)) {
      rows.push(row);
    } else {
      flush();
      branches.push(branch);
    }
  }
  flush();
  return { ...union, branches };
}

/** The column's value, if the plan is one row and the value a constant. */
function constantIn(plan: Plan, id: number): Value | undefined {
  if (plan.kind === 'values') return plan.count === 1 ? findColumn(plan.columns, id)?.values[0] : undefined;
  const expr = plan.kind === 'project' && findColumn(plan.columns, id)?.expr;
  if (!expr) return undefined;
  if (expr.kind === 'column') return constantIn(plan.input, expr.id);
  return expr.kind === 'constant' && isOneConstantRow(plan.input) ? expr.value : undefined;
}

function isOneConstantRow(plan: Plan): boolean {
  return plan.kind === 'project' ? isOneConstantRow(plan.input) : plan.kind === 'values' && plan.count === 1;
}
