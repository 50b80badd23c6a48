// All that one checkpoint holds: written for a file or an export, and read when either is opened.
import type { Catalog } from '../../catalog/catalog.js';
import type { Heap } from '../../kernels/heap.js';
import type { TableData } from '../table-data.js';
import type { Transaction, TransactionManager } from '../transaction.js';
import { type Block, BlockFile, type Extent } from './blocks.js';
import { encodeHeader, type Header, HEADER_OFFSETS, readHeaders } from './header.js';
import { loadTable } from './load-table.js';
import type { RootRecord } from './manifest.js';
import { MemoryFile } from './memory-file.js';
import { PageCache } from './page-cache.js';
import { type SavedTable, saveTable, writeJson } from './save-table.js';

/** What a file keeps. */
export interface Contents {
  readonly heap: Heap;
  readonly transactions: TransactionManager;
  readonly catalog: Catalog;
  /** The last id that a table or an index has been given. */
  lastId: number;
}

export interface Image {
  readonly root: Block;
  readonly tables: ReadonlyMap<TableData, SavedTable>;
}

export function extentsOf({ root, tables }: Image): Extent[] {
  const extents = [...tables.values()].flatMap(({ block, record }) => [block, ...record.space]);
  return root[1] === 0 ? extents : [root, ...extents];
}

/** Writes what `view` sees. It runs to its end with no other statement in between, so the image is of one moment. */
export function writeImage(blocks: BlockFile, { catalog, lastId }: Contents, view: Transaction, before?: Image): Image {
  const tables = new Map<TableData, SavedTable>();
  const entries = catalog.entries(view);
  for (const entry of entries) {
    if (entry.kind === 'table') tables.set(entry.data, saveTable(blocks, view, entry, before?.tables.get(entry.data)));
  }
  const root: RootRecord = {
    lastId,
    schemas: catalog.schemas(view),
    tables: [...tables.values()].map(({ block }) => block),
    entries: entries.filter((entry) => entry.kind !== 'table'),
  };
  return { root: writeJson(blocks, root), tables };
}

/** Fills empty contents from the checkpoint of this header. */
export function readImage(cache: PageCache, contents: Contents, { root }: Header): Image {
  const { heap, transactions, catalog } = contents;
  heap.cache = cache;
  if (root[1] === 0) return { root, tables: new Map() };
  const record = JSON.parse(cache.blocks.readText(root)) as RootRecord;
  const tables = record.tables.map((block) => loadTable(cache, heap, transactions, block));
  const transaction = transactions.begin();
  for (const schema of record.schemas) catalog.createSchema(transaction, schema);
  for (const entry of [...tables.map((table) => table.entry), ...record.entries]) catalog.create(transaction, entry);
  transaction.commit();
  contents.lastId = record.lastId;
  return { root, tables: new Map(tables.map((table) => [table.entry.data, table])) };
}

/** The header of a new checkpoint. Its root is written last, and the file may end right after any block. */
export function headerFor(image: Image, blocks: BlockFile, before: Header, random: () => number): Header {
  const end = extentsOf(image).reduce((most, [offset, length]) => Math.max(most, offset + length), 0);
  const id = before.id || 1 + Math.floor(random() * 2 ** 52);
  return { id, sequence: before.sequence + 1, root: image.root, size: Math.min(end, blocks.file.size()) };
}

/** The bytes of a file that has all that is committed. */
export function exportImage(contents: Contents, random: () => number): Uint8Array<ArrayBuffer> {
  const file = new MemoryFile();
  const blocks = new BlockFile('the export', file);
  const view = contents.transactions.begin();
  try {
    const { header } = readHeaders(blocks.name, file);
    const bytes = encodeHeader(headerFor(writeImage(blocks, contents, view), blocks, header, random));
    for (const offset of HEADER_OFFSETS) file.write(bytes, offset);
    return file.bytes();
  } finally {
    view.rollback();
  }
}

/** Fills empty contents from the bytes of a file, which it keeps. Changes stay in memory. */
export function importImage(contents: Contents, bytes: Uint8Array<ArrayBuffer>): void {
  const blocks = new BlockFile('the given bytes', new MemoryFile(bytes));
  const { header } = readHeaders(blocks.name, blocks.file);
  // Rewritten row groups are stored in the buffer too, after what it has, where they do not count against the limit.
  const cache = new PageCache(contents.heap, blocks, true);
  blocks.keepOnly(extentsOf(readImage(cache, contents, header)));
}
