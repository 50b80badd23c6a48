// What the catalog holds. A definition is plain data that can be written to a file: expressions are SQL text, and
// tables, columns and indexes are referred to by ids that a rename does not change. Entries are never changed in
// place: ALTER TABLE makes a new one, over the same data.
import type { Field } from '../core/types.js';
import type { ReferentialAction } from '../sql/ast.js';
import type { TableData } from '../storage/table-data.js';

export interface ColumnDefinition extends Field {
  /** The column's number in the table's data, and a scan's `index`. Once a column is dropped, it is not its position. */
  readonly id: number;
  readonly notNull: boolean;
  readonly default?: string;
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
  /** The id of the parent table, and the ids there of the columns of a unique index, in that index's order. */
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
  readonly comment?: string;
}

export interface TableEntry extends TableDefinition {
  readonly data: TableData;
}

export interface ViewEntry {
  readonly kind: 'view';
  readonly schema: string;
  readonly name: string;
  /** The text of the view's query, bound afresh at each use. */
  readonly sql: string;
  /** Names that replace those of the query's leading columns. */
  readonly columnNames: readonly string[];
}

export type CatalogEntry = TableEntry | ViewEntry;

/** The catalog as one statement sees it. Names ignore case. */
export interface CatalogReader {
  /** Without a schema, looks among temporary objects and then in the current schema. */
  find(schema: string | undefined, name: string): CatalogEntry | undefined;
  entries(): CatalogEntry[];
}

/** The column with this id; undefined for a pseudo-column. */
export function columnWithId({ columns }: TableDefinition, id: number): ColumnDefinition | undefined {
  return columns[id]?.id === id ? columns[id] : columns.find((column) => column.id === id);
}
