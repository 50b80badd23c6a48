import { aggregatesInOrder } from '../analysis/properties.js';
import type { Plan } from '../plan.js';
import { mapChildren, updated } from '../traverse.js';
import type { Rule } from './rule.js';

/** Removes sorts whose order nothing can observe. */
export const dropSorts: Rule = { name: 'drop-sorts', needs: 'sort', apply: (plan) => visit(plan, true) };

function visit(plan: Plan, observed: boolean): Plan {
  switch (plan.kind) {
    case 'sort':
      if (!observed && plan.limit === undefined) return visit(plan.input, false);
      return updated(plan, { input: visit(plan.input, true) });
    case 'aggregate':
      return updated(plan, { input: visit(plan.input, aggregatesInOrder(plan)) });
    case 'join': {
      const onlyTested = plan.type === 'semi' || plan.type === 'anti' || plan.type === 'mark';
      return updated(plan, { left: visit(plan.left, observed), right: visit(plan.right, observed && !onlyTested) });
    }
    default: {
      const passes = plan.kind === 'filter' || plan.kind === 'project' || plan.kind === 'union';
      return mapChildren(plan, (child) => visit(child, observed || !passes));
    }
  }
}
