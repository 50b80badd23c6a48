import { HUGEINT, INTEGER, sameType } from '../../core/types.js';
import { type ColumnId, columnRef, columnsOf, constant, type Expr } from '../../expression/expr.js';
import { boundFunction } from '../../functions/registry.js';
import { coalesce, propagatesNulls, readsOnly } from '../analysis/expressions.js';
import { hasVolatile } from '../analysis/properties.js';
import type { Aggregate, AggregateCall, Binding, IdSource, Join, Plan } from '../plan.js';
import { mapChildren, outputColumns, outputIds, passThrough } from '../traverse.js';
import { bind, joined, plainJoin, projected } from './build.js';
import { orderJoins } from './order-joins.js';
import type { Rule, RuleContext } from './rule.js';

/** How many times fewer rows must reach the join to pay for a second aggregate. */
const LEAST_REDUCTION = 8;
/** Fewer rows than this are quick either way. */
const LEAST_ROWS = 1000;

/** Aggregates one side of a join before the join, when that leaves far fewer rows, and merges the results after it. */
export const aggregateEarly: Rule = { name: 'aggregate-early', needs: 'join', apply: visit };

function visit(plan: Plan, context: RuleContext): Plan {
  const rewritten = plan.kind === 'aggregate' && split(plan, context);
  return rewritten ? orderJoins.apply(rewritten, context) : mapChildren(plan, (child) => visit(child, context));
}

function split(aggregate: Aggregate, context: RuleContext): Plan | undefined {
  if (aggregate.input.kind !== 'join' || !aggregate.calls.every(isMergeable)) return undefined;
  const join = plainJoin(aggregate.input);
  if ((join.type !== 'inner' && join.type !== 'left') || hasVolatile(join) || hasVolatile(aggregate)) return undefined;
  for (const side of ['left', 'right'] as const) {
    const padded = join.type === 'left' && side === 'right';
    const partial = partialAggregate(aggregate, join, join[side], padded, context);
    if (!partial) continue;
    const early = visit(partial, context);
    const [left, right] = side === 'left' ? [early, join.right] : [join.left, early];
    const input = joined(join.type, left, right, join.conditions);
    const merges = aggregate.calls.map((call, index) => merge(call, partial.calls[index], padded, context.ids));
    const merged: Plan = { kind: 'aggregate', input, keys: aggregate.keys, calls: merges.map(({ call }) => call) };
    return projected(merged, [...aggregate.keys.map(passThrough), ...merges.map(({ result }) => result)]);
  }
  return undefined;
}

/** A function that ignores duplicates and gives a value of its argument's type, as min does, merges its own results. */
function isMergeable(call: AggregateCall): boolean {
  if (call.function === 'count' || call.function === 'sum') return true;
  const { ignoresDuplicates, ordered, empty, nulls } = boundFunction('aggregate', call.function);
  if (!ignoresDuplicates || ordered || empty !== undefined || nulls) return false;
  return call.args.length === 1 && sameType(call.args[0].type, call.type);
}

/** The calls over one side, grouped by all that the join and the keys read of it, if that is possible and pays. */
function partialAggregate(
  { keys, calls, input }: Aggregate,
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
  const rows = Math.min(estimator.rows(side), estimator.rows(input));
  const pays = partial.keys.length > 0 && rows >= LEAST_ROWS && estimator.rows(partial) * LEAST_REDUCTION <= rows;
  return pays ? partial : undefined;
}

function merge(
  original: AggregateCall,
  partial: AggregateCall,
  padded: boolean,
  ids: IdSource,
): { readonly call: AggregateCall; readonly result: Binding } {
  const value = columnRef(partial);
  if (original.function !== 'count') {
    return { call: { ...original, args: [value], filter: undefined }, result: passThrough(original) };
  }
  // A padded row counts as one row, though as no value.
  const counted = padded && original.args.length === 0 ? coalesce(value, constant(1n, INTEGER)) : value;
  const call = { id: ids.next(), type: HUGEINT, name: original.name, function: 'sum', args: [counted] };
  const total: Expr = { kind: 'cast', type: original.type, lenient: false, args: [columnRef(call)] };
  return { call, result: bind(original, coalesce(total, constant(0n, original.type))) };
}
