import { castCanFail } from '../functions/cast/cast.js';
import { argsOf, type ColumnRef, type Expr, scalarOf } from './expr.js';

/** A test that holds for an expression if it holds for any node of it. Answers are kept, so asking is linear in all. */
function anywhere(test: (expr: Expr) => boolean): (expr: Expr) => boolean {
  const answers = new WeakMap<Expr, boolean>();
  const holds = (expr: Expr): boolean => {
    if (!('args' in expr)) return false;
    let answer = answers.get(expr);
    if (answer === undefined) answers.set(expr, (answer = test(expr) || expr.args.some(holds)));
    return answer;
  };
  return holds;
}

/** Whether some values give an error. */
export const canFail = anywhere((expr) => {
  if (expr.kind === 'cast') return !expr.lenient && castCanFail(expr.args[0].type, expr.type);
  if (expr.kind !== 'call') return false;
  const { canFail: fails = false } = scalarOf(expr);
  return typeof fails === 'boolean' ? fails : fails(expr);
});

/** Whether the same row can give different results. */
export const isVolatile = anywhere((expr) => expr.kind === 'call' && scalarOf(expr).volatility === 'row');

/** As `isVolatile`, but a user's function of columns does not count: a join may call it per row of a side, not per pair. */
export const isVolatileInJoin = anywhere(
  (expr) =>
    expr.kind === 'call' && scalarOf(expr).volatility === 'row' && (!expr.declaration || soleColumn(expr) === 'none'),
);

/** Whether it calls a stored function, which may have to wait for a query of its own. */
export const mayWait = anywhere((expr) => expr.kind === 'call' && expr.declaration?.awaited !== undefined);

/** Whether computing the expression costs more than looking it up in a table. */
export const isCostly = anywhere((expr) => {
  if (expr.kind === 'call') return !scalarOf(expr).cheap;
  return expr.kind === 'case' || expr.kind === 'in' || (expr.kind === 'cast' && expr.type.id === 'TEXT');
});

const columnsRead = new WeakMap<Expr, ColumnRef | 'none' | 'several'>();

/** The one column that an expression reads, if it reads exactly one. */
export function soleColumn(expr: Expr): ColumnRef | 'none' | 'several' {
  if (expr.kind === 'column') return expr;
  let found = columnsRead.get(expr);
  if (found !== undefined) return found;
  found = 'none';
  for (const arg of argsOf(expr)) {
    const next = soleColumn(arg);
    if (found === 'none') found = next;
    else if (next !== 'none' && (next === 'several' || found === 'several' || next.id !== found.id)) found = 'several';
  }
  columnsRead.set(expr, found);
  return found;
}
