import { host as runtimeHost } from '#host';
import { BodkinError, toBodkinError } from '../core/errors.js';
import { THREAD_ENTRY } from '../exec/thread-entry.js';
import { bytesOf } from '../formats/open.js';
import type { Host } from '../host/host.js';
import { checkedLoggerName, type Logger } from '../logging/plugin.js';
import { DEFAULT_TUNING, Engine, IN_MEMORY, type Tuning } from '../statements/engine.js';
import { Session } from '../statements/session.js';
import { startLogging } from '../statements/system/start.js';
import { Channel } from './channel.js';
import { Connection } from './connection.js';
import { checkedOptions, type DatabaseOptions } from './options.js';
import { channelOf } from './queryable.js';
import { prepareArrow } from './result.js';

export type { DatabaseOptions };

export type Location = string | Uint8Array | ArrayBuffer;

/** @internal */
export function engineOf(connection: Connection): Engine {
  return channelOf(connection).session.engine;
}

/** A database, and the first connection to it. */
export class Database extends Connection {
  /** `location` is a file, which is created if it is absent, or ':memory:', or bytes that `export` gave. */
  static open(location: Location = IN_MEMORY, options: DatabaseOptions = {}): Promise<Database> {
    return open(location, options, {}, runtimeHost);
  }

  /** The bytes of a database file with all that is committed. */
  export(): Promise<Uint8Array<ArrayBuffer>> {
    const engine = engineOf(this);
    return channelOf(this).enqueue(async () => {
      const { exportImage } = await import('../storage/file/image.js');
      // Entries that cannot be stored must not stand in the way of a copy.
      await engine.logs.flush().catch(() => undefined);
      return exportImage(engine, () => engine.host.random());
    });
  }

  /** A loglevel logger whose INFO, WARN and ERROR entries go to `system.logs`. A plain object at the end is their fields. */
  logger(name: string): Logger {
    return engineOf(this).logs.logger(checkedLoggerName(name));
  }

  /** Resolves once all that has been logged so far is in `system.logs`. It does not wait for this connection's calls. */
  async flushLogs(): Promise<void> {
    await engineOf(this)
      .logs.flush()
      .catch((error: unknown) => Promise.reject(toBodkinError(error)));
  }

  /** Waits for the calls made on this object, cancels those of other connections, and closes the file and the threads. */
  override close(): Promise<void> {
    return channelOf(this).end('The database is closed', () => engineOf(this).close());
  }
}

/** The loglevel plugin: also sends what a logger of the application's writes to `system.logs`. The result undoes that. */
export function attachLogger(database: Database, logger: Logger): () => void {
  if (
    !(database instanceof Database) ||
    typeof logger?.methodFactory !== 'function' ||
    typeof logger.rebuild !== 'function'
  ) {
    throw new BodkinError(
      'TYPE',
      'attachLogger takes a database that is not in a worker, and a logger of loglevel 1.9 or later',
    );
  }
  return engineOf(database).logs.attach(logger);
}

/** Bytes are copied, since they are read as they are needed. */
function checkedLocation(location: unknown): string | Uint8Array<ArrayBuffer> {
  if (typeof location === 'string' && location !== '') return location;
  const bytes = bytesOf(location);
  if (!bytes) throw new BodkinError('TYPE', "The location must be a path, ':memory:' or the bytes of a database");
  if (bytes.length === 0) throw new BodkinError('CORRUPT', 'The given bytes are empty, and so not a Bodkin database');
  return bytes.slice();
}

async function open(
  location: Location,
  options: DatabaseOptions,
  tuning: Partial<Tuning>,
  host: Host,
): Promise<Database> {
  let engine: Engine | undefined;
  try {
    const source = checkedLocation(location);
    const settings = {
      ...checkedOptions(options, host.cores),
      threadEntry: THREAD_ENTRY,
      tuning: { ...DEFAULT_TUNING, ...tuning },
    };
    [engine] = await Promise.all([Engine.open(host, settings), prepareArrow()]);
    await engine.load(source);
    await startLogging(engine);
    return new Database(new Channel(new Session(engine)));
  } catch (error) {
    await engine?.close().catch(() => undefined);
    throw toBodkinError(error);
  }
}

// The rest is for tests and benchmarks, and is not exported from the package.

const bytesAtOpen = new WeakMap<Engine, number>();

/** It logs nothing unless asked to, so that no flush in the background is counted with a test's own work. */
export async function openTuned(
  options: DatabaseOptions,
  tuning: Partial<Tuning>,
  location: Location = IN_MEMORY,
  host = runtimeHost,
): Promise<Database> {
  const database = await open(location, { logs: { level: 'silent' }, ...options }, tuning, host);
  if (location === IN_MEMORY) bytesAtOpen.set(engineOf(database), engineOf(database).heap.used);
  return database;
}

/** For a database that `openTuned` made in memory, this leaves out the empty system.logs. */
export function allocatedBytes(database: Connection): number {
  const engine = engineOf(database);
  return engine.heap.used - (bytesAtOpen.get(engine) ?? 0);
}

export function peakBytes(database: Connection): number {
  return engineOf(database).heap.peak;
}
