// What the catalog holds. A definition is plain data that can be written to a file: expressions are SQL text, and
// tables, columns and indexes are referred to by ids that a rename does not change. Entries are never changed in
// place: ALTER TABLE makes a new one, over the same data.
import type { Field } from '../core/types.js';
import type { Value } from '../core/value.js';
import type { ReferentialAction } from '../sql/ast.js';
import type { TableData } from '../storage/table-data.js';
import type { TableActivity } from './activity.js';
import type { RoutineEntry } from './routines.js';

export interface SchemaEntry {
  readonly name: string;
}

export interface ColumnDefinition extends Field {
  /** The column's number in the table's data, and a scan's `index`. Once a column is dropped, it is not its position. */
  readonly id: number;
  readonly notNull: boolean;
  readonly default?: string;
  /** The values are computed as rows are written, and kept, whether the column was declared STORED or VIRTUAL. */
  readonly generated?: { readonly sql: string; readonly stored: boolean };
  readonly autoIncrement?: boolean;
  readonly comment?: string;
}

export type IndexKind = 'btree' | 'hash' | 'bitmap';

export interface IndexDefinition {
  /** Unique in the database. */
  readonly id: number;
  readonly name: string;
  readonly kind: IndexKind;
  /** No two rows have the same key, unless it has a NULL. */
  readonly unique: boolean;
  /** Column ids, in the key's order. */
  readonly columns: readonly number[];
  /** Those of them that were declared DESC. An index is read in either direction, so it is built the same. */
  readonly descending?: readonly number[];
  /** Set if the index is how a constraint of the same name is kept. */
  readonly constraint?: 'primary key' | 'unique';
}

export interface CheckDefinition {
  readonly name: string;
  readonly sql: string;
}

export interface ForeignKeyDefinition {
  readonly name: string;
  readonly columns: readonly number[];
  /** The id of the parent table, and the ids there of the columns of a unique index, paired with `columns`. */
  readonly parent: number;
  readonly referenced: readonly number[];
  readonly onDelete: ReferentialAction;
  readonly onUpdate: ReferentialAction;
}

export interface TableDefinition {
  readonly kind: 'table';
  /** Unique in the database. */
  readonly id: number;
  readonly schema: string;
  readonly name: string;
  readonly columns: readonly ColumnDefinition[];
  readonly indexes: readonly IndexDefinition[];
  readonly checks: readonly CheckDefinition[];
  readonly foreignKeys: readonly ForeignKeyDefinition[];
  readonly rowFormat?: string;
  /** Whether JSON is split into sub-columns, and the percentage of documents that must have a path for it to be one. */
  readonly semistructured?: { readonly enabled: boolean; readonly threshold: number };
  readonly comment?: string;
}

export interface TableEntry extends TableDefinition {
  readonly data: TableData;
  readonly activity: TableActivity;
}

export interface ViewEntry {
  readonly kind: 'view';
  readonly schema: string;
  readonly name: string;
  /** The text of the view's query, bound afresh at each use. */
  readonly sql: string;
  /** Names that replace those of the query's leading columns. */
  readonly columnNames: readonly string[];
  /** The schemas in which the query's unqualified names are looked for, in order. */
  readonly path: readonly string[];
  /** Its columns, and the tables and views that it read, when it was created. */
  readonly columns: readonly Field[];
  readonly reads: readonly { readonly schema: string; readonly name: string }[];
}

/** A table of information_schema, made for the statement that names it. */
export interface Listing {
  readonly kind: 'listing';
  readonly schema: string;
  readonly name: string;
  readonly count: number;
  readonly columns: readonly (Field & { readonly values: readonly Value[] })[];
}

export type CatalogEntry = TableEntry | ViewEntry;

/** All that a schema can hold. */
export type SchemaObject = CatalogEntry | RoutineEntry;

/** The catalog as one statement sees it. Names ignore case. */
export interface CatalogReader {
  readonly currentSchema: string;
  /** Without a schema, looks along `path`, or else among temporary objects and then in the current schema. */
  find(schema: string | undefined, name: string, path?: readonly string[]): CatalogEntry | Listing | undefined;
  entries(): CatalogEntry[];
}

/** Has the table's data encode JSON as its definition says. A rollback may have left it with another setting. */
export function applyEncoding({ data, semistructured }: TableEntry): void {
  data.encodeJson(semistructured?.enabled ? semistructured.threshold : undefined);
}

/** The column with this id; undefined for a pseudo-column. */
export function columnWithId({ columns }: TableDefinition, id: number): ColumnDefinition | undefined {
  return columns[id]?.id === id ? columns[id] : columns.find((column) => column.id === id);
}

export function columnsWithIds(table: TableDefinition, ids: readonly number[]): ColumnDefinition[] {
  return ids.flatMap((id) => columnWithId(table, id) ?? []);
}

/** Whether the index makes exactly these columns unique, in whatever order. */
export function isUniqueOn({ unique, columns }: IndexDefinition, ids: readonly number[]): boolean {
  return unique && columns.length === ids.length && ids.every((id) => columns.includes(id));
}

export function uniqueIndexOn({ indexes }: TableDefinition, ids: readonly number[]): IndexDefinition | undefined {
  return indexes.find((index) => isUniqueOn(index, ids));
}
