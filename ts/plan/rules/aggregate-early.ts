import { type ColumnId, columnsOf, type Expr } from '../../expression/expr.js';
import { propagatesNulls, readsOnly } from '../analysis/expressions.js';
import { hasVolatile } from '../analysis/properties.js';
import { isPlainText } from '../analysis/selectivity.js';
import type { Aggregate, AggregateCall, Join, Plan } from '../plan.js';
import { mapChildren, outputColumns, outputIds, passThrough } from '../traverse.js';
import { joined, plainJoin } from './build.js';
import { orderJoins } from './order-joins.js';
import { regroup } from './order-joins/regroup.js';
import { isMergeable, merged } from './partial-calls.js';
import type { Rule, RuleContext } from './rule.js';

/** How many times fewer rows must reach the join to pay for a second aggregate. */
const LEAST_REDUCTION = 8;
/** Less is enough when the second aggregate is much the cheaper, for having no long text among its keys. */
const LEAST_TEXT_REDUCTION = 1.25;
/** Fewer rows than this are quick either way. */
const LEAST_ROWS = 1000;

/** Aggregates one side of a join before the join, when that leaves far fewer rows, and merges the results after it. */
export const aggregateEarly: Rule = { name: 'aggregate-early', needs: 'join', apply: visit };

function visit(plan: Plan, context: RuleContext): Plan {
  const splittable = plan.kind === 'aggregate' && plan.calls.every(isMergeable) && !hasVolatile(plan);
  const rewritten = splittable && (belowTopJoin(plan, context) ?? belowTextKeys(plan, context));
  return rewritten ? orderJoins.apply(rewritten, context) : mapChildren(plan, (child) => visit(child, context));
}

function belowTopJoin(aggregate: Aggregate, context: RuleContext): Plan | undefined {
  const join = aggregate.input.kind === 'join' && plainJoin(aggregate.input);
  if (!join || (join.type !== 'inner' && join.type !== 'left') || hasVolatile(join)) return undefined;
  return (
    split(aggregate, join, 'left', LEAST_REDUCTION, context) ??
    split(aggregate, join, 'right', LEAST_REDUCTION, context)
  );
}

/** Joins last the tables that give keys of long text, so that most rows are grouped by those tables' join keys. */
function belowTextKeys(aggregate: Aggregate, context: RuleContext): Plan | undefined {
  const { estimator } = context;
  const { input, keys, calls } = aggregate;
  if (input.kind !== 'join') return undefined;
  const lookup = estimator.lookup(input);
  const texts = keys.flatMap(({ expr }) => (expr.kind === 'column' && isPlainText(expr, lookup) ? [expr.id] : []));
  if (texts.length === 0) return undefined;
  const read = new Set<ColumnId>();
  for (const arg of calls.flatMap((call) => call.args)) columnsOf(arg, read);
  const join = regroup(input, read, new Set(texts), estimator);
  if (!join) return undefined;
  return split(
    aggregate,
    { ...join, left: orderJoins.apply(join.left, context) },
    'left',
    LEAST_TEXT_REDUCTION,
    context,
  );
}

function split(
  aggregate: Aggregate,
  join: Join,
  side: 'left' | 'right',
  leastReduction: number,
  context: RuleContext,
): Plan | undefined {
  const { estimator, ids } = context;
  const padded = join.type === 'left' && side === 'right';
  const rows = Math.min(estimator.rows(join[side]), estimator.rows(aggregate.input));
  const partial = rows >= LEAST_ROWS && partialAggregate(aggregate, join, join[side], padded, context);
  if (!partial || estimator.rows(partial) * leastReduction > rows) return undefined;
  const early = visit(partial, context);
  const [left, right] = side === 'left' ? [early, join.right] : [join.left, early];
  const input = joined(join.type, left, right, join.conditions);
  return merged({ ...aggregate, input }, partial.calls, padded, ids);
}

/** The calls over one side, grouped by all that the join and the keys read of it, if that is possible. */
function partialAggregate(
  { keys, calls }: Aggregate,
  join: Join,
  side: Plan,
  padded: boolean,
  { estimator, ids }: RuleContext,
): Aggregate | undefined {
  const sideIds = outputIds(side);
  const runsEarly = (expr: Expr): boolean => readsOnly(expr, sideIds) && !estimator.mayFail(expr, side);
  const movable = ({ args, filter }: AggregateCall): boolean =>
    args.every((arg) => runsEarly(arg) && (!padded || propagatesNulls(arg, sideIds))) &&
    (!filter || (!padded && runsEarly(filter)));
  if (!calls.every(movable)) return undefined;
  const read = new Set<ColumnId>();
  for (const expr of [...join.conditions, ...keys.map((key) => key.expr)]) columnsOf(expr, read);
  const partial: Aggregate = {
    kind: 'aggregate',
    input: side,
    keys: outputColumns(side).flatMap((column) => (read.has(column.id) ? [passThrough(column)] : [])),
    calls: calls.map((call) => ({ ...call, id: ids.next() })),
  };
  return partial.keys.length > 0 ? partial : undefined;
}
