import { INTEGER } from '../../core/types.js';
import { columnRef, exprKey } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import type { Plan, QueryPlan, SortKey } from '../plan.js';
import { sortKey } from './aggregates.js';
import { Block, type Clause, type Item, type Surroundings } from './block.js';
import { castTo, requireConstant } from './conversion.js';
import { errorAt, placed } from './errors.js';
import { bindExpression } from './expression.js';
import { EMPTY_SCOPE, sameName, Scope } from './scope.js';
import { itemAtPosition } from './select-list.js';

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

/** Orders a set operation, VALUES or a bracketed query, by expressions over its columns. */
export function orderResult(query: QueryPlan, ordering: Ordering, surroundings: Surroundings): QueryPlan {
  if (ordering.orderBy.length === 0 && !ordering.orderByAll) return query;
  const { plan, columns } = query;
  const block = new Block(surroundings, Scope.of(columns));
  const visible = columns.map((column): Item => ({ name: column.name, expr: columnRef(column), features: new Set() }));
  const outputs = new Outputs(visible, block.clause('ORDER BY'));

  // The tables of the branches are out of reach here, so `t.a` can only mean the column named a.
  const orderBy = ordering.orderBy.map((item) => {
    const { expression } = item;
    if (expression.kind !== 'column' || block.scope.find([], expression.parts[0]).length > 0) return item;
    return { ...item, expression: { kind: 'column' as const, parts: expression.parts.slice(-1), at: expression.at } };
  });
  const order = outputs.bindOrder({ orderBy, orderByAll: ordering.orderByAll });
  const keys = order.map((key) => sortKey(outputs.items[key.index].expr, key));
  const exprs = keys.map((key) => key.expr);
  return { plan: sort(block.provide(plan, exprs), keys), columns };
}

/** A NULL is as good as no clause. */
function bindCount(node: ast.Expression | undefined, name: string, surroundings: Surroundings): number | undefined {
  if (!node) return undefined;
  const { context } = surroundings;
  try {
    const expr = bindExpression(node, new Block(surroundings, EMPTY_SCOPE).clause(name));
    const { value } = requireConstant(context, castTo(context, expr, INTEGER), name);
    if (Number(value) < 0) throw errorAt(node, 'CONVERSION', `${name} cannot be negative, as ${value} is`);
    return value === null ? undefined : Math.min(Number(value), Number.MAX_SAFE_INTEGER);
  } catch (error) {
    throw placed(error, node);
  }
}

export function limit(input: Plan, query: ast.Query, surroundings: Surroundings): Plan {
  const count = bindCount(query.limit, 'LIMIT', surroundings) ?? Infinity;
  const offset = bindCount(query.offset, 'OFFSET', surroundings) ?? 0;
  return count === Infinity && offset === 0 ? input : { kind: 'limit', input, offset, count };
}
