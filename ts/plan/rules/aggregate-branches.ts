import { decimalType, FLOAT, HUGEINT, INTEGER, type SqlType } from '../../core/types.js';
import { LIMITS } from '../../core/limits.js';
import { columnRef, type Expr } from '../../expression/expr.js';
import { isSmall, substitute, type Substitution, substitutionOf } from '../analysis/expressions.js';
import { hasVolatile } from '../analysis/properties.js';
import type { Aggregate, AggregateCall, Binding, Branch, IdSource, Plan, Union } from '../plan.js';
import { mapChildren, mapExpressions, passThrough } from '../traverse.js';
import { bind, fresh, projected } from './build.js';
import { isMergeable, merged } from './partial-calls.js';
import type { Rule, RuleContext } from './rule.js';

/** How many times fewer rows must reach the union to pay for a second aggregate. */
const LEAST_REDUCTION = 4;
/** Smaller branches are quicker to gather than to aggregate. */
const LEAST_ROWS_PER_BRANCH = 1000;

/** Aggregates each branch of a UNION ALL, so that its rows need not be gathered, and merges the results. */
export const aggregateBranches: Rule = { name: 'aggregate-branches', needs: 'union', apply: visit };

function visit(plan: Plan, context: RuleContext): Plan {
  return (plan.kind === 'aggregate' && split(plan, context)) || mapChildren(plan, (child) => visit(child, context));
}

function rewritten(aggregate: Aggregate, substitution: Substitution, input: Plan): Aggregate {
  return { ...(mapExpressions(aggregate, (expr) => substitute(expr, substitution)) as Aggregate), input };
}

/** The aggregate straight over the union below it, if only projections lie between. */
function overUnion(aggregate: Aggregate): { aggregate: Aggregate; union: Union } | undefined {
  const { input, keys, calls } = aggregate;
  const exprs = [...keys.map((key) => key.expr), ...calls.flatMap((call) => [...call.args, call.filter ?? []].flat())];
  if (hasVolatile(aggregate) || !exprs.every(isSmall)) return undefined;
  if (input.kind === 'union') return { aggregate, union: input };
  if (input.kind !== 'project' || hasVolatile(input)) return undefined;
  return overUnion(rewritten(aggregate, substitutionOf(input.columns), input.input));
}

/** The type of the sum that an average of the type is taken from, where that cannot overflow. */
function sumType(type: SqlType): SqlType | undefined {
  if (type.id === 'INTEGER') return type.huge ? undefined : HUGEINT;
  if (type.id === 'DECIMAL') return type.precision > 18 ? undefined : decimalType(LIMITS.decimalDigits, type.scale);
  return type.id === 'FLOAT' ? type : undefined;
}

/** The mergeable calls that stand for one, and its result in terms of them. */
function inParts(call: AggregateCall, ids: IdSource): { calls: AggregateCall[]; result: Binding } | undefined {
  if (isMergeable(call)) return { calls: [call], result: passThrough(call) };
  const type = call.function === 'avg' ? sumType(call.args[0].type) : undefined;
  if (!type) return undefined;
  const calls = [
    { ...call, id: ids.next(), function: 'sum', type },
    { ...call, id: ids.next(), function: 'count', type: INTEGER },
  ];
  const args = calls.map((part): Expr => ({ kind: 'cast', type: FLOAT, lenient: false, args: [columnRef(part)] }));
  return { calls, result: bind(call, { kind: 'call', name: '/', type: FLOAT, args }) };
}

function partialOf(aggregate: Aggregate, { columns }: Union, branch: Branch, ids: IdSource): Aggregate {
  const own = new Map(columns.map(({ id, type }, index) => [id, columnRef({ id: branch.columns[index], type })]));
  const { input, keys, calls } = rewritten(aggregate, own, branch.plan);
  const renamed = <Column extends Binding | AggregateCall>(column: Column): Column => ({ ...column, id: ids.next() });
  return { kind: 'aggregate', input, keys: keys.map(renamed), calls: calls.map(renamed) };
}

function split(original: Aggregate, context: RuleContext): Plan | undefined {
  const { estimator, ids } = context;
  const found = overUnion(original);
  if (!found) return undefined;
  const { union } = found;
  const rows = estimator.rows(union);
  const parts = found.aggregate.calls.flatMap((call) => inParts(call, ids) ?? []);
  if (rows < LEAST_ROWS_PER_BRANCH * union.branches.length || parts.length < original.calls.length) return undefined;
  const aggregate = { ...found.aggregate, calls: parts.flatMap((part) => part.calls) };
  const partials = union.branches.map((branch) => partialOf(aggregate, union, branch, ids));
  if (partials.reduce((sum, partial) => sum + estimator.rows(partial), 0) * LEAST_REDUCTION > rows) return undefined;
  const branches = partials.map((partial) => ({
    plan: visit(partial, context),
    columns: [...partial.keys, ...partial.calls].map(({ id }) => id),
  }));
  const columns = [...aggregate.keys, ...aggregate.calls].map((column) => fresh(ids, column));
  const keys = aggregate.keys.map((key, index) => bind(key, columnRef(columns[index])));
  const input: Plan = { kind: 'union', branches, columns };
  const totals = merged({ ...aggregate, input, keys }, columns.slice(keys.length), false, ids);
  return projected(totals, [...keys.map(passThrough), ...parts.map(({ result }) => result)]);
}
