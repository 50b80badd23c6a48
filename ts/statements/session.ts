import { Catalog, MAIN_SCHEMA, TEMP_SCHEMA } from '../catalog/catalog.js';
import { BodkinError } from '../core/errors.js';
import { nameKey } from '../core/names.js';
import type { EventLog } from '../logging/entry.js';
import type { Transaction } from '../storage/transaction.js';
import { type Engine, STORAGE_LOGGER } from './engine.js';
import { PrintedLines } from './printed.js';

export interface Settings {
  integerDivision: boolean;
}

/** Under READ COMMITTED each statement takes a new snapshot. */
export type Isolation = 'snapshot' | 'read committed';

/** The transaction between BEGIN and its end. */
export interface ExplicitTransaction {
  readonly transaction: Transaction;
  readonly readOnly: boolean;
  isolation: Isolation;
  /** Oldest first. */
  readonly savepoints: { readonly name: string; readonly mark: number }[];
}

/** The state of one connection. */
export class Session {
  readonly settings: Settings = { integerDivision: false };
  readonly printed = new PrintedLines();
  /** Where names without a schema are. Another connection may have dropped it. */
  schema = MAIN_SCHEMA;
  /** That of the transactions to come. */
  isolation: Isolation = 'snapshot';
  explicit: ExplicitTransaction | undefined;
  private readonly temporary: Catalog;
  private readonly commitChecks = new Map<string, () => Promise<void>>();

  constructor(
    readonly engine: Engine,
    /** The log flusher's own connection. It alone writes to the system schema, and nothing that it does is logged. */
    readonly isSystem = false,
  ) {
    this.temporary = new Catalog(engine.transactions);
  }

  get inTransaction(): boolean {
    return this.explicit !== undefined;
  }

  get storageLog(): EventLog | undefined {
    return this.isSystem ? undefined : this.engine.logs.logger(STORAGE_LOGGER);
  }

  get readOnly(): boolean {
    return this.explicit?.readOnly ?? false;
  }

  begin(readOnly = false, isolation = this.isolation): void {
    if (this.explicit) throw new BodkinError('CONSTRAINT', 'A transaction is already open on this connection');
    this.explicit = { transaction: this.engine.transactions.begin(), readOnly, isolation, savepoints: [] };
  }

  /** A commit that fails has rolled back. */
  async end(how: 'commit' | 'rollback'): Promise<void> {
    const { explicit } = this;
    if (!explicit)
      throw new BodkinError('CONSTRAINT', `There is no transaction to ${how === 'commit' ? how : 'roll back'}`);
    this.explicit = undefined;
    if (how === 'commit') await this.commit(explicit.transaction);
    else explicit.transaction.rollback();
  }

  /** Runs a statement in the open transaction, or else in one of its own. If it fails, it has changed nothing. */
  async atomically<T>(statement: (transaction: Transaction) => Promise<T>): Promise<T> {
    const { explicit } = this;
    const transaction = explicit?.transaction ?? this.engine.transactions.begin();
    if (explicit?.isolation === 'read committed') transaction.refresh();
    const mark = transaction.mark();
    let result: T;
    try {
      result = await this.engine.track(statement(transaction));
    } catch (error) {
      if (explicit) transaction.undoTo(mark);
      else transaction.rollback();
      throw error;
    }
    const committing = explicit ? undefined : this.commit(transaction);
    if (committing) await committing;
    return result;
  }

  /**
   * Has `check` run just before the commit, when the transaction sees all that is committed and no other with such
   * checks can commit. `committed` then gets the commit's stamp. Only the first check with a given key counts.
   */
  checkAtCommit(
    transaction: Transaction,
    key: string,
    check: () => Promise<void>,
    committed: (stamp: number) => void,
  ): void {
    if (this.commitChecks.has(key)) return;
    this.commitChecks.set(key, check);
    transaction.record({
      commit: (stamp) => {
        this.commitChecks.delete(key);
        committed(stamp);
      },
      undo: () => this.commitChecks.delete(key),
    });
  }

  /** Changes the current schema, until a rollback undoes that. */
  useSchema(transaction: Transaction, schema: string): void {
    const previous = this.schema;
    this.schema = schema;
    transaction.record({ commit: () => undefined, undo: () => (this.schema = previous) });
  }

  /** The catalog that holds a schema's objects. */
  catalogOf(schema: string): Catalog {
    return nameKey(schema) === TEMP_SCHEMA ? this.temporary : this.engine.catalog;
  }

  close(): void {
    this.explicit?.transaction.rollback();
    this.explicit = undefined;
    this.temporary.release();
  }

  private commit(transaction: Transaction): Promise<void> | undefined {
    if (this.commitChecks.size === 0) return this.commitDurably(transaction);
    return this.engine.exclusively(async () => {
      try {
        transaction.refresh();
        for (const check of this.commitChecks.values()) await check();
      } catch (error) {
        transaction.rollback();
        throw error;
      }
      await this.commitDurably(transaction);
    });
  }

  private commitDurably(transaction: Transaction): Promise<void> | undefined {
    const { file } = this.engine;
    return file ? file.commit(transaction, this.storageLog) : void transaction.commit();
  }
}
