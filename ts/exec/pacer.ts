import { BodkinError } from '../core/errors.js';
import type { Host } from '../host/host.js';
import type { Coordinator } from './operator.js';

export const MILLISECONDS_BETWEEN_PAUSES = 10;

export interface QueryOptions {
  /** Cancels the statement. */
  readonly signal?: AbortSignal;
  /** Called now and then with the share of the work that is done: it never falls, and ends at 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** Keeps a statement from holding the thread: it pauses for the event loop, hears cancellation and reports progress. */
export class Pacer implements Coordinator {
  /** Rows that the statement will read from its sources, and how many it has. */
  expectedRows = 0;
  readRows = 0;
  private reported = 0;
  private nextPause: number;

  constructor(
    private readonly host: Host,
    private readonly options: QueryOptions,
    /** Aborts when the database closes. */
    private readonly closing: AbortSignal,
  ) {
    this.nextPause = host.elapsed() + MILLISECONDS_BETWEEN_PAUSES;
  }

  check(): void {
    const { signal } = this.options;
    if (signal?.aborted) throw new BodkinError('CANCELLED', 'The statement was cancelled', { cause: signal.reason });
    if (this.closing.aborted) throw new BodkinError('CANCELLED', 'The database was closed during the statement');
  }

  due(): boolean {
    return this.host.elapsed() >= this.nextPause;
  }

  async pause(): Promise<void> {
    this.report(Math.min(0.99, this.readRows / Math.max(1, this.expectedRows)));
    await this.host.pause();
    this.check();
    this.nextPause = this.host.elapsed() + MILLISECONDS_BETWEEN_PAUSES;
  }

  /** Waits for others' work, still hearing cancellation, which `stop` passes on to them. */
  async waitFor<T>(work: Promise<T>, stop: () => void): Promise<T> {
    const signals = [this.closing, ...(this.options.signal ? [this.options.signal] : [])];
    for (const signal of signals) signal.addEventListener('abort', stop);
    try {
      return await work;
    } finally {
      for (const signal of signals) signal.removeEventListener('abort', stop);
    }
  }

  report(fraction: number): void {
    this.reported = Math.max(this.reported, fraction);
    try {
      this.options.onProgress?.(this.reported);
    } catch (cause) {
      throw new BodkinError('FUNCTION', `onProgress failed: ${String(cause)}`, { cause });
    }
  }
}
