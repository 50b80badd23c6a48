import type { CompareOp, Expr } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import type { Clause } from './block.js';
import { comparison, inList, rowComparison } from './comparison.js';
import { FALSE, TRUE } from './conversion.js';
import { counted, errorAt, type Located } from './errors.js';
import { bindCondition, bindExpression, bindExpressions } from './expression.js';
import { call, combine, makeStruct, negated, testNull } from './operations.js';
import { bindSubqueryRow } from './subqueries.js';

const MATCHERS = { like: 'like', ilike: 'ilike', similar: 'regexp_full_match', regexp: 'regexp_matches' } as const;

/** The items of a row value, the columns of a subquery, or else the one value. */
export function bindRow(node: ast.Expression, clause: Clause): Expr[] {
  if (node.kind === 'row' && node.items.length > 0) return bindExpressions(node.items, clause);
  return node.kind === 'subquery' ? bindSubqueryRow(node, clause) : [bindExpression(node, clause)];
}

/** Two rows of one width. A row beside a struct or NULL becomes a struct. */
export function alignRows(node: Located, left: readonly Expr[], right: readonly Expr[]): (readonly Expr[])[] {
  if (left.length === right.length) return [left, right];
  if (![left, right].some((row) => row.length === 1 && ['STRUCT', 'NULL'].includes(row[0].type.id))) {
    throw errorAt(node, 'TYPE', `Cannot compare ${counted(left.length, 'column')} with ${right.length}`);
  }
  return [left, right].map((row) => (row.length === 1 ? row : [makeStruct(Array<string>(row.length).fill(''), row)]));
}

function compareWith(op: CompareOp, row: readonly Expr[], node: ast.Expression, clause: Clause): Expr {
  const [left, right] = alignRows(node, row, bindRow(node, clause));
  return rowComparison(clause.block, op, left, right);
}

function bindSharedRow(node: ast.Expression, clause: Clause): Expr[] {
  return bindRow(node, clause).map((expr) => clause.block.share(expr));
}

export function bindComparison(op: CompareOp, node: ast.Binary, clause: Clause): Expr {
  return compareWith(op, bindRow(node.left, clause), node.right, clause);
}

export function bindIs({ operand, test, negated: negate }: ast.Is, clause: Clause): Expr {
  const { context } = clause;
  if (test === 'null') return negated(context, testNull(bindExpression(operand, clause)), negate);
  const truth = test === 'true' ? TRUE : FALSE;
  return comparison(context, negate ? 'distinct' : 'same', bindCondition(operand, clause), truth);
}

export function bindBetween(node: ast.Between, clause: Clause): Expr {
  const row = bindSharedRow(node.operand, clause);
  const tests = [compareWith('>=', row, node.low, clause), compareWith('<=', row, node.high, clause)];
  return negated(clause.context, combine(clause.context, 'and', tests), node.negated);
}

export function bindLike(node: ast.Like, clause: Clause): Expr {
  const { operator, operand, pattern, escape } = node;
  if (escape && operator !== 'like' && operator !== 'ilike') {
    throw errorAt(escape, 'UNSUPPORTED', 'ESCAPE works only with LIKE and ILIKE');
  }
  const args = bindExpressions(escape ? [operand, pattern, escape] : [operand, pattern], clause);
  return negated(clause.context, call(clause.context, MATCHERS[operator], ...args), node.negated);
}

export function bindInList(node: ast.InList, clause: Clause): Expr {
  const row = node.operand.kind === 'row' ? bindSharedRow(node.operand, clause) : bindRow(node.operand, clause);
  if (row.length === 1) return inList(clause.block, row[0], bindExpressions(node.values, clause), node.negated);
  const tests = node.values.map((value) => compareWith('=', row, value, clause));
  return negated(clause.context, combine(clause.context, 'or', tests), node.negated);
}
