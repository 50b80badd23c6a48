import { soleColumn } from '../../expression/properties.js';
import type { Plan } from '../plan.js';
import { mapExpressions, transformUp } from '../traverse.js';
import type { Rule } from './rule.js';

/** Its lists are computed once in any case, and a long one would be slow to bring out of linear memory and back. */
function unnestsOnce(plan: Plan): boolean {
  if (plan.kind !== 'unnest' || plan.input.kind !== 'values' || plan.input.count !== 1) return false;
  return plan.lists.every(({ expr }) => soleColumn(expr) === 'none');
}

/** Folds constants and simplifies every expression. */
export const simplifyExpressions: Rule = {
  name: 'simplify-expressions',
  apply: (plan, { simplifier }) =>
    transformUp(plan, (node) => (unnestsOnce(node) ? node : mapExpressions(node, simplifier.value))),
};
