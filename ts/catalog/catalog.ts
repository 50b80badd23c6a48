import { BodkinError } from '../core/errors.js';
import { nameKey } from '../core/names.js';
import type { TableData } from '../storage/table-data.js';
import type { Transaction, TransactionManager } from '../storage/transaction.js';
import { applyEncoding, type CatalogEntry, type SchemaEntry, type SchemaObject, type TableEntry } from './entries.js';
import type { RoutineEntry } from './routines.js';
import { changedByAnother, Versions } from './versions.js';

export const MAIN_SCHEMA = 'main';
export const TEMP_SCHEMA = 'temp';
export const INFORMATION_SCHEMA = 'information_schema';
export const SYSTEM_SCHEMA = 'system';

/** Schemas that always exist, and have no entry. */
export const BUILT_IN_SCHEMAS: readonly string[] = [MAIN_SCHEMA, TEMP_SCHEMA, INFORMATION_SCHEMA, SYSTEM_SCHEMA];

function keyOf(schema: string, name: string, isRoutine = false): string {
  return `${isRoutine ? 'routine' : 'table'} ${nameKey(schema)}\0${nameKey(name)}`;
}

/**
 * Schemas and their objects by name, each transaction seeing those of its snapshot. A table's definition and its rows
 * never change in two transactions that overlap: whichever comes second gets a CONFLICT.
 */
export class Catalog {
  private readonly schemaVersions: Versions<SchemaEntry>;
  private readonly objects: Versions<SchemaObject>;
  /** How many entries there are over each table's data. */
  private readonly uses = new Map<TableData, number>();

  constructor(transactions: TransactionManager) {
    this.schemaVersions = new Versions(transactions, ({ name }) => nameKey(name));
    this.objects = new Versions<SchemaObject>(
      transactions,
      ({ schema, name, kind }) => keyOf(schema, name, kind === 'routine'),
      (entry) => this.countUse(entry, -1),
    );
  }

  findSchema(transaction: Transaction, name: string): SchemaEntry | undefined {
    return this.schemaVersions.find(transaction, nameKey(name));
  }

  schemas(transaction: Transaction): SchemaEntry[] {
    return this.schemaVersions.visible(transaction);
  }

  createSchema(transaction: Transaction, schema: SchemaEntry): void {
    this.schemaVersions.create(transaction, schema);
  }

  /** Removes a schema in which the transaction sees nothing. */
  dropSchema(transaction: Transaction, schema: SchemaEntry): void {
    if (this.objects.live(transaction).some((entry) => entry.schema === schema.name)) throw changedByAnother(schema);
    this.schemaVersions.drop(transaction, schema);
  }

  find(transaction: Transaction, schema: string, name: string): CatalogEntry | undefined {
    return this.objects.find(transaction, keyOf(schema, name)) as CatalogEntry | undefined;
  }

  findRoutine(transaction: Transaction, schema: string, name: string): RoutineEntry | undefined {
    return this.objects.find(transaction, keyOf(schema, name, true)) as RoutineEntry | undefined;
  }

  entries(transaction: Transaction): SchemaObject[] {
    return this.objects.visible(transaction);
  }

  /** Adds an entry whose name the transaction does not see. The catalog now owns its data, even if this throws. */
  create(transaction: Transaction, entry: SchemaObject): void {
    this.countUse(entry, 1);
    this.objects.create(transaction, entry);
    const schema = this.findSchema(transaction, entry.schema);
    if (schema) this.schemaVersions.checkUnchanged(schema);
    if (entry.kind === 'table') applyEncoding(entry);
  }

  /** Removes an entry that the transaction sees. */
  drop(transaction: Transaction, entry: SchemaObject): void {
    if (entry.kind === 'table' && entry.activity.hasUnseenWrites(transaction)) {
      throw new BodkinError('CONFLICT', `Another transaction has written to "${entry.name}"`);
    }
    this.objects.drop(transaction, entry);
  }

  /** Must come before each statement's changes to a table's rows. */
  beginWrite(transaction: Transaction, table: TableEntry): void {
    this.objects.checkUnchanged(table);
    table.activity.addWriter(transaction);
  }

  /** Frees every entry, once nothing reads them. */
  release(): void {
    this.objects.release();
  }

  private countUse(entry: SchemaObject, change: number): void {
    if (entry.kind !== 'table') return;
    const count = (this.uses.get(entry.data) ?? 0) + change;
    this.uses.set(entry.data, count);
    if (count > 0) return;
    this.uses.delete(entry.data);
    entry.data.release();
  }
}
