// Reading a JSON column whose chunks may be text or encoded documents.
import type { Arena } from '../../kernels/arena.js';
import type { Buffers } from '../../kernels/column.js';
import { pathExtractor, writePath } from '../../kernels/json-path.js';
import * as chunks from '../../kernels/layout/chunk.js';
import * as layout from '../../kernels/layout/documents.js';
import { VIEW_BYTES } from '../../kernels/layout/memory.js';
import { Lane } from '../../kernels/shape.js';
import { Chunk } from '../chunk.js';

/** How a scan reads a column that has encoded documents. It is plain data. */
export interface DocumentAccess {
  /** The keys that lead to the value that is read; none for the whole document. */
  readonly keys: readonly string[];
  /** Counts what this thread has put together again, for EXPLAIN ANALYZE. */
  readonly tally: { rebuilt: number };
}

function isEncoded(chunk: Chunk): boolean {
  return chunk.get(chunks.CHUNK_ENCODING) === chunks.ENCODING_DOCUMENTS;
}

/** Reads up to `capacity` rows at a time. What it writes to a buffer lasts until it writes to that buffer again. */
export class DocumentReader {
  private readonly path: number;
  private readonly extract: ReturnType<typeof pathExtractor>;
  private readonly pools = new Map<number, number>();
  private documents = 0;

  constructor(
    private readonly arena: Arena,
    private readonly access: DocumentAccess,
    private readonly capacity: number,
  ) {
    const steps = access.keys.map((key) => ({ kind: 'key', key }) as const);
    this.path = writePath(arena, steps);
    this.extract = pathExtractor(arena, steps);
  }

  /** The offset of the path's sub-column in the chunk's block, or one of the PATH values. */
  locate(chunk: Chunk): number {
    if (!isEncoded(chunk) || this.access.keys.length === 0) return layout.PATH_SPREAD;
    return this.arena.heap.kernels.documentsLocate(chunk.get(chunks.CHUNK_DATA), this.path);
  }

  /** Reads the listed `rows`, or else a run. A path needs `into` to have a bitmap. */
  read(chunk: Chunk, first: number, rows: number, count: number, into: Readonly<Buffers>): void {
    const { kernels } = this.arena.heap;
    const block = chunk.get(chunks.CHUNK_DATA);
    const place = this.locate(chunk);
    const pool = this.emptyPool(into.data);
    if (place > 0) return kernels.documentsCells(block, place, first, rows, pool, into.data, into.validity, count);
    if (place === layout.PATH_ABSENT) {
      kernels.fillBytes(into.data, 0, count * VIEW_BYTES);
      return kernels.bitsFill(into.validity, false, count);
    }
    const isWhole = this.access.keys.length === 0;
    const documents = isWhole ? into.data : (this.documents ||= this.arena.values(Lane.View, this.capacity));
    if (!isEncoded(chunk)) kernels.chunkDecode(chunk.address, first, rows, VIEW_BYTES, documents, count);
    else {
      kernels.documentsRebuild(block, place === layout.PATH_SPREAD, first, rows, pool, documents, count);
      this.access.tally.rebuilt += count;
    }
    if (into.validity !== 0) kernels.documentsPresent(documents, into.validity, count);
    if (!isWhole) this.extract(documents, into, count);
  }

  private emptyPool(buffer: number): number {
    const pool = this.pools.get(buffer) ?? this.arena.pool();
    this.pools.set(buffer, pool);
    this.arena.heap.kernels.resetPool(pool);
    return pool;
  }
}

/** A sub-column's description, with the chunk's fields as offsets in its block. */
export function columnAt(chunk: Chunk, offset: number): Chunk {
  return new Chunk(chunk.heap, chunk.get(chunks.CHUNK_DATA) + offset);
}

/** A sub-column as an ordinary chunk, whose buffers stay in the block. */
export function subChunk(arena: Arena, chunk: Chunk, offset: number): Chunk {
  const copy = new Chunk(arena.heap, arena.allocate(chunks.CHUNK_HEADER_BYTES));
  arena.heap.kernels.copyBytes(copy.address, columnAt(chunk, offset).address, chunks.CHUNK_HEADER_BYTES);
  for (const field of [chunks.CHUNK_DATA, chunks.CHUNK_OFFSETS, chunks.CHUNK_VALIDITY]) {
    if (copy.get(field) !== 0) copy.set(field, chunk.get(chunks.CHUNK_DATA) + copy.get(field));
  }
  return copy;
}
