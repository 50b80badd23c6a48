import { columnRef } from '../../expression/expr.js';
import { substitute } from '../analysis/expressions.js';
import type { Plan } from '../plan.js';
import { mapChildren, outputColumns } from '../traverse.js';
import { bind, joined, plainJoin, projected } from './build.js';
import { isReorderable, JoinGraph } from './order-joins/graph.js';
import { assemble } from './order-joins/parts.js';
import { bestOrder } from './order-joins/search.js';
import type { Rule, RuleContext } from './rule.js';

/** Chooses, by cost, the order of each group of adjacent joins and the side that each one builds. */
export const orderJoins: Rule = { name: 'order-joins', needs: 'join', apply: reorder };

function reorder(plan: Plan, context: RuleContext): Plan {
  const { estimator } = context;
  const visit = (child: Plan): Plan => reorder(child, context);
  if (plan.kind === 'join' && plan.type === 'full') {
    const [left, right] = [visit(plan.left), visit(plan.right)];
    const { conditions } = plainJoin(plan);
    const swap = estimator.rows(right) > estimator.rows(left);
    return swap ? joined('full', right, left, conditions) : joined('full', left, right, conditions);
  }
  if (plan.kind === 'project' || !isReorderable(plan, estimator)) return mapChildren(plan, visit);
  const graph = new JoinGraph(plan, estimator, visit);
  const ordered = assemble(bestOrder(graph));
  if (graph.computed.size === 0) return ordered;
  const columns = outputColumns(plan).map((column) => bind(column, substitute(columnRef(column), graph.computed)));
  return projected(ordered, columns);
}
