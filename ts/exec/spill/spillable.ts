import { BodkinError } from '../../core/errors.js';
import { isVolatile } from '../../expression/properties.js';
import type { Aggregate, Join, Plan, Sort, Window } from '../../plan/plan.js';

export type Spillable = Aggregate | Join | Sort | Window;

/** How often a partition may be split again. */
export const MOST_SPILL_DEPTH = 4;

/** Whether the rows come in an order that the nodes above may rely on. */
function isSorted(plan: Plan): boolean {
  if (plan.kind === 'join') return isSorted(plan.left);
  if (plan.kind === 'with') return isSorted(plan.body);
  return plan.kind === 'sort' || (plan.kind !== 'aggregate' && 'input' in plan && isSorted(plan.input));
}

/** Whether the node's work can be split by keys, which would be computed twice. */
export function isSpillable(plan: Plan): plan is Spillable {
  switch (plan.kind) {
    case 'sort':
      return true;
    case 'aggregate':
      return plan.keys.length > 0 && !plan.keys.some(({ expr }) => isVolatile(expr));
    case 'window':
      return plan.partition.length > 0 && !plan.partition.some(isVolatile);
    case 'join':
      return (
        plan.keys.length > 0 &&
        !plan.keys.some(({ left, right }) => isVolatile(left) || isVolatile(right)) &&
        !isSorted(plan.left)
      );
    default:
      return false;
  }
}

/** Whether linear memory ran out. When temporary files have too, the error has a cause, and nothing more can be done. */
export function isOutOfMemory(error: unknown): boolean {
  return error instanceof BodkinError && error.code === 'OUT_OF_MEMORY' && error.cause === undefined;
}
