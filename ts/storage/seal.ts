// Choosing the encoding of a row group's column once the group is full.
import type { Range } from '../core/types.js';
import { type Arena, paddedBytes } from '../kernels/arena.js';
import type { Buffers } from '../kernels/column.js';
import * as layout from '../kernels/layout/chunk.js';
import { Lane } from '../kernels/shape.js';
import { Chunk } from './chunk.js';
import type { Store } from './store.js';

const RUN_BYTES = 12;
/** Runs are slower to read by position, so they must be this many times smaller than narrow values. */
const RUN_GAIN = 4;

function narrowWidth(span: bigint): number {
  return [0, 1, 2, 4].find((width) => span < 1n << BigInt(8 * width)) ?? 8;
}

/** A new chunk with the given validity, whose other buffers `fill` writes. */
function createSealed(
  arena: Arena,
  encoding: number,
  validity: number,
  count: number,
  fill: (chunk: Chunk) => void,
): Chunk {
  const chunk = Chunk.create(arena, encoding, encoding === layout.ENCODING_WIDE ? 16 : 1);
  try {
    fill(chunk);
    if (validity !== 0) copyInto(arena, chunk, layout.CHUNK_VALIDITY, validity, paddedBytes(Lane.Bit, count));
    return chunk;
  } catch (error) {
    chunk.release();
    throw error;
  }
}

function addBuffer(arena: Arena, chunk: Chunk, field: number, bytes: number): number {
  const buffer = arena.allocate(bytes);
  chunk.set(field, buffer);
  return buffer;
}

function copyInto(arena: Arena, chunk: Chunk, field: number, source: number, bytes: number): void {
  arena.heap.kernels.copyBytes(addBuffer(arena, chunk, field, bytes), source, bytes);
}

/** A new chunk of integers that are `from` bytes wide, 4 or 8, and lie in `range`. The slots of NULLs are zero. */
export function sealIntegers(
  arena: Arena,
  from: number,
  { data, validity }: Readonly<Buffers>,
  range: Range | undefined,
  count: number,
): Chunk {
  const { kernels } = arena.heap;
  const { min, max } = range ?? { min: 0n, max: 0n };
  const width = narrowWidth(max - min);
  return createSealed(arena, layout.ENCODING_NARROW, validity, count, (chunk) => {
    chunk.range = range;
    chunk.base = min;
    chunk.set(layout.CHUNK_WIDTH, width);
    if (width === 0) return;
    const mostRuns = Math.floor((count * width) / (RUN_BYTES * RUN_GAIN));
    const runs = kernels.countRuns(from, data, mostRuns, count);
    if (runs > mostRuns) {
      kernels.encodeNarrow(from, data, min, width, addBuffer(arena, chunk, layout.CHUNK_DATA, count * width), count);
      return;
    }
    chunk.set(layout.CHUNK_ENCODING, layout.ENCODING_RUNS);
    chunk.set(layout.CHUNK_RUN_COUNT, runs);
    const values = addBuffer(arena, chunk, layout.CHUNK_DATA, 8 * runs);
    kernels.encodeRuns(from, data, values, addBuffer(arena, chunk, layout.CHUNK_OFFSETS, 4 * runs), count);
  });
}

/** A new chunk of strings. The views of NULLs are zero. */
export function sealText(arena: Arena, { data, validity }: Readonly<Buffers>, count: number): Chunk {
  const { kernels } = arena.heap;
  return createSealed(arena, layout.ENCODING_TEXT, validity, count, (chunk) => {
    const offsets = addBuffer(arena, chunk, layout.CHUNK_OFFSETS, 4 * (count + 1));
    const bytes = addBuffer(arena, chunk, layout.CHUNK_DATA, kernels.viewsTotalLength(data, count));
    kernels.viewsToOffsets(data, bytes, 0, offsets, count);
  });
}

/** A new chunk with the first `count` rows of an open one, in as few bytes as its encodings allow. */
export function sealChunk(arena: Arena, source: Chunk, count: number): Chunk {
  const encoding = source.get(layout.CHUNK_ENCODING);
  const data = source.get(layout.CHUNK_DATA);
  const validity = source.get(layout.CHUNK_VALIDITY);
  if (encoding === layout.ENCODING_NARROW) {
    return sealIntegers(arena, source.get(layout.CHUNK_WIDTH), { data, validity }, source.range, count);
  }
  return createSealed(arena, encoding, validity, count, (chunk) => {
    if (encoding === layout.ENCODING_WIDE) return copyInto(arena, chunk, layout.CHUNK_DATA, data, 16 * count);
    const offsets = source.get(layout.CHUNK_OFFSETS);
    copyInto(arena, chunk, layout.CHUNK_OFFSETS, offsets, 4 * (count + 1));
    copyInto(arena, chunk, layout.CHUNK_DATA, data, arena.heap.views.u32[(offsets >>> 2) + count]);
  });
}

/** Indexes a sealed chunk of integers or codes by bitmaps. Other chunks are filtered as they are. */
export function addBitmaps(store: Store, chunk: Chunk, count: number): void {
  if (chunk.get(layout.CHUNK_ENCODING) > layout.ENCODING_RUNS || chunk.get(layout.CHUNK_BITMAPS) !== 0) return;
  store.withWorkspace(count, ({ scratch }) => {
    const values = scratch.values(Lane.I64, count);
    store.heap.kernels.chunkDecode(chunk.address, 0, 0, 8, values, count);
    store.heap.kernels.bitmapsBuild(store.arena.address, chunk.address, values, scratch.values(Lane.I64, 64), count);
  });
}
