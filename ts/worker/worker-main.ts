// The entry of the worker that `openInWorker` starts.
import { host } from '#host';
import type { Connection } from '../api/connection.js';
import { Database, engineOf } from '../api/database.js';
import { openStream, type Queryable, type Statement } from '../api/queryable.js';
import { type Result, resultContent } from '../api/result.js';
import { BodkinError } from '../core/errors.js';
import type { QueryOptions } from '../exec/pacer.js';
import { buffersOf, type CopiedRows } from '../formats/copied-rows.js';
import { type Call, serveCalls } from '../host/calls.js';
import type { OpenQuery } from '../statements/query.js';
import type { AnswerOf, ArgumentsOf, Handle, Operation, Request, SentResult } from './protocol.js';

/** One call, with the options that its caller gave. */
interface Context {
  readonly options: QueryOptions;
  readonly transfer: Call['transfer'];
}

interface Stream {
  readonly query: OpenQuery;
  next(options: QueryOptions): Promise<CopiedRows | undefined>;
}

const objects = new Map<Handle, unknown>();
/** For each open transaction, the way to end it. */
const endings = new Map<Handle, (commit: boolean) => Promise<unknown>>();
let lastHandle = 0;

function keep(object: unknown): Handle {
  objects.set(++lastHandle, object);
  return lastHandle;
}

function kept<T>(handle: Handle): T {
  if (!objects.has(handle)) throw new BodkinError('IO', 'The transaction has ended');
  return objects.get(handle) as T;
}

function movePiece(piece: CopiedRows, { transfer }: Context): void {
  for (const buffer of buffersOf(piece)) transfer.add(buffer);
}

async function sendResult(pending: Promise<Result>, context: Context): Promise<SentResult> {
  const result = await pending;
  const content = resultContent(result);
  for (const piece of content.pieces) movePiece(piece, context);
  return { ...content, changes: result.changes, output: result.output };
}

/** Holds a `transaction` callback open until the caller's own callback has ended. */
function begin(connection: Connection): Promise<Handle> {
  const rollback = new Error('The callback threw');
  return new Promise((begun, failed) => {
    const ended: Promise<void> = connection.transaction(async (transaction) => {
      const handle = keep(transaction);
      const commit = await new Promise<boolean>((decide) => {
        endings.set(handle, (commit) => {
          decide(commit);
          return ended.catch((error: unknown) => error === rollback || Promise.reject(error));
        });
        begun(handle);
      });
      endings.delete(handle);
      objects.delete(handle);
      if (!commit) throw rollback;
    });
    ended.catch(failed);
  });
}

/** Each reaches its connection before any wait, which keeps the calls in order. */
const OPERATIONS: {
  [Name in Operation]: (context: Context, ...args: ArgumentsOf<Name>) => Promise<AnswerOf<Name>>;
} = {
  open: async (_, location, options) => keep(await Database.open(location, options)),
  exec: (context, target, sql) => sendResult(kept<Queryable>(target).exec(sql, context.options), context),
  query: (context, target, sql, parameters) =>
    sendResult(kept<Queryable>(target).query(sql, parameters, context.options), context),
  insert: (context, target, table, source) =>
    sendResult(kept<Queryable>(target).insert(table, source, context.options), context),
  prepare: async (_, target, sql) => keep(await kept<Queryable>(target).prepare(sql)),
  runPrepared: (context, statement, parameters) =>
    sendResult(kept<Statement>(statement).query(parameters, context.options), context),

  // A stream's signal and progress belong to whichever of its calls is under way.
  async openStream(context, target, sql, parameters) {
    const controller = new AbortController();
    let current = context.options;
    const during = <T>(options: QueryOptions, work: () => Promise<T>): Promise<T> => {
      const { signal } = (current = options);
      if (signal?.aborted) controller.abort();
      signal?.addEventListener('abort', () => controller.abort());
      return work();
    };
    const options = { signal: controller.signal, onProgress: (fraction: number) => current.onProgress?.(fraction) };
    const query = await during(current, () => openStream(kept(target), sql, parameters, options));
    const next = (given: QueryOptions): Promise<CopiedRows | undefined> => during(given, () => query.next());
    return { handle: keep({ query, next } satisfies Stream), fields: query.fields };
  },
  async nextPiece(context, stream) {
    const piece = await kept<Stream>(stream).next(context.options);
    if (piece) movePiece(piece, context);
    return piece;
  },
  async closeStream(_, stream) {
    const { query } = kept<Stream>(stream);
    objects.delete(stream);
    await query.close();
  },

  begin: (_, connection) => begin(kept(connection)),
  end: async (_, transaction, commit) => void (await endings.get(transaction)?.(commit)),
  connect: async (_, connection) => keep(await kept<Connection>(connection).connect()),
  registerFile: (_, connection, name, content) => kept<Connection>(connection).registerFile(name, content),
  async export({ transfer }, database) {
    const bytes = await kept<Database>(database).export();
    transfer.add(bytes.buffer);
    return bytes;
  },
  log: async (_, database, { level, target, message, fields }) =>
    engineOf(kept(database)).logs.capture(level, target, fields === null ? [message] : [message, JSON.parse(fields)]),
  setLogLevel: async (_, database, name, level) => kept<Database>(database).logger(name).setLevel(level, false),
  flushLogs: (_, database) => kept<Database>(database).flushLogs(),
  close: (_, connection) => kept<Connection>(connection).close(),
  forget: async (_, handle) => void objects.delete(handle),
};

function serve({ name, args, wantsProgress }: Request, call: Call): Promise<unknown> {
  const options = { signal: call.signal, onProgress: wantsProgress ? call.onProgress : undefined };
  const operation = OPERATIONS[name] as (context: Context, ...args: unknown[]) => Promise<unknown>;
  return operation({ options, transfer: call.transfer }, ...(args as unknown[]));
}

serveCalls<Request>(host, serve);
