import { Arena } from '../kernels/arena.js';
import { type Column, countCodes, countPresent, measureRange } from '../kernels/column.js';
import { ColumnBuffer } from '../kernels/column-buffer.js';
import { DictionaryBuilder } from '../kernels/dictionary.js';
import { allocateColumn, copyRows } from '../kernels/relation-builder.js';
import { Cursor } from '../kernels/selection.js';
import { type Dictionary, flatShape, Lane, laneFor, laneWidth, type Shape } from '../kernels/shape.js';
import type { Vector, Workspace } from '../kernels/vector.js';
import type { Chunk } from './chunk.js';
import { encodeDocuments } from './documents/encode.js';
import type { ColumnFormat, EncodedColumn } from './encoded-group.js';
import { recode } from './recode.js';
import { sealIntegers, sealText } from './seal.js';
import { DistinctSketch } from './sketch.js';
import { storedValues } from './stored-values.js';

/** A larger dictionary costs more to index on each thread than its look-ups would on one. */
const MOST_ENTRIES = 2 ** 18;

/** Gathers and encodes a column of row groups, away from their table and so on any thread. Results lie in `keep`. */
export class ColumnEncoder {
  readonly gathered: ColumnBuffer;
  private readonly sketch: DistinctSketch;
  private readonly cursor: Cursor;
  private codes: Vector | undefined;
  /** Set when `codes` meets a value that the dictionary lacks. */
  private isUnknown = false;

  /** It gathers at most `size` rows at a time. */
  constructor(
    private readonly space: Workspace,
    private readonly shape: Shape,
    private readonly format: ColumnFormat,
    size: number,
  ) {
    this.gathered = new ColumnBuffer(space.scratch, shape, size);
    this.cursor = new Cursor(space);
    this.sketch = new DistinctSketch(space.keep);
  }

  /** A copy of the rows as they came. */
  plain(count: number): Column {
    const { shape } = this;
    const { keep } = this.space;
    const copy = allocateColumn(keep, shape, count);
    copyRows(keep, shape.lane, copy, 0, this.gathered, 0, count);
    if (shape.transient) keep.heap.kernels.keepViews(copy.data, keep.pool(), count);
    return { shape, ...copy };
  }

  /** Undefined if the format might not hold the rows. */
  encode(count: number): EncodedColumn | undefined {
    const { form, dictionary } = this.format;
    if (form === 'wide' || (form === 'integer' && laneFor(flatShape(this.shape)) === Lane.I128)) return undefined;
    if (dictionary && dictionary.count > MOST_ENTRIES) return undefined;
    // The next column gets the same memory, which is then in the cache.
    const scratch = new Arena(this.space.scratch.heap);
    try {
      return dictionary ? this.encodeCodes(scratch, dictionary, count) : this.encodeValues(scratch, count);
    } finally {
      scratch.release();
    }
  }

  private encodeValues(scratch: Arena, count: number): EncodedColumn {
    const { keep } = this.space;
    const cursor = new Cursor({ ...this.space, scratch, capacity: count });
    cursor.moveToRun(0, count);
    const { shape, data, validity } = storedValues(cursor.column(this.gathered)).load();
    const nulls = count - countPresent(scratch, { shape, data, validity }, count);
    const values = { shape, data, validity: nulls === 0 ? 0 : validity };
    this.sketch.add(shape.lane, values, count);
    const sketch = this.sketch.registers;
    if (shape.lane === Lane.View) return { chunk: this.encodeText(scratch, values, count).address, nulls, sketch };
    const range = measureRange(scratch, values, count);
    return { chunk: sealIntegers(keep, laneWidth(shape.lane), values, range, count).address, nulls, range, sketch };
  }

  private encodeText(scratch: Arena, values: Column, count: number): Chunk {
    const { keep } = this.space;
    const { subColumnThreshold } = this.format;
    if (subColumnThreshold === undefined) return sealText(keep, values, count);
    return encodeDocuments(keep, sealText(scratch, values, count), count, subColumnThreshold);
  }

  /** Undefined if the dictionary lacks one of the values. */
  private encodeCodes(scratch: Arena, dictionary: Dictionary, count: number): EncodedColumn | undefined {
    const { cursor, space } = this;
    const { kernels } = cursor;
    const codes = (this.codes ??= this.findCodes(dictionary));
    const data = scratch.values(Lane.I32, count);
    this.isUnknown = false;
    for (let first = 0; first < count; first += space.capacity) {
      cursor.moveToRun(first, Math.min(space.capacity, count - first));
      kernels.copyBytes(data + 4 * first, codes.load().data, 4 * cursor.count);
      if (this.isUnknown) return undefined;
    }
    const values = { shape: codes.shape, data, validity: 0 };
    const range = measureRange(scratch, values, count);
    const nulls = range?.min === 0n ? count - countCodes(scratch, data, count) : 0;
    return { chunk: sealIntegers(space.keep, 4, values, range, count).address, nulls };
  }

  /** The codes of the cursor's rows. The table's own index may change at any time, so this thread makes one. */
  private findCodes(dictionary: Dictionary): Vector {
    const { scratch } = this.space;
    let index: DictionaryBuilder | undefined;
    return recode(this.cursor.column(this.gathered), dictionary.values, (values, codes, count) => {
      (index ??= DictionaryBuilder.over(scratch, dictionary)).find(values, codes, count);
      this.isUnknown ||= countCodes(scratch, codes, count) < countPresent(scratch, values, count);
    });
  }
}
