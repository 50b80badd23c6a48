// From declarations to a table's definition. Nothing here touches the catalog or the rows.
import { SYSTEM_SCHEMA, TEMP_SCHEMA } from '../../catalog/catalog.js';
import {
  type ColumnDefinition,
  columnsWithIds,
  type IndexDefinition,
  type IndexKind,
  type TableEntry,
  uniqueIndexOn,
} from '../../catalog/entries.js';
import { LIMITS } from '../../core/limits.js';
import { didYouMean } from '../../core/names.js';
import { BOOLEAN, type SqlType, typeName } from '../../core/types.js';
import { bindType } from '../../plan/bind/bind.js';
import { counted, errorAt, type Located, placed } from '../../plan/bind/errors.js';
import { sameName } from '../../plan/bind/scope.js';
import { bindStored } from '../../plan/bind/stored.js';
import { findColumns } from '../../plan/bind/targets.js';
import { scanRows } from '../../plan/bind/writes.js';
import type * as ast from '../../sql/ast.js';
import { renameColumns } from '../../sql/text.js';
import type { StatementContext } from '../context.js';
import { findTable } from '../names.js';
import { refuseJsonKey } from './json-rules.js';

const INDEX_KINDS: readonly IndexKind[] = ['btree', 'hash', 'bitmap'];

/** The text of a DEFAULT, once it is known to give a value of the type. */
export async function declareDefault(
  context: StatementContext,
  { expression, text }: ast.StoredExpression,
  type: SqlType,
): Promise<string> {
  try {
    context.evaluate(await bindStored(expression, context, { clause: 'DEFAULT', type }));
  } catch (error) {
    throw placed(error, expression);
  }
  return text;
}

export async function declareColumn(
  context: StatementContext,
  node: ast.ColumnDeclaration,
  id: number,
): Promise<ColumnDefinition> {
  const { name, autoIncrement, comment } = node;
  const type = bindType(node.type);
  const generated = node.generated && { sql: node.generated.text, stored: node.generated.stored };
  const column = { id, name, type, notNull: node.notNull || autoIncrement, autoIncrement, generated, comment };
  return node.default ? { ...column, default: await declareDefault(context, node.default, type) } : column;
}

function isTaken({ indexes, checks, foreignKeys }: TableEntry, name: string): boolean {
  return [...indexes, ...checks, ...foreignKeys].some((other) => sameName(other.name, name));
}

/** The declared name, or else one such as `orders_id_key`. A table's indexes and constraints share their names. */
function nameFor(
  table: TableEntry,
  node: Located & { readonly name?: string },
  columns: readonly ColumnDefinition[],
  suffix: string,
): string {
  if (node.name !== undefined) {
    if (!isTaken(table, node.name)) return node.name;
    throw errorAt(node, 'CONSTRAINT', `"${table.name}" already has an index or a constraint named "${node.name}"`);
  }
  const stem = [table.name, ...columns.map((column) => column.name), suffix].join('_');
  let name = stem;
  for (let repeat = 1; isTaken(table, name); repeat++) name = `${stem}${repeat}`;
  return name;
}

function idsOf(columns: readonly ColumnDefinition[]): number[] {
  return columns.map((column) => column.id);
}

/** Only a B-tree can be searched by the leading columns of its key. */
function defaultKind(columns: readonly ColumnDefinition[], unique: boolean): IndexKind {
  if (columns.length > 1) return 'btree';
  const { id } = columns[0].type;
  if (id === 'BOOLEAN' && !unique) return 'bitmap';
  return ['TEXT', 'JSON', 'BLOB', 'LIST', 'STRUCT'].includes(id) ? 'hash' : 'btree';
}

function added(
  context: StatementContext,
  table: TableEntry,
  node: Located,
  index: Omit<IndexDefinition, 'id'>,
): TableEntry {
  if (table.indexes.length >= LIMITS.indexes) {
    throw errorAt(node, 'LIMIT', `A table can have at most ${LIMITS.indexes} indexes`);
  }
  return { ...table, indexes: [...table.indexes, { id: context.engine.nextId(), ...index }] };
}

export function withIndex(context: StatementContext, table: TableEntry, node: ast.IndexDeclaration): TableEntry {
  const { method, unique } = node;
  const columns = findColumns(table, node.columns);
  const kind = method === undefined ? defaultKind(columns, unique) : INDEX_KINDS.find((known) => known === method);
  if (!kind) throw errorAt(node, 'NAME', `There is no kind of index "${method}"; there are BTREE, HASH and BITMAP`);
  const descending = idsOf(columns.filter((_, at) => node.columns[at].descending));
  const name = nameFor(table, node, columns, 'idx');
  return added(context, table, node, { name, kind, unique, columns: idsOf(columns), descending });
}

export function withoutIndex(table: TableEntry, name: ast.Name): TableEntry {
  const index = table.indexes.find((other) => sameName(other.name, name.name));
  if (index?.constraint === 'primary key') {
    throw errorAt(name, 'CONSTRAINT', `"${index.name}" is the primary key; use ALTER TABLE … DROP CONSTRAINT`);
  }
  if (index) return { ...table, indexes: table.indexes.filter((other) => other !== index) };
  const known = table.indexes.map((other) => other.name);
  throw errorAt(name, 'NAME', `"${table.name}" has no index "${name.name}"${didYouMean(name.name, known)}`);
}

export function primaryKeyOf({ indexes }: TableEntry): IndexDefinition | undefined {
  return indexes.find((index) => index.constraint === 'primary key');
}

