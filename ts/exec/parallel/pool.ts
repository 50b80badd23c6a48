import { BodkinError, internalError } from '../../core/errors.js';
import type { Host, Thread, ThreadEntry } from '../../host/host.js';
import type { Heap } from '../../kernels/heap.js';
import { type Envelope, type Reply, type Request, SEAT_CLOSED, SEAT_OPEN, SEAT_TAKEN, SEATS } from './protocol.js';
import type { Job } from './work.js';

/** A job's threads mostly finish within this of each other. That long the coordinator stays awake, as waking is slow. */
const SPIN_MILLISECONDS = 0.4;

/** One worker thread, and the jobs that it has been offered. */
class Worker {
  /** Resolves when the thread is ready, or has failed to start. */
  readonly settled: Promise<void>;
  isReady = false;
  private readonly thread: Thread;
  private readonly offers = new Map<number, (reply: Reply) => void>();
  private waiters = 0;

  constructor(
    private readonly host: Host,
    entry: ThreadEntry,
    { module, memory }: Heap,
  ) {
    let settle = (): void => undefined;
    this.settled = new Promise((resolve) => (settle = resolve));
    this.thread = host.startThread(entry, {
      message: (message) => {
        const { id, content: reply } = message as Envelope<Reply>;
        if (id === 0) this.isReady = reply.kind === 'ready';
        settle();
        this.offers.get(id)?.(reply);
      },
      failure: (error) => {
        this.isReady = false;
        settle();
        const { code, message } = internalError(`a worker thread has died: ${String(error)}`);
        for (const answer of this.offers.values()) answer({ kind: 'failed', code, message });
      },
    });
    this.post(0, { kind: 'attach', module, memory });
  }

  private post(id: number, content: Request): void {
    this.thread.post({ id, content } satisfies Envelope<Request>);
  }

  /** Offers a job. The result withdraws the offer, and gives the worker's reply if it had taken it. */
  offer(id: number, job: Job, control: Int32Array, seat: number): () => Promise<Reply | undefined> {
    const replied = new Promise<Reply>((resolve) => this.offers.set(id, resolve));
    this.post(id, { kind: 'job', job, control, seat });
    return async () => {
      const state = Atomics.compareExchange(control, seat, SEAT_OPEN, SEAT_CLOSED);
      const end = this.host.elapsed() + SPIN_MILLISECONDS;
      while (Atomics.load(control, seat) === SEAT_TAKEN && this.host.elapsed() < end);
      const reply = state === SEAT_OPEN || state === SEAT_CLOSED ? undefined : await this.waitFor(replied);
      this.offers.delete(id);
      return reply;
    };
  }

  /** Keeps the process alive only for as long as someone waits on the thread. */
  async waitFor<T>(promise: Promise<T>): Promise<T> {
    if (this.waiters++ === 0) this.thread.hold(true);
    const result = await promise;
    if (--this.waiters === 0) this.thread.hold(false);
    return result;
  }

  stop(): Promise<void> {
    this.isReady = false;
    return this.thread.stop();
  }
}

/** A job that workers may be helping with. */
export interface SharedJob {
  readonly id: number;
  readonly control: Int32Array;
  /** Resolves once a worker has joined in. */
  taken(): Promise<void>;
  /** Waits for the workers that took part, and gives their parts or the first of their errors. */
  close(): Promise<{ parts: unknown[]; error: BodkinError | undefined }>;
}

/** A database's worker threads. They start when a job first asks for them, and a job never waits for that. */
export class WorkerPool {
  private workers: Worker[] | undefined;
  private lastId = 0;

  constructor(
    private readonly host: Host,
    private readonly heap: Heap,
    private readonly entry: ThreadEntry,
    readonly size: number,
  ) {}

  async ready(): Promise<void> {
    await Promise.all(this.start().map((worker) => worker.waitFor(worker.settled)));
  }

  /** Offers a job of `units` units to the workers that are ready. Undefined if there are none. */
  share(job: Job, units: number): SharedJob | undefined {
    const workers = this.start()
      .filter((worker) => worker.isReady)
      .slice(0, units - 1);
    if (workers.length === 0) return undefined;
    const control = new Int32Array(new SharedArrayBuffer(4 * (SEATS + workers.length)));
    const id = ++this.lastId;
    const offers = workers.map((worker, index) => worker.offer(id, job, control, SEATS + index));
    return {
      id,
      control,
      taken: async () => {
        while (workers[0].isReady && Atomics.load(control, SEATS) === SEAT_OPEN) await this.host.pause();
      },
      async close() {
        const replies = await Promise.all(offers.map((withdraw) => withdraw()));
        const failure = replies.find((reply) => reply?.kind === 'failed');
        const parts = replies.flatMap((reply) => (reply?.kind === 'done' ? [reply.part] : []));
        return { parts, error: failure && new BodkinError(failure.code, failure.message) };
      },
    };
  }

  async stop(): Promise<void> {
    const workers = this.workers ?? [];
    this.workers = [];
    await Promise.all(workers.map((worker) => worker.stop()));
  }

  private start(): Worker[] {
    if (this.workers) return this.workers;
    this.workers = [];
    try {
      while (this.workers.length < this.size) this.workers.push(new Worker(this.host, this.entry, this.heap));
    } catch {
      // A runtime that refuses threads, by a page's policy for one, leaves the work to those that did start.
    }
    return this.workers;
  }
}
