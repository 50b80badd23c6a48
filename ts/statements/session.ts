import { Catalog, MAIN_SCHEMA, TEMP_SCHEMA } from '../catalog/catalog.js';
import type { CatalogReader } from '../catalog/entries.js';
import { BodkinError } from '../core/errors.js';
import { nameKey } from '../core/names.js';
import type { Transaction } from '../storage/transaction.js';
import type { Engine } from './engine.js';

export interface Settings {
  integerDivision: boolean;
}

/** The state of one connection. */
export class Session {
  readonly settings: Settings = { integerDivision: false };
  /** The transaction between BEGIN and its end. */
  private explicit: { readonly transaction: Transaction; readonly readOnly: boolean } | undefined;
  private readonly temporary: Catalog;

  constructor(readonly engine: Engine) {
    this.temporary = new Catalog(engine.transactions);
  }

  get inTransaction(): boolean {
    return this.explicit !== undefined;
  }

  get readOnly(): boolean {
    return this.explicit?.readOnly ?? false;
  }

  begin(readOnly = false): void {
    if (this.explicit) throw new BodkinError('CONSTRAINT', 'A transaction is already open on this connection');
    this.explicit = { transaction: this.engine.transactions.begin(), readOnly };
  }

  end(how: 'commit' | 'rollback'): void {
    const { explicit } = this;
    if (!explicit)
      throw new BodkinError('CONSTRAINT', `There is no transaction to ${how === 'commit' ? how : 'roll back'}`);
    this.explicit = undefined;
    explicit.transaction[how]();
  }

  /** Runs a statement in the open transaction, or else in one of its own. If it fails, it has changed nothing. */
  async atomically<T>(statement: (transaction: Transaction) => Promise<T>): Promise<T> {
    const own = !this.explicit;
    const transaction = this.explicit?.transaction ?? this.engine.transactions.begin();
    const mark = transaction.mark();
    try {
      return await this.engine.track(statement(transaction));
    } catch (error) {
      transaction.undoTo(mark);
      throw error;
    } finally {
      if (own) transaction.commit();
    }
  }

  /** The catalog that holds a schema's objects. */
  catalogOf(schema: string): Catalog {
    return nameKey(schema) === TEMP_SCHEMA ? this.temporary : this.engine.catalog;
  }

  reader(transaction: Transaction): CatalogReader {
    const { temporary } = this;
    const { catalog } = this.engine;
    return {
      find: (schema, name) =>
        schema === undefined
          ? (temporary.find(transaction, TEMP_SCHEMA, name) ?? catalog.find(transaction, MAIN_SCHEMA, name))
          : this.catalogOf(schema).find(transaction, schema, name),
      entries: () => [...temporary.entries(transaction), ...catalog.entries(transaction)],
    };
  }

  close(): void {
    if (this.explicit) this.end('rollback');
    this.temporary.release();
  }
}
