// What a table and the threads that encode its row groups tell each other. All of it is plain data.
import type { Range } from '../core/types.js';
import type { Column } from '../kernels/column.js';
import type { Dictionary } from '../kernels/shape.js';
import type { OpenForm } from './open-chunk.js';

/** How a table's column stores new rows at some moment. */
export interface ColumnFormat {
  readonly form: OpenForm;
  /** Set if the form is codes. */
  readonly dictionary: Dictionary | undefined;
  /** Set for JSON that is split into sub-columns. */
  readonly subColumnThreshold: number | undefined;
}

/** A sealed chunk, and what it adds to its column's statistics. */
export interface EncodedColumn {
  readonly chunk: number;
  readonly nulls: number;
  /** Of integers, and not of codes. */
  readonly range?: Range;
  /** The registers of a sketch that has seen the values. Codes need none. */
  readonly sketch?: number;
}

/** Rows on their way into a table. A column that only the table can encode, as it must change for that, is plain. */
export interface EncodedGroup {
  readonly count: number;
  readonly columns: readonly (EncodedColumn | Column)[];
}

export function isEncoded(column: EncodedColumn | Column): column is EncodedColumn {
  return 'chunk' in column;
}
