import type { Simplifier } from '../analysis/simplifier.js';
import type { Estimator } from '../estimate.js';
import type { IdSource, Plan, PlanColumn } from '../plan.js';

export interface RuleContext {
  readonly ids: IdSource;
  readonly estimator: Estimator;
  readonly simplifier: Simplifier;
  /** The columns that the whole plan must go on giving. */
  readonly results: readonly PlanColumn[];
}

/** Rewrites a whole plan into one that gives the same rows. */
export interface Rule {
  readonly name: string;
  /** The executor cannot do without it, so it runs even when the optimiser is off. */
  readonly required?: boolean;
  /** The rule is skipped for a plan with no node of this kind. */
  readonly needs?: Plan['kind'];
  apply(plan: Plan, context: RuleContext): Plan;
}
