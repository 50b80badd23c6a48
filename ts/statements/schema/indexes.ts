// CREATE INDEX and DROP INDEX.
import { TEMP_SCHEMA } from '../../catalog/catalog.js';
import type { TableEntry } from '../../catalog/entries.js';
import { didYouMean } from '../../core/names.js';
import { errorAt } from '../../plan/bind/errors.js';
import { sameName } from '../../plan/bind/scope.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { findTable } from '../names.js';
import { NOTHING, type Outcome } from '../outcome.js';
import { withIndex, withoutIndex } from './constraints.js';
import { redefine } from './redefine.js';

function hasIndex({ indexes }: TableEntry, name: string): boolean {
  return indexes.some((index) => sameName(index.name, name));
}

export async function runCreateIndex(context: StatementContext, node: ast.CreateIndex): Promise<Outcome> {
  const table = findTable(context, node.table);
  const { name } = node.index;
  const owner = name && context.catalog.tables().find((one) => one.schema === table.schema && hasIndex(one, name));
  if (!owner) await redefine(context, table, withIndex(context, table, node.index));
  else if (!node.ifNotExists) {
    throw errorAt(node, 'CONSTRAINT', `An index named "${name}" already exists, on "${owner.name}"`);
  }
  return NOTHING;
}

function tablesToSearch(context: StatementContext, node: ast.Drop, name: ast.QualifiedName): TableEntry[] {
  const { catalog } = context;
  const schemas = name.schema === undefined ? [TEMP_SCHEMA, catalog.currentSchema] : [name.schema];
  if (node.table) return [findTable(context, { ...node.table, schema: node.table.schema ?? name.schema })];
  return catalog.tables().filter((table) => schemas.some((schema) => sameName(schema, table.schema)));
}

export async function dropIndex(context: StatementContext, node: ast.Drop, name: ast.QualifiedName): Promise<void> {
  if (node.cascade) throw errorAt(node, 'UNSUPPORTED', 'DROP INDEX … CASCADE is not supported');
  const tables = tablesToSearch(context, node, name);
  const owners = tables.filter((table) => hasIndex(table, name.name));
  if (owners.length === 1) {
    await redefine(context, owners[0], withoutIndex(owners[0], name));
  } else if (owners.length > 1) {
    const choices = owners.map((table) => `ON ${table.schema}.${table.name}`).join(' or ');
    throw errorAt(name, 'NAME', `Several tables have an index "${name.name}"; add ${choices}`);
  } else if (!node.ifExists) {
    const known = tables.flatMap(({ indexes }) => indexes.map((index) => index.name));
    throw errorAt(name, 'NAME', `There is no index "${name.name}"${didYouMean(name.name, known)}`);
  }
}
