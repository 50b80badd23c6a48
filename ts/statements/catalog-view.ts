import { BUILT_IN_SCHEMAS, INFORMATION_SCHEMA, MAIN_SCHEMA, SYSTEM_SCHEMA, TEMP_SCHEMA } from '../catalog/catalog.js';
import type { CatalogEntry, CatalogReader, Listing, SchemaObject, TableEntry } from '../catalog/entries.js';
import type { RoutineEntry } from '../catalog/routines.js';
import { BodkinError, internalError } from '../core/errors.js';
import { nameKey } from '../core/names.js';
import type { Transaction } from '../storage/transaction.js';
import { findListing } from './inspect/information-schema.js';
import type { Session } from './session.js';

/** The database's catalog and a connection's temporary one, as a transaction sees them. */
export class CatalogView implements CatalogReader {
  constructor(
    private readonly session: Session,
    private readonly transaction: Transaction,
  ) {}

  get currentSchema(): string {
    return this.session.schema;
  }

  find(schema: string | undefined, name: string, path?: readonly string[]): CatalogEntry | Listing | undefined {
    for (const place of schema === undefined ? (path ?? [TEMP_SCHEMA, this.currentSchema]) : [schema]) {
      const found =
        nameKey(place) === INFORMATION_SCHEMA
          ? findListing(this, name)
          : this.session.catalogOf(place).find(this.transaction, place, name);
      if (found) return found;
    }
    return undefined;
  }

  /** Without a schema, looks as `find` does, and then in the main schema. */
  findRoutine(schema: string | undefined, name: string, path?: readonly string[]): RoutineEntry | undefined {
    const places = schema === undefined ? [...(path ?? [TEMP_SCHEMA, this.currentSchema]), MAIN_SCHEMA] : [schema];
    for (const place of places) {
      const found = this.session.catalogOf(place).findRoutine(this.transaction, place, name);
      if (found) return found;
    }
    return undefined;
  }

  entries(): CatalogEntry[] {
    return this.objects().filter((entry) => entry.kind !== 'routine');
  }

  routines(): RoutineEntry[] {
    return this.objects().filter((entry) => entry.kind === 'routine');
  }

  /** The users' objects. */
  objects(): SchemaObject[] {
    return [TEMP_SCHEMA, MAIN_SCHEMA]
      .flatMap((schema) => this.session.catalogOf(schema).entries(this.transaction))
      .filter((entry) => entry.schema !== SYSTEM_SCHEMA);
  }

  tables(): TableEntry[] {
    return this.entries().filter((entry) => entry.kind === 'table');
  }

  tableWithId(id: number): TableEntry {
    const table = this.tables().find((other) => other.id === id);
    if (!table) throw internalError(`there is no table ${id}`);
    return table;
  }

  /** The schema's name as it was spelled when it was created, if it exists. */
  findSchema(name: string): string | undefined {
    if (BUILT_IN_SCHEMAS.includes(nameKey(name))) return nameKey(name);
    return this.session.engine.catalog.findSchema(this.transaction, name)?.name;
  }

  /** The schemas that hold lasting objects. */
  schemas(): string[] {
    return [MAIN_SCHEMA, ...this.session.engine.catalog.schemas(this.transaction).map(({ name }) => name)];
  }

  create(entry: SchemaObject): void {
    this.session.catalogOf(entry.schema).create(this.transaction, entry);
    // The catalog must own the entry's data by now, so that the rollback frees it.
    this.checkWritable(entry.schema);
  }

  drop(entry: SchemaObject): void {
    this.checkWritable(entry.schema);
    this.session.catalogOf(entry.schema).drop(this.transaction, entry);
  }

  beginWrite(table: TableEntry): void {
    this.checkWritable(table.schema);
    this.session.catalogOf(table.schema).beginWrite(this.transaction, table);
  }

  checkWritable(schema: string): void {
    const { engine, isSystem } = this.session;
    if (schema === SYSTEM_SCHEMA && !isSystem)
      throw new BodkinError('CONSTRAINT', `The schema "${schema}" is read-only`);
    if (schema !== TEMP_SCHEMA) engine.checkWritable();
  }
}
