import { typeRange } from '../../core/types.js';
import { type Compare, type Expr, exprKey } from '../../expression/expr.js';
import { isVolatile } from '../../expression/properties.js';
import type { Join } from '../plan.js';
import { outputIds } from '../traverse.js';
import { comparedSides } from './expressions.js';

/** A condition of a join that sets a value of the left side as a limit to one of the right. */
export interface Limit {
  readonly condition: Expr;
  readonly left: Expr;
  /** The right value must be the greater. */
  readonly isLower: boolean;
  readonly isStrict: boolean;
}

/** A value of a join's right side, and its limits. */
export interface Axis {
  readonly right: Expr;
  readonly limits: readonly Limit[];
}

/** Whether the condition is an inequality between values that a join can sort and search. */
export function isSearchable(condition: Expr): condition is Compare {
  if (condition.kind !== 'compare' || !['<', '<=', '>', '>='].includes(condition.op)) return false;
  return condition.args.every(({ type }) => type.id === 'FLOAT' || typeRange(type)) && !isVolatile(condition);
}

function isTwoSided({ limits }: Axis): boolean {
  return limits.some(({ isLower }) => isLower !== limits[0].isLower);
}

/** The values by which a join searches its right side: at most two, of which the second is limited on one side only. */
export function searchAxes(join: Join): Axis[] {
  const axes = new Map<string, Axis>();
  for (const condition of join.conditions.filter(isSearchable)) {
    const sides = comparedSides(condition, outputIds(join.left), outputIds(join.right));
    if (!sides) continue;
    const [left, right] = sides;
    const isLower = condition.op.startsWith('<') === (left === condition.args[0]);
    const limit = { condition, left, isLower, isStrict: !condition.op.endsWith('=') };
    axes.set(exprKey(right), { right, limits: [...(axes.get(exprKey(right))?.limits ?? []), limit] });
  }
  const best = [...axes.values()].sort((a, b) => Number(isTwoSided(b)) - Number(isTwoSided(a))).slice(0, 2);
  return best.map(({ right, limits }, index) => ({
    right,
    limits: limits.filter(({ isLower }) => index === 0 || isLower === limits[0].isLower),
  }));
}
