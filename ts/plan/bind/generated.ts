// The expressions of generated columns.
import type { ColumnDefinition, TableDefinition } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import { argsOf, columnRef, columnsOf, type Expr } from '../../expression/expr.js';
import { boundFunction } from '../../functions/registry.js';
import { parseExpression } from '../../sql/text.js';
import { substitute } from '../analysis/expressions.js';
import type { Generation, QueryPlan } from '../plan.js';
import { passThrough } from '../traverse.js';
import { bindScalarIn, outermost } from './bind.js';
import { type BindContext, overriding } from './context.js';
import { withoutPlace } from './errors.js';
import { newBinding, project } from './nodes.js';
import { storedContext } from './stored.js';

const CLAUSE = 'a generated column';

const known = new WeakMap<readonly ColumnDefinition[], readonly Generation[]>();

function refuseChanging(expr: Expr): void {
  if (expr.kind === 'call' && boundFunction('scalar', expr.name).volatility) {
    throw new BodkinError('CONSTRAINT', `${expr.name}() does not always give the same result`);
  }
  argsOf(expr).forEach(refuseChanging);
}

function bindOne({ columns }: TableDefinition, column: ColumnDefinition, sql: string, outer: BindContext): Expr {
  // A call over constants is computed as it is bound, and is gone from the result.
  const folded: Expr[] = [];
  const evaluate = (expr: Expr): ReturnType<BindContext['evaluate']> => {
    folded.push(expr);
    return outer.evaluate(expr);
  };
  const context = overriding(storedContext(outer, CLAUSE), { evaluate });
  const expr = bindScalarIn(parseExpression(sql), outermost(context), { clause: CLAUSE, columns, type: column.type });
  [...folded, expr].forEach(refuseChanging);
  const read = columnsOf(expr);
  for (const [at, other] of columns.entries()) {
    if (!read.has(other.id)) continue;
    if (other.autoIncrement)
      throw new BodkinError('CONSTRAINT', `It cannot read "${other.name}", which is AUTO_INCREMENT`);
    if (other.generated && at >= columns.indexOf(column)) {
      throw new BodkinError('CONSTRAINT', `It cannot read "${other.name}", which is not generated before it`);
    }
  }
  return expr;
}

/** For use within the binder, which waits for any function that must be loaded. */
export function generationsIn(table: TableDefinition, context: BindContext): readonly Generation[] {
  let generations = known.get(table.columns);
  generations ??= table.columns.flatMap((column) => {
    try {
      return column.generated ? { index: column.id, expr: bindOne(table, column, column.generated.sql, context) } : [];
    } catch (error) {
      if (!(error instanceof BodkinError)) throw error;
      throw new BodkinError(error.code, `In the generated column "${column.name}": ${withoutPlace(error)}`);
    }
  });
  known.set(table.columns, generations);
  return generations;
}

export function bindGenerations(table: TableDefinition, context: BindContext): Promise<readonly Generation[]> {
  return outermost(context).sources.run(() => generationsIn(table, context));
}

/** Computes generated columns, in order. The rows have the table's columns first, and may have more. */
export function withGenerated(
  context: BindContext,
  table: TableDefinition,
  generations: readonly Generation[],
  rows: QueryPlan,
): QueryPlan {
  return generations.reduce(({ plan, columns }, { index, expr }) => {
    const values = new Map(table.columns.map(({ id }, at) => [id, columnRef(columns[at])]));
    const at = table.columns.findIndex(({ id }) => id === index);
    const binding = newBinding(context, columns[at].name, substitute(expr, values));
    return project(plan, columns.map(passThrough).with(at, binding));
  }, rows);
}

export function generatedError({ name }: ColumnDefinition): BodkinError {
  return new BodkinError('CONSTRAINT', `"${name}" is a generated column, so it can only be given DEFAULT`);
}
