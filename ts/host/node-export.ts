// An export is written beside its target under a hidden name, and then renamed.
import { randomBytes } from 'node:crypto';
import type { Stats } from 'node:fs';
import { type FileHandle, mkdir, open, readdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Export, ExportKind } from './host.js';
import { codeOf, fileError } from './node-errors.js';

function hiddenSibling(path: string): string {
  return join(dirname(path), `.bodkin-${randomBytes(8).toString('hex')}.tmp`);
}

async function checkReplaceable(path: string, existing: Stats, kind: ExportKind): Promise<void> {
  if (kind === 'file') {
    if (!existing.isFile()) throw new Error(existing.isDirectory() ? 'it is a directory' : 'it is not a plain file');
    return;
  }
  if (!existing.isDirectory()) throw new Error('it is a file, and partitions need a folder');
  const entries = await readdir(path, { withFileTypes: true });
  if (entries.length > 0 && kind === 'new folder') throw new Error('the folder is not empty; OVERWRITE replaces it');
  const other = entries.find((entry) => !entry.name.includes('=') || !entry.isDirectory());
  if (other) throw new Error(`OVERWRITE replaces only partitions, and the folder also holds '${other.name}'`);
}

/** A folder cannot be renamed over one with files in it, so the old one steps aside first. */
async function replaceFolder(staged: string, target: string): Promise<void> {
  const old = hiddenSibling(target);
  await rename(target, old);
  try {
    await rename(staged, target);
  } catch (error) {
    await rename(old, target);
    throw error;
  }
  await rm(old, { recursive: true, force: true });
}

export async function startExport(path: string, kind: ExportKind): Promise<Export> {
  const writing = async <T>(work: () => Promise<T>): Promise<T> => {
    try {
      return await work();
    } catch (cause) {
      throw fileError('write', path, codeOf(cause) === 'ENOENT' ? new Error('its folder does not exist') : cause);
    }
  };
  const target = await realpath(path).catch(() => resolve(path));
  const existing = await stat(target).catch(() => undefined);
  const staged = hiddenSibling(target);
  await writing(async () => {
    if (existing) await checkReplaceable(target, existing, kind);
    if (kind !== 'file') await mkdir(staged, { mode: existing?.mode });
  });
  let file: FileHandle | undefined;
  const endFile = async (): Promise<void> => {
    await file?.sync();
    await file?.close();
    file = undefined;
  };
  return {
    startFile: (place) =>
      writing(async () => {
        await endFile();
        const name = join(staged, ...place);
        if (kind !== 'file') await mkdir(dirname(name), { recursive: true });
        file = await open(name, 'wx', kind === 'file' ? existing?.mode : undefined);
      }),
    write: (bytes) => writing(async () => file?.writeFile(bytes)),
    commit: () =>
      writing(async () => {
        await endFile();
        if (!existing || kind === 'file') return rename(staged, target);
        await checkReplaceable(target, existing, kind);
        await replaceFolder(staged, target);
      }),
    async discard() {
      await Promise.allSettled([file?.close()]);
      await Promise.allSettled([rm(staged, { recursive: true, force: true })]);
    },
  };
}
