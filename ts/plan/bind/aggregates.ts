import { FLOAT, INTEGER, listType } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { type ColumnId, columnRef, columnsOf, constant, type Expr, exprKey } from '../../expression/expr.js';
import { isVolatile } from '../../expression/properties.js';
import type { AggregateFunction, FunctionDeclaration } from '../../functions/declaration.js';
import type * as ast from '../../sql/ast.js';
import type { AggregateCall, SortKey } from '../plan.js';
import type { Clause } from './block.js';
import type { BindContext } from './context.js';
import { castTo, requireConstant } from './conversion.js';
import { errorAt } from './errors.js';
import { bindCondition, bindExpression, bindExpressions } from './expression.js';
import { newColumn } from './nodes.js';
import { resolve } from './operations.js';

/** The aggregates whose first argument is what WITHIN GROUP orders by. */
const ORDERED_SETS = ['quantile_cont', 'quantile_disc', 'mode'];

/** The bits of an INTEGER that grouping() can set. */
const MOST_GROUPING_ARGUMENTS = 63;

export function sortKey(expr: Expr, { descending, nulls }: ast.Direction): SortKey {
  return { expr, descending, nullsFirst: nulls === 'first' };
}

export function bindSortKeys(items: readonly ast.OrderItem[], clause: Clause): SortKey[] {
  return items.map((item) => sortKey(bindExpression(item.expression, clause), item));
}

export function sortKeysKey(keys: readonly SortKey[]): string {
  return keys.map(({ expr, descending, nullsFirst }) => `${exprKey(expr)} ${descending} ${nullsFirst}`).join();
}

/** Every expression that the call reads. */
export function callInputs({ args, filter, order = [] }: Pick<AggregateCall, 'args' | 'filter' | 'order'>): Expr[] {
  return [...args, ...(filter ? [filter] : []), ...order.map((key) => key.expr)];
}

/** Resolves a call of an aggregate or window function. */
export function resolveArguments(
  node: ast.Call,
  declaration: FunctionDeclaration,
  given: readonly Expr[],
  { context }: Clause,
): ReturnType<typeof resolve> {
  const [name] = declaration.names;
  if (node.star && name !== 'count') throw errorAt(node, 'SYNTAX', `Only count can take *, not ${node.name}`);
  if (node.distinct && given.length === 0) throw errorAt(node, 'SYNTAX', 'DISTINCT needs an argument');
  const first = (declaration.kind === 'aggregate' ? declaration.constantsFrom : undefined) ?? Infinity;
  const settle = (args: readonly Expr[]): Expr[] =>
    args.map((arg, index) => (index < first ? arg : requireConstant(context, arg, `Argument ${index + 1} of ${name}`)));
  const { args, type } = resolve(context, declaration, settle(given));
  return { args: settle(args), type };
}

/** The call's arguments and its own order, which WITHIN GROUP may make the first argument. */
export function bindArguments(node: ast.Call, name: string, inner: Clause): { given: Expr[]; order: SortKey[] } {
  const given = bindExpressions(node.args, inner);
  const order = bindSortKeys([...node.orderBy, ...node.withinGroup], inner);
  if (!ORDERED_SETS.includes(name)) return { given, order };
  if (node.withinGroup.length > 0) {
    if (order.length !== 1) throw errorAt(node, 'SYNTAX', `${node.name} must be ordered by exactly one value`);
    given.unshift(order[0].expr);
  }
  if (order[0]?.descending && given.length > 1) given[1] = fromTheTop(inner.context, given[1]);
  return { given, order };
}

export function checkDistinctOrder(
  node: ast.Call,
  given: readonly Expr[],
  { distinct, order }: Pick<AggregateCall, 'distinct' | 'order'>,
): void {
  if (distinct && order?.some(({ expr }) => !given.some((arg) => exprKey(arg) === exprKey(expr)))) {
    throw errorAt(node, 'SYNTAX', 'With DISTINCT, an aggregate can be ordered only by its arguments');
  }
}

