import type { RowGroup } from './row-group.js';
import type { TableData } from './table-data.js';

/** Stamps order changes. Those below this are commits; one from here on names a transaction that is still open. */
const FIRST_OPEN_STAMP = 2 ** 31;
/** The stamp of what never happened. */
export const NEVER = 2 ** 32 - 1;

export function isCommitted(stamp: number): boolean {
  return stamp < FIRST_OPEN_STAMP;
}

/** What a database file must learn of a change. Rows are given by their positions in the group. */
export type Effect =
  | {
      readonly kind: 'append';
      readonly table: TableData;
      readonly group: RowGroup;
      readonly first: number;
      readonly count: number;
    }
  | { readonly kind: 'delete'; readonly table: TableData; readonly group: RowGroup; readonly rows: Uint32Array }
  | { readonly kind: 'definition'; readonly entry: { readonly name: string; readonly schema?: string } };

/** Something that a transaction did, under its own stamp. Neither ending may fail. */
export interface Change {
  readonly effect?: Effect;
  commit(stamp: number): void;
  undo(): void;
}

/** Holds back the freeing of memory and of old versions until it is released. */
export interface Pin {
  release(): void;
}

export class Transaction {
  private readonly changes: Change[] = [];
  private holders = 1;

  constructor(
    private readonly manager: TransactionManager,
    readonly stamp: number,
    /** The last commit that this transaction sees. */
    public snapshot: number,
    private readonly pin: Pin,
  ) {}

  sees(stamp: number): boolean {
    return stamp <= this.snapshot || stamp === this.stamp;
  }

  /** From now on, sees all that has been committed so far. The pin stays, so open streams keep what they read. */
  refresh(): void {
    this.snapshot = this.manager.lastCommit;
  }

  record(change: Change): void {
    this.changes.push(change);
  }

  effects(): Effect[] {
    return this.changes.flatMap(({ effect }) => effect ?? []);
  }

  /** A point that `undoTo` can go back to. */
  mark(): number {
    return this.changes.length;
  }

  undoTo(mark: number): void {
    for (const change of this.changes.splice(mark).reverse()) change.undo();
  }

  commit(): void {
    if (this.changes.length > 0) {
      const stamp = this.manager.nextCommit();
      for (const change of this.changes.splice(0)) change.commit(stamp);
    }
    this.letGo();
  }

  rollback(): void {
    this.undoTo(0);
    this.letGo();
  }

  /** Keeps what the transaction sees readable after it has ended. */
  hold(): Pin {
    this.holders++;
    return { release: () => this.letGo() };
  }

  private letGo(): void {
    if (--this.holders === 0) this.pin.release();
  }
}

/** Hands out stamps, and runs clean-ups once nobody can be reading what they free. */
export class TransactionManager {
  lastCommit = 0;
  private pinsTaken = 0;
  /** The numbers of the pins that are held, oldest first. */
  private readonly pins = new Set<number>();
  private readonly deferred: { readonly after: number; readonly cleanUp: () => void }[] = [];

  begin(): Transaction {
    const pin = this.pin();
    const stamp = FIRST_OPEN_STAMP + (this.pinsTaken % (NEVER - FIRST_OPEN_STAMP));
    return new Transaction(this, stamp, this.lastCommit, pin);
  }

  /** A reader of all that is committed, and of what `open` has done as if it were. */
  beginAfter(open: Transaction | undefined): Transaction {
    return open ? new Transaction(this, open.stamp, this.lastCommit, this.pin()) : this.begin();
  }

  nextCommit(): number {
    return ++this.lastCommit;
  }

  private pin(): Pin {
    const number = ++this.pinsTaken;
    this.pins.add(number);
    return {
      release: () => {
        if (this.pins.delete(number)) this.runDeferred();
      },
    };
  }

  /** Runs `cleanUp` once every pin that is held now, and so every open transaction, has been released. */
  defer(cleanUp: () => void): void {
    if (this.pins.size === 0) cleanUp();
    else this.deferred.push({ after: this.pinsTaken, cleanUp });
  }

  private runDeferred(): void {
    const [oldest = Infinity] = this.pins;
    const waiting = this.deferred.findIndex(({ after }) => after >= oldest);
    for (const { cleanUp } of this.deferred.splice(0, waiting < 0 ? Infinity : waiting)) cleanUp();
  }
}
