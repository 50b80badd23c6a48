// DROP of a table, a view or a schema.
import { MAIN_SCHEMA } from '../../catalog/catalog.js';
import type { CatalogEntry, TableEntry } from '../../catalog/entries.js';
import { counted, errorAt, type Located } from '../../plan/bind/errors.js';
import { sameName } from '../../plan/bind/scope.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { findEntry, findSchema } from '../names.js';
import { NOTHING, type Outcome } from '../outcome.js';
import { dropIndex } from './indexes.js';

/** The entries, and the views that read them, however indirectly. */
function withReaders({ catalog }: StatementContext, entries: readonly CatalogEntry[]): Set<CatalogEntry> {
  const views = catalog.entries().filter((entry) => entry.kind === 'view');
  const found = new Set(entries);
  for (const { schema, name } of found) {
    for (const view of views) {
      if (view.reads.some((read) => sameName(read.schema, schema) && sameName(read.name, name))) found.add(view);
    }
  }
  return found;
}

/** With `cascade`, the views that read the entries and the foreign keys that refer to them go too. */
export function dropEntries(
  context: StatementContext,
  node: Located,
  entries: readonly CatalogEntry[],
  cascade: boolean,
): void {
  const { catalog } = context;
  const doomed = cascade ? withReaders(context, entries) : new Set(entries);
  const parents = new Map<number, TableEntry>();
  for (const entry of doomed) {
    catalog.drop(entry);
    if (entry.kind === 'table') parents.set(entry.id, entry);
  }
  for (const child of catalog.tables()) {
    const key = child.foreignKeys.find(({ parent }) => parents.has(parent));
    if (!key) continue;
    if (!cascade) {
      const cause = `the foreign key "${key.name}" of "${child.name}" refers to it`;
      throw errorAt(node, 'CONSTRAINT', `Cannot drop "${parents.get(key.parent)?.name}" without CASCADE: ${cause}`);
    }
    catalog.drop(child);
    catalog.create({ ...child, foreignKeys: child.foreignKeys.filter(({ parent }) => !parents.has(parent)) });
  }
}

function dropSchema(context: StatementContext, node: ast.Drop, name: ast.QualifiedName): void {
  const { catalog, engine, session, transaction } = context;
  if (name.schema !== undefined)
    throw errorAt(name, 'NAME', `"${name.schema}.${name.name}" is not the name of a schema`);
  if (node.ifExists && catalog.findSchema(name.name) === undefined) return;
  const schema = engine.catalog.findSchema(transaction, findSchema(context, name));
  if (!schema) throw errorAt(name, 'CONSTRAINT', `The schema "${name.name}" is built in, and cannot be dropped`);
  const contents = catalog.objects().filter((entry) => entry.schema === schema.name);
  if (contents.length > 0 && !node.cascade) {
    const held = `it holds ${counted(contents.length, 'object')}, such as "${contents[0].name}"`;
    throw errorAt(name, 'CONSTRAINT', `The schema "${schema.name}" is not empty: ${held}. CASCADE drops them too`);
  }
  engine.checkWritable();
  for (const entry of contents) if (entry.kind === 'routine') catalog.drop(entry);
  const relations = contents.filter((entry) => entry.kind !== 'routine');
  dropEntries(context, name, relations, true);
  engine.catalog.dropSchema(transaction, schema);
  if (sameName(session.schema, schema.name)) session.useSchema(transaction, MAIN_SCHEMA);
}

function findDoomed(
  context: StatementContext,
  { object, ifExists }: ast.Drop,
  name: ast.QualifiedName,
): CatalogEntry[] {
  if (ifExists && !context.catalog.find(name.schema, name.name)) return [];
  const entry = findEntry(context, name, object);
  if (entry.kind === 'listing') throw errorAt(name, 'CONSTRAINT', `"${entry.name}" is built in, and cannot be dropped`);
  if (entry.kind !== object) throw errorAt(name, 'TYPE', `"${entry.name}" is a ${entry.kind}, not a ${object}`);
  return [entry];
}

export async function runDrop(context: StatementContext, node: ast.Drop): Promise<Outcome> {
  if (node.object === 'schema') for (const name of node.names) dropSchema(context, node, name);
  else if (node.object === 'index') for (const name of node.names) await dropIndex(context, node, name);
  else {
    const entries = node.names.flatMap((name) => findDoomed(context, node, name));
    dropEntries(context, node, entries, node.cascade);
  }
  return NOTHING;
}
