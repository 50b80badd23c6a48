import type { Transaction } from '../storage/transaction.js';

/** What has been done to a table, by anyone. It lies outside snapshots, and all of the table's entries share it. */
export class TableActivity {
  /** The next AUTO_INCREMENT value. A rollback does not give values back, so writers never wait for each other. */
  nextNumber = 1n;
  /** The last commits that took away a key which a foreign key refers to, and that gave a foreign key a value. */
  lastKeyRemoval = 0;
  lastReference = 0;
  private lastWrite = 0;
  private readonly writers = new Set<Transaction>();

  addWriter(transaction: Transaction): void {
    if (this.writers.has(transaction)) return;
    this.writers.add(transaction);
    transaction.record({
      commit: (stamp) => {
        this.writers.delete(transaction);
        this.lastWrite = stamp;
      },
      undo: () => this.writers.delete(transaction),
    });
  }

  /** Whether the table has changes of rows that the transaction does not see, committed or not. */
  hasUnseenWrites(transaction: Transaction): boolean {
    return !transaction.sees(this.lastWrite) || this.writers.size > (this.writers.has(transaction) ? 1 : 0);
  }
}
