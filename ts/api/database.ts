import { host } from '#host';
import { BodkinError, toBodkinError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { didYouMean } from '../core/names.js';
import { THREAD_ENTRY } from '../exec/thread-entry.js';
import { DEFAULT_TUNING, Engine, type Tuning } from '../statements/engine.js';
import { Session } from '../statements/session.js';
import { Channel } from './channel.js';
import { Connection } from './connection.js';
import { channelOf } from './queryable.js';
import { prepareArrow } from './result.js';

export interface DatabaseOptions {
  /** The most threads that work on a query, counting the calling one. By default, one per core. */
  readonly threads?: number;
  /** The most bytes that tables and queries may take together. By default, all that WebAssembly can address. */
  readonly memoryLimit?: number;
  /** With false, SQL reaches only registered files: no path and no URL. */
  readonly externalAccess?: boolean;
}

const OPTION_NAMES: readonly string[] = [
  'threads',
  'memoryLimit',
  'externalAccess',
] satisfies (keyof DatabaseOptions)[];

function checked(options: DatabaseOptions): Required<DatabaseOptions> {
  if (typeof options !== 'object' || options === null) throw new BodkinError('TYPE', 'Options must be an object');
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown) throw new BodkinError('NAME', `There is no option "${unknown}"${didYouMean(unknown, OPTION_NAMES)}`);
  const { threads = Math.min(host.cores, LIMITS.threads), memoryLimit = LIMITS.memoryBytes } = options;
  if (!Number.isInteger(threads) || threads < 1) {
    throw new BodkinError('TYPE', `threads must be a whole number from 1, not ${String(threads)}`);
  }
  if (threads > LIMITS.threads) throw new BodkinError('LIMIT', `threads can be at most ${LIMITS.threads}`);
  if (typeof memoryLimit !== 'number' || !(memoryLimit > 0)) {
    throw new BodkinError('TYPE', `memoryLimit must be a positive number of bytes, not ${String(memoryLimit)}`);
  }
  const { externalAccess = true } = options;
  if (typeof externalAccess !== 'boolean') {
    throw new BodkinError('TYPE', `externalAccess must be true or false, not ${String(externalAccess)}`);
  }
  return { threads, memoryLimit, externalAccess };
}

/** A database, and the first connection to it. */
export class Database extends Connection {
  static async open(location = ':memory:', options: DatabaseOptions = {}): Promise<Database> {
    if (typeof location !== 'string')
      throw new BodkinError('TYPE', "The location must be a string, such as ':memory:'");
    if (location !== ':memory:') {
      throw new BodkinError('UNSUPPORTED', `Cannot open '${location}': databases are held in memory only`);
    }
    return openTuned(options, {});
  }

  /** Waits for the calls made on this object, cancels those of other connections, and stops the threads. */
  override close(): Promise<void> {
    const channel = channelOf(this);
    return channel.end('The database is closed', () => channel.session.engine.close());
  }
}

// The rest is for tests and benchmarks, and is not exported from the package.

export async function openTuned(options: DatabaseOptions, tuning: Partial<Tuning>): Promise<Database> {
  try {
    const settings = { ...checked(options), threadEntry: THREAD_ENTRY, tuning: { ...DEFAULT_TUNING, ...tuning } };
    const [engine] = await Promise.all([Engine.open(host, settings), prepareArrow()]);
    return new Database(new Channel(new Session(engine)));
  } catch (error) {
    throw toBodkinError(error);
  }
}

export function allocatedBytes(database: Connection): number {
  return channelOf(database).session.engine.heap.used;
}

export function peakBytes(database: Connection): number {
  return channelOf(database).session.engine.heap.peak;
}
