import type { Plan } from '../plan.js';
import { mapChildren } from '../traverse.js';
import type { Rule } from './rule.js';

/** Writes into each node the rows that it is expected to give, for the executor and for EXPLAIN. */
export const recordEstimates: Rule = {
  name: 'record-estimates',
  required: true,
  apply(plan, { estimator }) {
    const visit = (node: Plan): Plan => ({ ...mapChildren(node, visit), estimate: Math.round(estimator.rows(node)) });
    return visit(plan);
  },
};
