// The entry of the worker that holds a database's files for a page's main thread.
import { joinCoordinator } from './browser-thread.js';
import { serveCalls } from './calls.js';
import type { DatabaseFiles, DiskFile } from './disk.js';
import { applyChanges, type FileChanges, readPages } from './file-image.js';
import { openDatabase } from './opfs.js';

export type FileRole = 'data' | 'log';

export type DiskRequest =
  | { readonly kind: 'open'; readonly location: string; readonly readOnly: boolean }
  | { readonly kind: 'save'; readonly role: FileRole; readonly changes: FileChanges }
  | { readonly kind: 'close' };

export interface FileContents {
  readonly pages: Uint8Array[];
  readonly size: number;
}

function contentsOf(file: DiskFile, transfer: Set<ArrayBuffer>): FileContents {
  const pages = readPages(file);
  for (const page of pages) transfer.add(page.buffer);
  return { pages, size: file.size() };
}

let files: DatabaseFiles;

serveCalls<DiskRequest>({ joinCoordinator }, async (request, { transfer }) => {
  if (request.kind === 'close') return files.close();
  if (request.kind === 'save') {
    const file = files[request.role];
    return file && applyChanges(file, request.changes);
  }
  files = await openDatabase(request.location, request.readOnly);
  return { data: contentsOf(files.data, transfer), log: files.log && contentsOf(files.log, transfer) };
});
