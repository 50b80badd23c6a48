import { BodkinError, type ErrorCode } from '../core/errors.js';
import { Arena } from '../kernels/arena.js';
import type { Heap } from '../kernels/heap.js';
import type { Workspace } from '../kernels/vector.js';
import type { Backing } from './paging.js';
import type { TransactionManager } from './transaction.js';

const BATCH_ROWS = 2048;
/** Failures of a clean-up that harm nothing: whoever reads the same rows will hear of them. */
const POSTPONING: readonly ErrorCode[] = ['OUT_OF_MEMORY', 'IO', 'CORRUPT'];

/** The memory of one table, and the way to free parts of it safely. */
export class Store {
  readonly arena: Arena;
  /** Set while JSON is sealed with semi-structured encoding: the percentage of documents that makes a sub-column. */
  subColumnThreshold: number | undefined;
  /** Set if the database has a file. */
  backing: Backing | undefined;
  /** Rises when a commit or a compaction changes what a checkpoint would write. */
  revision = 0;
  private readonly arenas = new Set<Arena>();
  /** Clean-ups that failed, to be tried again with the next one. */
  private postponed: (() => void)[] = [];

  constructor(
    readonly heap: Heap,
    private readonly transactions: TransactionManager,
  ) {
    this.arena = this.createArena();
  }

  /** An arena for a part that may go before the table does. */
  createArena(): Arena {
    const arena = new Arena(this.heap);
    this.arenas.add(arena);
    return arena;
  }

  releaseArena(arena: Arena): void {
    if (this.arenas.delete(arena)) arena.release();
  }

  /** Runs a clean-up once no query can be reading what it frees, unless the table has gone by then. */
  defer(cleanUp: () => void): void {
    this.transactions.defer(() => {
      for (const next of [...this.postponed.splice(0), cleanUp]) this.attempt(next);
    });
  }

  /** Lends `use` a workspace for batches of a table's own rows, of which there are at most `rows`. */
  withWorkspace<T>(rows: number, use: (space: Workspace) => T): T {
    const arena = new Arena(this.heap);
    try {
      const capacity = Math.max(1, Math.min(rows, BATCH_ROWS));
      return use({ scratch: arena, keep: arena, capacity, facts: { now: 0n, seed: 0 } });
    } finally {
      arena.release();
    }
  }

  release(): void {
    this.backing?.forget(this);
    for (const arena of this.arenas) this.releaseArena(arena);
  }

  private attempt(cleanUp: () => void): void {
    try {
      if (this.arenas.has(this.arena)) cleanUp();
    } catch (error) {
      if (!(error instanceof BodkinError && POSTPONING.includes(error.code))) throw error;
      this.postponed.push(cleanUp);
    }
  }
}
