import { internalError } from '../core/errors.js';
import type { Value } from '../core/value.js';
import type { Expr } from '../expression/expr.js';
import { Simplifier } from './analysis/simplifier.js';
import { Estimator } from './estimate.js';
import type { IdSource, Plan, QueryPlan } from './plan.js';
import { aggregateBranches } from './rules/aggregate-branches.js';
import { aggregateEarly } from './rules/aggregate-early.js';
import { compareJson } from './rules/compare-json.js';
import { decorrelate } from './rules/decorrelate.js';
import { dropSorts } from './rules/drop-sorts.js';
import { expandAggregates } from './rules/expand-aggregates.js';
import { findJoinKeys } from './rules/find-join-keys.js';
import { inlineCtes } from './rules/inline-ctes.js';
import { limitSorts } from './rules/limit-sorts.js';
import { limitWindows } from './rules/limit-windows.js';
import { mergeValues } from './rules/merge-values.js';
import { orderConditions } from './rules/order-conditions.js';
import { orderJoins } from './rules/order-joins.js';
import { pruneColumns } from './rules/prune-columns.js';
import { pushFilters } from './rules/push-filters.js';
import { readSubColumns } from './rules/read-sub-columns.js';
import { recordEstimates } from './rules/record-estimates.js';
import type { Rule, RuleContext } from './rules/rule.js';
import { simplifyAggregates } from './rules/simplify-aggregates.js';
import { simplifyExpressions } from './rules/simplify-expressions.js';
import { useGenerated } from './rules/use-generated.js';
import { stopRecursion } from './rules/stop-recursion.js';
import { useIndexes } from './rules/use-indexes.js';
import { forEachNode } from './traverse.js';
import { findFault } from './verify.js';

export interface OptimizeOptions {
  readonly ids: IdSource;
  /** Computes an expression that reads no column, or throws its BodkinError. */
  readonly evaluate: (expr: Expr) => Value;
  /** When false, only the rules that execution needs run. */
  readonly enabled: boolean;
  /** Checks the plan after each rule, and names the rule that broke it. */
  readonly verify?: boolean;
}

const RULES: readonly Rule[] = [
  compareJson,
  simplifyExpressions,
  mergeValues,
  inlineCtes,
  // Decorrelation may store the outer rows of a subquery, so they are filtered first.
  { ...pushFilters, needs: 'apply' },
  decorrelate,
  expandAggregates,
  inlineCtes,
  pushFilters,
  useGenerated,
  dropSorts,
  limitSorts,
  { ...pruneColumns, needs: 'join' },
  orderJoins,
  aggregateEarly,
  aggregateBranches,
  simplifyAggregates,
  findJoinKeys,
  orderConditions,
  pruneColumns,
  limitWindows,
  useIndexes,
  readSubColumns,
  stopRecursion,
  recordEstimates,
];

/** Turns a bound query into one that the executor can run, and run quickly. */
export function optimize(query: QueryPlan, { ids, evaluate, enabled, verify }: OptimizeOptions): QueryPlan {
  const { columns } = query;
  const estimator = new Estimator();
  const context: RuleContext = { ids, estimator, simplifier: new Simplifier(evaluate), results: columns };
  let { plan } = query;
  let kinds = new Set<Plan['kind']>();
  const accept = (next: Plan, author: string): void => {
    plan = next;
    kinds = new Set();
    forEachNode(plan, (node) => kinds.add(node.kind));
    if (kinds.has('with')) estimator.learnDefinitions(plan);
    const fault = verify && findFault({ plan, columns });
    if (fault) throw internalError(`${author} broke the plan: ${fault}`);
  };
  accept(plan, 'the binder');
  for (const rule of RULES) {
    if (!(enabled || rule.required) || (rule.needs && !kinds.has(rule.needs))) continue;
    const next = rule.apply(plan, context);
    if (next !== plan) accept(next, `the rule ${rule.name}`);
  }
  return { plan, columns };
}
