import { host } from '#host';
import { BodkinError } from '../core/errors.js';
import type { QueryOptions } from '../exec/pacer.js';
import { Caller } from '../host/calls.js';
import type { ThreadEntry } from '../host/host.js';
import type { AnswerOf, ArgumentsOf, Handle, Operation, Request } from './protocol.js';

const WORKER_ENTRY: ThreadEntry = {
  path: './worker-main.js',
  base: import.meta.url,
  start: () => new Worker(new URL('./worker-main.js', import.meta.url), { type: 'module' }),
  text: () => import('./worker-main.js?text'),
};

/** The way to one database's worker. */
export class Link {
  isStopped = false;
  private readonly caller = new Caller<Request>(host, WORKER_ENTRY);
  private readonly unreachable = new FinalizationRegistry<Handle>((handle) => this.tell('forget', [handle]));

  /** An `onProgress` that throws cancels the statement, and is the error unless the statement has finished by then. */
  async call<Name extends Operation>(
    name: Name,
    args: ArgumentsOf<Name>,
    options?: QueryOptions,
  ): Promise<AnswerOf<Name>> {
    const { signal, onProgress } = options ?? {};
    const request = { name, args, wantsProgress: onProgress !== undefined };
    if (!onProgress) return this.caller.call(request, { signal });

    const failed = new AbortController();
    const report = (fraction: number): void => {
      try {
        if (!failed.signal.aborted) onProgress(fraction);
      } catch (cause) {
        failed.abort(new BodkinError('FUNCTION', `onProgress failed: ${String(cause)}`, { cause }));
      }
    };
    const either = signal ? AbortSignal.any([signal, failed.signal]) : failed.signal;
    return this.caller.call<AnswerOf<Name>>(request, { signal: either, onProgress: report }).catch((error: unknown) => {
      throw failed.signal.aborted ? failed.signal.reason : error;
    });
  }

  /** A call that nobody waits for, and that is lost if the worker has gone. */
  tell<Name extends Operation>(name: Name, args: ArgumentsOf<Name>): void {
    this.call(name, args).catch(() => undefined);
  }

  /** Lets the worker drop what `handle` names, once `owner` has been collected. */
  forgetWith(owner: object, handle: Handle): void {
    this.unreachable.register(owner, handle);
  }

  stop(): Promise<void> {
    this.isStopped = true;
    return this.caller.stop('The database is closed');
  }
}
