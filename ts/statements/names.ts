import { INFORMATION_SCHEMA, TEMP_SCHEMA } from '../catalog/catalog.js';
import type { CatalogEntry, Listing, TableEntry } from '../catalog/entries.js';
import { BodkinError } from '../core/errors.js';
import { didYouMean } from '../core/names.js';
import { missingTable, type ObjectName } from '../plan/bind/targets.js';
import type { StatementContext } from './context.js';

export type { ObjectName };

export function findEntry({ catalog }: StatementContext, name: ObjectName, kind: string): CatalogEntry | Listing {
  const entry = catalog.find(name.schema, name.name);
  if (entry) return entry;
  const written = name.schema === undefined ? name.name : `${name.schema}.${name.name}`;
  const message = `There is no ${kind} "${written}"${missingTable(catalog, name)}`;
  throw new BodkinError('NAME', message, { position: name.at });
}

export function findTable(context: StatementContext, name: ObjectName): TableEntry {
  const entry = findEntry(context, name, 'table');
  if (entry.kind === 'table') return entry;
  throw new BodkinError('TYPE', `"${entry.name}" is a view, not a table`, { position: name.at });
}

/** The schema's own spelling of its name. */
export function findSchema({ catalog }: StatementContext, { name, at }: ObjectName): string {
  const schema = catalog.findSchema(name);
  if (schema !== undefined) return schema;
  throw new BodkinError('NAME', `There is no schema "${name}"${didYouMean(name, catalog.schemas())}`, { position: at });
}

/** The schema in which a new object of this name goes. */
export function schemaFor(context: StatementContext, name: ObjectName, temporary: boolean): string {
  const wanted = name.schema ?? (temporary ? TEMP_SCHEMA : context.catalog.currentSchema);
  const schema = findSchema(context, { name: wanted, at: name.at });
  if (schema !== INFORMATION_SCHEMA && (!temporary || schema === TEMP_SCHEMA)) return schema;
  const message = `${temporary ? 'A temporary' : 'A new'} object cannot be in the schema "${schema}"`;
  throw new BodkinError('CONSTRAINT', message, { position: name.at });
}
