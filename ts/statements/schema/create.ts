// CREATE TABLE and CREATE VIEW.
import { TableActivity } from '../../catalog/activity.js';
import { TEMP_SCHEMA } from '../../catalog/catalog.js';
import type { CatalogReader, ColumnDefinition, TableEntry, ViewEntry } from '../../catalog/entries.js';
import { INTEGER, listType, type SqlType, structType } from '../../core/types.js';
import { uniqueNames } from '../../formats/names.js';
import { bindQuery } from '../../plan/bind/bind.js';
import { type BindContext, overriding } from '../../plan/bind/context.js';
import { counted, errorAt } from '../../plan/bind/errors.js';
import { castColumns } from '../../plan/bind/set-operations.js';
import { checkDistinct } from '../../plan/bind/targets.js';
import type { QueryPlan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { type ObjectName, schemaFor } from '../names.js';
import { changed, NOTHING, type Outcome } from '../outcome.js';
import { fillTable } from '../write/insert.js';
import { declareColumn, withConstraints } from './constraints.js';
import { dropEntries } from './drop.js';
import { withOptions } from './options.js';
import { checkColumns, newData, redefine } from './redefine.js';

type Creation = ast.CreateTable | ast.CreateTableAs | ast.CreateView;

function isSkipped(context: StatementContext, { name, temporary, ifNotExists }: Creation): boolean {
  return ifNotExists && context.catalog.find(schemaFor(context, name, temporary), name.name) !== undefined;
}

/** Frees the name, where OR REPLACE allows that, and returns its schema. */
function claimName(
  context: StatementContext,
  { name, temporary, orReplace }: Creation,
  kind: 'table' | 'view',
): string {
  const schema = schemaFor(context, name, temporary);
  const existing = context.catalog.find(schema, name.name);
  if (!existing) return schema;
  if (!orReplace || existing.kind !== kind) {
    throw errorAt(name, 'CONSTRAINT', `A ${existing.kind} named "${existing.name}" already exists`);
  }
  dropEntries(context, name, [existing], false);
  return schema;
}

function addTable(context: StatementContext, schema: string, name: string, columns: ColumnDefinition[]): TableEntry {
  checkColumns(name, columns);
  const data = newData(context, columns);
  const rules = { indexes: [], checks: [], foreignKeys: [] };
  const activity = new TableActivity();
  const table: TableEntry = {
    kind: 'table',
    id: context.engine.nextId(),
    schema,
    name,
    columns,
    ...rules,
    data,
    activity,
  };
  context.catalog.create(table);
  return table;
}

export async function runCreateTable(context: StatementContext, node: ast.CreateTable): Promise<Outcome> {
  if (isSkipped(context, node)) return NOTHING;
  checkDistinct(node.columns);
  const columns: ColumnDefinition[] = [];
  for (const column of node.columns) columns.push(await declareColumn(context, column, columns.length));
  const bare = addTable(context, claimName(context, node, 'table'), node.name.name, columns);
  const constraints = [...node.columns.flatMap((column) => column.constraints), ...node.constraints];
  const table = await withConstraints(context, bare, constraints, node.indexes);
  await redefine(context, bare, withOptions(context, table, node.options));
  return NOTHING;
}

/** A column needs a real type, so that of a bare NULL becomes INTEGER. */
function storedType(type: SqlType): SqlType {
  if (type.id === 'LIST') return listType(storedType(type.element));
  if (type.id === 'STRUCT') return structType(type.fields.map((field) => ({ ...field, type: storedType(field.type) })));
  return type.id === 'NULL' ? INTEGER : type;
}

/** Creates a table of a query's columns and rows. `names` replace those of its leading columns. */
export function createFromRows(
  context: StatementContext,
  schema: string,
  name: string,
  rows: QueryPlan,
  names: readonly ObjectName[] = [],
): Promise<number> {
  const unique = uniqueNames(rows.columns.map((column, index) => names[index]?.name ?? column.name));
  const columns = rows.columns.map(({ type }, id) => ({
    id,
    name: unique[id],
    type: storedType(type),
    notNull: false,
  }));
  return fillTable(context, addTable(context, schema, name, columns), castColumns(context, rows, columns));
}

async function bindDefinition(context: BindContext, node: ast.CreateTableAs | ast.CreateView): Promise<QueryPlan> {
  checkDistinct(node.columns);
  const rows = await bindQuery(node.query, context);
  if (node.columns.length <= rows.columns.length) return rows;
  const message = `There are ${node.columns.length} names for the query's ${counted(rows.columns.length, 'column')}`;
  throw errorAt(node.columns[rows.columns.length], 'TYPE', message);
}

export async function runCreateTableAs(context: StatementContext, node: ast.CreateTableAs): Promise<Outcome> {
  if (isSkipped(context, node)) return NOTHING;
  const rows = await bindDefinition(context, node);
  return changed(await createFromRows(context, claimName(context, node, 'table'), node.name.name, rows, node.columns));
}

/** The catalog as a view with this path sees it, noting in `reads` what is found. */
function observed(
  catalog: CatalogReader,
  path: readonly string[],
  reads: Map<string, ViewEntry['reads'][0]>,
): CatalogReader {
  return {
    currentSchema: catalog.currentSchema,
    entries: () => catalog.entries(),
    find(schema, name, inner = path) {
      const found = catalog.find(schema, name, inner);
      if (found) reads.set(`${found.schema}\0${found.name}`, { schema: found.schema, name: found.name });
      return found;
    },
  };
}

export async function runCreateView(context: StatementContext, node: ast.CreateView & ast.Statement): Promise<Outcome> {
  if (node.parameters.length > 0) throw errorAt(node, 'UNSUPPORTED', 'A view cannot have parameters');
  if (isSkipped(context, node)) return NOTHING;
  const { catalog } = context;
  const path = [...new Set([schemaFor(context, node.name, node.temporary), catalog.currentSchema, TEMP_SCHEMA])];
  const reads = new Map<string, ViewEntry['reads'][0]>();
  const rows = await bindDefinition(overriding(context, { catalog: observed(catalog, path, reads) }), node);
  const columnNames = node.columns.map((column) => column.name);
  catalog.create({
    kind: 'view',
    schema: claimName(context, node, 'view'),
    name: node.name.name,
    sql: node.text,
    columnNames,
    path,
    columns: rows.columns.map(({ name, type }, index) => ({ name: columnNames[index] ?? name, type })),
    reads: [...reads.values()],
  });
  return NOTHING;
}
