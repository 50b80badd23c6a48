import { BodkinError, toBodkinError } from '../core/errors.js';
import { nameKey } from '../core/names.js';
import type { FunctionBody, FunctionOptions } from '../pl/javascript/options.js';
import { Session } from '../statements/session.js';
import { Channel } from './channel.js';
import { type FileContent, fileSource } from './files.js';
import { channelOf, Queryable } from './queryable.js';

/** What a `transaction` callback runs its statements on. */
export type Transaction = Queryable;

/** A session on a database, with its own transaction, current schema, settings and temporary tables. */
export class Connection extends Queryable {
  /**
   * Commits when `work` returns and rolls back if it throws. Use its argument inside: calls on the connection itself
   * wait until the transaction has ended, so one made from inside is refused where the runtime can tell.
   */
  transaction<T>(work: (transaction: Transaction) => T | Promise<T>): Promise<T> {
    const channel = channelOf(this);
    const { session } = channel;
    return channel.inTurn(async () => {
      if (typeof work !== 'function') throw new BodkinError('TYPE', 'transaction takes a function');
      session.begin();
      let how: 'commit' | 'rollback' = 'rollback';
      try {
        const result = await channel.lend((inner) => work(new Queryable(inner)));
        how = 'commit';
        return result;
      } finally {
        if (session.inTransaction)
          await session.end(how).catch((error) => Promise.reject(session.engine.events.failed(toBodkinError(error))));
      }
    });
  }

  /** Another connection to the same database. */
  connect(): Promise<Connection> {
    const channel = channelOf(this);
    return channel.enqueue(() => new Connection(new Channel(new Session(channel.session.engine))));
  }

  /** Lets the SQL of every connection read `content` under `name`. Bytes are not copied; a string is a URL. */
  registerFile(name: string, content: FileContent): Promise<void> {
    const channel = channelOf(this);
    const { files, host } = channel.session.engine;
    return channel.enqueue(() => {
      if (typeof name !== 'string') throw new BodkinError('TYPE', 'A file name must be a string');
      files.set(name, fileSource(host, name, content));
    });
  }

  /** Lets the SQL of every connection call `callback`, on this thread. It replaces an earlier function of that name. */
  createFunction<const Args extends readonly string[]>(
    name: string,
    options: FunctionOptions<Args>,
    callback: FunctionBody<Args>,
  ): Promise<void> {
    const channel = channelOf(this);
    return channel.enqueue(async () => {
      const { registeredFunction } = await import('../pl/javascript/registered.js');
      const registered = registeredFunction(name, options, callback);
      channel.session.engine.functions.set(nameKey(name), registered);
    });
  }

  /** Waits for the calls made so far, and rolls back an open transaction. */
  close(): Promise<void> {
    const channel = channelOf(this);
    return channel.end('The connection is closed', () => channel.session.close());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
