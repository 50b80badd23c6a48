import type { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import type { Workspace } from '../../kernels/vector.js';
import type { JoinKey } from '../../plan/plan.js';
import { inTurn, type Steps, stretches } from '../../kernels/steps.js';
import { setBytes } from './key-filter.js';
import { chooseLayout, type KeyLayout, keyWords } from './key-words.js';
import type { RangeIndex } from './range-index.js';

/** The build rows of each bucket. */
interface Members {
  /** 0 if no bucket has several rows. */
  readonly starts: number;
  /** 0 if, besides, every bucket is the row of the same number. */
  readonly members: number;
  /** The most rows in a bucket. */
  readonly fanOut: number;
  /** The number of buckets, if they have lists. */
  readonly total: number;
}

/** The index over a join's build side. wasm/hash/join-table.ts describes its memory. It is plain data. */
export interface JoinTable extends Members {
  readonly layout: KeyLayout;
  /** A dense index, for words below `size`; or else 2^`bits` hashed slots. */
  readonly index:
    | { readonly set: number; readonly counts: number; readonly size: number }
    | { readonly slots: number; readonly bits: number };
  /** Set if the members are sorted for the join's inequalities. */
  readonly ranges?: RangeIndex;
}

/** The rows to index. */
export interface BuildSide {
  readonly keys: readonly JoinKey[];
  /** The keys' values, with tight shapes. */
  readonly columns: readonly Column[];
  readonly count: number;
  /** For each key, a bitmap of its values if a filter has made one, or else 0. */
  readonly sets: readonly number[];
  /** The join asks only whether a key is there. */
  readonly testsExistence: boolean;
}

/** A dense index takes 1.5 bits per possible word. It is used up to this many words in any case, and per row beyond. */
const FREE_WORDS = 2 ** 20;
const WORDS_PER_ROW = 256;
const SLOT_BYTES = 12;

const NO_LISTS: Members = { starts: 0, members: 0, fanOut: 1, total: 0 };

/** Has `visit` take the words of each batch of the rows. */
function* eachBatch(
  space: Workspace,
  { columns, count }: BuildSide,
  layout: KeyLayout,
  wordBytes: 4 | 8,
  visit: (words: number, first: number, size: number) => void,
): Steps<void> {
  const cursor = new Cursor(space);
  const vectors = columns.map((column) => cursor.column(column));
  const words = keyWords(cursor, layout, vectors, wordBytes);
  for (let first = 0, batches = 1; first < count; first += space.capacity, batches++) {
    cursor.moveToRun(first, Math.min(space.capacity, count - first));
    visit(words(), first, cursor.count);
    if (batches % 32 === 0) yield [];
  }
}

export function listMembers(keep: Arena, buckets: number, total: number, count: number): Members {
  const starts = keep.allocateZeroed(4 * (total + 2));
  const members = keep.values(Lane.I32, count);
  return { starts, members, total, fanOut: keep.heap.kernels.joinListMembers(buckets, total, starts, members, count) };
}

/** Rows that come in the order of their keys, as those of a table often do, are their buckets' lists as they stand. */
function listRuns(keep: Arena, words: number, total: number, count: number): Members {
  if (total === count) return NO_LISTS;
  const { kernels } = keep.heap;
  const starts = keep.values(Lane.I32, total + 1);
  const members = keep.values(Lane.I32, count);
  kernels.sequence32(0, 1, members, count);
  return { starts, members, total, fanOut: kernels.joinListRuns(words, starts, count) };
}

/** The words, as u32 above a bias. A lone key of 32 bits is read where it lies. */
function* denseWords(space: Workspace, side: BuildSide, layout: KeyLayout): Steps<{ words: number; bias: number }> {
  const [first] = side.columns;
  if (isPlain(side) && first.shape.lane === Lane.I32) return { words: first.data, bias: Number(first.shape.min) };
  const { kernels } = space.scratch.heap;
  const words = space.scratch.values(Lane.I32, side.count);
  yield* eachBatch(space, side, layout, 4, (batch, at, size) => kernels.copyBytes(words + 4 * at, batch, 4 * size));
  return { words, bias: 0 };
}

/** Whether a word is the one key less its least value. */
function isPlain({ columns }: BuildSide): boolean {
  return columns.length === 1 && !columns[0].shape.dictionary && !columns[0].shape.nullable;
}

function* buildDense(space: Workspace, side: BuildSide, layout: KeyLayout, size: number): Steps<JoinTable> {
  const { keep, scratch } = space;
  const { kernels } = keep.heap;
  const { count } = side;
  const given = isPlain(side) ? side.sets[0] : 0;
  const set = given || keep.allocateZeroed(setBytes(size));
  const counts = keep.allocate(setBytes(size) / 2);
  const table = { layout, index: { set, counts, size } };
  if (given && side.testsExistence) return { ...table, ...NO_LISTS };
  const { words, bias } = yield* denseWords(space, side, layout);
  if (!given) yield* inTurn(stretches(count, (first, rows) => ['joinMarkWords', words + 4 * first, bias, set, rows]));
  if (side.testsExistence) return { ...table, ...NO_LISTS };
  const total = kernels.joinCountWords(set, counts, size);
  if (kernels.joinWordsAscend(words, bias, count)) return { ...table, ...listRuns(keep, words, total, count) };
  const isUnique = total === count;
  const out = (isUnique ? keep : scratch).values(Lane.I32, count);
  yield stretches(count, (first, rows) => ['joinPlaceWords', set, counts, words, bias, isUnique, out, first, rows]);
  return { ...table, ...(isUnique ? { ...NO_LISTS, members: out } : listMembers(keep, out, total, count)) };
}

function* buildHashed(space: Workspace, side: BuildSide, layout: KeyLayout): Steps<JoinTable> {
  const { keep, scratch } = space;
  const { kernels } = keep.heap;
  const { count } = side;
  const buckets = scratch.values(Lane.I32, count);
  const bits = Math.max(4, Math.ceil(Math.log2(2 * count + 1)));
  const slots = keep.allocateZeroed(SLOT_BYTES * 2 ** bits);
  let total = 0;
  yield* eachBatch(space, side, layout, 8, (words, first, size) => {
    total = kernels.joinIndexHashed(slots, bits, total, words, buckets + 4 * first, size);
  });
  // Buckets are numbered as they first come.
  const needsLists = total < count && !(side.testsExistence && layout.kind === 'packed');
  return { layout, index: { slots, bits }, ...(needsLists ? listMembers(keep, buckets, total, count) : NO_LISTS) };
}

/** Indexes the build rows by their keys. */
export function buildJoinTable(space: Workspace, side: BuildSide): Steps<JoinTable> {
  const { keys, columns, count } = side;
  const shapes = columns.map((column) => column.shape);
  const layout = chooseLayout(keys, shapes, count);
  if (layout.kind === 'packed' && layout.size <= Math.min(FREE_WORDS + WORDS_PER_ROW * count, 2 ** 31 - 1)) {
    return buildDense(space, side, layout, layout.size);
  }
  return buildHashed(space, side, layout);
}
