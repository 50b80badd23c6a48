import { BodkinError } from '../core/errors.js';
import { nameKey } from '../core/names.js';
import { NEVER, type Transaction, type TransactionManager } from '../storage/transaction.js';
import type { CatalogEntry } from './entries.js';

export const MAIN_SCHEMA = 'main';
export const TEMP_SCHEMA = 'temp';

/** An entry with the stamps of its creation and of its removal, which work as those of a row do. */
interface Version {
  readonly entry: CatalogEntry;
  created: number;
  dropped: number;
}

function keyOf(schema: string, name: string): string {
  return `${nameKey(schema)}\0${nameKey(name)}`;
}

function conflict({ name }: CatalogEntry): BodkinError {
  return new BodkinError('CONFLICT', `Another transaction has changed "${name}"`);
}

/** Tables and views by name, each transaction seeing those of its snapshot. */
export class Catalog {
  private readonly versions = new Map<string, Version[]>();

  constructor(private readonly transactions: TransactionManager) {}

  find(transaction: Transaction, schema: string, name: string): CatalogEntry | undefined {
    return this.visible(transaction, this.versions.get(keyOf(schema, name)))?.entry;
  }

  entries(transaction: Transaction): CatalogEntry[] {
    return [...this.versions.values()].flatMap((versions) => this.visible(transaction, versions)?.entry ?? []);
  }

  /** Adds an entry whose name the transaction does not see. From now on the catalog owns its data. */
  create(transaction: Transaction, entry: CatalogEntry): void {
    const key = keyOf(entry.schema, entry.name);
    const versions = this.versions.get(key) ?? [];
    const version: Version = { entry, created: transaction.stamp, dropped: NEVER };
    if (versions.some((other) => other.created !== NEVER && !transaction.sees(other.dropped))) {
      this.discard(version);
      throw conflict(entry);
    }
    this.versions.set(key, [...versions, version]);
    transaction.record({
      commit: (stamp) => (version.created = stamp),
      undo: () => {
        version.created = NEVER;
        this.discard(version);
      },
    });
  }

  /** Removes an entry that the transaction sees. */
  drop(transaction: Transaction, entry: CatalogEntry): void {
    const version = this.unchanged(entry);
    version.dropped = transaction.stamp;
    transaction.record({
      commit: (stamp) => {
        version.dropped = stamp;
        this.discard(version);
      },
      undo: () => (version.dropped = NEVER),
    });
  }

  /** Throws a CONFLICT if another transaction has dropped the entry. */
  checkWritable(entry: CatalogEntry): void {
    this.unchanged(entry);
  }

  /** Frees every entry, once nothing reads them. */
  release(): void {
    for (const version of [...this.versions.values()].flat()) this.discard(version);
  }

  private unchanged(entry: CatalogEntry): Version {
    const version = this.versions.get(keyOf(entry.schema, entry.name))?.find((other) => other.entry === entry);
    if (version?.dropped !== NEVER) throw conflict(entry);
    return version;
  }

  private visible(transaction: Transaction, versions: readonly Version[] = []): Version | undefined {
    return versions.find(({ created, dropped }) => transaction.sees(created) && !transaction.sees(dropped));
  }

  private discard(version: Version): void {
    const { entry } = version;
    this.transactions.defer(() => {
      const key = keyOf(entry.schema, entry.name);
      const others = this.versions.get(key)?.filter((other) => other !== version) ?? [];
      if (others.length > 0) this.versions.set(key, others);
      else this.versions.delete(key);
      if (entry.kind === 'table') entry.data.release();
    });
  }
}
