// The host for Node and Deno.
import { AsyncLocalStorage } from 'node:async_hooks';
import { open, readdir } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { clearTimeout, setTimeout } from 'node:timers';
import { setImmediate } from 'node:timers/promises';
import { createContext, Script } from 'node:vm';
import { parentPort, Worker } from 'node:worker_threads';
import type { ByteSource, FolderEntry, Host } from './host.js';
import { codeOf, fileError } from './node-errors.js';
import { secureRandom } from './random.js';

async function reading<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    throw fileError('read', path, cause);
  }
}

function openFile(path: string, location: string | URL = path): Promise<ByteSource> {
  return reading(path, async () => {
    const file = await open(location, 'r');
    const { size } = await file.stat();
    const read = async (offset: number, length: number, room?: Uint8Array): Promise<Uint8Array> => {
      const bytes = room ?? new Uint8Array(Math.max(0, Math.min(length, size - offset)));
      let filled = 0;
      while (filled < bytes.length) {
        const { bytesRead } = await file.read(bytes, filled, bytes.length - filled, offset + filled);
        if (bytesRead === 0) break;
        filled += bytesRead;
      }
      return bytes.subarray(0, filled);
    };
    return {
      name: path,
      size,
      read: (...range) => reading(path, () => read(...range)),
      close: () => file.close(),
    };
  });
}

const owners = new AsyncLocalStorage<readonly object[]>();
let ownersRunning = 0;

/** Following async calls slows every promise in the process, so it is on only while it is needed. */
async function runAs<T>(owner: object, work: () => Promise<T>): Promise<T> {
  ownersRunning++;
  try {
    return await owners.run([...(owners.getStore() ?? []), owner], work);
  } finally {
    if (--ownersRunning === 0) owners.disable();
  }
}

async function listFolder(path: string): Promise<FolderEntry[] | undefined> {
  try {
    return (await readdir(path, { withFileTypes: true })).map((entry) => ({
      name: entry.name,
      kind: entry.isDirectory() ? 'folder' : entry.isSymbolicLink() ? 'link' : 'file',
    }));
  } catch (cause) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(cause))) return undefined;
    throw fileError('read', path, cause);
  }
}

async function openUrl(name: string, url: URL | string, signal?: AbortSignal): Promise<ByteSource> {
  if (/^file:/i.test(String(url))) return reading(name, () => openFile(name, new URL(url)));
  return (await import('./http.js')).openHttp(name, url, signal);
}

let timed: { readonly script: Script; readonly globals: Record<string, unknown> } | undefined;

/** The script isolates nothing. It is only the way to have the engine stop code that does not return. */
function runWithin<T>(milliseconds: number, work: () => T): T {
  const { script, globals } = (timed ??= { script: new Script('work()'), globals: createContext({}) });
  globals.work = work;
  try {
    return script.runInContext(globals, { timeout: Math.min(Math.ceil(milliseconds), 2 ** 31 - 1) }) as T;
  } finally {
    globals.work = undefined;
  }
}

export const host: Host = {
  cores: availableParallelism(),
  canShareMemory: typeof SharedArrayBuffer === 'function',
  now: () => Date.now(),
  elapsed: () => performance.now(),
  runWithin,
  random: secureRandom,
  pause: () => setImmediate(),
  runAs,
  isInside: (owner) => owners.getStore()?.includes(owner) ?? false,
  openFile,
  openUrl,
  listFolder,
  startExport: async (path, kind) => (await import('./node-export.js')).startExport(path, kind),

  openDatabase: async (path, readOnly) => (await import('./node-disk.js')).openDatabase(path, readOnly),
  print: (stream, line) => void process[stream].write(`${line}\n`),

  after(milliseconds, callback) {
    const timer = setTimeout(callback, milliseconds).unref();
    return () => clearTimeout(timer);
  },

  temporaryFile: async () => (await import('./node-disk.js')).temporaryFile(),

  startThread(entry, listener) {
    // The flags of the main process, such as --input-type, may be wrong for a module.
    const worker = new Worker(new URL(entry.path, entry.base), { execArgv: [] });
    worker.on('message', listener.message).on('error', listener.failure).on('exit', listener.failure);
    worker.unref();
    return {
      post: (message) => worker.postMessage(message),
      hold: (held) => void (held ? worker.ref() : worker.unref()),
      stop: async () => void (await worker.terminate()),
    };
  },

  joinCoordinator(receive) {
    parentPort?.on('message', receive);
    return (message, transfer) => parentPort?.postMessage(message, transfer);
  },
};
