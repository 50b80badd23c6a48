import { TEMP_SCHEMA } from '../../catalog/catalog.js';
import { toBodkinError } from '../../core/errors.js';
import type { Host } from '../../host/host.js';
import type { EventLog } from '../../logging/entry.js';
import type { TableData } from '../table-data.js';
import type { Transaction } from '../transaction.js';
import type { BlockFile } from './blocks.js';
import type { Checkpointer } from './checkpointer.js';
import { ByteWriter } from './log-bytes.js';
import { type RowEffect, rowsOf, writeRecords } from './log-records.js';
import type { WriteAheadLog } from './write-ahead-log.js';

export interface JournalOptions {
  /** With 'relaxed', a commit is acknowledged once it is written, and synced within a second. */
  readonly durability: 'full' | 'relaxed';
  /** A log of this size is folded into a checkpoint. */
  readonly checkpointBytes: number;
  /** A commit that changes more rows is made by a checkpoint, which has most of them in the file already. */
  readonly loggedRows: number;
}

const RELAXED_SYNC_MILLISECONDS = 1000;

/** A commit that waits for the disk. */
interface Commit {
  readonly transaction: Transaction;
  readonly effects: ReadonlyMap<TableData, readonly RowEffect[]>;
  readonly needsCheckpoint: boolean;
  /** That of its connection; undefined if what the connection does is not logged. */
  readonly events: EventLog | undefined;
  resolve(): void;
  reject(error: unknown): void;
}

/**
 * Makes commits durable, in order. A transaction stays open until the disk has it, so nobody reads what may yet be
 * lost, and one that cannot be written is rolled back. Those that gather during a sync share the next frame and sync.
 */
export class Journal {
  private readonly waiting: Commit[] = [];
  private last: Promise<unknown> = Promise.resolve();
  private nextCheckpoint: number;
  private cancelSync: (() => void) | undefined;

  constructor(
    private readonly host: Host,
    private readonly blocks: BlockFile,
    private readonly checkpointer: Checkpointer,
    private readonly log: WriteAheadLog,
    private readonly options: JournalOptions,
  ) {
    this.nextCheckpoint = options.checkpointBytes;
  }

  /** Commits the transaction or rolls it back. Undefined if it has changed nothing that the file keeps. */
  commit(transaction: Transaction, events: EventLog | undefined): Promise<void> | undefined {
    const effects = new Map<TableData, RowEffect[]>();
    let defines = false;
    let rows = 0;
    for (const effect of transaction.effects()) {
      if (effect.kind === 'definition') defines ||= effect.entry.schema !== TEMP_SCHEMA;
      else if (this.checkpointer.image.tables.has(effect.table) && rowsOf(effect) > 0) {
        if (!effects.get(effect.table)?.push(effect)) effects.set(effect.table, [effect]);
        rows += rowsOf(effect);
      }
    }
    if (!defines && rows === 0) return void transaction.commit();
    const needsCheckpoint = defines || rows > this.options.loggedRows;
    return new Promise((resolve, reject) => {
      const isFirst = this.waiting.push({ transaction, effects, needsCheckpoint, events, resolve, reject }) === 1;
      if (isFirst) void this.inTurn(() => this.drain());
    });
  }

  checkpoint(events: EventLog | undefined): Promise<void> {
    return this.inTurn(async () => {
      if (this.checkpointer.hasChanges) await this.writeCheckpoint('asked', events);
      await this.log.settle();
    });
  }

  /** Runs `work` while the files are at rest. */
  inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const done = this.last.then(work);
    this.last = done.catch(() => undefined);
    return done;
  }

  /** Leaves everything in the database file if it can, and else in the log. */
  close(): Promise<void> {
    return this.inTurn(async () => {
      this.cancelSync?.();
      if (this.checkpointer.hasChanges) await this.writeCheckpoint('close', undefined).catch(() => undefined);
      else this.checkpointer.sweep();
      await this.checkpointer.finish();
      await this.log.settle();
    });
  }

  private async drain(): Promise<void> {
    const commits = this.waiting.splice(0);
    const out = new ByteWriter();
    const logged: Commit[] = [];
    const others: Commit[] = [];
    for (const commit of commits) (this.encode(commit, out) ? logged : others).push(commit);
    if (logged.length > 0) await this.settle(logged, () => this.append(out.bytes));
    for (const commit of others) {
      await this.settle([commit], () => this.writeCheckpoint('commit', commit.events, commit));
    }
    // The room of a dropped table is let go only by the commit, which comes after the checkpoint's own sweep.
    if (others.length > 0) this.checkpointer.sweep();
    if (this.log.size < this.nextCheckpoint) return;
    const events = commits.find((commit) => commit.events)?.events;
    await this.writeCheckpoint('log size', events).catch((error: unknown) => {
      this.nextCheckpoint = this.log.size + this.options.checkpointBytes / 4;
      const { code, message } = toBodkinError(error);
      events?.error('Checkpoint failed', { code, reason: message });
    });
  }

  /** Adds a commit's records to a frame. False, with nothing added, if a checkpoint must make the commit. */
  private encode({ effects, needsCheckpoint }: Commit, out: ByteWriter): boolean {
    if (needsCheckpoint) return false;
    const start = out.length;
    const most = start + this.options.checkpointBytes / 2;
    try {
      for (const [data, changes] of effects) {
        const table = this.checkpointer.image.tables.get(data);
        if (table) writeRecords(out, table, changes, most);
      }
      if (out.length <= most) return true;
    } catch {
      // The checkpoint meets the same failure, if it is one that lasts.
    }
    out.length = start;
    return false;
  }

  private async settle(commits: readonly Commit[], write: () => Promise<void>): Promise<void> {
    const failure = await write().catch(toBodkinError);
    for (const commit of commits) {
      try {
        if (failure) {
          commit.transaction.rollback();
          throw failure;
        }
        if (!commit.needsCheckpoint) markChanged(commit);
        commit.transaction.commit();
        commit.resolve();
      } catch (error) {
        commit.reject(error);
      }
    }
  }

  private async append(payload: Uint8Array): Promise<void> {
    this.checkpointer.checkUsable();
    const isFull = this.options.durability === 'full';
    await this.log.append(payload, isFull);
    if (isFull) return;
    this.cancelSync ??= this.host.after(RELAXED_SYNC_MILLISECONDS, () => {
      this.cancelSync = undefined;
      // A sync that fails here is tried again at the close, which reports it.
      this.inTurn(() => this.log.settle()).catch(() => undefined);
    });
  }

  private async writeCheckpoint(reason: string, events: EventLog | undefined, commit?: Commit): Promise<void> {
    const { host, blocks, checkpointer, log } = this;
    const [start, written, logBytes] = [host.elapsed(), blocks.bytesWritten, log.size];
    // A torn header of a log is known as such only beside the checkpoint that the log follows.
    await log.settle();
    if (commit) markChanged(commit);
    await checkpointer.run(commit?.transaction);
    log.restart(checkpointer.header);
    this.nextCheckpoint = this.options.checkpointBytes;
    const milliseconds = Math.round(host.elapsed() - start);
    events?.info('Checkpoint', { reason, bytes: blocks.bytesWritten - written, logBytes, milliseconds });
  }
}

function markChanged({ effects }: Commit): void {
  for (const { store } of effects.keys()) store.revision++;
}
