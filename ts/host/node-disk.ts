// Database files for Node and Deno.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { BodkinError } from '../core/errors.js';
import { type DatabaseFiles, type DiskFile, LOG_SUFFIX, type TemporaryFile } from './disk.js';
import { fileError } from './node-errors.js';
import { lock } from './node-lock.js';

/** One call moves at most this much, as the runtime's lengths are 32-bit. */
const MOST_BYTES = 2 ** 30;

class NodeFile implements DiskFile {
  private descriptor: number | undefined;

  constructor(
    readonly path: string,
    readOnly: boolean,
  ) {
    this.descriptor = fs.openSync(path, readOnly ? 'r' : fs.existsSync(path) ? 'r+' : 'wx+');
  }

  size(): number {
    return this.use('read', (descriptor) => fs.fstatSync(descriptor).size);
  }

  read(into: Uint8Array, offset: number): number {
    return this.use('read', (descriptor) => {
      let done = 0;
      for (let count = 1; count > 0 && done < into.length; done += count) {
        count = fs.readSync(descriptor, into, done, Math.min(into.length - done, MOST_BYTES), offset + done);
      }
      return done;
    });
  }

  write(bytes: Uint8Array, offset: number): void {
    this.use('write', (descriptor) => {
      for (let done = 0; done < bytes.length;) {
        done += fs.writeSync(descriptor, bytes, done, Math.min(bytes.length - done, MOST_BYTES), offset + done);
      }
    });
  }

  truncate(size: number): void {
    this.use('write', (descriptor) => fs.ftruncateSync(descriptor, size));
  }

  sync(): Promise<void> {
    return new Promise((resolve, reject) => {
      const done = (error: unknown): void => (error ? reject(fileError('sync', this.path, error)) : resolve());
      this.use('sync', (descriptor) => fs.fdatasync(descriptor, done));
    });
  }

  close(): void {
    this.use('close', fs.closeSync);
    this.descriptor = undefined;
  }

  private use<T>(action: string, work: (descriptor: number) => T): T {
    if (this.descriptor === undefined) throw new BodkinError('IO', 'The database is closed');
    try {
      return work(this.descriptor);
    } catch (error) {
      throw fileError(action, this.path, error);
    }
  }
}

/** Makes the names of new files durable. Windows has no such call, and needs none. */
function syncFolder(path: string): void {
  if (process.platform === 'win32') return;
  const descriptor = fs.openSync(path, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Every name of a file must lead to the same log and lock. */
function realPath(path: string, mustExist: boolean): string {
  if (!mustExist && !fs.existsSync(path)) return join(fs.realpathSync(dirname(path)), basename(path));
  if (!fs.statSync(path).isFile()) throw new Error('it is not a regular file');
  return fs.realpathSync(path);
}

async function open(label: string, readOnly: boolean): Promise<DatabaseFiles> {
  const path = realPath(label, readOnly);
  const unlock = await lock(path, label, readOnly);
  let data: NodeFile | undefined;
  let log: NodeFile | undefined;
  const close = async (): Promise<void> => {
    try {
      const isSpent = !readOnly && log?.size() === 0;
      data?.close();
      log?.close();
      if (isSpent) fs.rmSync(path + LOG_SUFFIX, { force: true });
    } catch (error) {
      throw fileError('close', label, error);
    } finally {
      unlock();
    }
  };
  try {
    data = new NodeFile(path, readOnly);
    if (!readOnly || fs.existsSync(path + LOG_SUFFIX)) log = new NodeFile(path + LOG_SUFFIX, readOnly);
    if (!readOnly) syncFolder(dirname(path));
    return { data, log, close };
  } catch (error) {
    await close();
    throw error;
  }
}

export async function openDatabase(path: string, readOnly: boolean): Promise<DatabaseFiles> {
  if (path.startsWith('opfs://')) throw new BodkinError('IO', `Cannot open '${path}': only browsers have OPFS`);
  return open(path, readOnly).catch((error: unknown) => {
    throw fileError('open', path, error);
  });
}

export function temporaryFile(): TemporaryFile {
  try {
    const folder = fs.mkdtempSync(join(tmpdir(), 'bodkin-'));
    try {
      return new NodeFile(join(folder, 'spill'), false);
    } finally {
      // An open file outlives its name, so nothing is left behind however the process ends.
      fs.rmSync(folder, { recursive: true, force: true });
    }
  } catch (error) {
    throw fileError('create a temporary file in', tmpdir(), error);
  }
}
