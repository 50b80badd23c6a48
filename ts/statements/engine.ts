import { Catalog } from '../catalog/catalog.js';
import { BodkinError } from '../core/errors.js';
import type { SqlType } from '../core/types.js';
import { WorkerPool } from '../exec/parallel/pool.js';
import type { OpenSource } from '../formats/source.js';
import type { Host, ThreadEntry } from '../host/host.js';
import type { Heap } from '../kernels/heap.js';
import { createHeap } from '../kernels/module.js';
import { type LogOptions, Logs } from '../logging/logs.js';
import type { DatabaseFile } from '../storage/file/database-file.js';
import { ROW_GROUP_SIZE, TableData } from '../storage/table-data.js';
import { TransactionManager } from '../storage/transaction.js';
import type { FunctionLimits, RegisteredFunction } from './functions.js';
import { StatementEvents } from './system/statement-events.js';

export const IN_MEMORY = ':memory:';
export const STORAGE_LOGGER = 'bodkin::storage';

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
  /** A log of this size is folded into a checkpoint, and a commit of more rows is made by one. */
  readonly checkpointBytes: number;
  readonly loggedRows: number;
}

export const DEFAULT_TUNING: Tuning = {
  optimize: true,
  verifyPlans: false,
  spill: true,
  vectorSize: 2048,
  rowGroupSize: ROW_GROUP_SIZE,
  parallelRows: 100_000,
  checkpointBytes: 16 * 2 ** 20,
  loggedRows: ROW_GROUP_SIZE,
};

export interface EngineOptions {
  readonly threads: number;
  readonly memoryLimit: number;
  readonly functionTimeLimit: number;
  readonly functionMemoryLimit: number;
  readonly externalAccess: boolean;
  readonly readOnly: boolean;
  readonly durability: 'full' | 'relaxed';
  readonly logs: LogOptions;
  readonly threadEntry: ThreadEntry;
  readonly tuning: Tuning;
}

/** What all the connections to one database share. */
export class Engine {
  readonly transactions = new TransactionManager();
  readonly catalog = new Catalog(this.transactions);
  /** Registered files, by name. */
  readonly files = new Map<string, OpenSource>();
  /** The application's functions, by the keys of their names. */
  readonly functions = new Map<string, RegisteredFunction>();
  readonly functionLimits: FunctionLimits;
  readonly logs: Logs;
  readonly events = new StatementEvents(this);
  readonly tuning: Tuning;
  readonly readOnly: boolean;
  readonly externalAccess: boolean;
  /** Undefined for a database in memory. */
  file: DatabaseFile | undefined;
  lastId = 0;
  private readonly closer = new AbortController();
  private readonly running = new Set<Promise<unknown>>();
  private lastExclusive: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly host: Host,
    readonly heap: Heap,
    readonly pool: WorkerPool,
    private readonly options: EngineOptions,
  ) {
    this.logs = new Logs(host, options.logs);
    this.tuning = options.tuning;
    this.functionLimits = { milliseconds: options.functionTimeLimit, bytes: options.functionMemoryLimit };
    this.readOnly = options.readOnly;
    this.externalAccess = options.externalAccess;
  }

  static async open(host: Host, options: EngineOptions): Promise<Engine> {
    const { threads, memoryLimit, threadEntry } = options;
    const workers = host.canShareMemory ? threads - 1 : 0;
    const heap = await createHeap(workers > 0, memoryLimit);
    return new Engine(host, heap, new WorkerPool(host, heap, threadEntry, workers), options);
  }

  /** Fills a new engine from a file or from the bytes of one. */
  async load(location: string | Uint8Array<ArrayBuffer>): Promise<void> {
    const { host, options, readOnly } = this;
    const log = this.logs.logger(STORAGE_LOGGER);
    if (typeof location !== 'string') (await import('../storage/file/image.js')).importImage(this, location);
    else if (location !== IN_MEMORY) {
      const { DatabaseFile } = await import('../storage/file/database-file.js');
      this.file = await DatabaseFile.open(host, location, this, { ...options, ...options.tuning }, log);
    }
    log.info('Database opened', { location: typeof location === 'string' ? location : IN_MEMORY, readOnly });
  }

  /** Empty data for a table. A column's id is its place in `types`. */
  createData(types: readonly SqlType[]): TableData {
    const data = new TableData(this.heap, this.transactions, types, this.tuning.rowGroupSize);
    data.store.backing = this.file?.cache;
    return data;
  }

  checkWritable(): void {
    if (this.readOnly) throw new BodkinError('CONSTRAINT', 'The database was opened as readOnly');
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
    await this.logs.close(this.file !== undefined);
    this.closer.abort();
    await Promise.allSettled(this.running);
    await this.pool.stop();
    await this.file?.close();
  }
}
