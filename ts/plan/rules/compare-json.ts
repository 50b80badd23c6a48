import { holdsJson } from '../../core/types.js';
import { comparedForm } from '../../expression/json.js';
import type { Aggregate, AggregateCall, Binding, IdSource, Plan, SortKey, WindowCall } from '../plan.js';
import { mapSame, transformUp, updated } from '../traverse.js';
import { define } from './build.js';
import type { Rule } from './rule.js';

/** Makes groups, sorts and windows go by the values of JSON, not its text. The binder does the same for comparisons. */
export const compareJson: Rule = {
  name: 'compare-json',
  required: true,
  apply: (plan, { ids }) => transformUp(plan, (node) => byValue(node, ids)),
};

function byValue(node: Plan, ids: IdSource): Plan {
  switch (node.kind) {
    case 'sort':
      return updated(node, { keys: sortedByValue(node.keys) });
    case 'window':
      return updated(node, {
        partition: mapSame(node.partition, comparedForm),
        order: sortedByValue(node.order),
        calls: mapSame(node.calls, callByValue),
      });
    case 'aggregate':
      return groupedByValue(updated(node, { calls: mapSame(node.calls, callByValue) }), node.keys, ids);
    default:
      return node;
  }
}

function sortedByValue(keys: readonly SortKey[]): readonly SortKey[] {
  return mapSame(keys, (key) => updated(key, { expr: comparedForm(key.expr) }));
}

function callByValue<Call extends AggregateCall | WindowCall>(written: Call): Call {
  const call = written.order ? { ...written, order: sortedByValue(written.order) } : written;
  const [arg] = call.args;
  if (!arg || !holdsJson(arg.type)) return call;
  if (call.function === 'min' || call.function === 'max') {
    return { ...call, function: `arg_${call.function}`, args: [arg, comparedForm(arg)], distinct: undefined };
  }
  return call.function === 'count' && call.distinct ? { ...call, args: [comparedForm(arg)] } : call;
}

/** Groups by the values of those of `keys` that hold JSON. Each group shows the least of its texts. */
export function groupedByValue(aggregate: Aggregate, keys: readonly Binding[], ids: IdSource): Aggregate {
  const json = keys.filter((key) => holdsJson(key.type));
  if (json.length === 0) return aggregate;
  return {
    ...aggregate,
    keys: aggregate.keys.map((key) => (json.includes(key) ? define(ids, key.name, comparedForm(key.expr)) : key)),
    calls: [...aggregate.calls, ...json.map(({ expr, ...column }) => ({ ...column, function: 'min', args: [expr] }))],
  };
}
