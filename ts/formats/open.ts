// The way into the readers. Each is loaded on first use, so that a database that reads no file carries none.
import { BodkinError } from '../core/errors.js';
import type { ByteSource } from '../host/host.js';
import type { Heap } from '../kernels/heap.js';
import type { LibraryTable } from './arrow/table.js';
import type { ExternalTable, Learner, Reading } from './external-table.js';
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
  [/\.(geo|topo)?json(\.gz)?$/i, 'json'],
  [/\.(ndjson|jsonl)(\.gz)?$/i, 'ndjson'],
] as const;

/** How an object or an array of them starts, perhaps after a byte-order mark. */
const JSON_OPENING = /^(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"[^"]*"\s*:/;

/** The format that the end of a file's name stands for. */
export function formatOfName(name: string): string | undefined {
  const path = /^https?:/i.test(name) ? name.replace(/[?#].*/s, '') : name;
  return EXTENSIONS.find(([pattern]) => pattern.test(path))?.[1];
}

async function detectFormat(source: ByteSource): Promise<string> {
  const opening = await source.read(0, 256);
  const start = opening.subarray(0, 8);
  // Text can start with the same letters, but goes on with more text.
  const isBinary = start.some(
    (byte) => byte === 0xff || (byte < 0x20 && !'\t\n\r'.includes(String.fromCharCode(byte))),
  );
  // A file named for lines of JSON may hold an array all the same.
  const named = formatOfName(source.name)?.replace('ndjson', 'json');
  const magic = isBinary ? MAGIC_BYTES.find(([bytes]) => startsWith(start, bytes)) : undefined;
  return magic?.[1] ?? named ?? (JSON_OPENING.test(String.fromCharCode(...opening)) ? 'json' : 'csv');
}

/** For formats that state their columns, so that one file has nothing to learn from another. */
function selfDescribed(
  options: GivenOptions,
  openTable: (source: ByteSource, open: OpenSource, options: GivenOptions) => Promise<ExternalTable>,
): Learner {
  return async (source, open) => {
    const table = await openTable(source, open, options);
    return () => table;
  };
}

async function loadLearner(format: string, reading: Reading): Promise<Learner> {
  const { options } = reading;
  switch (format) {
    case 'csv':
      return (await import('./csv/table.js')).csvLearner(reading);
    case 'json':
      return (await import('./json/table.js')).jsonLearner(reading);
    case 'ndjson':
      return loadLearner('json', { ...reading, options: new Map([['format', 'newline_delimited'], ...options]) });
    case 'parquet':
      return selfDescribed(options, (await import('./parquet/table.js')).openParquet);
    case 'arrow':
      return selfDescribed(options, (await import('./arrow/ipc.js')).openIpc);
    default:
      throw unsupported(`the format ${format.toUpperCase()}`);
  }
}

/**
 * Learns the columns of each file, which can mean reading all of it. `format` is `csv`, `json`, `ndjson`, `parquet` or
 * `arrow`; without one, a file's first bytes or its name decide.
 */
export async function learnFiles(
  files: readonly OpenSource[],
  format: string | undefined,
  reading: Reading,
): Promise<ExternalTable[]> {
  const learners = new Map<string, Learner>();
  const learned: { name: string; makeTable: () => ExternalTable }[] = [];
  for (const open of files) {
    const source = await open();
    try {
      const chosen = format ?? (await detectFormat(source));
      const learner = learners.get(chosen) ?? (await loadLearner(chosen, reading));
      learners.set(chosen, learner);
      learned.push({ name: source.name, makeTable: await learner(source, open) });
    } catch (error) {
      throw about(`'${source.name}'`, error);
    } finally {
      await source.close();
    }
  }
  return learned.map(({ name, makeTable }) => {
    try {
      return makeTable();
    } catch (error) {
      throw about(`'${name}'`, error);
    }
  });
}

export async function openSource(
  open: OpenSource,
  heap: Heap,
  format: string | undefined,
  options: GivenOptions,
): Promise<ExternalTable> {
  return (await learnFiles([open], format, { heap, options }))[0];
}

export function bytesOf(data: unknown): Uint8Array | undefined {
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
