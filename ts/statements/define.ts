// CREATE and DROP.
import type { ColumnDefinition, TableEntry } from '../catalog/entries.js';
import { BodkinError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { INTEGER, listType, type SqlType, structType } from '../core/types.js';
import { uniqueNames } from '../formats/names.js';
import { bindQuery, bindType } from '../plan/bind/bind.js';
import { counted, errorAt } from '../plan/bind/errors.js';
import { castColumns } from '../plan/bind/set-operations.js';
import type { QueryPlan } from '../plan/plan.js';
import type * as ast from '../sql/ast.js';
import { TableData } from '../storage/table-data.js';
import type { StatementContext } from './context.js';
import { appendRows } from './insert.js';
import { checkDistinct, findEntry, type ObjectName, schemaFor } from './names.js';
import { changed, NOTHING, type Outcome } from './outcome.js';

type Creation = ast.CreateTable | ast.CreateTableAs | ast.CreateView;

function isSkipped({ catalog }: StatementContext, { name, temporary, ifNotExists }: Creation): boolean {
  return ifNotExists && catalog.find(schemaFor(name, temporary), name.name) !== undefined;
}

/** Frees the name, where OR REPLACE allows that, and returns its schema. */
function claimName(context: StatementContext, { name, temporary, orReplace }: Creation, kind: string): string {
  const schema = schemaFor(name, temporary);
  const existing = context.catalog.find(schema, name.name);
  if (!existing) return schema;
  if (!orReplace || existing.kind !== kind) {
    throw errorAt(name, 'CONSTRAINT', `A ${existing.kind} named "${existing.name}" already exists`);
  }
  context.session.catalogOf(schema).drop(context.transaction, existing);
  return schema;
}

function addTable(context: StatementContext, schema: string, name: string, columns: ColumnDefinition[]): TableEntry {
  if (columns.length === 0) throw new BodkinError('CONSTRAINT', `The table "${name}" would have no columns`);
  if (columns.length > LIMITS.columns)
    throw new BodkinError('LIMIT', `A table can have at most ${LIMITS.columns} columns`);
  const { heap, transactions, tuning } = context.engine;
  const types = columns.map((column) => column.type);
  const data = new TableData(heap, transactions, types, tuning.rowGroupSize);
  const table: TableEntry = {
    kind: 'table',
    id: context.engine.nextId(),
    schema,
    name,
    columns,
    indexes: [],
    checks: [],
    foreignKeys: [],
    data,
  };
  context.session.catalogOf(schema).create(context.transaction, table);
  return table;
}

function refuseUnsupported(node: ast.CreateTable): void {
  const refuse = (at: { at: ast.Name['at'] }, what: string): never => {
    throw errorAt(at, 'UNSUPPORTED', `${what} not supported`);
  };
  const [constraint] = [...node.columns.flatMap((column) => column.constraints), ...node.constraints];
  if (constraint) refuse(constraint, 'Constraints other than NOT NULL are');
  if (node.indexes.length > 0) refuse(node.indexes[0], 'Indexes are');
  if (node.comment !== undefined) refuse(node, 'COMMENT is');
  for (const column of node.columns) {
    if (column.default) refuse(column.default.expression, 'DEFAULT is');
    if (column.autoIncrement) refuse(column, 'AUTO_INCREMENT is');
    if (column.comment !== undefined) refuse(column, 'COMMENT is');
  }
}

export function runCreateTable(context: StatementContext, node: ast.CreateTable): Outcome {
  refuseUnsupported(node);
  checkDistinct(node.columns);
  const columns = node.columns.map(({ name, type, notNull }, id) => ({ id, name, type: bindType(type), notNull }));
  if (!isSkipped(context, node)) addTable(context, claimName(context, node, 'table'), node.name.name, columns);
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
  const columns = rows.columns.map(({ type }, index) => ({
    id: index,
    name: unique[index],
    type: storedType(type),
    notNull: false,
  }));
  return appendRows(context, addTable(context, schema, name, columns), columns, castColumns(context, rows, columns));
}

async function bindDefinition(context: StatementContext, node: ast.CreateTableAs | ast.CreateView): Promise<QueryPlan> {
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

export async function runCreateView(context: StatementContext, node: ast.CreateView & ast.Statement): Promise<Outcome> {
  if (node.parameters.length > 0) throw errorAt(node, 'UNSUPPORTED', 'A view cannot have parameters');
  if (isSkipped(context, node)) return NOTHING;
  await bindDefinition(context, node);
  const schema = claimName(context, node, 'view');
  const columnNames = node.columns.map((column) => column.name);
  const view = { kind: 'view', schema, name: node.name.name, sql: node.text, columnNames } as const;
  context.session.catalogOf(schema).create(context.transaction, view);
  return NOTHING;
}

export function runDrop(context: StatementContext, node: ast.Drop): Outcome {
  const { object } = node;
  if (object !== 'table' && object !== 'view')
    throw errorAt(node, 'UNSUPPORTED', `DROP ${object.toUpperCase()} is not supported`);
  if (node.cascade) throw errorAt(node, 'UNSUPPORTED', 'DROP … CASCADE is not supported');
  for (const name of node.names) {
    if (node.ifExists && !context.catalog.find(name.schema, name.name)) continue;
    const entry = findEntry(context, name, object);
    if (entry.kind !== object) throw errorAt(name, 'TYPE', `"${entry.name}" is a ${entry.kind}, not a ${object}`);
    context.session.catalogOf(entry.schema).drop(context.transaction, entry);
  }
  return NOTHING;
}
