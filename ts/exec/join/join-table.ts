import type { Column } from '../../kernels/column.js';
import { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import type { Workspace } from '../../kernels/vector.js';
import type { JoinKey } from '../../plan/plan.js';
import type { Coordinator } from '../operator.js';
import { chooseLayout, type KeyLayout, keyWords } from './key-words.js';

/** The index over a join's build side. wasm/hash/join-table.ts describes its memory. It is plain data. */
export interface JoinTable {
  readonly layout: KeyLayout;
  /** The dense entries, for words below `size`; or else 2^`bits` hashed slots. */
  readonly index:
    { readonly entries: number; readonly size: number } | { readonly slots: number; readonly bits: number };
  /** Both are 0 when every bucket is the row of the same number. */
  readonly starts: number;
  readonly members: number;
  /** The most rows in a bucket. */
  readonly fanOut: number;
}

/** A dense index takes two bits per possible word. It is used up to this many words in any case, and per row beyond. */
const FREE_WORDS = 2 ** 20;
const WORDS_PER_ROW = 256;
const SLOT_BYTES = 12;

/** Indexes `count` build rows by their keys, whose shapes are tight. */
export async function buildJoinTable(
  space: Workspace,
  coordinator: Coordinator,
  keys: readonly JoinKey[],
  columns: readonly Column[],
  count: number,
): Promise<JoinTable> {
  const { keep, scratch } = space;
  const cursor = new Cursor(space);
  const { kernels } = cursor;
  const shapes = columns.map((column) => column.shape);
  const layout = chooseLayout(keys, shapes, count);
  const vectors = columns.map((column) => cursor.column(column));
  const eachBatch = async (visit: (first: number) => void): Promise<void> => {
    for (let first = 0; first < count; first += space.capacity) {
      cursor.moveToRun(first, Math.min(space.capacity, count - first));
      visit(first);
      if (coordinator.due()) await coordinator.pause();
    }
  };

  const buckets = scratch.values(Lane.I32, count);
  let index: JoinTable['index'];
  let total = 0;
  if (layout.kind === 'packed' && layout.size <= Math.min(FREE_WORDS + WORDS_PER_ROW * count, 2 ** 31 - 1)) {
    const entryCount = Math.floor(layout.size / 32) + 1;
    const entries = keep.allocateZeroed(8 * entryCount);
    const words = keyWords(cursor, layout, vectors, 4);
    await eachBatch((first) => kernels.copyBytes(buckets + 4 * first, words(), 4 * cursor.count));
    total = kernels.joinIndexDense(entries, entryCount, buckets, count);
    index = { entries, size: layout.size };
  } else {
    const words = keyWords(cursor, layout, vectors, 8);
    const bits = Math.max(4, Math.ceil(Math.log2(2 * count + 1)));
    const slots = keep.allocateZeroed(SLOT_BYTES * 2 ** bits);
    await eachBatch((first) => {
      total = kernels.joinIndexHashed(slots, bits, total, words(), buckets + 4 * first, cursor.count);
    });
    index = { slots, bits };
  }
  if (total === count && kernels.joinBucketsAreRows(buckets, count)) {
    return { layout, index, starts: 0, members: 0, fanOut: 1 };
  }
  const starts = keep.allocateZeroed(4 * (total + 2));
  const members = keep.values(Lane.I32, count);
  return { layout, index, starts, members, fanOut: kernels.joinListMembers(buckets, total, starts, members, count) };
}