export function bindAggregate(node: ast.Call, declaration: AggregateFunction, clause: Clause): Expr {
  const { context } = clause;
  if (node.nulls) throw errorAt(node, 'SYNTAX', `${node.nulls.toUpperCase()} NULLS needs OVER`);
  const inner = clause.block.clause('an aggregate');
  const { given, order } = bindArguments(node, declaration.names[0], inner);
  const filter = node.filter && bindCondition(node.filter, inner);
  const { args, type } = resolveArguments(node, declaration, given, clause);
  const [name] = declaration.names;
  const aggregate: AggregateCall = {
    ...newColumn(context, name, type),
    function: name,
    args,
    ...(filter && { filter }),
    ...(node.distinct && !declaration.ignoresDuplicates && { distinct: true }),
    ...(order.length > 0 && declaration.ordered && { order }),
  };
  checkDistinctOrder(node, given, aggregate);
  return register(node, aggregate, clause);
}

/** A quantile counts from the top when its fraction is negative. */
function fromTheTop(context: BindContext, fractions: Expr): Expr {
  const type = fractions.type.id === 'LIST' ? listType(FLOAT) : FLOAT;
  const mirror = (value: Value): Value => {
    if (typeof value === 'number') return value === 0 ? 1 : -value;
    return Array.isArray(value) ? value.map(mirror) : value;
  };
  return constant(mirror(requireConstant(context, castTo(context, fractions, type), 'A fraction').value), type);
}

/** Subqueries and lambdas in an aggregate's arguments leave the lambdas around it, unless they read their parameters. */
function moveOutOfLambdas(ids: ReadonlySet<ColumnId>, clause: Clause): void {
  const outside = clause.outsideLambdas();
  if (outside === clause) return;
  const read = [...ids].flatMap((id) => [...clause.block.inputsOf(id)]);
  const levels = clause.levels();
  const lambdas = levels.slice(0, levels.indexOf(outside));
  if (!lambdas.some(({ block }) => read.some((id) => block.scope.withId(id))))
    clause.block.handOver(read, outside.block);
}

/** An aggregate belongs to the innermost query whose columns it reads. */
function ownerOf(inputs: readonly Expr[], clause: Clause): Clause {
  if (!clause.block.surroundings.outer) return clause;
  const ids = new Set<ColumnId>();
  for (const input of inputs) columnsOf(input, ids);
  moveOutOfLambdas(ids, clause);
  return clause.levels().find(({ block }) => [...ids].some((id) => block.owns(id))) ?? clause.outsideLambdas();
}

function register(node: ast.Call, aggregate: AggregateCall, clause: Clause): Expr {
  const inputs = callInputs(aggregate);
  const owner = ownerOf(inputs, clause);
  owner.use('An aggregate', node);
  const { args, filter, distinct, order = [] } = aggregate;
  const key = inputs.some((input) => isVolatile(input))
    ? String(aggregate.id)
    : [aggregate.function, args.map(exprKey), distinct, filter && exprKey(filter), sortKeysKey(order)].join(';');
  const known = owner.block.aggregates.get(key) ?? aggregate;
  owner.block.aggregates.set(key, known);
  return columnRef(known);
}

export function bindGrouping(node: ast.Call, clause: Clause): Expr {
  if (node.args.length === 0 || node.args.length > MOST_GROUPING_ARGUMENTS) {
    throw errorAt(node, 'TYPE', `grouping takes from 1 to ${MOST_GROUPING_ARGUMENTS} arguments`);
  }
  const args = bindExpressions(node.args, clause.block.clause('grouping'));
  const owner = ownerOf(args, clause);
  owner.use('An aggregate', node);
  const column = newColumn(clause.context, 'grouping', INTEGER);
  owner.block.groupings.push({ ...column, args, at: node.at });
  return columnRef(column);
}
