// The public classes over again, each method a call to the real object in the worker.
import { host } from '#host';
import type { RecordBatch } from 'apache-arrow';
import type { Connection, Transaction } from '../api/connection.js';
import type { FileContent } from '../api/files.js';
import type { Queryable, Statement } from '../api/queryable.js';
import { createResult, recordBatches, type Result } from '../api/result.js';
import { calledFromInside } from '../api/reentry.js';
import { queryTemplate } from '../api/template.js';
import { BodkinError } from '../core/errors.js';
import type { QueryOptions } from '../exec/pacer.js';
import { describe } from '../logging/entry.js';
import { checkedLoggerName, createLogger, type Logger, type LogLevel } from '../logging/plugin.js';
import type { Parameters } from '../statements/parameters.js';
import { cloneableFile, cloneableRows } from './cloning.js';
import type { Link } from './link.js';
import type { Handle, SentResult } from './protocol.js';

function toResult({ fields, pieces, changes, output }: SentResult): Result {
  return createResult(fields, pieces, changes, output);
}

/** An object in the worker. */
class Target {
  /** The transaction whose callback holds this connection's turn. */
  lentTo: object | undefined;

  constructor(
    readonly link: Link,
    readonly handle: Handle,
  ) {
    link.forgetWith(this, handle);
  }

  readonly call: Link['call'] = (name, args, options) =>
    this.lentTo && host.isInside(this.lentTo)
      ? Promise.reject(calledFromInside())
      : this.link.call(name, args, options);
}

const targets = new WeakMap<RemoteQueryable, Target>();

function targetOf(remote: RemoteQueryable): Target {
  const target = targets.get(remote);
  if (!target) throw new BodkinError('TYPE', 'The method was called without its connection');
  return target;
}

class RemoteQueryable implements Queryable {
  constructor(link: Link, handle: Handle) {
    targets.set(this, new Target(link, handle));
  }

  exec(sql: string, options?: QueryOptions): Promise<Result> {
    const { call, handle } = targetOf(this);
    return call('exec', [handle, sql], options).then(toResult);
  }

  query(sql: string, parameters?: Parameters, options?: QueryOptions): Promise<Result> {
    const { call, handle } = targetOf(this);
    return call('query', [handle, sql, parameters], options).then(toResult);
  }

  sql(parts: TemplateStringsArray, ...values: unknown[]): Promise<Result> {
    return queryTemplate(this, parts, values);
  }

  async prepare(sql: string): Promise<Statement> {
    const { call, handle, link } = targetOf(this);
    const prepared = new Target(link, await call('prepare', [handle, sql]));
    return {
      query: (parameters, options) => call('runPrepared', [prepared.handle, parameters], options).then(toResult),
    };
  }

  async *stream(sql: string, parameters?: Parameters, options?: QueryOptions): AsyncGenerator<RecordBatch, void> {
    const { call, handle, link } = targetOf(this);
    const stream = await call('openStream', [handle, sql, parameters], options);
    yield* recordBatches({
      fields: stream.fields,
      next: () => link.call('nextPiece', [stream.handle], options),
      // This fails only when the worker has gone, and the stream with it.
      close: () => link.call('closeStream', [stream.handle]).catch(() => undefined),
    });
  }

  async insert(table: string, source: object, options?: QueryOptions): Promise<Result> {
    const { call, handle } = targetOf(this);
    return toResult(await call('insert', [handle, table, cloneableRows(source)], options));
  }
}

class RemoteConnection extends RemoteQueryable implements Connection {
  async transaction<T>(work: (transaction: Transaction) => T | Promise<T>): Promise<T> {
    if (typeof work !== 'function') throw new BodkinError('TYPE', 'transaction takes a function');
    const target = targetOf(this);
    const handle = await target.call('begin', [target.handle]);
    const transaction = (target.lentTo = new RemoteQueryable(target.link, handle));
    let commit = false;
    try {
      const result = await host.runAs(transaction, async () => work(transaction));
      commit = true;
      return result;
    } finally {
      target.lentTo = undefined;
      await target.link.call('end', [handle, commit]);
    }
  }

  async connect(): Promise<Connection> {
    const { call, handle, link } = targetOf(this);
    return new RemoteConnection(link, await call('connect', [handle]));
  }

  registerFile(name: string, content: FileContent): Promise<void> {
    const { call, handle } = targetOf(this);
    return call('registerFile', [handle, name, cloneableFile(content)]);
  }

  async createFunction(): Promise<void> {
    throw new BodkinError('UNSUPPORTED', 'A callback cannot cross to the worker: use CREATE FUNCTION in SQL instead');
  }

  async close(): Promise<void> {
    const { call, handle, link } = targetOf(this);
    if (!link.isStopped) await call('close', [handle]);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

/** Entries cross as text. The level crosses too, since the name may be that of one of the engine's own loggers. */
function remoteLogger({ link, handle }: Target, name: string, firstLevel: LogLevel): Logger {
  const logger = createLogger(name, firstLevel, (level, target, args) =>
    link.tell('log', [handle, { level, target, ...describe(args) }]),
  );
  const { setLevel } = logger;
  logger.setLevel = (...args) => {
    setLevel.apply(logger, args);
    link.tell('setLogLevel', [handle, name, logger.getLevel()]);
  };
  return logger;
}

export class RemoteDatabase extends RemoteConnection {
  readonly #loggers = new Map<string, Logger>();
  readonly #logLevel: LogLevel;
  #closing: Promise<void> | undefined;

  constructor(link: Link, handle: Handle, logLevel: LogLevel) {
    super(link, handle);
    this.#logLevel = logLevel;
  }

  export(): Promise<Uint8Array<ArrayBuffer>> {
    const { call, handle } = targetOf(this);
    return call('export', [handle]);
  }

  logger(name: string): Logger {
    let logger = this.#loggers.get(checkedLoggerName(name));
    if (!logger) this.#loggers.set(name, (logger = remoteLogger(targetOf(this), name, this.#logLevel)));
    return logger;
  }

  flushLogs(): Promise<void> {
    const { link, handle } = targetOf(this);
    return link.call('flushLogs', [handle]);
  }

  override close(): Promise<void> {
    const { link, lentTo } = targetOf(this);
    if (lentTo && host.isInside(lentTo)) return Promise.reject(calledFromInside());
    return (this.#closing ??= super.close().finally(() => link.stop()));
  }
}
