// Definitions as text.
import { TEMP_SCHEMA } from '../../catalog/catalog.js';
import {
  type CatalogEntry,
  type ColumnDefinition,
  columnsWithIds,
  type ForeignKeyDefinition,
  type IndexDefinition,
  type TableEntry,
  type ViewEntry,
} from '../../catalog/entries.js';
import { type SqlType, typeName } from '../../core/types.js';
import { isBracketed, quoteName, quoteString } from '../../sql/text.js';
import type { CatalogView } from '../catalog-view.js';
import { optionTexts } from '../schema/options.js';

/** The type under DuckDB's name, which clients of DESCRIBE and information_schema depend on. */
export function describedType(type: SqlType): string {
  switch (type.id) {
    case 'NULL':
    case 'INTEGER':
      return type.id === 'INTEGER' && type.huge ? 'HUGEINT' : 'BIGINT';
    case 'FLOAT':
      return 'DOUBLE';
    case 'TEXT':
      return 'VARCHAR';
    case 'TIMESTAMP':
      return 'TIMESTAMP';
    case 'LIST':
      return `${describedType(type.element)}[]`;
    case 'STRUCT':
      return typeName(type, describedType);
    default:
      return typeName(type);
  }
}

function declaredType(type: SqlType): string {
  if (type.id !== 'STRUCT') return typeName(type, declaredType);
  return `STRUCT(${type.fields.map((field) => `${quoteName(field.name)} ${declaredType(field.type)}`).join(', ')})`;
}

function words(...parts: (string | false | undefined)[]): string {
  return parts.filter((part) => part).join(' ');
}

/** `near` has the schemas that need not be named. */
function entryName({ schema, name }: CatalogEntry, near: readonly string[]): string {
  return near.includes(schema) ? quoteName(name) : `${quoteName(schema)}.${quoteName(name)}`;
}

function columnList(table: TableEntry, ids: readonly number[], descending: readonly number[] = []): string {
  const names = columnsWithIds(table, ids).map(({ id, name }) =>
    words(quoteName(name), descending.includes(id) && 'DESC'),
  );
  return `(${names.join(', ')})`;
}

/** Where a column is declared, its DEFAULT needs brackets unless it is simple. */
function defaultText(sql: string): string {
  return /^(-?[\w.]+(\(\))?|'[^']*')$/.test(sql) || isBracketed(sql) ? sql : `(${sql})`;
}

function commentText(comment: string | undefined): string | false {
  return comment !== undefined && `COMMENT ${quoteString(comment)}`;
}

function columnText(column: ColumnDefinition): string {
  return words(
    quoteName(column.name),
    declaredType(column.type),
    column.generated &&
      `GENERATED ALWAYS AS (${column.generated.sql}) ${column.generated.stored ? 'STORED' : 'VIRTUAL'}`,
    column.notNull && 'NOT NULL',
    column.default !== undefined && `DEFAULT ${defaultText(column.default)}`,
    column.autoIncrement && 'AUTO_INCREMENT',
    commentText(column.comment),
  );
}

function indexText(table: TableEntry, index: IndexDefinition): string {
  const name = quoteName(index.name);
  const columns = columnList(table, index.columns, index.descending);
  if (index.constraint) return words('CONSTRAINT', name, index.constraint.toUpperCase(), columns);
  return words(index.unique && 'UNIQUE', 'INDEX', name, columns, 'USING', index.kind.toUpperCase());
}

function foreignKeyText(catalog: CatalogView, table: TableEntry, key: ForeignKeyDefinition): string {
  const parent = catalog.tableWithId(key.parent);
  return words(
    `CONSTRAINT ${quoteName(key.name)} FOREIGN KEY ${columnList(table, key.columns)}`,
    `REFERENCES ${entryName(parent, [table.schema])} ${columnList(parent, key.referenced)}`,
    key.onDelete !== 'no action' && `ON DELETE ${key.onDelete.toUpperCase()}`,
    key.onUpdate !== 'no action' && `ON UPDATE ${key.onUpdate.toUpperCase()}`,
  );
}

function tableBody(catalog: CatalogView, table: TableEntry): string {
  const elements = [
    ...table.columns.map(columnText),
    ...table.indexes.filter((index) => index.constraint).map((index) => indexText(table, index)),
    ...table.checks.map(({ name, sql }) => `CONSTRAINT ${quoteName(name)} CHECK (${sql})`),
    ...table.foreignKeys.map((key) => foreignKeyText(catalog, table, key)),
    ...table.indexes.filter((index) => !index.constraint).map((index) => indexText(table, index)),
  ];
  return words(`(${elements.join(', ')})`, commentText(table.comment), ...optionTexts(table));
}

function viewBody({ columnNames, sql }: ViewEntry): string {
  return words(columnNames.length > 0 && `(${columnNames.map(quoteName).join(', ')})`, 'AS', sql);
}

/** One statement that, run on this connection, creates the table with its indexes, or the view. */
export function createStatement(catalog: CatalogView, entry: CatalogEntry): string {
  const body = entry.kind === 'table' ? tableBody(catalog, entry) : viewBody(entry);
  const temporary = entry.schema === TEMP_SCHEMA && 'TEMPORARY';
  return words(
    'CREATE',
    temporary,
    entry.kind.toUpperCase(),
    entryName(entry, [TEMP_SCHEMA, catalog.currentSchema]),
    body,
  );
}
