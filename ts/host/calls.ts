// Calls to another thread, with their answers and errors.
import { BodkinError, type ErrorCode, toBodkinError } from '../core/errors.js';
import type { Host, Thread, ThreadEntry } from './host.js';

interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
  readonly line: number | undefined;
  readonly column: number | undefined;
}

type Question<Request> =
  | { readonly id: number; readonly request: Request; readonly isCancelled: boolean }
  | { readonly id: number; readonly cancel: true };

type Answer = { readonly id: number } & (
  { readonly value: unknown } | { readonly failure: Failure } | { readonly progress: number }
);

export interface CallOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

/** What the thread that serves a call has of its caller. */
export interface Call extends Required<CallOptions> {
  /** The buffers to move with the answer, rather than copy. */
  readonly transfer: Set<ArrayBuffer>;
}

/** The calling end. The thread keeps the process alive only while a call waits for it. */
export class Caller<Request> {
  private readonly thread: Thread;
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private lastId = 0;
  /** Why calls are refused, once they are. */
  private ended: BodkinError | undefined;

  constructor(host: Pick<Host, 'startThread'>, entry: ThreadEntry) {
    this.thread = host.startThread(entry, {
      message: (answer) => this.waiting.get((answer as Answer).id)?.(answer as Answer),
      failure: (cause) => this.end(new BodkinError('IO', `The worker has failed: ${String(cause)}`, { cause })),
    });
  }

  async call<T>(request: Request, { signal, onProgress }: CallOptions = {}): Promise<T> {
    if (this.ended) throw this.ended;
    const id = ++this.lastId;
    const cancel = (): void => this.post({ id, cancel: true });
    this.post({ id, request, isCancelled: signal?.aborted ?? false });
    signal?.addEventListener('abort', cancel);
    this.thread.hold(true);
    try {
      return await new Promise<T>((resolve, reject) => {
        this.waiting.set(id, (answer) => {
          if ('progress' in answer) onProgress?.(answer.progress);
          else if ('value' in answer) resolve(answer.value as T);
          else {
            const { code, message, line, column } = answer.failure;
            const cause: unknown = code === 'CANCELLED' ? signal?.reason : undefined;
            reject(Object.assign(new BodkinError(code, message, { cause }), { line, column }));
          }
        });
      });
    } finally {
      signal?.removeEventListener('abort', cancel);
      this.waiting.delete(id);
      this.thread.hold(this.waiting.size > 0);
    }
  }

  /** Ends the thread. The calls that are left, and any later ones, fail with an IO error that gives `reason`. */
  stop(reason: string): Promise<void> {
    this.end(new BodkinError('IO', reason));
    return this.thread.stop();
  }

  private end(error: BodkinError): void {
    this.ended ??= error;
    for (const [id, hear] of this.waiting) hear({ id, failure: this.ended });
  }

  private post(question: Question<Request>): void {
    try {
      this.thread.post(question);
    } catch (cause) {
      const message = `A value cannot cross to the worker: ${cause instanceof Error ? cause.message : cause}`;
      throw new BodkinError('UNSUPPORTED', message, { cause });
    }
  }
}

/** The serving end. `serve` is entered in the order of the calls. */
export function serveCalls<Request>(
  host: Pick<Host, 'joinCoordinator'>,
  serve: (request: Request, call: Call) => Promise<unknown>,
): void {
  const running = new Map<number, AbortController>();
  const answer: (answer: Answer, transfer?: ArrayBuffer[]) => void = host.joinCoordinator(async (message) => {
    const question = message as Question<Request>;
    const { id } = question;
    if ('cancel' in question) return running.get(id)?.abort();
    const controller = new AbortController();
    if (question.isCancelled) controller.abort();
    running.set(id, controller);
    const call: Call = {
      signal: controller.signal,
      onProgress: (progress) => answer({ id, progress }),
      transfer: new Set(),
    };
    try {
      answer({ id, value: await serve(question.request, call) }, [...call.transfer]);
    } catch (error) {
      const { code, message, line, column } = toBodkinError(error);
      answer({ id, failure: { code, message, line, column } });
    } finally {
      running.delete(id);
    }
  });
}
