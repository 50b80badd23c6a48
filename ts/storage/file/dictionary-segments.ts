// A dictionary only grows, so a file keeps it as a list of segments, and a checkpoint writes the new entries.
import type { Arena } from '../../kernels/arena.js';
import { CHUNK_DATA } from '../../kernels/layout/chunk.js';
import { VIEW_BYTES } from '../../kernels/layout/memory.js';
import { Lane } from '../../kernels/shape.js';
import type { Chunk } from '../chunk.js';
import type { ColumnStore } from '../column-store.js';
import { OpenChunk } from '../open-chunk.js';
import type { Store } from '../store.js';
import type { BlockFile } from './blocks.js';
import { chunkHeader, loadBuffers, writeChunk } from './chunk-codec.js';
import type { Segment } from './manifest.js';

const SEGMENT_ENTRIES = 2 ** 14;

/** Counting the one for NULL, which no segment has. */
export function entriesIn(segments: readonly Segment[]): number {
  return segments.reduce((sum, { count }) => sum + count, 1);
}

/** The segments of the whole dictionary. Small ones at the end are merged with the new entries, so they stay few. */
export function writeSegments(
  blocks: BlockFile,
  store: Store,
  values: ColumnStore,
  saved: readonly Segment[],
): Segment[] {
  const segments = [...saved];
  const { entries } = values;
  let first = entriesIn(saved);
  for (let last; (last = segments.at(-1)) && last.count < SEGMENT_ENTRIES && last.count <= entries - first;) {
    first -= last.count;
    segments.pop();
  }
  for (; first < entries; first += SEGMENT_ENTRIES) {
    const count = Math.min(SEGMENT_ENTRIES, entries - first);
    const views = values.describe().dictionary?.values ?? 0;
    const text = new OpenChunk(store, 'text');
    try {
      text.write(0, { data: views + VIEW_BYTES * first, validity: 0 }, count, undefined);
      segments.push({ ...writeChunk(blocks, text.chunk, count), count });
    } finally {
      text.retire();
    }
  }
  return segments;
}

/** The views of all the entries, with their bytes, in `arena`. */
export function readSegments(blocks: BlockFile, arena: Arena, segments: readonly Segment[]): number {
  const { kernels } = arena.heap;
  const views = arena.values(Lane.View, entriesIn(segments));
  const chunks: Chunk[] = [];
  kernels.fillBytes(views, 0, VIEW_BYTES);
  try {
    let first = 1;
    for (const segment of segments) {
      const chunk = chunkHeader(arena, segment);
      chunks.push(chunk);
      loadBuffers(blocks, arena, segment, chunk);
      kernels.chunkDecode(chunk.address, 0, 0, VIEW_BYTES, views + VIEW_BYTES * first, segment.count);
      first += segment.count;
    }
    for (const chunk of chunks) chunk.set(CHUNK_DATA, 0);
    return views;
  } catch (error) {
    arena.free(views);
    throw error;
  } finally {
    for (const chunk of chunks) chunk.release();
  }
}
