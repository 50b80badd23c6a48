import { hasVolatile } from '../analysis/properties.js';
import type { Plan } from '../plan.js';
import { transformUp } from '../traverse.js';
import { reference } from './build.js';
import type { Rule } from './rule.js';

/** Lets a recursion end once it has given a Limit its rows, if only filters and projections lie between the two. */
export const stopRecursion: Rule = {
  name: 'stop-recursion',
  required: true,
  needs: 'recursive',
  apply: (plan) =>
    transformUp(plan, (node) =>
      node.kind === 'limit' ? { ...node, input: stopped(node.input, node.offset + node.count, (rows) => rows) } : node,
    ),
};

/** `passing` puts on some rows the nodes that lie between `plan` and the Limit. */
function stopped(plan: Plan, count: number, passing: (rows: Plan) => Plan): Plan {
  if (plan.kind === 'recursive') {
    return { ...plan, enough: { rows: passing(reference(plan.relation, plan.columns)), count } };
  }
  if ((plan.kind !== 'filter' && plan.kind !== 'project') || hasVolatile(plan)) return plan;
  return { ...plan, input: stopped(plan.input, count, (input) => passing({ ...plan, input })) };
}
