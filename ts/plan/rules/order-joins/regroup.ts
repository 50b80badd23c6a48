import { type ColumnId, columnsOf, type Expr } from '../../../expression/expr.js';
import { joinConditions, readsOnly } from '../../analysis/expressions.js';
import { hasVolatile, someExpression } from '../../analysis/properties.js';
import type { Estimator } from '../../estimate.js';
import type { Join, Plan } from '../../plan.js';
import { outputIds } from '../../traverse.js';
import { filtered, joined } from '../build.js';

/**
 * Rearranges adjacent inner joins into one join of two parts. The left part has all the columns `early`, none of
 * `late`, and whatever else is connected to it. Undefined if there is no such part.
 */
export function regroup(
  plan: Plan,
  early: ReadonlySet<ColumnId>,
  late: ReadonlySet<ColumnId>,
  estimator: Estimator,
): Join | undefined {
  const leaves: Plan[] = [];
  const conditions: Expr[] = [];
  const collect = (node: Plan): void => {
    const movable = node.kind === 'join' && node.type === 'inner' && !hasVolatile(node);
    if (movable && !someExpression(node, (expr) => estimator.mayFail(expr, node))) {
      collect(node.left);
      collect(node.right);
      conditions.push(...joinConditions(node));
    } else {
      leaves.push(node);
    }
  };
  collect(plan);
  const holders = (ids: ReadonlySet<ColumnId>): Plan[] =>
    leaves.filter((leaf) => [...ids].some((id) => outputIds(leaf).has(id)));
  const [wanted, barred] = [holders(early), holders(late)];
  const edges = conditions.map((condition) => holders(columnsOf(condition)));
  const usable = edges.filter((edge) => !edge.some((leaf) => barred.includes(leaf)));
  // A set's iteration also visits what is added meanwhile.
  const part = new Set(wanted.slice(0, 1));
  for (const leaf of part) for (const edge of usable) if (edge.includes(leaf)) edge.forEach((next) => part.add(next));
  if (part.size === 0 || barred.length === 0 || barred.some((leaf) => part.has(leaf))) return undefined;
  if (!wanted.every((leaf) => part.has(leaf))) return undefined;
  const left = product([...part]);
  const inside = conditions.filter((condition) => readsOnly(condition, outputIds(left)));
  const others = conditions.filter((condition) => !inside.includes(condition));
  return joined('inner', filtered(left, inside), product(leaves.filter((leaf) => !part.has(leaf))), others);
}

function product(plans: readonly Plan[]): Plan {
  return plans.reduce((left, right) => joined('inner', left, right, []));
}
