// A chunk in a file: its header is a record, and its buffers are a block. Reading needs no knowledge of the encoding.
import { internalError } from '../../core/errors.js';
import type { Arena } from '../../kernels/arena.js';
import * as layout from '../../kernels/layout/chunk.js';
import { Chunk } from '../chunk.js';
import type { BlockFile } from './blocks.js';
import { type Buffer, readBuffers, writeBuffers } from './buffer-codec.js';
import { type ChunkRecord, parseRange, rangeText } from './manifest.js';

const STORED_BUFFERS = [layout.CHUNK_DATA, layout.CHUNK_OFFSETS, layout.CHUNK_VALIDITY];

/** What the data and the offsets hold. */
function contents(chunk: Chunk, count: number): [data: Omit<Buffer, 'address'>, offsets: number] {
  const width = chunk.get(layout.CHUNK_WIDTH);
  const runs = chunk.get(layout.CHUNK_RUN_COUNT);
  switch (chunk.get(layout.CHUNK_ENCODING)) {
    case layout.ENCODING_NARROW:
      return [{ length: count * width, width }, 0];
    case layout.ENCODING_RUNS:
      return [{ length: 8 * runs, width: 8 }, runs];
    case layout.ENCODING_WIDE:
      return [{ length: 16 * count }, 0];
    case layout.ENCODING_TEXT:
      return [{ length: chunk.heap.views.u32[(chunk.get(layout.CHUNK_OFFSETS) >>> 2) + count] }, count + 1];
    case layout.ENCODING_DOCUMENTS:
      return [{ length: runs }, 0];
    default:
      throw internalError(`the encoding ${chunk.get(layout.CHUNK_ENCODING)} has no form in a file`);
  }
}

function buffersOf(chunk: Chunk, count: number): Buffer[] {
  const [data, offsets, validity] = STORED_BUFFERS.map((field) => chunk.get(field));
  const [values, positions] = contents(chunk, count);
  return [
    { address: data, ...values },
    { address: offsets, length: 4 * positions, width: 4, rises: true },
    { address: validity, length: validity === 0 ? 0 : Math.ceil(count / 8) },
  ];
}

export function chunkBytes(chunk: Chunk, count: number): number {
  return buffersOf(chunk, count).reduce((sum, { length }) => sum + length, 0);
}

export function writeChunk(blocks: BlockFile, chunk: Chunk, count: number): ChunkRecord {
  return {
    block: writeBuffers(blocks, chunk.heap, buffersOf(chunk, count)),
    encoding: chunk.get(layout.CHUNK_ENCODING),
    width: chunk.get(layout.CHUNK_WIDTH),
    runs: chunk.get(layout.CHUNK_RUN_COUNT) || undefined,
    base: chunk.base === 0n ? undefined : String(chunk.base),
    range: rangeText(chunk.range),
    bytes: chunkBytes(chunk, count),
  };
}

/** A chunk with no buffers yet. */
export function chunkHeader(arena: Arena, { encoding, width, runs = 0, base = '0', range }: ChunkRecord): Chunk {
  const chunk = Chunk.create(arena, encoding, width);
  chunk.set(layout.CHUNK_RUN_COUNT, runs);
  chunk.base = BigInt(base);
  chunk.range = parseRange(range);
  return chunk;
}

export function loadBuffers(blocks: BlockFile, arena: Arena, { block }: ChunkRecord, chunk: Chunk): void {
  readBuffers(blocks, arena, block).forEach((address, index) => chunk.set(STORED_BUFFERS[index], address));
}
