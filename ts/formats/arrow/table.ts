import { BodkinError } from '../../core/errors.js';
import { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import type { ExternalTable } from '../external-table.js';
import { about, checkColumnCount } from '../failures.js';
import { pieceRows } from '../stored-values.js';
import { Importer } from './importer.js';
import { type ArrowArray, type ArrowBatch, type ArrowField, sqlFields } from './model.js';

/** Yields batches that hold the columns at `positions`, in that order. */
export type BatchReader = (
  heap: Heap,
  positions: readonly number[],
) => AsyncIterable<ArrowBatch> | Iterable<ArrowBatch>;

function countValues({ length, children }: ArrowArray): number {
  return children.reduce((total, child) => total + countValues(child), length);
}

/** `subject` is what messages call the table. */
export function arrowTable(
  name: string,
  subject: string,
  schema: readonly ArrowField[],
  rows: number,
  readBatches: BatchReader,
): ExternalTable {
  checkColumnCount(schema.length);
  return {
    name,
    fields: sqlFields(schema),
    estimatedRows: rows,
    async *read(heap, positions) {
      const importer = new Importer(heap);
      let arena: Arena | undefined;
      let place = subject;
      let done = 0;
      try {
        for await (const { length, columns: arrays } of readBatches(heap, positions)) {
          const step = pieceRows(arrays.reduce((total, array) => total + countValues(array), 0) / length);
          for (let first = 0; first < length; first += step) {
            const count = Math.min(step, length - first);
            const piece = (arena = new Arena(heap));
            const columns = positions.map((position, at) => {
              place = `column "${schema[position].name}" of ${subject}`;
              return importer.column(piece, schema[position].type, arrays[at], first, count);
            });
            place = subject;
            yield { count, columns, progress: (done += count) / rows };
            arena.release();
            arena = undefined;
          }
          importer.endBatch();
        }
      } catch (error) {
        throw about(place, error);
      } finally {
        arena?.release();
        importer.release();
      }
    },
  };
}

/** What every version of apache-arrow since 7 has in a Data, a RecordBatch and a Table. */
export interface LibraryData {
  readonly length: number;
  readonly offset: number;
  readonly nullCount: number;
  readonly nullBitmap?: ArrayBufferView;
  readonly valueOffsets?: ArrayBufferView;
  readonly values?: ArrayBufferView;
  readonly variadicBuffers?: readonly ArrayBufferView[];
  readonly children: readonly LibraryData[];
  readonly dictionary?: { readonly data: readonly LibraryData[] };
}

interface LibraryBatch {
  readonly data: LibraryData;
}

export interface LibraryTable {
  readonly schema: { readonly fields: readonly ArrowField[] };
  readonly batches?: readonly LibraryBatch[];
}

function bytesOf(view: ArrayBufferView | undefined): Uint8Array {
  return view ? new Uint8Array(view.buffer, view.byteOffset, view.byteLength) : new Uint8Array();
}

/** In a slice, the library has cut every buffer but the bitmaps. */
function fromLibrary(data: LibraryData, dictionaries: Map<unknown, ArrowArray[]>): ArrowArray {
  const { length, nullCount } = data;
  const parts = data.dictionary?.data;
  if (parts && !dictionaries.has(parts)) {
    dictionaries.set(
      parts,
      parts.map((part) => fromLibrary(part, dictionaries)),
    );
  }
  return {
    length,
    firstBit: data.offset,
    validity: nullCount === length ? 'none' : nullCount > 0 ? bytesOf(data.nullBitmap) : undefined,
    offsets: bytesOf(data.valueOffsets),
    values: bytesOf(data.values),
    viewed: (data.variadicBuffers ?? []).map(bytesOf),
    children: data.children.map((child) => fromLibrary(child, dictionaries)),
    dictionary: dictionaries.get(parts),
  };
}

/** A Table or a RecordBatch. It is read by structure, since one from another copy of the library fails `instanceof`. */
export function libraryTable(table: LibraryTable): ExternalTable {
  const batches = table.batches ?? [table as unknown as LibraryBatch];
  const { fields } = table.schema;
  if (!Array.isArray(batches) || !batches.every((batch) => batch?.data?.children?.length === fields.length)) {
    throw new BodkinError('TYPE', 'This table is not one of apache-arrow 7 or later; pass its IPC bytes instead');
  }
  const rows = batches.reduce((total, batch) => total + batch.data.length, 0);
  return arrowTable('Arrow table', 'the Arrow table', fields, rows, function* (_, positions) {
    const dictionaries = new Map<unknown, ArrowArray[]>();
    for (const { data } of batches) {
      yield { length: data.length, columns: positions.map((at) => fromLibrary(data.children[at], dictionaries)) };
    }
  });
}
