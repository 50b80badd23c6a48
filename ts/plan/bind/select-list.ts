import { LIMITS } from '../../core/limits.js';
import { didYouMean, nameKey } from '../../core/names.js';
import type * as ast from '../../sql/ast.js';
import { type Block, EVERY_FEATURE, type Feature, type Item } from './block.js';
import { bindColumn, mention, unknownTable } from './columns.js';
import { counted, errorAt, type Located } from './errors.js';
import { bindExpression } from './expression.js';
import { defaultName } from './naming.js';
import { extractField } from './operations.js';
import { bindUnnestItem, isUnnest } from './unnest.js';
import { reaches, sameName, type ScopeColumn } from './scope.js';

const NO_FEATURES: ReadonlySet<Feature> = new Set();

/** Binds the items in order. Each can use the aliases of those before it. */
export function bindSelectList(block: Block, select: Pick<ast.Select, 'items' | 'at'>): Item[] {
  const items: Item[] = [];
  for (const node of select.items) {
    const { expression, alias } = node;
    if (expression.kind === 'star') {
      for (const item of expandStar(block, expression)) items.push(item);
    } else {
      const name = alias?.name ?? columnSpelling(block, node) ?? defaultName(node);
      const bound = isUnnest(expression)
        ? bindUnnestItem(block, expression, name)
        : [bindItem(block, expression, name)];
      if (alias && bound.length === 1) block.aliases.set(nameKey(alias.name), bound[0]);
      items.push(...bound);
    }
    if (items.length > LIMITS.columns) {
      throw errorAt(expression, 'LIMIT', `A query can have at most ${LIMITS.columns} columns`);
    }
  }
  if (items.length === 0) throw errorAt(select, 'SYNTAX', 'The select list has no columns');
  return items;
}

function bindItem(block: Block, expression: ast.Expression, name: string): Item {
  const clause = block.clause('the select list', EVERY_FEATURE);
  return { name, expr: bindExpression(expression, clause), features: clause.features, written: expression };
}

/** A bare column keeps the spelling that its table gave it. */
function columnSpelling({ scope }: Block, { expression }: ast.SelectItem): string | undefined {
  if (expression.kind !== 'column') return undefined;
  const { parts } = expression;
  return scope.find(parts.slice(0, -1), parts[parts.length - 1]).at(0)?.name;
}

/** The columns of FROM or of a table, or the fields of a struct. */
function starColumns(block: Block, star: ast.Star): ScopeColumn[] {
  const { qualifier } = star;
  const columns = block.scope.all(qualifier);
  if (columns.length > 0) return columns;
  if (qualifier.length === 0) throw errorAt(star, 'SYNTAX', 'SELECT * needs a FROM clause');
  if (qualifier.some((part) => block.scope.find([], part).length > 0)) {
    const clause = block.clause('the select list');
    const struct = bindColumn({ kind: 'column', parts: qualifier, at: star.at }, clause);
    if (struct.type.id === 'STRUCT') {
      return struct.type.fields.map(({ name }) => ({ name, expr: extractField(clause.context, struct, name) }));
    }
  }
  throw unknownTable(star, qualifier, block.scope.columns);
}

function expandStar(block: Block, star: ast.Star): Item[] {
  const columns = starColumns(block, star);
  const named = (node: Located, parts: readonly string[]): ScopeColumn[] => {
    const qualifier = parts.slice(0, -1);
    const name = parts[qualifier.length];
    const found = columns.filter((one) => sameName(one.name, name) && (parts.length === 1 || reaches(qualifier, one)));
    if (found.length > 0) return found;
    const names = columns.map((column) => column.name);
    throw errorAt(node, 'NAME', `Column "${parts.join('.')}" is not among those of *${didYouMean(name, names)}`);
  };
  const excluded = new Set(star.exclude.flatMap((column) => named(column, column.parts)));
  const replaced = new Map(star.replace.map(({ column, expression }) => [named(column, [column.name])[0], expression]));
  const renamed = new Map(star.rename.map(({ column, to }) => [named(column, column.parts)[0], to.name]));
  return columns
    .filter((column) => !excluded.has(column))
    .map((column) => {
      const name = renamed.get(column) ?? column.name;
      const replacement = replaced.get(column);
      if (replacement) return bindItem(block, replacement, name);
      return { name, expr: mention(block, column, star), features: NO_FEATURES };
    });
}

/** The item that a whole number stands for in GROUP BY, ORDER BY or DISTINCT ON. */
export function itemAtPosition(node: ast.Expression, items: readonly Item[], clause: string): Item | undefined {
  if (node.kind !== 'number' || !/^-?\d+$/.test(node.text)) return undefined;
  const item: Item | undefined = items[Number(node.text) - 1];
  if (item) return item;
  throw errorAt(
    node,
    'NAME',
    `${clause} ${node.text} is out of range: the query has ${counted(items.length, 'column')}`,
  );
}
