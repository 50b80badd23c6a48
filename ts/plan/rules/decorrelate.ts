import { argsOf, type ColumnId, columnsOf, type Expr } from '../../expression/expr.js';
import type { Plan, PlanColumn } from '../plan.js';
import { forEachExpression, forEachNode, transformUp } from '../traverse.js';
import { passesThrough } from './build.js';
import { removeApply } from './decorrelate/apply.js';
import type { Rule } from './rule.js';

/** Replaces every Apply with joins, innermost first. */
export const decorrelate: Rule = {
  name: 'decorrelate',
  required: true,
  needs: 'apply',
  apply(plan, context) {
    const exact = readExactly(plan, context.results);
    return transformUp(plan, (node) => (node.kind === 'apply' ? removeApply(node, exact, context) : node));
  },
};

/** The columns whose NULL must be told from FALSE. The others are at most tested for TRUE, by a condition. */
function readExactly(plan: Plan, results: readonly PlanColumn[]): Set<ColumnId> {
  const exact = new Set(results.map(({ id }) => id));
  const readCondition = (condition: Expr): void => {
    if (condition.kind === 'and' || condition.kind === 'or') argsOf(condition).forEach(readCondition);
    else if (condition.kind !== 'column') columnsOf(condition, exact);
  };
  forEachNode(plan, (node) => {
    if (node.kind === 'filter') {
      node.conditions.forEach(readCondition);
    } else if (node.kind === 'project') {
      for (const column of node.columns) if (!passesThrough(column)) columnsOf(column.expr, exact);
    } else if (node.kind === 'union' || node.kind === 'recursive') {
      const branches = node.kind === 'union' ? node.branches : [node.seed, node.step];
      for (const branch of branches) for (const id of branch.columns) exact.add(id);
    } else if (node.kind === 'reference') {
      for (const { from } of node.columns) exact.add(from);
    } else {
      forEachExpression(node, (expr) => columnsOf(expr, exact));
    }
  });
  return exact;
}
