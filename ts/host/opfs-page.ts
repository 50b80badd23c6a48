// OPFS for a page's main thread, which may not read or write it synchronously: it works on images of the files, and a
// worker saves their changes.
import { startThread } from './browser-thread.js';
import { Caller } from './calls.js';
import type { DatabaseFiles } from './disk.js';
import { FileImage } from './file-image.js';
import type { ThreadEntry } from './host.js';
import type { DiskRequest, FileContents, FileRole } from './opfs-main.js';

const DISK_ENTRY: ThreadEntry = {
  path: './opfs-main.js',
  base: import.meta.url,
  start: () => new Worker(new URL('./opfs-main.js', import.meta.url), { type: 'module' }),
  text: () => import('./opfs-main.js?text'),
};

export async function openDatabase(location: string, readOnly: boolean): Promise<DatabaseFiles> {
  const disk = new Caller<DiskRequest>({ startThread }, DISK_ENTRY);
  const stop = (): Promise<void> => disk.stop('The database is closed');
  const imageOf = (role: FileRole, { pages, size }: FileContents): FileImage =>
    new FileImage(pages, size, (changes) => disk.call({ kind: 'save', role, changes }));
  try {
    const contents = await disk.call<{ data: FileContents; log?: FileContents }>({ kind: 'open', location, readOnly });
    const [data, log] = [imageOf('data', contents.data), contents.log && imageOf('log', contents.log)];
    const close = async (): Promise<void> => {
      // As with any file, what was never synced is written if it can be, with no promise that it was.
      if (!readOnly) await Promise.allSettled([data.sync(), log?.sync()]);
      await disk.call({ kind: 'close' }).finally(stop);
    };
    return { data, log, close };
  } catch (error) {
    await stop();
    throw error;
  }
}
