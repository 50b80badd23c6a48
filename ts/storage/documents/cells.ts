// Choosing the type and the encoding of one column of a chunk of documents.
import { BLOB, INTEGER } from '../../core/types.js';
import type { Arena } from '../../kernels/arena.js';
import { measureRange } from '../../kernels/column.js';
import { DictionaryBuilder } from '../../kernels/dictionary.js';
import * as chunks from '../../kernels/layout/chunk.js';
import * as layout from '../../kernels/layout/documents.js';
import { VIEW_BYTES } from '../../kernels/layout/memory.js';
import { Lane, laneWidth, shapeOf } from '../../kernels/shape.js';
import { Chunk } from '../chunk.js';
import { sealChunk } from '../seal.js';

/** Bytes in memory. */
export interface Span {
  readonly address: number;
  readonly length: number;
}

/** A column before it is copied into its block: a chunk's header, and the other fields and buffers by their place. */
export interface DraftColumn {
  readonly header: Chunk;
  readonly fields: Readonly<Record<number, number>>;
  readonly buffers: Readonly<Record<number, Span | undefined>>;
}

/** What is known of values that are all numbers or null. */
export interface NumberProfile {
  /** The most digits before the point, and after it. */
  readonly whole: number;
  readonly scale: number;
  readonly hasNulls: boolean;
}

/** `leastScale` is undefined if no one rule for trailing zeros gives back the text of every number. */
export function profileNumbers(
  arena: Arena,
  views: number,
  count: number,
): (NumberProfile & { leastScale?: number }) | undefined {
  const out = arena.allocate(20);
  if (!arena.heap.kernels.documentsProfile(views, out, count)) return undefined;
  const [whole, scale, least, padded, nulls] = arena.heap.views.u32.subarray(out >>> 2, (out >>> 2) + 5);
  return { whole, scale, leastScale: padded <= least ? least : undefined, hasNulls: nulls > 0 };
}

/** A chunk over values of the I32 or I64 lane, which stay where they are. */
export function plainChunk(arena: Arena, lane: Lane, data: number, validity: number, count: number): Chunk {
  const chunk = Chunk.create(arena, chunks.ENCODING_NARROW, laneWidth(lane));
  chunk.range = measureRange(arena, { shape: shapeOf(INTEGER, { lane }), data, validity }, count);
  chunk.set(chunks.CHUNK_DATA, data);
  chunk.set(chunks.CHUNK_VALIDITY, validity);
  return chunk;
}

/** The numbers among some JSON values, as a chunk of that scale, and a bitmap of the values that are null. */
export function numberChunk(
  arena: Arena,
  views: number,
  scale: number,
  count: number,
): { chunk: Chunk; nulls: number } {
  const { kernels } = arena.heap;
  const [data, validity, nulls] = [Lane.I64, Lane.Bit, Lane.Bit].map((lane) => arena.values(lane, count));
  kernels.documentsNumbers(views, scale, data, validity, nulls, count);
  return {
    chunk: plainChunk(arena, Lane.I64, data, kernels.bitsCount(validity, count) === count ? 0 : validity, count),
    nulls,
  };
}

function bitmap(address: number, count: number): Span | undefined {
  return address === 0 ? undefined : { address, length: Math.ceil(count / 8) };
}

function integers(arena: Arena, plain: Chunk, count: number): Omit<DraftColumn, 'fields'> {
  const header = sealChunk(arena, plain, count);
  const runs = header.get(chunks.CHUNK_RUN_COUNT);
  const span = (field: number, length: number): Span => ({ address: header.get(field), length });
  const buffers = {
    [chunks.CHUNK_DATA]: span(chunks.CHUNK_DATA, runs > 0 ? 8 * runs : count * header.get(chunks.CHUNK_WIDTH)),
    [chunks.CHUNK_OFFSETS]: span(chunks.CHUNK_OFFSETS, 4 * runs),
    [chunks.CHUNK_VALIDITY]: bitmap(header.get(chunks.CHUNK_VALIDITY), count),
  };
  return { header, buffers };
}

function endToEnd(arena: Arena, views: number, count: number): [bytes: Span, offsets: Span] {
  const { kernels } = arena.heap;
  const length = kernels.viewsTotalLength(views, count);
  const [address, offsets] = [arena.allocate(length), arena.values(Lane.I32, count)];
  kernels.viewsToOffsets(views, address, 0, offsets, count);
  return [
    { address, length },
    { address: offsets, length: 4 * (count + 1) },
  ];
}

/** Text, or codes where they are smaller. */
export function textColumn(arena: Arena, views: number, count: number): DraftColumn {
  const { kernels } = arena.heap;
  const [codes, validity] = [arena.values(Lane.I32, count), arena.values(Lane.Bit, count)];
  kernels.documentsPresent(views, validity, count);
  const dictionary = new DictionaryBuilder(arena, shapeOf(BLOB));
  dictionary.encode({ data: views, validity }, codes, count);
  const entries = dictionary.count;
  const codedBytes =
    kernels.viewsTotalLength(dictionary.values, entries) + 4 * entries + (entries > 256 ? 2 : 1) * count;
  if (codedBytes > kernels.viewsTotalLength(views, count) + 4 * count) {
    const [bytes, offsets] = endToEnd(arena, views, count);
    const buffers = { [chunks.CHUNK_DATA]: bytes, [chunks.CHUNK_OFFSETS]: offsets };
    return {
      header: Chunk.create(arena, chunks.ENCODING_TEXT, 1),
      fields: { [layout.COLUMN_CELLS]: layout.CELLS_TEXT },
      buffers,
    };
  }
  const { header, buffers } = integers(arena, plainChunk(arena, Lane.I32, codes, 0, count), count);
  const [bytes, offsets] = endToEnd(arena, dictionary.values, entries);
  return {
    header,
    fields: { [layout.COLUMN_CELLS]: layout.CELLS_CODES, [layout.COLUMN_ENTRIES]: entries },
    buffers: { ...buffers, [layout.COLUMN_ENTRY_BYTES]: bytes, [layout.COLUMN_ENTRY_OFFSETS]: offsets },
  };
}

/** The sub-column of `present` noted cells among `count` rows. */
export function subColumn(arena: Arena, cells: number, present: number, count: number): DraftColumn {
  const views = arena.values(Lane.View, count);
  arena.heap.kernels.fillBytes(views, 0, count * VIEW_BYTES);
  arena.heap.kernels.documentsScatter(cells, views, present);
  const profile = profileNumbers(arena, views, count);
  if (profile?.leastScale === undefined) return textColumn(arena, views, count);
  const { chunk, nulls } = numberChunk(arena, views, profile.scale, count);
  const { header, buffers } = integers(arena, chunk, count);
  return {
    header,
    fields: {
      [layout.COLUMN_CELLS]: layout.CELLS_NUMBERS,
      [layout.COLUMN_SCALE]: profile.scale,
      [layout.COLUMN_LEAST_SCALE]: profile.leastScale,
    },
    buffers: { ...buffers, [layout.COLUMN_NULLS]: bitmap(profile.hasNulls ? nulls : 0, count) },
  };
}
