import type { Buffers } from '../kernels/column.js';
import * as layout from '../kernels/layout/chunk.js';
import type { Cursor } from '../kernels/selection.js';
import { type Dictionary, Lane, laneWidth, type Shape } from '../kernels/shape.js';
import type { Vector } from '../kernels/vector.js';
import { Chunk } from './chunk.js';
import { type DocumentAccess, DocumentReader } from './documents/read.js';

/** A column as one scan sees it. It is plain data, so it can be sent to a worker. */
export interface StoredColumn {
  readonly shape: Shape;
  /** The entries of those chunks that hold codes, also when the shape is flat because others do not. */
  readonly dictionary: Dictionary | undefined;
  /** The address of the chunk in each row group. */
  readonly chunks: readonly number[];
  /** For a column of JSON. By default whole documents are read. */
  readonly documents?: DocumentAccess;
}

/** Decodes a stored column at the cursor's rows, in the chunk that `current` gives. */
export function readStored(
  cursor: Cursor,
  { shape, dictionary, documents = { keys: [], tally: { rebuilt: 0 } } }: Omit<StoredColumn, 'chunks'>,
  current: () => number,
): Vector {
  const { kernels, heap } = cursor;
  const width = laneWidth(shape.lane);
  const isJson = shape.type.id === 'JSON' && !shape.dictionary;
  let spare = 0;
  let reader: DocumentReader | undefined;

  /** Reads the listed `rows`, or else a run. */
  function decode(first: number, rows: number, count: number, into: Buffers): number {
    const chunk = current();
    if (isJson) {
      reader ??= new DocumentReader(cursor.space.scratch, documents, cursor.space.capacity);
      reader.read(new Chunk(heap, chunk), first, rows, count, into);
      return into.validity;
    }
    const { u32 } = heap.views;
    const holdsIntegers = u32[(chunk + layout.CHUNK_ENCODING) >>> 2] <= layout.ENCODING_RUNS;
    const validity = u32[(chunk + layout.CHUNK_VALIDITY) >>> 2];
    if (width === 16 && holdsIntegers) {
      spare ||= cursor.buffer(Lane.I64);
      kernels.chunkDecode(chunk, first, rows, dictionary ? 4 : 8, spare, count);
      if (!dictionary) kernels.changeLane(Lane.I64, Lane.I128, spare, into.data, count);
      else {
        kernels.gather(16, dictionary.values, spare, into.data, count);
        if (into.validity !== 0) kernels.changeLane(Lane.I32, Lane.Bit, spare, into.validity, count);
        return into.validity;
      }
    } else {
      kernels.chunkDecode(chunk, first, rows, width, into.data, count);
      if (shape.lane === Lane.F64) kernels.ordinalsToFloats(into.data, into.data, count);
    }
    if (validity === 0 || into.validity === 0) return 0;
    if (rows === 0) kernels.bitsCopy(into.validity, 0, validity, first, count);
    else kernels.gather(0, validity, rows, into.validity, count);
    return into.validity;
  }

  return cursor.vector(
    shape,
    (rows, count, into) => decode(0, rows, count, into),
    (out, count, own) => {
      out.validity = decode(cursor.first, 0, count, own());
      out.data = own().data;
    },
  );
}
