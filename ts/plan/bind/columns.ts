import type { BodkinError } from '../../core/errors.js';
import { didYouMean, nameKey } from '../../core/names.js';
import { type Expr, exprKey } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import type { Block, Clause } from './block.js';
import { errorAt, type Located } from './errors.js';
import { extractField, makeStruct } from './operations.js';
import { reaches, sameName, type ScopeColumn } from './scope.js';

/** Looks in each query from the innermost outwards: first among the columns of FROM, then the select list's aliases. */
export function bindColumn(node: ast.ColumnReference, clause: Clause): Expr {
  const levels = clause.levels();
  for (const level of levels) {
    const found = findAt(level, node);
    if (!found) continue;
    return node.parts.slice(found.parts).reduce((expr, name) => extractField(clause.context, expr, name), found.expr);
  }
  for (const { block } of levels) {
    const row = block.scope.all(node.parts);
    if (row.length === 0) continue;
    const fields = row.map((column) => mention(block, column, node));
    return makeStruct(
      row.map((column) => column.name),
      fields,
    );
  }
  const [name, ...fields] = node.parts;
  const variable = clause.context.variable?.(name);
  if (!variable) throw unknownColumn(node, levels);
  return fields.reduce<Expr>((expr, field) => extractField(clause.context, expr, field), variable);
}

/** The value that the leading parts of the name stand for. The remaining parts are fields. */
function findAt(clause: Clause, node: ast.ColumnReference): { expr: Expr; parts: number } | undefined {
  const { block, groupKeys } = clause;
  const { parts } = node;
  const alias = block.aliases.get(nameKey(parts[0]));
  for (let length = Math.min(parts.length, 3); length > 0; length--) {
    const columns = block.scope.find(parts.slice(0, length - 1), parts[length - 1]);
    if (columns.length === 0) continue;
    if (length === 1 && alias && groupKeys && !(columns.length === 1 && groupKeys.has(exprKey(columns[0].expr)))) break;
    if (columns.length > 1) throw ambiguousColumn(node, parts[length - 1], columns);
    return { expr: mention(block, columns[0], node), parts: length };
  }
  return alias && { expr: clause.reuse(alias, node), parts: 1 };
}

export function mention(block: Block, column: ScopeColumn, node: Located): Expr {
  const expr = { ...column.expr };
  block.mentions.set(expr, node);
  return expr;
}

export function ambiguousColumn(node: Located, name: string, columns: readonly ScopeColumn[]): BodkinError {
  const choices = new Set(columns.flatMap(({ table }) => (table === undefined ? [] : [`${table}.${name}`])));
  const advice = choices.size > 1 ? `write ${[...choices].join(' or ')}` : 'give its tables different aliases';
  return errorAt(node, 'NAME', `Column "${name}" is ambiguous; ${advice}`);
}

export function unknownTable(
  node: Located,
  qualifier: readonly string[],
  columns: readonly ScopeColumn[],
): BodkinError {
  const tables = new Set(columns.flatMap((column) => column.table ?? []));
  const name = qualifier.join('.');
  return errorAt(node, 'NAME', `Table "${name}" is not in FROM${didYouMean(name, tables)}`);
}

function unknownColumn(node: ast.ColumnReference, levels: readonly Clause[]): BodkinError {
  const qualifier = node.parts.slice(0, -1);
  const name = node.parts[qualifier.length];
  const columns = levels.flatMap(({ block }) => block.scope.columns);
  const names = columns.filter((column) => reaches(qualifier, column)).map((column) => column.name);
  if (qualifier.length > 0 && names.length === 0) return unknownTable(node, qualifier, columns);
  if (qualifier.length === 0) names.push(...[...levels[0].block.aliases.values()].map((item) => item.name));
  const others = names.filter((other) => !sameName(other, name));
  return errorAt(node, 'NAME', `Column "${node.parts.join('.')}" does not exist${didYouMean(name, others)}`);
}
