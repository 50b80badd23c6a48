// Names of the tables and columns that a statement defines or writes.
import type { CatalogReader, ColumnDefinition, TableDefinition } from '../../catalog/entries.js';
import { BodkinError, type Position } from '../../core/errors.js';
import { didYouMean, nameKey } from '../../core/names.js';
import { sameName } from './scope.js';

/** A name from SQL, or from the API, where it has no position. */
export interface ObjectName {
  readonly schema?: string;
  readonly name: string;
  readonly at?: Position;
}

/** Throws if two of the names are the same. */
export function checkDistinct(names: readonly ObjectName[]): void {
  const seen = new Set<string>();
  for (const column of names) {
    if (seen.has(nameKey(column.name))) {
      throw new BodkinError('NAME', `The column "${column.name}" is named twice`, { position: column.at });
    }
    seen.add(nameKey(column.name));
  }
}

export function findColumns(table: TableDefinition, names: readonly ObjectName[]): ColumnDefinition[] {
  checkDistinct(names);
  const byName = new Map(table.columns.map((column) => [nameKey(column.name), column]));
  return names.map((wanted) => {
    const { name } = wanted;
    const column = byName.get(nameKey(name));
    if (column) return column;
    const known = table.columns.map((other) => other.name);
    const message = `The table "${table.name}" has no column "${name}"${didYouMean(name, known)}`;
    throw new BodkinError('NAME', message, { position: wanted.at });
  });
}

/** The end of the message for a table that was not found: one of that name in another schema, or a similar name. */
export function missingTable(catalog: CatalogReader, { name }: ObjectName, others: readonly string[] = []): string {
  const entries = catalog.entries();
  const elsewhere = entries.find((entry) => sameName(entry.name, name));
  if (elsewhere) return `; did you mean "${elsewhere.schema}.${elsewhere.name}"?`;
  return didYouMean(name, [...others, ...entries.map((entry) => entry.name)]);
}
