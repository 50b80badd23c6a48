import type { RecordBatch, Table } from 'apache-arrow';
import { internalError, toBodkinError } from '../core/errors.js';
import { type Field, typeName } from '../core/types.js';
import type { Value } from '../core/value.js';
import { toIPC, toRecordBatch, toTable } from '../formats/arrow/export.js';
import type { CopiedColumn, CopiedRows } from '../formats/copied-rows.js';
import { propertyNames } from '../formats/names.js';
import { orNull, type RowReader, valueReader } from '../formats/result/exact-values.js';
import { plainReader } from '../formats/result/plain-values.js';
import type { OpenQuery } from '../statements/query.js';

export { prepareArrow } from '../formats/arrow/library.js';

export interface ResultColumn {
  readonly name: string;
  /** The type as SQL spells it, such as `DECIMAL(15,2)`. */
  readonly type: string;
}

export interface RowOptions {
  /** Lose nothing: INTEGER comes as a bigint, and DECIMAL and TIMESTAMP as text. */
  readonly exact?: boolean;
}

/** What a statement gave. It holds no memory of the database, and stays readable after that is closed. */
export interface Result {
  readonly columns: readonly ResultColumn[];
  /** Rows written. */
  readonly changes: number;
  /** Lines printed by DBMS_OUTPUT. */
  readonly output: readonly string[];
  /** An object for each row. A repeated column name gets a suffix: `a`, `a_1`. */
  rows<Row = Record<string, unknown>>(options?: RowOptions): Row[];
  /** An array for each row, in column order. */
  arrays<Row = unknown[]>(options?: RowOptions): Row[];
  toArrow(): Table;
  /** The bytes of an Arrow IPC stream. */
  toIPC(): Uint8Array;
}

/** A result's rows as the engine has them. */
export interface ResultContent {
  readonly fields: readonly Field[];
  readonly pieces: readonly CopiedRows[];
}

type ReaderOf<T> = (field: Field, column: CopiedColumn) => RowReader<T>;

/** Makes one item for each row, from that row's position and the readers of its piece. */
function mapRows<T, Row>(
  { fields, pieces }: ResultContent,
  readerOf: ReaderOf<T>,
  makeRow: (readers: readonly RowReader<T>[], row: number) => Row,
): Row[] {
  const rows: Row[] = [];
  for (const { count, columns } of pieces) {
    const readers = fields.map((field, at) => readerOf(field, columns[at]));
    for (let row = 0; row < count; row++) rows.push(makeRow(readers, row));
  }
  return rows;
}

function makeArray<T>(readers: readonly RowReader<T>[], row: number): T[] {
  const cells = new Array<T>(readers.length);
  for (let at = 0; at < readers.length; at++) cells[at] = readers[at](row);
  return cells;
}

function plainReaders(options: RowOptions | undefined): ReaderOf<unknown> {
  return ({ type }, column) => plainReader(type, column, options?.exact ?? false);
}

class CopiedResult implements Result {
  readonly columns: readonly ResultColumn[];
  readonly #content: ResultContent;

  constructor(
    content: ResultContent,
    readonly changes: number,
    readonly output: readonly string[],
  ) {
    this.#content = content;
    this.columns = content.fields.map(({ name, type }) => ({ name, type: typeName(type) }));
  }

  static contentOf(result: Result): ResultContent {
    if (#content in result) return result.#content;
    throw internalError('a result was not made by createResult');
  }

  rows<Row>(options?: RowOptions): Row[] {
    const names = propertyNames(this.columns);
    // Copies of one object share its hidden class, and own every name already, so even `__proto__` is a plain property.
    const template: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]));
    return mapRows(this.#content, plainReaders(options), (readers, row) => {
      const object = { ...template };
      for (let at = 0; at < names.length; at++) object[names[at]] = readers[at](row);
      return object as Row;
    });
  }

  arrays<Row>(options?: RowOptions): Row[] {
    return mapRows(this.#content, plainReaders(options), makeArray) as Row[];
  }

  toArrow(): Table {
    return toTable(this.#content.fields, this.#content.pieces);
  }

  toIPC(): Uint8Array {
    return toIPC(this.#content.fields, this.#content.pieces);
  }
}

export function createResult(
  fields: readonly Field[],
  pieces: readonly CopiedRows[],
  changes: number,
  output: readonly string[] = [],
): Result {
  return new CopiedResult({ fields, pieces }, changes, output);
}

/** For the package's own front ends: the fields with their SQL types, and the buffers. */
export function resultContent(result: Result): ResultContent {
  return CopiedResult.contentOf(result);
}

/** For the package's own front ends: each row's exact values, to be read with `resultContent(result).fields`. */
export function resultValues(result: Result): Value[][] {
  return mapRows(resultContent(result), ({ type }, column) => orNull(column, valueReader(type, column)), makeArray);
}

/**
 * Reads a query as its batches are asked for, and closes it.
 * @internal
 */
export async function* recordBatches(query: OpenQuery): AsyncGenerator<RecordBatch, void> {
  const nextBatch = async (): Promise<RecordBatch | undefined> => {
    const piece = await query.next();
    return piece && toRecordBatch(query.fields, piece);
  };
  const fail = (error: unknown): never => {
    throw toBodkinError(error);
  };
  try {
    for (let batch; (batch = await nextBatch().catch(fail));) yield batch;
  } finally {
    await query.close();
  }
}
