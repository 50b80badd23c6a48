import type { Field } from '../core/types.js';
import type { Value } from '../core/value.js';
import type { ByteSource } from '../host/host.js';
import type { Arena } from '../kernels/arena.js';
import type { Relation } from '../kernels/column.js';
import type { Heap } from '../kernels/heap.js';
import type { CsvTask } from './csv/segments.js';
import type { GivenOptions } from './options.js';
import type { FilePart } from './parquet/fetch.js';
import type { OpenSource } from './source.js';

/** Rows that live outside the database: a file, an Arrow table or an array of objects. */
export interface ExternalTable {
  /** For EXPLAIN and messages. */
  readonly name: string;
  readonly fields: readonly Field[];
  readonly estimatedRows: number;
  /**
   * Yields the fields at `columns`, in that order, in pieces of bounded size. Each column is flat, in the lane of
   * `shapeOf(type)`, with values inside the type's range. A piece is valid until the next is asked for. The reader
   * frees its memory and closes its file however the iteration ends. It may leave out any rows that fail `test`.
   */
  read(heap: Heap, columns: readonly number[], test?: RowTest): AsyncIterable<ExternalPiece>;
  /** Where the same rows are, if they are flat columns of Parquet files and need no conversion. */
  parts?(heap: Heap, columns: readonly number[], test: RowTest): FilePart[] | undefined;
}

export interface ExternalPiece extends Relation {
  /** The share of the source read so far, from 0 to 1. */
  readonly progress: number;
}

/** A condition on rows. A column is a position among the table's fields, and a value has that column's type. */
export type RowTest =
  | { readonly kind: 'and' | 'or'; readonly tests: readonly RowTest[] }
  | { readonly kind: 'null' | 'notNull'; readonly column: number }
  | { readonly kind: '=' | '<>' | '<' | '<=' | '>' | '>='; readonly column: number; readonly value: Value };

export const ANY_ROW: RowTest = { kind: 'and', tests: [] };

/** A task that workers have started on. */
export interface CrewJob {
  /** Does the units that are left, and gives each thread's part. */
  finish(): Promise<unknown[]>;
  /** Resolves once no thread is at work on it. It may follow `finish`. */
  stop(): Promise<void>;
}

/** The worker threads, as a reader sees them. */
export interface Crew {
  /** With the coordinator. */
  readonly threads: number;
  /** Undefined if no worker is ready. What the work keeps goes into `arena`. */
  start(task: CsvTask, arena: Arena): Promise<CrewJob | undefined>;
}

/** What some files are read with. */
export interface Reading {
  readonly heap: Heap;
  readonly crew?: Crew;
  readonly options: GivenOptions;
  /** The columns that the rows will go to. Text is then read straight as their types. */
  readonly target?: readonly Field[];
}

/** Looks through one file of several. The result makes its table, once all of them have been seen. */
export type Learner = (source: ByteSource, open: OpenSource) => Promise<() => ExternalTable>;
