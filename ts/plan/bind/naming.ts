import { nameKey } from '../../core/names.js';
import type * as ast from '../../sql/ast.js';
import type { PlanColumn } from '../plan.js';
import { counted, errorAt } from './errors.js';
import { renamed } from './nodes.js';

/** The name of a select item that has no alias: DuckDB's for the simple forms, and otherwise the text as written. */
export function defaultName({ expression, text }: ast.SelectItem): string {
  if (expression.kind === 'column') return expression.parts[expression.parts.length - 1];
  return expression.kind === 'field' ? expression.name : (render(expression) ?? text);
}

function render(node: ast.Expression): string | undefined {
  switch (node.kind) {
    case 'number':
      return node.text;
    case 'string':
      return `'${node.value.replaceAll("'", "''")}'`;
    case 'null':
      return 'NULL';
    case 'column':
      return node.parts.join('.');
    case 'binary': {
      const [left, right] = [render(node.left), render(node.right)];
      return left && right && `(${left} ${node.operator === '<>' ? '!=' : node.operator.toUpperCase()} ${right})`;
    }
    case 'call':
      return renderCall(node);
    default:
      return undefined;
  }
}

function renderCall(node: ast.Call): string | undefined {
  if (node.over || node.filter || node.named.length + node.orderBy.length + node.withinGroup.length > 0)
    return undefined;
  const name = nameKey(node.name);
  if (node.star) return `${name}_star()`;
  const args = node.args.map(render);
  if (args.length === 0 || args.includes(undefined)) return undefined;
  return `${name}(${node.distinct ? 'DISTINCT ' : ''}${args.join(', ')})`;
}

/** Whether two expressions are written alike, wherever they stand. */
export function sameSyntax(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  const [left, right] = [a, b] as Record<string, unknown>[];
  const keys = new Set([...Object.keys(left), ...Object.keys(right)]);
  return [...keys].every(
    (key) => key === 'at' || (key === 'text' && 'expression' in left) || sameSyntax(left[key], right[key]),
  );
}

/** Whether any part of `tree` is written like `node`. */
export function containsSyntax(tree: unknown, node: ast.Expression): boolean {
  if (typeof tree !== 'object' || tree === null) return false;
  return sameSyntax(tree, node) || Object.values(tree).some((part) => containsSyntax(part, node));
}

/** The columns of a table in FROM: the leading ones under the given names, and repeated names numbered. */
export function tableColumns(columns: readonly PlanColumn[], names: readonly ast.Name[]): PlanColumn[] {
  if (names.length > columns.length) {
    const message = `${names.length} names are given for ${counted(columns.length, 'column')}`;
    throw errorAt(names[columns.length], 'NAME', message);
  }
  const repeats = new Map<string, number>();
  return columns.map((column, index) => {
    const wanted = index < names.length ? names[index].name : column.name;
    let name = wanted;
    let repeat = repeats.get(nameKey(wanted)) ?? 0;
    while (repeats.has(nameKey(name))) name = `${wanted}_${++repeat}`;
    repeats.set(nameKey(name), 0).set(nameKey(wanted), repeat);
    return renamed(column, name);
  });
}
