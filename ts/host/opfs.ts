// Database files in a browser's origin private file system. Only a worker may open them so.
import { BodkinError } from '../core/errors.js';
import { type DatabaseFiles, type DiskFile, LOG_SUFFIX } from './disk.js';

/** TypeScript declares this for workers alone. */
interface AccessHandle {
  getSize(): number;
  read(into: Uint8Array, options: { at: number }): number;
  write(bytes: Uint8Array, options: { at: number }): number;
  truncate(size: number): void;
  flush(): void;
  close(): void;
}

interface WorkerFileHandle {
  createSyncAccessHandle(options: { mode: 'readwrite' | 'read-only' }): Promise<AccessHandle>;
}

const PREFIX = 'opfs://';
/** After a reload, the workers of the page before may hold their files a little longer. */
const LOCK_WAIT_MILLISECONDS = 2500;
const LOCK_RETRY_MILLISECONDS = 25;
const LOCKED = 'NoModificationAllowedError';
const FULL = 'QuotaExceededError';
const MISSING = 'NotFoundError';

const REASONS: Readonly<Record<string, string>> = {
  [LOCKED]: 'it is locked, being open in another tab or elsewhere in this one',
  [FULL]: "the browser's storage quota for this site is full",
  [MISSING]: 'there is no such file',
};

const nameOf = (error: unknown): string => (error instanceof Error ? error.name : '');

function failure(action: string, location: string, cause: unknown): BodkinError {
  const reason = REASONS[nameOf(cause)] ?? (cause instanceof Error ? cause.message : cause);
  return new BodkinError('IO', `Cannot ${action} '${location}': ${reason}`, { cause });
}

function diskFile(location: string, handle: AccessHandle): DiskFile {
  function attempt<T>(action: string, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw failure(action, location, error);
    }
  }
  return {
    size: () => attempt('read', () => handle.getSize()),
    read: (into, at) => attempt('read', () => handle.read(into, { at })),
    write: (bytes, at) =>
      attempt('write', () => {
        // Some browsers report a lack of room by the count alone.
        if (handle.write(bytes, { at }) !== bytes.length) throw new DOMException('', FULL);
      }),
    truncate: (size) => attempt('write', () => handle.truncate(size)),
    sync: async () => attempt('sync', () => handle.flush()),
  };
}

/** The handle is the lock: the browser gives it to one writer at a time, and takes it back when a tab closes. */
async function acquire(folder: FileSystemDirectoryHandle, name: string, readOnly: boolean): Promise<AccessHandle> {
  const file = (await folder.getFileHandle(name, { create: !readOnly })) as unknown as WorkerFileHandle;
  const deadline = performance.now() + LOCK_WAIT_MILLISECONDS;
  for (;;) {
    try {
      return await file.createSyncAccessHandle({ mode: readOnly ? 'read-only' : 'readwrite' });
    } catch (error) {
      if (nameOf(error) !== LOCKED || performance.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, LOCK_RETRY_MILLISECONDS));
    }
  }
}

async function open(location: string, readOnly: boolean): Promise<DatabaseFiles> {
  if (!location.startsWith(PREFIX)) throw new Error(`in a browser, a database's location starts with ${PREFIX}`);
  if (!navigator.storage?.getDirectory) throw new Error('OPFS is only for pages served by HTTPS or from localhost');
  const path = location.slice(PREFIX.length).split('/');
  const name = path.pop() ?? '';
  let folder = await navigator.storage.getDirectory();
  for (const part of path.filter(Boolean)) folder = await folder.getDirectoryHandle(part, { create: !readOnly });

  const data = await acquire(folder, name, readOnly);
  const log = await acquire(folder, name + LOG_SUFFIX, readOnly).catch((error: unknown) => {
    if (readOnly && nameOf(error) === MISSING) return undefined;
    data.close();
    throw error;
  });
  return {
    data: diskFile(location, data),
    log: log && diskFile(location + LOG_SUFFIX, log),
    async close() {
      try {
        const isSpent = !readOnly && log?.getSize() === 0;
        log?.close();
        if (isSpent) await folder.removeEntry(name + LOG_SUFFIX);
      } catch (error) {
        throw failure('close', location, error);
      } finally {
        data.close();
      }
    },
  };
}

export function openDatabase(location: string, readOnly: boolean): Promise<DatabaseFiles> {
  return open(location, readOnly).catch((error: unknown) => {
    throw failure('open', location, error);
  });
}