function withKey(context: StatementContext, table: TableEntry, node: ast.KeyConstraint): TableEntry {
  const columns = findColumns(table, node.columns);
  const index = { kind: defaultKind(columns, true), unique: true, columns: idsOf(columns) };
  if (node.kind === 'unique') {
    return added(context, table, node, { ...index, name: nameFor(table, node, columns, 'key'), constraint: 'unique' });
  }
  if (primaryKeyOf(table)) throw errorAt(node, 'CONSTRAINT', `"${table.name}" already has a primary key`);
  const name = nameFor(table, node, [], 'pkey');
  return {
    ...added(context, table, node, { ...index, name, constraint: 'primary key' }),
    columns: table.columns.map((column) => (columns.includes(column) ? { ...column, notNull: true } : column)),
  };
}

/** The columns that a stored expression reads. */
export function checkedColumns(table: TableEntry, sql: string): ColumnDefinition[] {
  const names: string[] = [];
  renameColumns(sql, ([name]) => void names.push(name));
  return table.columns.filter((column) => names.some((name) => sameName(name, column.name)));
}

async function withCheck(context: StatementContext, table: TableEntry, node: ast.CheckConstraint): Promise<TableEntry> {
  const { columns } = scanRows(context, table);
  await bindStored(node.expression, context, { clause: 'CHECK', columns, table: table.name, type: BOOLEAN });
  // Without the table's name in it, the text survives a rename of the table.
  const sql = renameColumns(node.text, ([qualifier, name]) => {
    const isQualified = sameName(qualifier, table.name) && columns.some((column) => sameName(name, column.name));
    return isQualified ? { parts: 2, name } : undefined;
  });
  const read = checkedColumns(table, sql);
  const name = nameFor(table, node, read.length === 1 ? read : [], 'check');
  return { ...table, checks: [...table.checks, { name, sql }] };
}

/** A name without a schema means a table beside the child, if there is one. */
function findParent(context: StatementContext, table: TableEntry, name: ast.QualifiedName): TableEntry {
  const beside = name.schema === undefined && context.catalog.find(table.schema, name.name);
  const parent = findTable(context, beside ? { ...name, schema: table.schema } : name);
  if ((parent.schema === TEMP_SCHEMA) !== (table.schema === TEMP_SCHEMA)) {
    throw errorAt(name, 'CONSTRAINT', 'A foreign key cannot join a temporary table and a lasting one');
  }
  if (parent.schema === SYSTEM_SCHEMA)
    throw errorAt(name, 'CONSTRAINT', 'A foreign key cannot refer to a system table');
  return parent.id === table.id ? table : parent;
}

function referencedColumns(parent: TableEntry, node: ast.ForeignKey): ColumnDefinition[] {
  if (node.referenced.length === 0) {
    const key = primaryKeyOf(parent);
    if (!key) throw errorAt(node.table, 'CONSTRAINT', `"${parent.name}" has no primary key to refer to`);
    return columnsWithIds(parent, key.columns);
  }
  const columns = findColumns(parent, node.referenced);
  refuseJsonKey(columns, 'a foreign key');
  if (uniqueIndexOn(parent, idsOf(columns))) return columns;
  const names = columns.map((column) => column.name).join(', ');
  throw errorAt(node.table, 'CONSTRAINT', `"${parent.name}" has no primary key or unique index on (${names})`);
}

function withForeignKey(context: StatementContext, table: TableEntry, node: ast.ForeignKey): TableEntry {
  const columns = findColumns(table, node.columns);
  refuseJsonKey(columns, 'a foreign key');
  const parent = findParent(context, table, node.table);
  const referenced = referencedColumns(parent, node);
  if (columns.length !== referenced.length) {
    const message = `The foreign key has ${counted(columns.length, 'column')}, but refers to ${referenced.length}`;
    throw errorAt(node, 'TYPE', message);
  }
  columns.forEach(({ name, type }, at) => {
    const other = referenced[at];
    if (type.id === other.type.id) return;
    const message = `"${name}" is ${typeName(type)}, so it cannot refer to "${other.name}", which is ${typeName(other.type)}`;
    throw errorAt(node, 'TYPE', message);
  });
  const { onDelete, onUpdate } = node;
  const name = nameFor(table, node, columns, 'fkey');
  const key = { name, columns: idsOf(columns), parent: parent.id, referenced: idsOf(referenced), onDelete, onUpdate };
  return { ...table, foreignKeys: [...table.foreignKeys, key] };
}

/** Foreign keys come last, since they may refer to one of the others. */
export async function withConstraints(
  context: StatementContext,
  table: TableEntry,
  constraints: readonly ast.Constraint[],
  indexes: readonly ast.IndexDeclaration[] = [],
): Promise<TableEntry> {
  let draft = table;
  for (const node of constraints) {
    if (node.kind === 'check') draft = await withCheck(context, draft, node);
    else if (node.kind !== 'foreignKey') draft = withKey(context, draft, node);
  }
  for (const node of indexes) draft = withIndex(context, draft, node);
  for (const node of constraints) if (node.kind === 'foreignKey') draft = withForeignKey(context, draft, node);
  return draft;
}

export function withoutConstraint(table: TableEntry, name: ast.Name, ifExists: boolean): TableEntry {
  if (!ifExists && !isTaken(table, name.name)) {
    const known = [...table.indexes, ...table.checks, ...table.foreignKeys].map((other) => other.name);
    throw errorAt(name, 'NAME', `"${table.name}" has no constraint "${name.name}"${didYouMean(name.name, known)}`);
  }
  const stays = (other: { readonly name: string }): boolean => !sameName(other.name, name.name);
  const { indexes, checks, foreignKeys } = table;
  return {
    ...table,
    indexes: indexes.filter(stays),
    checks: checks.filter(stays),
    foreignKeys: foreignKeys.filter(stays),
  };
}
