import { HUGEINT, INTEGER, typeRange } from '../../core/types.js';
import { type ColumnId, columnRef, type Constant, constant, type Expr, exprKey } from '../../expression/expr.js';
import { isVolatile } from '../../expression/properties.js';
import { readsOnly, substitute } from '../analysis/expressions.js';
import type { Aggregate, AggregateCall, Binding, Plan } from '../plan.js';
import { passThrough, transformUp } from '../traverse.js';
import { bind, grouped, projected } from './build.js';
import type { Rule, RuleContext } from './rule.js';

/** Moves work from the rows of an aggregate to its groups. */
export const simplifyAggregates: Rule = {
  name: 'simplify-aggregates',
  needs: 'aggregate',
  apply: (plan, context) => transformUp(plan, (node) => (node.kind === 'aggregate' ? simplify(node, context) : node)),
};

/** The keys that the others decide, as expressions of those. Equal floats or intervals can differ, so they decide none. */
function derivedKeys({ keys }: Aggregate): Map<Binding, Expr> {
  const deciding = new Map<ColumnId, Expr>();
  for (const key of keys) {
    const { expr, type } = key;
    if (expr.kind === 'column' && (type.id === 'TEXT' || typeRange(type))) deciding.set(expr.id, columnRef(key));
  }
  const derived = keys.filter(({ expr }) => expr.kind !== 'column' && !isVolatile(expr) && readsOnly(expr, deciding));
  // Without a key there would be a row even for an empty input.
  if (derived.length === keys.length) derived.pop();
  return new Map(derived.map((key) => [key, substitute(key.expr, deciding)]));
}

/** A sum of integers that are each `term` plus or minus a constant. */
interface ShiftedSum {
  readonly call: AggregateCall;
  readonly term: Expr;
  readonly shift: bigint;
}

function shiftedSum(call: AggregateCall, { input }: Aggregate, { estimator }: RuleContext): ShiftedSum[] {
  const [arg] = call.args;
  if (call.function !== 'sum' || call.filter || arg.kind !== 'call' || (arg.name !== '+' && arg.name !== '-'))
    return [];
  const [term, other] = arg.args;
  const isPlain = arg.args.every(({ type }) => type.id === 'INTEGER' && !type.huge) && other.kind === 'constant';
  const { value } = other as Constant;
  if (!isPlain || typeof value !== 'bigint' || isVolatile(term) || estimator.mayFail(arg, input)) return [];
  return [{ call, term, shift: arg.name === '+' ? value : -value }];
}

/** Several such sums of one term follow from its sum and its count. */
function sharedSums(
  aggregate: Aggregate,
  context: RuleContext,
): { calls: AggregateCall[]; results: Map<AggregateCall, Expr> } {
  const byTerm = new Map<string, ShiftedSum[]>();
  for (const sum of aggregate.calls.flatMap((call) => shiftedSum(call, aggregate, context))) {
    byTerm.set(exprKey(sum.term), [...(byTerm.get(exprKey(sum.term)) ?? []), sum]);
  }
  const calls: AggregateCall[] = [];
  const results = new Map<AggregateCall, Expr>();
  const operation = (name: string, ...args: Expr[]): Expr => ({ kind: 'call', name, type: HUGEINT, args });
  for (const sums of byTerm.values()) {
    if (sums.length === 1) continue;
    const args = [sums[0].term];
    const total = { id: context.ids.next(), name: 'sum', function: 'sum', type: HUGEINT, args };
    const count = { id: context.ids.next(), name: 'count', function: 'count', type: INTEGER, args };
    const times: Expr = { kind: 'cast', type: HUGEINT, lenient: false, args: [columnRef(count)] };
    calls.push(total, count);
    for (const { call, shift } of sums) {
      results.set(call, operation('+', columnRef(total), operation('*', times, constant(shift, HUGEINT))));
    }
  }
  return { calls, results };
}

function simplify(aggregate: Aggregate, context: RuleContext): Plan {
  const { input, keys, calls } = aggregate;
  const derived = derivedKeys(aggregate);
  const sums = sharedSums(aggregate, context);
  if (derived.size === 0 && sums.results.size === 0) return aggregate;
  const rest = grouped(
    input,
    keys.filter((key) => !derived.has(key)),
    [...calls.filter((call) => !sums.results.has(call)), ...sums.calls],
  );
  const output = (column: Binding | AggregateCall, expr?: Expr): Binding =>
    expr ? bind(column, expr) : passThrough(column);
  return projected(rest, [
    ...keys.map((key) => output(key, derived.get(key))),
    ...calls.map((call) => output(call, sums.results.get(call))),
  ]);
}
