import type { Host } from '../host/host.js';
import { describe, type Level, type LogEntry, toLine } from './entry.js';
import { attach, type Capture, createLogger, type Logger, type LogLevel } from './plugin.js';
import { LogQueue } from './queue.js';

export interface LogOptions {
  /** The level that the engine's loggers, and those of `db.logger`, start at. By default, 'info'. */
  readonly level?: LogLevel;
  /** Also writes each entry there, as a line of JSON. */
  readonly console?: 'stdout' | 'stderr';
  /** `system.logs` keeps the newest entries, up to this many. By default, 10,000. */
  readonly retainRows?: number;
  /** Older entries are deleted. By default, none is. */
  readonly retainDays?: number;
  /** A statement that takes longer is logged. By default, 1,000. */
  readonly slowMilliseconds?: number;
}

/** Stores a batch in one transaction. */
export type BatchWriter = (batch: readonly LogEntry[]) => Promise<void>;

const BATCH_ENTRIES = 100;
const FLUSH_MILLISECONDS = 1000;
const BUSY_MILLISECONDS = 10;

/** One database's loggers, the queue that they fill, and the flusher that empties it. */
export class Logs {
  private readonly queue = new LogQueue();
  private readonly loggers = new Map<string, Logger>();
  private readonly attached = new Set<() => void>();
  private write: BatchWriter | undefined;
  /** False once it is known that entries will not be stored. */
  private isQueuing = true;
  private isClosed = false;
  private last: Promise<unknown> = Promise.resolve();
  private flushes = 0;
  private cancelTimer: (() => void) | undefined;

  constructor(
    private readonly host: Host,
    readonly options: LogOptions,
  ) {}

  logger(name: string): Logger {
    let logger = this.loggers.get(name);
    if (!logger) this.loggers.set(name, (logger = createLogger(name, this.options.level ?? 'info', this.capture)));
    return logger;
  }

  /** Captures an application's own logger, until the result is called or the database closes. */
  attach(logger: Logger): () => void {
    const undo = attach(logger, this.capture);
    const detach = (): void => void (this.attached.delete(detach) && undo());
    this.attached.add(detach);
    if (this.isClosed) detach();
    return detach;
  }

  /** Starts the flusher. With no writer, entries only go to the console. */
  start(write: BatchWriter | undefined): void {
    this.write = write;
    this.isQueuing = write !== undefined;
    this.schedule();
  }

  /** Stores all that has been logged so far. */
  flush(): Promise<void> {
    return this.inTurn(1);
  }

  /** Captures no more. If the table outlasts the close, flushes as far as that can be done. */
  async close(isKept: boolean): Promise<void> {
    this.isClosed = true;
    this.cancelTimer?.();
    for (const detach of this.attached) detach();
    await (isKept ? this.flush().catch(() => undefined) : this.last);
  }

  readonly capture: Capture = (level, target, args) => {
    const { queue, isQueuing } = this;
    if (this.isClosed) return;
    if (!this.options.console && (queue.isFull || !isQueuing)) return void queue.dropped++;
    const entry = this.announce(level, target, args);
    if (isQueuing) queue.push(entry);
    this.schedule();
  };

  private announce(level: Level, target: string, args: readonly unknown[]): LogEntry {
    const entry = { time: this.host.now(), level, target, ...describe(args) };
    if (this.options.console) this.host.print(this.options.console, toLine(entry));
    return entry;
  }

  /** Full batches go at once, and the rest after a second. A failure is counted, and reported by a later flush. */
  private schedule(): void {
    if (!this.write || this.isClosed || this.queue.length === 0) return;
    if (this.queue.length >= BATCH_ENTRIES && this.flushes === 0) this.inTurn(BATCH_ENTRIES).catch(() => undefined);
    this.cancelTimer ??= this.host.after(FLUSH_MILLISECONDS, () => {
      this.cancelTimer = undefined;
      this.flush().catch(() => undefined);
    });
  }

  private inTurn(smallestBatch: number): Promise<void> {
    this.flushes++;
    const done = this.last.then(() => this.drain(smallestBatch));
    this.last = done
      .catch(() => undefined)
      .then(() => {
        this.flushes--;
        this.schedule();
      });
    return done;
  }

  /** It takes only what is there at its start, so that it ends however fast entries come. */
  private async drain(smallestBatch: number): Promise<void> {
    const { host, queue } = this;
    let since = host.elapsed();
    for (let left = this.write ? queue.length : 0; left >= smallestBatch; left -= BATCH_ENTRIES) {
      const batch = queue.take(BATCH_ENTRIES);
      await this.store(batch, batch.length);
      if (host.elapsed() - since < BUSY_MILLISECONDS) continue;
      await host.pause();
      since = host.elapsed();
    }
    const dropped = this.write ? queue.takeDropped() : 0;
    if (dropped > 0)
      await this.store([this.announce('WARN', 'bodkin::logging', ['Log entries were dropped', { dropped }])], dropped);
  }

  private async store(batch: readonly LogEntry[], standsFor: number): Promise<void> {
    try {
      await this.write?.(batch);
    } catch (error) {
      this.queue.dropped += standsFor;
      throw error;
    }
  }
}
