import { Catalog } from '../catalog/catalog.js';
import { WorkerPool } from '../exec/parallel/pool.js';
import type { OpenSource } from '../formats/source.js';
import type { Host } from '../host/host.js';
import { Heap } from '../kernels/heap.js';
import { ROW_GROUP_SIZE } from '../storage/table-data.js';
import { TransactionManager } from '../storage/transaction.js';

/** Settings that never change an answer. Tests vary them. */
export interface Tuning {
  readonly optimize: boolean;
  readonly verifyPlans: boolean;
  /** Whether to use the host's temporary files. */
  readonly spill: boolean;
  /** Rows per batch; a multiple of 64. */
  readonly vectorSize: number;
  readonly rowGroupSize: number;
  /** Work on fewer rows stays on one thread. */
  readonly parallelRows: number;
}

export const DEFAULT_TUNING: Tuning = {
  optimize: true,
  verifyPlans: false,
  spill: true,
  vectorSize: 2048,
  rowGroupSize: ROW_GROUP_SIZE,
  parallelRows: 100_000,
};

export interface EngineOptions {
  readonly threads: number;
  readonly memoryLimit: number;
  readonly externalAccess: boolean;
  readonly threadEntry: URL;
  readonly tuning: Tuning;
}

/** What all the connections to one database share. */
export class Engine {
  readonly transactions = new TransactionManager();
  readonly catalog = new Catalog(this.transactions);
  /** Registered files, by name. */
  readonly files = new Map<string, OpenSource>();
  private readonly closer = new AbortController();
  private readonly running = new Set<Promise<unknown>>();
  private lastId = 0;
  private lastExclusive: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly host: Host,
    readonly heap: Heap,
    readonly pool: WorkerPool,
    readonly tuning: Tuning,
    readonly externalAccess: boolean,
  ) {}

  static async open(
    host: Host,
    { threads, memoryLimit, threadEntry, tuning, externalAccess }: EngineOptions,
  ): Promise<Engine> {
    const workers = host.canShareMemory ? threads - 1 : 0;
    const heap = await Heap.create(workers > 0, memoryLimit);
    return new Engine(host, heap, new WorkerPool(host, heap, threadEntry, workers), tuning, externalAccess);
  }

  /** An id for a new table or index. */
  nextId(): number {
    return ++this.lastId;
  }

  get closing(): AbortSignal {
    return this.closer.signal;
  }

  /** Lets `close` wait for a statement: a worker must not be stopped in the middle of one. */
  async track<T>(statement: Promise<T>): Promise<T> {
    this.running.add(statement);
    try {
      return await statement;
    } finally {
      this.running.delete(statement);
    }
  }

  /** Runs `work` once all that was given here before has ended. */
  exclusively(work: () => Promise<void>): Promise<void> {
    const done = this.lastExclusive.then(work);
    this.lastExclusive = done.catch(() => undefined);
    return this.track(done);
  }

  async close(): Promise<void> {
    this.closer.abort();
    await Promise.allSettled(this.running);
    await this.pool.stop();
  }
}
