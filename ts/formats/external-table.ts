import type { Field } from '../core/types.js';
import type { Relation } from '../kernels/column.js';
import type { Heap } from '../kernels/heap.js';

/** Rows that live outside the database: a file, an Arrow table or an array of objects. */
export interface ExternalTable {
  /** For EXPLAIN and messages. */
  readonly name: string;
  readonly fields: readonly Field[];
  readonly estimatedRows: number;
  /**
   * Yields the fields at `columns`, in that order, in pieces of bounded size. Each column is flat, in the lane of
   * `shapeOf(type)`, with values inside the type's range. A piece is valid until the next is asked for. The reader
   * frees its memory and closes its file however the iteration ends.
   */
  read(heap: Heap, columns: readonly number[]): AsyncIterable<ExternalPiece>;
}

export interface ExternalPiece extends Relation {
  /** The share of the source read so far, from 0 to 1. */
  readonly progress: number;
}
