import { BOOLEAN } from '../../core/types.js';
import {
  argsOf,
  type ColumnId,
  type ColumnRef,
  compare,
  type Compare,
  constant,
  type Expr,
  exprKey,
  junction,
  mapArgs,
  scalarOf,
} from '../../expression/expr.js';
import type { Binding, Join } from '../plan.js';

export const TRUE = constant(true, BOOLEAN);
export const FALSE = constant(false, BOOLEAN);
export const UNKNOWN = constant(null, BOOLEAN);

/** A set of columns, or a map from them. */
export interface Columns {
  has(id: ColumnId): boolean;
}

export function readsAny(expr: Expr, columns: Columns): boolean {
  return expr.kind === 'column' ? columns.has(expr.id) : argsOf(expr).some((arg) => readsAny(arg, columns));
}

export function readsOnly(expr: Expr, columns: Columns): boolean {
  return expr.kind === 'column' ? columns.has(expr.id) : argsOf(expr).every((arg) => readsOnly(arg, columns));
}

export type Substitution = ReadonlyMap<ColumnId, Expr>;

export function substitutionOf(bindings: readonly Binding[]): Map<ColumnId, Expr> {
  const substitution = new Map<ColumnId, Expr>();
  for (const { id, expr } of bindings) substitution.set(id, expr);
  return substitution;
}

export function substitute(expr: Expr, substitution: Substitution): Expr {
  if (substitution.size === 0) return expr;
  if (expr.kind !== 'column') return mapArgs(expr, (arg) => substitute(arg, substitution));
  const replacement = substitution.get(expr.id);
  return !replacement || (replacement.kind === 'column' && replacement.id === expr.id) ? expr : replacement;
}

const SMALL_NODES = 200;

/** Repeated substitution can double an expression each time, so rules stop once it is no longer small. */
export function isSmall(expr: Expr): boolean {
  let budget = SMALL_NODES;
  const fits = (node: Expr): boolean => --budget >= 0 && argsOf(node).every(fits);
  return fits(expr);
}

/** The operands of an AND or an OR, however they are bracketed. */
export function operands(kind: 'and' | 'or', expr: Expr): Expr[] {
  if (expr.kind !== kind) return [expr];
  const found: Expr[] = [];
  const pending: Expr[] = [expr];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind !== kind) found.push(next);
    else for (let index = next.args.length - 1; index >= 0; index--) pending.push(next.args[index]);
  }
  return found;
}

export function withoutRepeats(exprs: readonly Expr[]): readonly Expr[] {
  if (exprs.length < 2) return exprs;
  const byKey = new Map<string, Expr>();
  for (const expr of exprs) byKey.set(exprKey(expr), expr);
  return byKey.size === exprs.length ? exprs : [...byKey.values()];
}

/** `expr` on the rows that pass `conditions`. On the others it does not run, and the result is NULL. */
export function guarded(conditions: readonly Expr[], expr: Expr): Expr {
  if (conditions.length === 0) return expr;
  const otherwise = constant(null, expr.type);
  return conditions.reduceRight<Expr>(
    (result, condition) => ({ kind: 'case', type: expr.type, args: [condition, result, otherwise] }),
    expr,
  );
}

export function coalesce(first: Expr, second: Expr): Expr {
  return { kind: 'coalesce', type: first.type, args: [first, second] };
}

/** TRUE when every condition is, and otherwise FALSE. */
export function allTrue(conditions: readonly Expr[]): Expr {
  return junction(
    'and',
    conditions.map((condition) => compare('same', condition, TRUE)),
  );
}

export function isEquality(expr: Expr): expr is Compare {
  return expr.kind === 'compare' && (expr.op === '=' || expr.op === 'same');
}

export function equalitySides(condition: Expr, left: Columns, right: Columns): readonly [Expr, Expr] | undefined {
  return isEquality(condition) ? comparedSides(condition, left, right) : undefined;
}

/** The two sides of a comparison, when the first reads only from `left` and the second only from `right`. */
export function comparedSides(condition: Compare, left: Columns, right: Columns): readonly [Expr, Expr] | undefined {
  const [a, b] = condition.args;
  const within = (side: Expr, columns: Columns): boolean => readsAny(side, columns) && readsOnly(side, columns);
  if (within(a, left) && within(b, right)) return [a, b];
  return within(b, left) && within(a, right) ? [b, a] : undefined;
}

/** All that a join tests, with its keys written as conditions. */
export function joinConditions({ keys, conditions }: Join): readonly Expr[] {
  if (keys.length === 0) return conditions;
  return [...keys.map((key) => compare(key.nullsEqual ? 'same' : '=', key.left, key.right)), ...conditions];
}

/** The expression is NULL whenever one of its arguments is. */
export function isStrict(expr: Expr): boolean {
  switch (expr.kind) {
    case 'cast':
    case 'not':
    case 'in':
      return true;
    case 'compare':
      return expr.op !== 'same' && expr.op !== 'distinct';
    case 'call':
      return scalarOf(expr).nulls !== 'handled';
    default:
      return false;
  }
}

/** The expression is NULL whenever all of `columns` are. */
export function propagatesNulls(expr: Expr, columns: Columns): boolean {
  if (expr.kind === 'column') return columns.has(expr.id);
  return isStrict(expr) && argsOf(expr).some((arg) => propagatesNulls(arg, columns));
}

/** The condition cannot be TRUE when all of `columns` are NULL. */
export function rejectsNulls(condition: Expr, columns: Columns): boolean {
  if (condition.kind === 'and') return condition.args.some((arg) => rejectsNulls(arg, columns));
  if (condition.kind === 'or') return condition.args.every((arg) => rejectsNulls(arg, columns));
  if (condition.kind === 'not' && condition.args[0].kind === 'isNull') {
    return propagatesNulls(condition.args[0].args[0], columns);
  }
  return propagatesNulls(condition, columns);
}

/** The two columns of `a = b`. */
export function equatedColumns(condition: Expr): readonly [ColumnRef, ColumnRef] | undefined {
  if (condition.kind !== 'compare' || condition.op !== '=') return undefined;
  const [a, b] = condition.args;
  return a.kind === 'column' && b.kind === 'column' && a.id !== b.id ? [a, b] : undefined;
}

/** Maps each column that the conditions equate with another to all the columns equal to it, itself included. */
export function equalColumns(conditions: readonly Expr[]): Map<ColumnId, readonly ColumnRef[]> {
  const classes = new Map<ColumnId, readonly ColumnRef[]>();
  for (const condition of conditions) {
    const pair = equatedColumns(condition);
    if (!pair) continue;
    const [first, second] = pair.map((column) => classes.get(column.id) ?? [column]);
    if (first === second) continue;
    const merged = [...first, ...second];
    for (const { id } of merged) classes.set(id, merged);
  }
  return classes;
}
