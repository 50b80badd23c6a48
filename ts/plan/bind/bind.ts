// The binder's entry points: from the syntax tree to typed expressions and logical plans.
import type { ViewEntry } from '../../catalog/entries.js';
import type { SqlType } from '../../core/types.js';
import type { Expr } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import type { PlanColumn, QueryPlan } from '../plan.js';
import { outputColumns, passThrough } from '../traverse.js';
import { Block, type Surroundings } from './block.js';
import type { BindContext } from './context.js';
import { castTo } from './conversion.js';
import { counted, errorAt, type Located, placed } from './errors.js';
import { bindExpression } from './expression.js';
import { ExternalSources } from './external.js';
import { bindView } from './from.js';
import { project } from './nodes.js';
import { bindQueryIn, withCommonTables } from './query.js';
import { Scope } from './scope.js';
import { castColumns } from './set-operations.js';
import { bindValues, type TargetField } from './values.js';

export type { BindContext } from './context.js';
export { bindType } from './types.js';
export type { TargetField } from './values.js';

export function outermost(context: BindContext): Surroundings {
  return { context, sources: new ExternalSources(context), ctes: undefined, views: [], outer: undefined };
}

/** The query with a plan that outputs exactly its columns. */
function trimmed({ plan, columns }: QueryPlan): QueryPlan {
  const outputs = outputColumns(plan);
  const isExact = outputs.length === columns.length && outputs.every(({ id }, index) => id === columns[index].id);
  return isExact ? { plan, columns } : project(plan, columns.map(passThrough));
}

export function bindQuery(query: ast.Query, context: BindContext): Promise<QueryPlan> {
  const surroundings = outermost(context);
  return surroundings.sources.run(() => trimmed(bindQueryIn(query, surroundings)));
}

export function bindViewQuery(node: Located, view: ViewEntry, context: BindContext): Promise<QueryPlan> {
  const surroundings = outermost(context);
  return surroundings.sources.run(() => bindView(node, view, surroundings));
}

/** The rows of an INSERT, with one column of each field's type. `prefix` is a WITH written before the statement. */
export function bindRowsFor(
  query: ast.Query,
  fields: readonly TargetField[],
  context: BindContext,
  prefix: Pick<ast.Query, 'ctes' | 'recursive'> = { ctes: [], recursive: false },
): Promise<QueryPlan> {
  const surroundings = outermost(context);
  return surroundings.sources.run(() =>
    trimmed(withCommonTables(prefix, surroundings, (inner) => bindRows(query, fields, inner))),
  );
}

function bindRows(query: ast.Query, fields: readonly TargetField[], surroundings: Surroundings): QueryPlan {
  const { body } = query;
  if (body.kind === 'values' && query.orderBy.length === 0 && !query.orderByAll && !query.limit && !query.offset) {
    return withCommonTables(query, surroundings, (inner) => bindValues(body, inner, fields));
  }
  const rows = bindQueryIn(query, surroundings);
  if (rows.columns.length !== fields.length) {
    const message = `The query gives ${counted(rows.columns.length, 'value')} for ${counted(fields.length, 'column')}`;
    throw errorAt(query, 'TYPE', message);
  }
  try {
    return castColumns(surroundings.context, rows, fields);
  } catch (error) {
    throw placed(error, query);
  }
}

export interface ScalarOptions {
  /** Where the expression stands, for messages: "SET", "CHECK". */
  readonly clause: string;
  /** The columns that it may read, and the table name that may qualify them. */
  readonly columns?: readonly PlanColumn[];
  readonly table?: string;
  /** The type that it is cast to. */
  readonly type?: SqlType;
}

/** Binds an expression that stands outside any query, so has no aggregate, window function or subquery. */
export function bindScalar(node: ast.Expression, context: BindContext, options: ScalarOptions): Promise<Expr> {
  const surroundings = outermost(context);
  return surroundings.sources.run(() => bindScalarIn(node, surroundings, options));
}

/** As `bindScalar`, but throws an Opening where that would wait. */
export function bindScalarNow(node: ast.Expression, context: BindContext, options: ScalarOptions): Expr {
  return bindScalarIn(node, outermost(context), options);
}

export function bindScalarIn(node: ast.Expression, surroundings: Surroundings, options: ScalarOptions): Expr {
  const { context } = surroundings;
  const block = new Block(surroundings, Scope.of(options.columns ?? [], options.table));
  const expr = bindExpression(node, block.clause(options.clause, []));
  if (block.awaited(expr).length > 0) {
    throw errorAt(node, 'UNSUPPORTED', `${options.clause} cannot use a random or very large value twice`);
  }
  try {
    return options.type ? castTo(context, expr, options.type) : expr;
  } catch (error) {
    throw placed(error, node);
  }
}
