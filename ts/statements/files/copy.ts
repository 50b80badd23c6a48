import { BodkinError } from '../../core/errors.js';
import { nameKey } from '../../core/names.js';
import { BOOLEAN, type Field, listType, TEXT } from '../../core/types.js';
import { type Constant, constant } from '../../expression/expr.js';
import type { GivenOptions } from '../../formats/options.js';
import { bindScalar } from '../../plan/bind/bind.js';
import { errorAt } from '../../plan/bind/errors.js';
import { renamed } from '../../plan/bind/nodes.js';
import { scanExternal } from '../../plan/bind/table-functions.js';
import { findColumns } from '../../plan/bind/targets.js';
import type { QueryPlan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { findTable } from '../names.js';
import { changed, type Outcome } from '../outcome.js';
import { insertByName } from '../write/insert.js';
import { openFiles } from './read.js';
import { readerOptions } from './reader-options.js';

/** A bare word is text, words in brackets are a list of texts, and an option without a value is true. */
async function valueOf(context: StatementContext, node: ast.Expression | undefined): Promise<Constant> {
  if (!node) return constant(true, BOOLEAN);
  if (node.kind === 'column') return constant(node.parts.join('.'), TEXT);
  if (node.kind === 'row') {
    const items = [];
    for (const item of node.items) items.push((await valueOf(context, item)).value);
    return constant(items, listType(TEXT));
  }
  const expr = await bindScalar(node, context, { clause: 'COPY' });
  return constant(context.evaluate(expr), expr.type);
}

/** The file's columns under the names of those that they fill: by name if they all have one, and else in order. */
function matched(rows: QueryPlan, targets: readonly Field[], path: string): QueryPlan {
  const names = new Set(targets.map(({ name }) => nameKey(name)));
  const stranger = rows.columns.find(({ name }) => !names.has(nameKey(name)));
  if (!stranger) return rows;
  const columns = rows.columns.map((column, at) => renamed(column, targets[at]?.name ?? ''));
  const isShuffled = rows.columns.some(
    ({ name }, at) => names.has(nameKey(name)) && nameKey(name) !== nameKey(columns[at].name),
  );
  if (columns.length === targets.length && !isShuffled) return { plan: rows.plan, columns };
  const problem = `The columns of '${path}' match those to fill neither in order nor by name: there is no "${stranger.name}"`;
  throw new BodkinError('NAME', `${problem}. Use INSERT … SELECT to choose among them`);
}

async function copyFrom(
  context: StatementContext,
  node: ast.CopyFrom,
  path: string,
  format: string | undefined,
  options: GivenOptions,
): Promise<number> {
  const table = findTable(context, node.table);
  const columns = node.columns.length > 0 ? findColumns(table, node.columns) : table.columns;
  const targets = columns.map(({ name, type }) => ({ name, type }));
  if (options.has('rejected_rows'))
    throw errorAt(node, 'UNSUPPORTED', 'rejected_rows is an option of read_csv, not of COPY');
  const rows = scanExternal(context, await openFiles(context, [path], format, options, targets));
  return insertByName(context, table, matched(rows, targets, path));
}

export async function runCopy(context: StatementContext, node: ast.CopyFrom | ast.CopyTo): Promise<Outcome> {
  const { value: path } = await valueOf(context, node.path);
  if (typeof path !== 'string') throw errorAt(node.path, 'TYPE', 'COPY takes the name of a file');
  const given = new Map<string, Constant>();
  for (const option of node.options) {
    if (given.has(nameKey(option.name))) throw errorAt(option, 'SYNTAX', `The option "${option.name}" is given twice`);
    given.set(nameKey(option.name), await valueOf(context, option.value));
  }
  const format = given.has('format') ? String(given.get('format')?.value).toLowerCase() : undefined;
  given.delete('format');
  const options = readerOptions(given);
  if (node.kind === 'copyFrom') return changed(await copyFrom(context, node, path, format, options));
  return changed(await (await import('./copy-to.js')).copyTo(context, node.query, path, format, options));
}
