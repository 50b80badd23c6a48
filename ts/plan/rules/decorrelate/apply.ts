import { type ColumnId, columnRef, type Expr, junction } from '../../../expression/expr.js';
import { isVolatile } from '../../../expression/properties.js';
import { allTrue, guarded, isSmall, substitute, type Substitution, TRUE } from '../../analysis/expressions.js';
import { hasExactlyOneRow, hasVolatile, matchesAtMostOne, neverNull } from '../../analysis/properties.js';
import type { Aggregate, Apply, ApplyUse, Binding, Plan, PlanColumn } from '../../plan.js';
import { outputColumns, outputIds } from '../../traverse.js';
import { bind, define, extended, filtered, joined, ONE_ROW, projected, renaming, resultOrEmpty } from '../build.js';
import type { RuleContext } from '../rule.js';
import { joinAny, testCondition } from './any.js';
import { Correlation, type Subquery } from './correlation.js';
import { joinThroughDomain } from './domain.js';
import { Lifter } from './lift.js';

/** A subquery of at most one row, already joined to the outer rows. */
interface OneRow {
  readonly plan: Plan;
  /** The subquery has its row where these all hold. */
  readonly present: readonly Expr[];
  readonly values: Substitution;
}

/** Rewrites an Apply that has no other inside it. `exact` holds the results whose NULL must be told from FALSE. */
export function removeApply(apply: Apply, exact: ReadonlySet<ColumnId>, context: RuleContext): Plan {
  const { left, use } = withStableTests(apply, context);
  const right = use.kind === 'exists' ? withoutDetail(apply.right) : apply.right;
  const correlation = new Correlation(left);
  const lifter = new Lifter(correlation, context);
  if (use.kind === 'inner' && correlation.inPlan(right)) {
    const inlined = overOuterRows(left, right);
    if (inlined) return filtered(inlined, use.conditions);
  }
  const columns = outputColumns(right);
  if (use.kind === 'scalar' && !correlation.inPlan(right)) {
    // Made exactly one row first, the value can join, and so filter, whichever table it is compared with.
    return joined('inner', left, hasExactlyOneRow(right) ? right : joined('single', ONE_ROW, right, []), []);
  }
  const row = joinOneRow(right, correlation, lifter, context);
  if (row) return useOneRow(row, use, columns);
  const join = (outer: Plan, subquery: Subquery): Plan => {
    if (use.kind === 'exists') return joinExists(outer, subquery, use.result);
    if (use.kind !== 'any') return joinRows(outer, subquery, use, columns, context);
    const outerNullable = use.tests.map((test) => !neverNull(test.left, left));
    return joinAny(outer, subquery, { ...use, outerNullable, exact: exact.has(use.result.id) }, context);
  };
  const lifted = lifter.lift(right);
  return lifted ? join(left, lifted) : joinThroughDomain(correlation, right, context.ids, join);
}

/** The outer side of a test is read more than once, so a volatile one is computed first. */
function withStableTests({ left, use }: Apply, { ids }: RuleContext): { left: Plan; use: ApplyUse } {
  if (use.kind !== 'any') return { left, use };
  const computed: Binding[] = [];
  const tests = use.tests.map((test) => {
    if (!isVolatile(test.left)) return test;
    const column = define(ids, 'value', test.left);
    computed.push(column);
    return { ...test, left: columnRef(column) };
  });
  return { left: extended(left, computed), use: { ...use, tests } };
}

/** Strips the nodes that cannot change whether there is a row. */
function withoutDetail(plan: Plan): Plan {
  const idle =
    plan.kind === 'project' ||
    (plan.kind === 'sort' && plan.limit !== 0) ||
    (plan.kind === 'limit' && plan.offset === 0 && plan.count > 0) ||
    (plan.kind === 'aggregate' && plan.keys.length > 0);
  return idle ? withoutDetail(plan.input) : plan;
}

/** A LATERAL subquery without a table, such as an UNNEST, can take the outer rows as its source. */
function overOuterRows(outer: Plan, plan: Plan): Plan | undefined {
  if (plan.kind === 'values') return plan.count === 1 && plan.columns.length === 0 ? outer : undefined;
  if (plan.kind !== 'project' && plan.kind !== 'filter' && plan.kind !== 'unnest') return undefined;
  const input = overOuterRows(outer, plan.input);
  return input && (plan.kind === 'project' ? extended(input, plan.columns) : { ...plan, input });
}

