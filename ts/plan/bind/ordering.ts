import { INTEGER } from '../../core/types.js';
import { columnRef, compare, type Expr, exprKey } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import type { Plan, QueryPlan, SortKey } from '../plan.js';
import { sortKey } from './aggregates.js';
import { Block, type Clause, type Item, type Surroundings } from './block.js';
import { castTo, isConstant, tryConstant } from './conversion.js';
import { errorAt, placed } from './errors.js';
import { bindExpression } from './expression.js';
import { defaultName, sameSyntax } from './naming.js';
import { ascending, filter, numberRows } from './nodes.js';
import { call, coalesce, integer } from './operations.js';
import { EMPTY_SCOPE, sameName, Scope } from './scope.js';
import { itemAtPosition } from './select-list.js';
import { isUnnest } from './unnest.js';

/** The ORDER BY of a query. */
export type Ordering = Pick<ast.Query, 'orderBy' | 'orderByAll'>;

export const NO_ORDERING: Ordering = { orderBy: [] };

/** The select items, followed by the values that only ORDER BY and DISTINCT ON need. */
export class Outputs {
  readonly items: Item[];
  private positions: Map<string, number> | undefined;

  constructor(
    private readonly visible: readonly Item[],
    private readonly clause: Clause,
  ) {
    this.items = [...visible];
  }

  /** A bare name here means an output column before it means one of FROM. */
  indexOf(node: ast.Expression): number {
    const { visible, clause, items } = this;
    const item = itemAtPosition(node, visible, clause.name) ?? this.named(node);
    if (item) return visible.indexOf(item);
    const expr = bindExpression(node, clause);
    this.positions ??= new Map(items.map((one, index) => [exprKey(one.expr), index]));
    const index = this.positions.get(exprKey(expr)) ?? items.push({ name: 'key', expr, features: clause.features }) - 1;
    this.positions.set(exprKey(expr), index);
    return index;
  }

  private named(node: ast.Expression): Item | undefined {
    if (node.kind !== 'column' || node.parts.length > 1) return undefined;
    const matches = this.visible.filter((item) => sameName(item.name, node.parts[0]));
    const aliases = new Set(this.clause.block.aliases.values());
    return matches.find((item) => aliases.has(item)) ?? matches.at(0);
  }

  bindOrder({ orderBy, orderByAll }: Ordering): (ast.Direction & { readonly index: number })[] {
    if (orderByAll) return this.visible.map((_, index) => ({ ...orderByAll, index }));
    return orderBy.map(({ expression, descending, nulls }) => ({ descending, nulls, index: this.indexOf(expression) }));
  }
}

export function sort(input: Plan, keys: readonly SortKey[]): Plan {
  return keys.length === 0 ? input : { kind: 'sort', input, keys };
}

/** The select lists of a set operation whose items each give one column, in the result's order. */
function selectLists(body: ast.QueryBody): (readonly ast.SelectItem[])[] {
  if (body.kind === 'query') return selectLists(body.body);
  if (body.kind === 'setOperation' && !body.byName) return body.operands.flatMap(selectLists);
  const isPlain = ({ expression }: ast.SelectItem): boolean => expression.kind !== 'star' && !isUnnest(expression);
  return body.kind === 'select' && body.items.every(isPlain) ? [body.items] : [];
}

/** The position of the first item, in any branch, that the key names or repeats. */
function branchPosition(key: ast.Expression, body: ast.SetOperation): number | undefined {
  const name = key.kind === 'column' && key.parts.length === 1 ? key.parts[0] : undefined;
  for (const items of selectLists(body)) {
    let index = items.findIndex((item) => sameName(name, item.alias?.name ?? defaultName(item)));
    if (index < 0 && key.kind !== 'number') index = items.findIndex((item) => sameSyntax(item.expression, key));
    if (index >= 0) return index + 1;
  }
  return undefined;
}

/** Orders a set operation, VALUES or a bracketed query, by expressions over its columns. */
export function orderResult(
  query: QueryPlan,
  ordering: Ordering,
  surroundings: Surroundings,
  body?: ast.SetOperation,
): QueryPlan {
  if (ordering.orderBy.length === 0 && !ordering.orderByAll) return query;
  const { plan, columns } = query;
  const block = new Block(surroundings, Scope.of(columns));
  const visible = columns.map((column): Item => ({ name: column.name, expr: columnRef(column), features: new Set() }));
  const outputs = new Outputs(visible, block.clause('ORDER BY'));

  // The tables of the branches are out of reach here: a key that is not a column of the result may repeat an item.
  const orderBy = ordering.orderBy.map((item): ast.OrderItem => {
    const { expression: key } = item;
    if (key.kind === 'column' && block.scope.find([], key.parts[0]).length > 0) return item;
    const position = body && branchPosition(key, body);
    if (position) return { ...item, expression: { kind: 'number', text: String(position), at: key.at } };
    return key.kind === 'column'
      ? { ...item, expression: { kind: 'column', parts: key.parts.slice(-1), at: key.at } }
      : item;
  });
  const order = outputs.bindOrder({ orderBy, orderByAll: ordering.orderByAll });
  const keys = order.map((key) => sortKey(outputs.items[key.index].expr, key));
  const exprs = keys.map((key) => key.expr);
  return { plan: sort(block.provide(plan, exprs), keys), columns };
}

/** The keys that the rows were last sorted by. Their columns are still among the plan's. */
export function orderOf(plan: Plan): readonly SortKey[] | undefined {
  if (plan.kind === 'sort') return plan.keys;
  return plan.kind === 'limit' ? orderOf(plan.input) : plan.kind === 'with' ? orderOf(plan.body) : undefined;
}

/** A NULL is as good as no clause. */
function bindCount(node: ast.Expression | undefined, absent: number, clause: Clause): Expr {
  if (!node) return integer(absent);
  const { context, name } = clause;
  try {
    const expr = coalesce(context, [castTo(context, bindExpression(node, clause), INTEGER), integer(absent)]);
    const count = tryConstant(context, expr);
    if (Number(count?.value) < 0) throw errorAt(node, 'CONVERSION', `${name} cannot be negative: ${count?.value}`);
    return count ?? expr;
  } catch (error) {
    throw placed(error, node);
  }
}

export function limit(input: Plan, query: ast.Query, surroundings: Surroundings): Plan {
  if (!query.limit && !query.offset) return input;
  const { context } = surroundings;
  const block = new Block(surroundings, EMPTY_SCOPE);
  const count = bindCount(query.limit, Number.MAX_SAFE_INTEGER, block.clause('LIMIT'));
  const offset = bindCount(query.offset, 0, block.clause('OFFSET'));
  if (isConstant(count) && isConstant(offset)) {
    const [skipped, kept] = [offset, count].map(({ value }) => Math.min(Number(value), Number.MAX_SAFE_INTEGER));
    return { kind: 'limit', input, offset: skipped, count: kept === Number.MAX_SAFE_INTEGER ? Infinity : kept };
  }

  // Counts that come from a subquery or an outer row are applied to the rows' numbers.
  const { plan, number } = numberRows(context, input, [], orderOf(input) ?? []);
  const natural = (expr: Expr): Expr => castTo(context, expr, { id: 'INTEGER', unsigned: true });
  const position = call(context, '-', columnRef(number), natural(offset));
  const conditions = [compare('>', position, integer(0)), compare('<=', position, natural(count))];
  return sort(filter(block.provide(plan, conditions), conditions), [ascending(columnRef(number))]);
}
