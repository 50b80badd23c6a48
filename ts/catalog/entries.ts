import type { Field } from '../core/types.js';
import type { TableData } from '../storage/table-data.js';

export interface ColumnDefinition extends Field {
  readonly notNull: boolean;
}

export interface TableEntry {
  readonly kind: 'table';
  readonly schema: string;
  readonly name: string;
  readonly columns: readonly ColumnDefinition[];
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
