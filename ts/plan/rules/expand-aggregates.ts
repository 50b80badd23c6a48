import { columnRef, compare, type Expr, exprKey } from '../../expression/expr.js';
import { boundFunction } from '../../functions/registry.js';
import { guarded, substitute, TRUE } from '../analysis/expressions.js';
import type { Aggregate, AggregateCall, Binding, IdSource, Plan, SortKey } from '../plan.js';
import { mapExpressions, outputColumns, transformUp } from '../traverse.js';
import { bind, define, extended, fresh, grouped, joined, reference, renaming } from './build.js';
import { groupedByValue } from './compare-json.js';
import type { Rule } from './rule.js';

/**
 * Rewrites DISTINCT in an aggregate call as a second Aggregate below, and ORDER BY as a Sort below. Calls that need
 * different inputs are computed apart, over one shared input, and joined on the keys.
 */
export const expandAggregates: Rule = {
  name: 'expand-aggregates',
  required: true,
  needs: 'aggregate',
  apply: (plan, { ids }) =>
    transformUp(plan, (node) =>
      node.kind === 'aggregate' && node.calls.some((call) => call.distinct || call.order) ? expand(node, ids) : node,
    ),
};

function expand(aggregate: Aggregate, ids: IdSource): Plan {
  const groups = groupByInput(aggregate.calls.map(withoutIdleClauses));
  if (groups.length === 1) return expandAlike({ ...aggregate, calls: groups[0] }, ids);
  // Keys are computed before the input is shared, so that every part sees the same values even of a volatile key.
  const keys = aggregate.keys.map((key) => define(ids, key.name, key.expr));
  const definition = extended(aggregate.input, keys);
  const relation = ids.next();
  const columns = outputColumns(definition);
  const parts = groups.map((calls, index) => {
    const input = reference(relation, columns, ids);
    const partKeys = aggregate.keys.map((key, at) => bind(index === 0 ? key : fresh(ids, key), columnRef(keys[at])));
    const renamed = renaming(columns, input.columns);
    const part = mapExpressions(grouped(input, partKeys, calls), (expr) => substitute(expr, renamed)) as Aggregate;
    return { plan: expandAlike(part, ids), keys: partKeys };
  });
  const body = parts.slice(1).reduce((left, part) => {
    const same = part.keys.map((key, index) => compare('same', columnRef(aggregate.keys[index]), columnRef(key)));
    return joined('inner', left, part.plan, same);
  }, parts[0].plan);
  return { kind: 'with', relation, definition, body };
}

function withoutIdleClauses(call: AggregateCall): AggregateCall {
  const { ordered, ignoresDuplicates } = boundFunction('aggregate', call.function);
  const order = ordered ? call.order?.filter((key) => key.expr.kind !== 'constant') : undefined;
  return { ...call, distinct: call.distinct && !ignoresDuplicates, order: order?.length ? order : undefined };
}

function varyingArgs(call: AggregateCall): Expr[] {
  return call.args.filter((arg) => arg.kind !== 'constant');
}

/** Text that is equal for two calls that can read the same rows in the same order. */
function inputKey(call: AggregateCall): string {
  const order = call.order?.map((key) => `${exprKey(key.expr)} ${key.descending} ${key.nullsFirst}`);
  const filter = call.filter && (call.distinct || order) ? exprKey(call.filter) : '';
  return JSON.stringify([call.distinct ? varyingArgs(call).map(exprKey) : null, order, filter]);
}

function groupByInput(calls: readonly AggregateCall[]): AggregateCall[][] {
  const groups = new Map<string, AggregateCall[]>();
  const sorted = calls.find((call) => call.order && !call.distinct);
  for (const call of calls) {
    const indifferent = !call.distinct && !boundFunction('aggregate', call.function).ordered;
    const key = inputKey(indifferent && sorted ? sorted : call);
    const group = groups.get(key);
    if (group) group.push(call);
    else groups.set(key, [call]);
  }
  return [...groups.values()];
}

/** Expands an Aggregate whose calls all have one `inputKey`. */
function expandAlike(aggregate: Aggregate, ids: IdSource): Plan {
  const { input, keys, calls } = aggregate.calls[0].distinct ? overDistinctRows(aggregate, ids) : aggregate;
  const { order, filter } = calls.find((call) => call.order) ?? {};
  const sortKeys = order?.map((key) => ({ ...key, expr: whenPassing(filter, key.expr) }));
  const plain = calls.map((call) => ({ ...call, distinct: undefined, order: undefined }));
  return grouped(sortKeys ? { kind: 'sort', input, keys: sortKeys } : input, keys, plain);
}

/** What a call computes from a row must not run, and so fail, on the rows that its FILTER leaves out. */
function whenPassing(filter: Expr | undefined, expr: Expr): Expr {
  return filter && expr.kind !== 'column' ? guarded([filter], expr) : expr;
}

function overDistinctRows({ input, keys, calls }: Aggregate, ids: IdSource): Aggregate {
  const [first] = calls;
  const inner = new Map<string, Binding>();
  const groupBy = (expr: Expr): Expr => {
    const key = inner.get(exprKey(expr)) ?? define(ids, 'value', expr);
    inner.set(exprKey(expr), key);
    return columnRef(key);
  };
  const groupByArg = (arg: Expr): Expr => (arg.kind === 'constant' ? arg : groupBy(whenPassing(first.filter, arg)));
  const outerKeys = keys.map((key) => bind(key, groupBy(key.expr)));
  const outerCount = inner.size;
  const filter = first.filter && groupBy(first.filter);
  const outerCalls = calls.map((call) => ({ ...call, args: call.args.map(groupByArg), filter }));
  // Without a key there would be a row even for an empty input.
  if (inner.size === 0) groupBy(TRUE);
  const earliest: AggregateCall[] = [];
  const order = first.order?.map((key): SortKey => {
    const known = inner.get(exprKey(whenPassing(first.filter, key.expr)));
    if (known) return { ...key, expr: columnRef(known) };
    const column = { id: ids.next(), type: key.expr.type, name: 'order' };
    earliest.push({ ...column, function: key.descending ? 'max' : 'min', args: [key.expr], filter: first.filter });
    return { ...key, expr: columnRef(column) };
  });
  const innerKeys = [...inner.values()];
  const byText: Aggregate = { kind: 'aggregate', input, keys: innerKeys, calls: earliest };
  const distinct = groupedByValue(byText, innerKeys.slice(outerCount), ids);
  return { kind: 'aggregate', input: distinct, keys: outerKeys, calls: outerCalls.map((call) => ({ ...call, order })) };
}
