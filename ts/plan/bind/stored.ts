// The expressions that a table's definition keeps as text.
import type { CheckDefinition, ColumnDefinition } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import { BOOLEAN } from '../../core/types.js';
import { constant, type Expr } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import { parseExpression } from '../../sql/text.js';
import type { PlanColumn } from '../plan.js';
import { bindScalar, type ScalarOptions } from './bind.js';
import { type BindContext, overriding } from './context.js';
import { withoutPlace } from './errors.js';

const parsed = new WeakMap<ColumnDefinition | CheckDefinition, ast.Expression>();

/** A stored expression means the same on every connection, whatever the settings there. */
export function storedContext(context: BindContext, clause: string): BindContext {
  const parameters = (): never => {
    throw new BodkinError('UNSUPPORTED', `${clause} cannot have parameters`);
  };
  return overriding(context, { settings: { integerDivision: false }, parameters });
}

export function bindStored(node: ast.Expression, context: BindContext, options: ScalarOptions): Promise<Expr> {
  return bindScalar(node, storedContext(context, options.clause), options);
}

async function bindText(
  owner: ColumnDefinition | CheckDefinition,
  sql: string,
  context: BindContext,
  options: ScalarOptions,
): Promise<Expr> {
  try {
    const node = parsed.get(owner) ?? parseExpression(sql);
    parsed.set(owner, node);
    return await bindStored(node, context, options);
  } catch (error) {
    if (!(error instanceof BodkinError)) throw error;
    throw new BodkinError(error.code, `In the ${options.clause} of "${owner.name}": ${withoutPlace(error)}`);
  }
}

export async function bindDefault(column: ColumnDefinition, context: BindContext): Promise<Expr> {
  if (column.default === undefined) return constant(null, column.type);
  return bindText(column, column.default, context, { clause: 'DEFAULT', type: column.type });
}

/** `row` has the names of the table's columns. */
export function bindCheck(check: CheckDefinition, row: readonly PlanColumn[], context: BindContext): Promise<Expr> {
  return bindText(check, check.sql, context, { clause: 'CHECK', columns: row, type: BOOLEAN });
}
