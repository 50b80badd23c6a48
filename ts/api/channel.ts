import { BodkinError, toBodkinError } from '../core/errors.js';
import { MILLISECONDS_BETWEEN_PAUSES, type QueryOptions } from '../exec/pacer.js';
import type { Statement } from '../sql/ast.js';
import { parseScript } from '../sql/parser.js';
import { NOTHING, type Outcome } from '../statements/outcome.js';
import type { Parameters } from '../statements/parameters.js';
import { observed, runStatement } from '../statements/run.js';
import type { Session } from '../statements/session.js';
import { calledFromInside } from './reentry.js';
import { createResult, type Result } from './result.js';

export function toResult({ fields, pieces, changes }: Outcome, output?: readonly string[]): Result {
  return createResult(fields, pieces, changes, output);
}

export function parse(sql: unknown): Statement[] {
  if (typeof sql !== 'string') throw new BodkinError('TYPE', `SQL must be a string, not ${typeof sql}`);
  return parseScript(sql);
}

/** Parses what needs the PL grammar, so that a script with a syntax error runs nothing. */
export async function checkPrograms(script: readonly Statement[]): Promise<void> {
  for (const node of script) if (node.kind === 'program') (await import('../pl/run.js')).parseProgram(node);
}

/** A way into a session, through which calls run one at a time and in order. */
export class Channel {
  private last: Promise<unknown> = Promise.resolve();
  /** Why calls are refused, once they are. */
  private ended: string | undefined;
  /** The channel of the `transaction` callback that holds this one's turn. */
  private lentTo: Channel | undefined;

  constructor(readonly session: Session) {}

  /** Runs `call` after those before it. Whatever it throws becomes a BodkinError. */
  enqueue<T>(call: () => T | Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      try {
        return await call();
      } catch (error) {
        throw this.session.engine.events.failed(toBodkinError(error));
      }
    });
  }

  /** As `enqueue`, for a call whose errors may be the user's own. */
  inTurn<T>(call: () => Promise<T>): Promise<T> {
    if (this.wouldWaitForItself()) return Promise.reject(calledFromInside());
    const result = this.last.then(() => {
      const reason = this.session.engine.closing.aborted ? 'The database is closed' : this.ended;
      if (reason) throw new BodkinError('IO', reason);
      return call();
    });
    this.last = result.catch(() => undefined);
    return result;
  }

  /** Within a turn, runs `work` with a channel of its own, which ends with it. */
  async lend<T>(work: (inner: Channel) => T | Promise<T>): Promise<T> {
    const inner = (this.lentTo = new Channel(this.session));
    try {
      return await this.session.engine.host.runAs(inner, async () => work(inner));
    } finally {
      this.lentTo = undefined;
      await inner.end('The transaction has ended');
    }
  }

  /** Runs statements one after another, and gives the result of the last. */
  run(
    statements: () => readonly Statement[],
    parameters: Parameters | undefined,
    options: QueryOptions = {},
  ): Promise<Result> {
    return this.enqueue(async () => {
      const { printed } = this.session;
      const { host } = this.session.engine;
      let outcome = NOTHING;
      let since = host.elapsed();
      const script = statements();
      if (script.some(({ kind }) => kind === 'program')) await checkPrograms(script);
      printed.takeOutput();
      for (const statement of script) {
        // Each statement paces itself, but many short ones add up.
        if (host.elapsed() - since > MILLISECONDS_BETWEEN_PAUSES) {
          await host.pause();
          since = host.elapsed();
        }
        outcome = await observed(this.session, statement, () =>
          runStatement(this.session, statement, parameters, options),
        );
      }
      return toResult(outcome, printed.takeOutput());
    });
  }

  /** Lets the calls made so far finish, runs `cleanUp` if this is the first end, and refuses later calls. */
  end(reason: string, cleanUp?: () => void | Promise<void>): Promise<void> {
    if (this.wouldWaitForItself()) return Promise.reject(calledFromInside());
    const done = this.last.then(async () => {
      if (this.ended) return;
      this.ended = reason;
      await cleanUp?.();
    });
    this.last = done.catch(() => undefined);
    return done;
  }

  private wouldWaitForItself(): boolean {
    return this.lentTo !== undefined && this.session.engine.host.isInside(this.lentTo);
  }
}
