import { BOOLEAN } from '../../../core/types.js';
import { columnRef, columnsOf, compare, type Expr, isNull, junction } from '../../../expression/expr.js';
import { isVolatile } from '../../../expression/properties.js';
import { FALSE, readsOnly, substitute, TRUE, UNKNOWN } from '../../analysis/expressions.js';
import { neverNull } from '../../analysis/properties.js';
import type { AnyTest, Plan, PlanColumn } from '../../plan.js';
import { outputColumns, outputIds, passThrough } from '../../traverse.js';
import { bind, define, extended, filtered, grouped, joined, reference, renaming } from '../build.js';
import type { RuleContext } from '../rule.js';
import type { Subquery } from './correlation.js';

export interface AnyUse {
  readonly tests: readonly AnyTest[];
  readonly result: PlanColumn;
  /** The tests whose outer side may be NULL. */
  readonly outerNullable: readonly boolean[];
  /** NULL must be told from FALSE in the result. */
  readonly exact: boolean;
}

/** Each subset of the columns that may be NULL takes a join. Past this many, rows with a NULL are compared with all. */
const MOST_NULLABLE_COLUMNS = 4;

/** The right side of one mark join. */
interface Probe {
  readonly plan: Plan;
  readonly conditions: readonly Expr[];
}

export function testCondition({ op, left, right }: AnyTest): Expr {
  return compare(op, left, right);
}

/**
 * IN and ANY as mark joins. One finds a row that passes the tests. Where NULLs can occur, others find a row that
 * leaves them unknown, and the result is `passed OR (unknown AND NULL)`.
 */
export function joinAny(outer: Plan, subquery: Subquery, use: AnyUse, context: RuleContext): Plan {
  const { ids } = context;
  const tests = use.tests.map((test) => ({ ...test, right: substitute(test.right, subquery.deferred) }));
  const strict = tests.map(({ op }) => op !== 'same' && op !== 'distinct');
  const outerNulls = tests.flatMap((test, at) => (strict[at] && use.outerNullable[at] ? [isNull(test.left)] : []));
  const innerNulls = tests.map((test, at) => strict[at] && !neverNull(test.right, subquery.plan));
  if (!use.exact || (outerNulls.length === 0 && !innerNulls.includes(true))) {
    const { plan, conditions } = passing(subquery, tests, context);
    return joined('mark', outer, plan, conditions, use.result);
  }
  const nullable = tests.flatMap((_, at) => (innerNulls[at] || (strict[at] && use.outerNullable[at]) ? [at] : []));
  const relation = ids.next();
  const columns = outputColumns(subquery.plan);
  const read = (): [Probe, AnyTest[]] => {
    const plan = reference(relation, columns, ids);
    const renamed = renaming(columns, plan.columns);
    const conditions = subquery.conditions.map((condition) => substitute(condition, renamed));
    return [{ plan, conditions }, tests.map((test) => ({ ...test, right: substitute(test.right, renamed) }))];
  };
  const probes = [passing(...read(), context)];
  if (!tests.every((test) => runsAlone(test.right, subquery.plan, context))) {
    probes.push(undecided(...read()));
  } else if (tests.length === 1 || (nullable.length <= MOST_NULLABLE_COLUMNS && tests.every(({ op }) => op === '='))) {
    for (const unknown of subsets(nullable).slice(1)) probes.push(undecidedBy(unknown, ...read(), context));
  } else {
    if (innerNulls.includes(true)) probes.push(undecidedByInnerNull(...read()));
    if (outerNulls.length > 0) probes.push(undecidedByOuterNull(...read(), outerNulls, context));
  }
  const marks = probes.map(() => ({ id: ids.next(), type: BOOLEAN, name: 'match' }));
  const marked = probes.reduce(
    (left, probe, at) => joined('mark', left, probe.plan, probe.conditions, marks[at]),
    outer,
  );
  const [passed, ...unknown] = marks.map(columnRef);
  const result = junction('or', [passed, junction('and', [junction('or', unknown), UNKNOWN])]);
  return { kind: 'with', relation, definition: subquery.plan, body: extended(marked, [bind(use.result, result)]) };
}

/** Whether the expression can be computed for all the rows of `plan`, before the join. */
function runsAlone(expr: Expr, plan: Plan, { estimator }: RuleContext): boolean {
  return readsOnly(expr, outputIds(plan)) && !isVolatile(expr) && !estimator.mayFail(expr, plan);
}

/** Against a subquery that is the same for every row, an inequality needs only the least or the greatest value. */
function passing({ plan, conditions }: Probe, tests: readonly AnyTest[], context: RuleContext): Probe {
  const [{ op, left, right }] = tests;
  const extreme = op === '<' || op === '<=' ? 'max' : op === '>' || op === '>=' ? 'min' : undefined;
  if (!extreme || tests.length > 1 || conditions.length > 0 || !runsAlone(right, plan, context)) {
    return { plan, conditions: [...conditions, ...tests.map(testCondition)] };
  }
  const call = { id: context.ids.next(), type: right.type, name: extreme, function: extreme, args: [right] };
  return { plan: grouped(plan, [], [call]), conditions: [compare(op, left, columnRef(call))] };
}

function undecided({ plan, conditions }: Probe, tests: readonly AnyTest[]): Probe {
  return { plan, conditions: [...conditions, ...tests.map((test) => compare('distinct', testCondition(test), FALSE))] };
}

/** The empty one is first. */
function subsets(items: readonly number[]): number[][] {
  return items.reduce<number[][]>((found, item) => [...found, ...found.map((subset) => [...subset, item])], [[]]);
}

/**
 * Finds a row that leaves the tests at `unknown` unknown and passes the rest. All that matters of those values is
 * whether they are NULL, which leaves few rows for each outer row to look at.
 */
function undecidedBy(unknown: number[], probe: Probe, tests: readonly AnyTest[], { ids }: RuleContext): Probe {
  const read = columnsOf(junction('and', probe.conditions));
  const keys = outputColumns(probe.plan).filter(({ id }) => read.has(id));
  const values = tests.map(({ right }, at) =>
    unknown.includes(at) ? define(ids, 'is_null', isNull(right)) : define(ids, 'value', right),
  );
  const conditions = tests.map(({ op, left }, at) =>
    unknown.includes(at)
      ? junction('or', [isNull(left), columnRef(values[at])])
      : compare(op, left, columnRef(values[at])),
  );
  return {
    plan: grouped(probe.plan, [...keys.map(passThrough), ...values]),
    conditions: [...probe.conditions, ...conditions],
  };
}

function undecidedByInnerNull({ plan, conditions }: Probe, tests: readonly AnyTest[]): Probe {
  const nulls = tests.map((test) => isNull(test.right));
  return undecided({ plan: filtered(plan, [junction('or', nulls)]), conditions }, tests);
}

/** Having a NULL is made a key of the join, so that the other outer rows are compared with nothing. */
function undecidedByOuterNull(probe: Probe, tests: readonly AnyTest[], nulls: Expr[], { ids }: RuleContext): Probe {
  const always = define(ids, 'always', TRUE);
  const conditions = [compare('=', junction('or', nulls), columnRef(always)), ...probe.conditions];
  return undecided({ plan: extended(probe.plan, [always]), conditions }, tests);
}
