import { MAIN_SCHEMA, TEMP_SCHEMA } from '../catalog/catalog.js';
import type { CatalogEntry, TableEntry } from '../catalog/entries.js';
import { BodkinError, type Position } from '../core/errors.js';
import { didYouMean, nameKey } from '../core/names.js';
import type { StatementContext } from './context.js';

/** A name from SQL, or from the API, where it has no position. */
export interface ObjectName {
  readonly schema?: string;
  readonly name: string;
  readonly at?: Position;
}

export function findEntry({ catalog }: StatementContext, { schema, name, at }: ObjectName, kind: string): CatalogEntry {
  const entry = catalog.find(schema, name);
  if (entry) return entry;
  const hint = didYouMean(
    name,
    catalog.entries().map((other) => other.name),
  );
  throw new BodkinError('NAME', `There is no ${kind} "${schema ? `${schema}.` : ''}${name}"${hint}`, { position: at });
}

export function findTable(context: StatementContext, name: ObjectName): TableEntry {
  const entry = findEntry(context, name, 'table');
  if (entry.kind === 'table') return entry;
  throw new BodkinError('TYPE', `"${entry.name}" is a view, not a table`, { position: name.at });
}

/** The schema in which a new object of this name goes. */
export function schemaFor({ schema, at }: ObjectName, temporary: boolean): string {
  const key = schema === undefined ? (temporary ? TEMP_SCHEMA : MAIN_SCHEMA) : nameKey(schema);
  if (temporary && key !== TEMP_SCHEMA) {
    throw new BodkinError('CONSTRAINT', `A temporary object cannot be in the schema "${schema}"`, { position: at });
  }
  if (key === MAIN_SCHEMA || key === TEMP_SCHEMA) return key;
  throw new BodkinError('NAME', `There is no schema "${schema}"`, { position: at });
}

/** Throws if two of the names are the same. */
export function checkDistinct(names: readonly ObjectName[]): void {
  const seen = new Set<string>();
  for (const { name, at } of names) {
    if (seen.has(nameKey(name))) throw new BodkinError('NAME', `The column "${name}" is named twice`, { position: at });
    seen.add(nameKey(name));
  }
}
