// Choosing the encoding of a row group's column once the group is full.
import { type Arena, paddedBytes } from '../kernels/arena.js';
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

function encodeIntegers(arena: Arena, source: Chunk, sealed: Chunk, count: number): void {
  const { kernels } = arena.heap;
  const { min, max } = source.range ?? { min: 0n, max: 0n };
  const width = narrowWidth(max - min);
  sealed.range = source.range;
  sealed.base = min;
  sealed.set(layout.CHUNK_WIDTH, width);
  if (width === 0) return;
  const widened = source.get(layout.CHUNK_WIDTH) === 8 ? 0 : arena.values(Lane.I64, count);
  const values = widened || source.get(layout.CHUNK_DATA);
  try {
    if (widened !== 0) kernels.chunkDecode(source.address, 0, 0, 8, widened, count);
    const mostRuns = Math.floor((count * width) / (RUN_BYTES * RUN_GAIN));
    const runs = kernels.countRuns(values, mostRuns, count);
    if (runs <= mostRuns) {
      sealed.set(layout.CHUNK_ENCODING, layout.ENCODING_RUNS);
      sealed.set(layout.CHUNK_RUN_COUNT, runs);
      sealed.set(layout.CHUNK_DATA, arena.allocate(8 * runs));
      sealed.set(layout.CHUNK_OFFSETS, arena.allocate(4 * runs));
      kernels.encodeRuns(values, sealed.get(layout.CHUNK_DATA), sealed.get(layout.CHUNK_OFFSETS), count);
    } else {
      sealed.set(layout.CHUNK_DATA, arena.allocate(count * width));
      kernels.encodeNarrow(values, min, width, sealed.get(layout.CHUNK_DATA), count);
    }
  } finally {
    arena.free(widened);
  }
}

/** A new chunk with the first `count` rows of an open one, in as few bytes as its encodings allow. */
export function sealChunk(arena: Arena, source: Chunk, count: number): Chunk {
  const { heap } = arena;
  const encoding = source.get(layout.CHUNK_ENCODING);
  const sealed = Chunk.create(arena, encoding, source.get(layout.CHUNK_WIDTH));
  const copy = (field: number, bytes: number): void => {
    sealed.set(field, arena.allocate(bytes));
    heap.kernels.copyBytes(sealed.get(field), source.get(field), bytes);
  };
  try {
    if (encoding === layout.ENCODING_NARROW) encodeIntegers(arena, source, sealed, count);
    else if (encoding === layout.ENCODING_WIDE) copy(layout.CHUNK_DATA, 16 * count);
    else {
      copy(layout.CHUNK_OFFSETS, 4 * (count + 1));
      copy(layout.CHUNK_DATA, heap.views.u32[(source.get(layout.CHUNK_OFFSETS) >>> 2) + count]);
    }
    if (source.get(layout.CHUNK_VALIDITY) !== 0) copy(layout.CHUNK_VALIDITY, paddedBytes(Lane.Bit, count));
    return sealed;
  } catch (error) {
    sealed.release();
    throw error;
  }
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
