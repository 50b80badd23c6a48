// The way into the readers. Each is loaded on first use, so that a database that reads no file carries none.
import { BodkinError } from '../core/errors.js';
import type { ByteSource } from '../host/host.js';
import type { Heap } from '../kernels/heap.js';
import type { LibraryTable } from './arrow/table.js';
import type { ExternalTable } from './external-table.js';
import { about, unsupported } from './failures.js';
import type { GivenOptions } from './options.js';
import { bytesSource, type OpenSource, startsWith } from './source.js';

const MAGIC_BYTES = [
  ['PAR1', 'parquet'],
  ['PARE', 'parquet'],
  ['ARROW1', 'arrow'],
  ['\xff\xff\xff\xff', 'arrow'],
] as const;

const EXTENSIONS = [
  [/\.(csv|tsv|tbl|txt)(\.gz)?$/i, 'csv'],
  [/\.(parquet|parq|pq)$/i, 'parquet'],
  [/\.(arrows?|ipc|feather)$/i, 'arrow'],
  [/\.(json|ndjson|jsonl)(\.gz)?$/i, 'json'],
] as const;

async function detectFormat(source: ByteSource): Promise<string> {
  const start = await source.read(0, 8);
  // Text can start with the same letters, but goes on with more text.
  const isBinary = start.some(
    (byte) => byte === 0xff || (byte < 0x20 && !'\t\n\r'.includes(String.fromCharCode(byte))),
  );
  const magic = isBinary ? MAGIC_BYTES.find(([bytes]) => startsWith(start, bytes)) : undefined;
  return (magic ?? EXTENSIONS.find(([pattern]) => pattern.test(source.name)))?.[1] ?? 'csv';
}

function paced(source: ByteSource, beforeRead: () => Promise<void>): ByteSource {
  const read = (offset: number, length: number): Promise<Uint8Array> =>
    beforeRead().then(() => source.read(offset, length));
  return { name: source.name, size: source.size, read, close: () => source.close() };
}

/**
 * Learns a file's columns. `format` is `csv`, `parquet` or `arrow`; without one, the first bytes or the name decide.
 * This can mean reading all of the file, so `beforeRead` may pause for the event loop, or throw to cancel.
 */
export async function openSource(
  open: OpenSource,
  heap: Heap,
  format: string | undefined,
  options: GivenOptions,
  beforeRead?: () => Promise<void>,
): Promise<ExternalTable> {
  const opened = await open();
  const source = beforeRead ? paced(opened, beforeRead) : opened;
  try {
    const chosen = format?.toLowerCase() ?? (await detectFormat(source));
    switch (chosen) {
      case 'csv':
        return await (await import('./csv/table.js')).openCsv(source, open, heap, options);
      case 'parquet':
        return await (await import('./parquet/table.js')).openParquet(source, open, options);
      case 'arrow':
        return await (await import('./arrow/ipc.js')).openIpc(source, open, options);
      default:
        throw unsupported(`the format ${chosen.toUpperCase()}`);
    }
  } catch (error) {
    throw about(`'${source.name}'`, error);
  } finally {
    await source.close();
  }
}

function bytesOf(data: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  return /ArrayBuffer]$/.test(Object.prototype.toString.call(data)) ? new Uint8Array(data as ArrayBuffer) : undefined;
}

/** The rows that `db.insert` was given. */
export async function openData(heap: Heap, data: unknown): Promise<ExternalTable> {
  if (Array.isArray(data)) return (await import('./objects.js')).objectsTable(data);
  const bytes = bytesOf(data);
  if (bytes) return openSource(async () => bytesSource('Arrow IPC', bytes), heap, 'arrow', new Map());
  const table = data as LibraryTable | null | undefined;
  if (table && Array.isArray(table.schema?.fields)) return (await import('./arrow/table.js')).libraryTable(table);
  throw new BodkinError('TYPE', 'Rows must be an Arrow table, the bytes of Arrow IPC, or an array of objects');
}
