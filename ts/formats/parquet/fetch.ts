// Column chunks that are brought into linear memory as the file has them, so that any thread can decode a row group.
import { BodkinError } from '../../core/errors.js';
import type { ByteSource } from '../../host/host.js';
import type { Arena } from '../../kernels/arena.js';
import { DictionaryBuilder } from '../../kernels/dictionary.js';
import type { Heap } from '../../kernels/heap.js';
import { type Dictionary, Lane, shapeOf } from '../../kernels/shape.js';
import { loadCodec } from '../codecs.js';
import { type OpenSource, readExactly, reopen } from '../source.js';
import { ChunkDecoder, type ChunkPlace, type Entries } from './chunk-reader.js';
import { isIndexed } from './encodings.js';
import { FetchedPages } from './page-stream.js';
import { type PlainLeaf, withConverter } from './schema.js';

/** The row groups of one file that a scan reads, each with a chunk for each of the scan's columns. */
export interface FilePart {
  readonly name: string;
  readonly size: number;
  readonly open: OpenSource;
  readonly columns: readonly { readonly name: string; readonly leaf: PlainLeaf }[];
  readonly groups: readonly { readonly rows: number; readonly chunks: readonly ChunkPlace[] }[];
}

/** Its `start` is an address. */
export interface FetchedChunk extends ChunkPlace {
  /** If the column has one dictionary for all row groups: the code there of each entry of the chunk's own. */
  codes?: Entries;
}

export interface FetchedGroup {
  readonly file: Pick<FilePart, 'name' | 'columns'>;
  readonly rows: number;
  readonly chunks: readonly FetchedChunk[];
}

/** So many reads are under way at once, each of at most so many bytes. */
const READERS = 4;
const READ_BYTES = 2 ** 21;
/** One thread hashes the entries of all the chunks' dictionaries, which pays if each serves this many rows. */
const ROWS_PER_ENTRY = 16;

export function bytesOfParts(parts: readonly FilePart[]): number {
  const chunks = parts.flatMap((part) => part.groups).flatMap((group) => group.chunks);
  return chunks.reduce((bytes, chunk) => bytes + chunk.length, 0);
}

interface Read {
  readonly offset: number;
  readonly length: number;
  readonly address: number;
}

async function readInto(heap: Heap, source: ByteSource, { offset, length, address }: Read): Promise<void> {
  const place = heap.views.u8.subarray(address, address + length);
  // Only the views of a shared memory outlast its growth.
  const room = place.buffer instanceof ArrayBuffer ? undefined : place;
  const bytes = await readExactly(source, offset, length, room);
  if (bytes.buffer !== room?.buffer) heap.views.u8.set(bytes, address);
}

export async function fetchPart(arena: Arena, part: FilePart): Promise<FetchedGroup[]> {
  const reads: Read[] = [];
  const place = (chunk: ChunkPlace): FetchedChunk => {
    // Aligned as in the file, where a source that is in memory has them.
    const start = arena.allocate(chunk.length + 8) + (chunk.start % 8);
    for (let done = 0; done < chunk.length; done += READ_BYTES) {
      reads.push({
        offset: chunk.start + done,
        length: Math.min(READ_BYTES, chunk.length - done),
        address: start + done,
      });
    }
    return { ...chunk, start };
  };
  const file = { name: part.name, columns: part.columns };
  const groups = part.groups.map(({ rows, chunks }) => ({ file, rows, chunks: chunks.map(place) }));
  const source = await reopen(part.open, part.size);
  let next = 0;
  const readOn = async (): Promise<void> => {
    try {
      while (next < reads.length) await readInto(arena.heap, source, reads[next++]);
    } finally {
      next = reads.length;
    }
  };
  // No read may end after a failure has freed the arena.
  const outcomes = await Promise.allSettled(Array.from({ length: READERS }, readOn));
  await source.close();
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  return groups;
}

/** The number of entries in the chunk's dictionary, or Infinity unless all of its values are there. */
function entriesOf(arena: Arena, chunk: ChunkPlace): number {
  const pages = new FetchedPages(arena.heap, chunk);
  const first = pages.skip();
  if (first.kind !== 'dictionary') return Infinity;
  for (let left = chunk.count; left > 0;) {
    const page = pages.skip();
    if (page.kind === 'dictionary' || !isIndexed(page.encoding)) return Infinity;
    left -= page.count;
  }
  return first.count;
}

async function codesOf(arena: Arena, builder: DictionaryBuilder, leaf: PlainLeaf, chunk: ChunkPlace): Promise<Entries> {
  const decoder = new ChunkDecoder(arena, withConverter(leaf), await loadCodec(chunk.codec), chunk.count);
  try {
    const { values, count } = decoder.readDictionary(new FetchedPages(arena.heap, chunk).next());
    const codes = arena.values(Lane.I32, count);
    builder.encode({ data: values, validity: 0 }, codes, count);
    return { values: codes, count };
  } finally {
    decoder.release();
  }
}

/**
 * Makes one dictionary in `keep` of those of a text column's chunks, if they hold all its values and are small. The
 * chunks then get their `codes`, in `arena`.
 */
export async function uniteDictionaries(
  arena: Arena,
  keep: Arena,
  groups: readonly FetchedGroup[],
  column: number,
  pace: () => Promise<void>,
): Promise<Dictionary | undefined> {
  const shape = shapeOf(groups[0].file.columns[column].leaf.type, { nullable: false });
  if (shape.lane !== Lane.View) return undefined;
  const builder = new DictionaryBuilder(keep, shape);
  const codes: Entries[] = [];
  try {
    const spare = groups.reduce(
      (sum, { rows, chunks }) => sum + rows / ROWS_PER_ENTRY - entriesOf(arena, chunks[column]),
      0,
    );
    if (spare < 0) return undefined;
    for (const { file, chunks } of groups) {
      codes.push(await codesOf(arena, builder, file.columns[column].leaf, chunks[column]));
      await pace();
    }
  } catch (error) {
    // The scan meets the same damage, and says where it is.
    if (error instanceof BodkinError && ['CORRUPT', 'LIMIT', 'UNSUPPORTED'].includes(error.code)) return undefined;
    throw error;
  }
  groups.forEach(({ chunks }, at) => (chunks[column].codes = codes[at]));
  const dictionary = builder.snapshot();
  builder.dropIndex();
  return dictionary;
}