/** Handles projections and filters over no table, or over an aggregate without keys. */
function joinOneRow(plan: Plan, correlation: Correlation, lifter: Lifter, context: RuleContext): OneRow | undefined {
  if (!correlation.inPlan(plan)) {
    if (!hasExactlyOneRow(plan)) return undefined;
    if (plan.kind === 'values' && plan.columns.length === 0)
      return { plan: correlation.outer, present: [], values: new Map() };
    // The subquery's own ids are kept for the final values, which may differ from these by being NULL.
    const columns = outputColumns(plan);
    const copies = columns.map((column) => define(context.ids, column.name, columnRef(column)));
    const join = joined('inner', correlation.outer, projected(plan, copies), []);
    return { plan: join, present: [], values: renaming(columns, copies) };
  }
  if (plan.kind === 'aggregate') {
    return plan.keys.length === 0 ? joinAggregate(plan, correlation, lifter, context) : undefined;
  }
  if ((plan.kind !== 'project' && plan.kind !== 'filter') || hasVolatile(plan)) return undefined;
  const row = joinOneRow(plan.input, correlation, lifter, context);
  if (!row) return undefined;
  if (plan.kind === 'filter') {
    return { ...row, present: [...row.present, ...plan.conditions.map((each) => substitute(each, row.values))] };
  }
  const values = plan.columns.map(({ expr }) => substitute(expr, row.values));
  if (values.some((value, index) => isSmall(plan.columns[index].expr) && !isSmall(value))) return undefined;
  return { ...row, values: new Map(plan.columns.map(({ id }, index) => [id, values[index]])) };
}

function joinAggregate(original: Aggregate, correlation: Correlation, lifter: Lifter, { ids }: RuleContext): OneRow {
  const calls = original.calls.map((call) => ({ ...call, id: ids.next() }));
  const aggregate = { ...original, calls };
  const join = (outer: Plan, { plan, conditions }: Subquery): Plan => joined('left', outer, plan, conditions);
  const lifted = hasVolatile(aggregate) ? undefined : lifter.liftAggregate(aggregate);
  return {
    plan: lifted ? join(correlation.outer, lifted) : joinThroughDomain(correlation, aggregate, ids, join),
    present: [],
    values: new Map(original.calls.map(({ id }, index) => [id, resultOrEmpty(calls[index])])),
  };
}

function useOneRow({ plan, present, values }: OneRow, use: ApplyUse, columns: readonly PlanColumn[]): Plan {
  if (use.kind === 'exists') return extended(plan, [bind(use.result, allTrue(present))]);
  if (use.kind === 'any') {
    const tests = use.tests.map((test) => substitute(testCondition(test), values));
    return extended(plan, [bind(use.result, junction('and', [allTrue(present), ...tests]))]);
  }
  const conditions = [...present, ...('conditions' in use ? use.conditions.map((it) => substitute(it, values)) : [])];
  const results = (guards: readonly Expr[]): Binding[] =>
    columns.map((column) => bind(column, guarded(guards, substitute(columnRef(column), values))));
  return use.kind === 'inner' ? extended(filtered(plan, conditions), results([])) : extended(plan, results(conditions));
}

function joinExists(outer: Plan, { plan, conditions }: Subquery, result: PlanColumn): Plan {
  const rows: Plan = conditions.length > 0 ? plan : { kind: 'limit', input: plan, offset: 0, count: 1 };
  return joined('mark', outer, rows, conditions, result);
}

/** Scalar and LATERAL subqueries, which add their columns to the outer rows. */
function joinRows(
  outer: Plan,
  subquery: Subquery,
  use: Exclude<ApplyUse, { result: PlanColumn }>,
  columns: readonly PlanColumn[],
  { ids }: RuleContext,
): Plan {
  const own = 'conditions' in use ? use.conditions.map((each) => substitute(each, subquery.deferred)) : [];
  const conditions = [...subquery.conditions, ...own];
  const unique = (): boolean => matchesAtMostOne(outputIds(outer), subquery.plan, conditions);
  const type = use.kind !== 'scalar' ? use.kind : unique() ? 'left' : 'single';
  const found = type !== 'inner' && subquery.deferred.size > 0 ? [define(ids, 'found', TRUE)] : [];
  const late = columns.flatMap((column) => {
    const expr = subquery.deferred.get(column.id);
    return expr ? [bind(column, guarded(found.map(columnRef), expr))] : [];
  });
  return extended(joined(type, outer, extended(subquery.plan, found), conditions), late);
}
