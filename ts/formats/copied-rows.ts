import { BodkinError } from '../core/errors.js';
import { Arena } from '../kernels/arena.js';
import type { Column, Relation } from '../kernels/column.js';
import type { Heap } from '../kernels/heap.js';
import { VIEW_BYTES } from '../kernels/layout/memory.js';
import { type Dictionary, flatShape, Lane, laneWidth } from '../kernels/shape.js';

/** Values that JavaScript owns, in Arrow's plain layouts. Integers stay in the lane that they came in. */
export interface CopiedColumn {
  readonly lane: Lane;
  /** Absent when no row is NULL. */
  readonly validity?: Uint8Array<ArrayBuffer>;
  /** Fixed-width values, or in the View lane the strings end to end. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** In the View lane: where each string starts, and where the last ends. */
  readonly offsets?: Int32Array<ArrayBuffer>;
  /** When set, `offsets` describes distinct strings, and each row has the position of one. */
  readonly codes?: Int32Array<ArrayBuffer>;
}

/** Rows outside linear memory. It is plain data, so it can be sent to another thread. */
export interface CopiedRows {
  readonly count: number;
  readonly columns: readonly CopiedColumn[];
}

/** What Arrow's 32-bit offsets reach. */
export const MAX_STRING_BYTES = 2 ** 31 - 1;

export function checkStringBytes(total: number): void {
  if (total <= MAX_STRING_BYTES) return;
  throw new BodkinError('LIMIT', `One batch of a result column has ${total} bytes; the limit is ${MAX_STRING_BYTES}`);
}

function readIntegers(heap: Heap, address: number, count: number): Int32Array<ArrayBuffer> {
  return new Int32Array(heap.read(address, count * 4).buffer);
}

function copyValidity(heap: Heap, validity: number, count: number): CopiedColumn['validity'] {
  const hasNulls = validity !== 0 && heap.kernels.bitsCount(validity, count) < count;
  return hasNulls ? heap.read(validity, Math.ceil(count / 8)) : undefined;
}

type CopiedStrings = Pick<CopiedColumn, 'bytes' | 'offsets'>;

function copyStrings(arena: Arena, views: number, count: number): CopiedStrings {
  const { heap } = arena;
  const total = heap.kernels.viewsTotalLength(views, count);
  checkStringBytes(total);
  const bytes = arena.allocate(total);
  const offsets = arena.values(Lane.I32, count + 1);
  heap.kernels.viewsToOffsets(views, bytes, 0, offsets, count);
  const copied = { bytes: heap.read(bytes, total), offsets: readIntegers(heap, offsets, count + 1) };
  arena.free(bytes);
  arena.free(offsets);
  return copied;
}

function copyFlat(arena: Arena, { shape: { lane }, data, validity: bits }: Column, count: number): CopiedColumn {
  const { heap } = arena;
  const validity = copyValidity(heap, bits, count);
  if (lane !== Lane.View) {
    return { lane, validity, bytes: heap.read(data, laneWidth(lane) * count || Math.ceil(count / 8)) };
  }
  if (!validity) return { lane, ...copyStrings(arena, data, count) };
  // The view of a NULL may point at any string, which must not reach the result.
  const views = arena.values(lane, count);
  heap.kernels.copyBytes(views, data, count * VIEW_BYTES);
  heap.kernels.zeroNulls(VIEW_BYTES, views, bits, count);
  const strings = copyStrings(arena, views, count);
  arena.free(views);
  return { lane, validity, ...strings };
}

/** Copies the pieces of `total` rows out of linear memory. They share the strings of a dictionary. */
export class RowCopier {
  private readonly entries = new Map<Dictionary, CopiedStrings>();

  constructor(
    private readonly heap: Heap,
    private readonly total: number,
  ) {}

  copy({ count, columns }: Relation): CopiedRows {
    const arena = new Arena(this.heap);
    try {
      return { count, columns: columns.map((column) => this.copyColumn(arena, column, count)) };
    } finally {
      arena.release();
    }
  }

  private copyColumn(arena: Arena, column: Column, count: number): CopiedColumn {
    const { dictionary } = column.shape;
    if (!dictionary) return copyFlat(arena, column, count);
    const { heap, entries } = this;
    const shape = flatShape(column.shape);
    const { lane } = shape;
    const validity = arena.values(Lane.Bit, count);
    heap.kernels.changeLane(Lane.I32, Lane.Bit, column.data, validity, count);
    if (lane === Lane.View && dictionary.count * 2 <= this.total) {
      const strings = entries.get(dictionary) ?? copyStrings(arena, dictionary.values, dictionary.count);
      entries.set(dictionary, strings);
      const codes = readIntegers(heap, column.data, count);
      return { lane, validity: copyValidity(heap, validity, count), codes, ...strings };
    }
    const data = arena.values(lane, count);
    heap.kernels.gather(laneWidth(lane), dictionary.values, column.data, data, count);
    const copied = copyFlat(arena, { shape, data, validity }, count);
    arena.free(data);
    return copied;
  }
}

/** Copies rows out of linear memory, whose growth would end any view of it. */
export function copyOut(heap: Heap, rows: Relation): CopiedRows {
  return new RowCopier(heap, rows.count).copy(rows);
}

/** What to hand over when the rows are sent to another thread. Pieces may share a buffer. */
export function buffersOf({ columns }: CopiedRows): ArrayBuffer[] {
  const arrays = columns.flatMap(({ bytes, validity, offsets, codes }) => [bytes, validity, offsets, codes]);
  return arrays.flatMap((array) => array?.buffer ?? []);
}

function sliceColumn(
  { lane, validity, bytes, offsets, codes }: CopiedColumn,
  first: number,
  end: number,
): CopiedColumn {
  const sliceBits = (bits: Uint8Array<ArrayBuffer>): typeof bits => bits.slice(first / 8, Math.ceil(end / 8));
  const base = { lane, validity: validity && sliceBits(validity) };
  if (!offsets) {
    const width = laneWidth(lane);
    return { ...base, bytes: width === 0 ? sliceBits(bytes) : bytes.slice(first * width, end * width) };
  }
  if (codes) return { ...base, bytes, offsets, codes: codes.slice(first, end) };
  const moved = offsets.slice(first, end + 1).map((offset) => offset - offsets[first]);
  return { ...base, bytes: bytes.slice(offsets[first], offsets[end]), offsets: moved };
}

/** At most `most` of the rows from `first`, which is a multiple of 8. */
export function sliceRows({ count, columns }: CopiedRows, first: number, most: number): CopiedRows {
  const end = Math.min(first + most, count);
  return { count: end - first, columns: columns.map((column) => sliceColumn(column, first, end)) };
}
