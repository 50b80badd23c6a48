import { mapExpressions, transformUp } from '../traverse.js';
import type { Rule } from './rule.js';

/** Folds constants and simplifies every expression. */
export const simplifyExpressions: Rule = {
  name: 'simplify-expressions',
  apply: (plan, { simplifier }) => transformUp(plan, (node) => mapExpressions(node, simplifier.value)),
};
