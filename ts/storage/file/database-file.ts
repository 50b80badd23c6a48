import { BodkinError } from '../../core/errors.js';
import type { DatabaseFiles } from '../../host/disk.js';
import type { Host } from '../../host/host.js';
import type { EventLog } from '../../logging/entry.js';
import type { Transaction } from '../transaction.js';
import { BlockFile } from './blocks.js';
import { Checkpointer } from './checkpointer.js';
import { readHeaders } from './header.js';
import { type Contents, readImage } from './image.js';
import { Journal, type JournalOptions } from './journal.js';
import { PageCache } from './page-cache.js';
import { replay } from './replay.js';
import { readLog, WriteAheadLog } from './write-ahead-log.js';

export interface FileOptions extends JournalOptions {
  readonly readOnly: boolean;
}

/** An open database file with its log. */
export class DatabaseFile {
  private isClosed = false;

  private constructor(
    readonly files: DatabaseFiles,
    readonly cache: PageCache,
    /** Undefined if the file is open for reading only. */
    private readonly journal: Journal | undefined,
  ) {}

  /** Fills empty contents from the file. Nothing is written until the header, the catalog and the log have been checked. */
  static async open(
    host: Host,
    path: string,
    contents: Contents,
    options: FileOptions,
    events: EventLog | undefined,
  ): Promise<DatabaseFile> {
    const files = await host.openDatabase(path, options.readOnly);
    try {
      const blocks = new BlockFile(path, files.data);
      const headers = readHeaders(path, files.data);
      const { payloads, end, tornBytes } = readLog(path, files.log, headers.header);
      const cache = new PageCache(contents.heap, blocks, false);
      const image = readImage(cache, contents, headers.header);
      replay(path, payloads, image.tables.values(), contents.transactions);
      if (payloads.length > 0) events?.info('Recovered commits from the log', { frames: payloads.length, bytes: end });
      if (tornBytes > 0) events?.warn('Discarded a torn tail of the log', { bytes: tornBytes });
      if (options.readOnly || !files.log) return new DatabaseFile(files, cache, undefined);
      const checkpointer = new Checkpointer(cache, contents, () => host.random(), headers, image);
      const log = new WriteAheadLog(files.log, headers.header, end);
      await checkpointer.start();
      await log.settle();
      cache.isWritable = true;
      return new DatabaseFile(files, cache, new Journal(host, blocks, checkpointer, log, options));
    } catch (error) {
      await files.close();
      throw error;
    }
  }

  /** Commits the transaction, or rolls it back and fails. Undefined if there is nothing to wait for. */
  commit(transaction: Transaction, events: EventLog | undefined): Promise<void> | undefined {
    if (!this.isClosed) return this.journal ? this.journal.commit(transaction, events) : void transaction.commit();
    transaction.rollback();
    return Promise.reject(new BodkinError('IO', 'The database is closed'));
  }

  async checkpoint(events: EventLog | undefined): Promise<void> {
    await this.journal?.checkpoint(events);
  }

  /** Runs `work` while nothing is being committed. */
  async atRest<T>(work: () => Promise<T>): Promise<T> {
    return this.journal ? this.journal.inTurn(work) : work();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.cache.isWritable = false;
    try {
      await this.journal?.close();
    } finally {
      await this.files.close();
    }
  }
}
