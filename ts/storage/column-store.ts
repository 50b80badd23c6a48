import { type Range, rangeUnion, type SqlType, typeRange } from '../core/types.js';
import type { Arena } from '../kernels/arena.js';
import { measureRange } from '../kernels/column.js';
import { DictionaryBuilder } from '../kernels/dictionary.js';
import { forEachBatch } from '../kernels/selection.js';
import { dictionaryShape, flatShape, Lane, laneFor, shapeOf } from '../kernels/shape.js';
import type { Vector, Workspace } from '../kernels/vector.js';
import { flatten, inLane } from '../kernels/vectors.js';
import type { Chunk } from './chunk.js';
import { readStored, type StoredColumn } from './chunk-reader.js';
import type { ColumnFormat, EncodedColumn } from './encoded-group.js';
import { OpenChunk, type OpenForm } from './open-chunk.js';
import { recode } from './recode.js';
import { DistinctSketch } from './sketch.js';
import type { ColumnStatistics } from './statistics.js';
import type { Store } from './store.js';
import { storedValues } from './stored-values.js';

/** A dictionary may always have this many entries, and more while each serves ROWS_PER_ENTRY rows. */
const FREE_ENTRIES = 2 ** 17;
const ROWS_PER_ENTRY = 8;

/** What a file keeps of a column, beside its chunks and its dictionary's entries. */
export interface ColumnState {
  readonly form: OpenForm;
  readonly range: Range | undefined;
  readonly rows: number;
  readonly nulls: number;
  readonly distinct: number;
  readonly entries: number;
}

/**
 * What one column's chunks have in common: the form in which new rows are written, the dictionary and the statistics.
 * Text has one dictionary for the whole table, so that its codes mean the same in every row group.
 */
export class ColumnStore {
  /** It only ever moves on: from codes to text, and from integers to wide values. */
  form: OpenForm;
  /** Holds the dictionary and the sketch. The chunks belong to their row groups. */
  private readonly arena: Arena;
  private readonly dictionary: DictionaryBuilder | undefined;
  private readonly recoded = new WeakMap<Vector, Vector>();
  private readonly sketch: DistinctSketch;
  private readonly lane: Lane;
  private range: Range | undefined;
  private rows = 0;
  private nulls = 0;
  private restored: ColumnState | undefined;
  /** Set while the dictionary is in the file only. It gives the views of the entries. */
  private loadEntries: ((arena: Arena) => number) | undefined;

  constructor(
    private readonly store: Store,
    readonly type: SqlType,
  ) {
    const shape = shapeOf(type);
    const arena = (this.arena = store.createArena());
    this.lane = shape.lane;
    this.form = shape.lane === Lane.View ? 'codes' : shape.lane === Lane.Interval ? 'wide' : 'integer';
    // Documents seldom repeat.
    if (type.id === 'JSON') this.form = 'text';
    this.sketch = new DistinctSketch(arena);
    if (shape.lane === Lane.View) {
      this.dictionary = new DictionaryBuilder(arena, shape, (address) => store.defer(() => arena.free(address)));
      this.dictionary.snapshot();
    }
  }

  /** Entries of the dictionary, which keeps those of rows that are gone too. */
  get entries(): number {
    return (this.loadEntries ? this.restored?.entries : this.dictionary?.count) ?? 0;
  }

  get state(): ColumnState {
    const { form, range, rows, nulls, entries } = this;
    return { form, range, rows, nulls, entries, distinct: Math.round(this.estimateDistinct()) };
  }

  restore(state: ColumnState, loadEntries: (arena: Arena) => number): void {
    ({ form: this.form, range: this.range, rows: this.rows, nulls: this.nulls } = this.restored = state);
    if (state.entries > 1) this.loadEntries = loadEntries;
  }

  release(): void {
    this.store.releaseArena(this.arena);
  }

  /** How to read the chunks written so far. */
  describe(form = this.form): Omit<StoredColumn, 'chunks'> {
    const { type } = this;
    const nullable = this.nulls > 0;
    const dictionary = this.loadedDictionary()?.snapshot();
    if (dictionary && form === 'codes') return { shape: dictionaryShape(dictionary, nullable), dictionary };
    const range = form === 'wide' ? typeRange(type) : (this.range ?? { min: 0n, max: 0n });
    const lane = type.id === 'BOOLEAN' ? Lane.I32 : undefined;
    // Encoded documents are put together batch by batch.
    return { shape: shapeOf(type, { range, lane, nullable, transient: type.id === 'JSON' }), dictionary };
  }

  /** How to encode rows elsewhere. Such chunks stay readable when the form moves on. */
  format(): ColumnFormat {
    const { form, type, store } = this;
    const dictionary = form === 'codes' ? this.loadedDictionary()?.snapshot() : undefined;
    return { form, dictionary, subColumnThreshold: type.id === 'JSON' ? store.subColumnThreshold : undefined };
  }

  /** Counts a chunk of `count` rows that was encoded elsewhere. */
  include({ nulls, range, sketch }: EncodedColumn, count: number): void {
    if (sketch) this.sketch.unite(sketch);
    if (range) this.range = rangeUnion(this.range ?? range, range);
    this.rows += count;
    this.nulls += nulls;
  }

  statistics(): ColumnStatistics {
    const { form, rows, nulls } = this;
    const range = form === 'integer' && this.lane !== Lane.F64 ? this.range : undefined;
    const counted = form === 'codes' ? this.entries - 1 : this.estimateDistinct();
    const distinct = Math.min(counted, rows - nulls, range ? Number(range.max - range.min) + 1 : Infinity);
    return { range, distinct: Math.max(1, distinct), nullFraction: rows === 0 ? 0 : nulls / rows };
  }

  /** Moves on to a form that can hold the vector's current batch. */
  adapt(source: Vector, tableRows: number): void {
    const { frame } = source;
    const dictionary = this.form === 'codes' && this.loadedDictionary();
    if (dictionary) {
      if (dictionary.count <= Math.max(FREE_ENTRIES, tableRows / ROWS_PER_ENTRY)) return;
      const { values, count } = dictionary;
      this.sketch.add(Lane.View, { data: values, validity: 0 }, count);
      dictionary.dropIndex();
      this.form = 'text';
    } else if (this.form === 'integer' && laneFor(flatShape(source.shape)) === Lane.I128) {
      const values = flatten(source).load();
      const someValid = values.validity === 0 || frame.kernels.bitsCount(values.validity, frame.count) > 0;
      if (someValid && !measureRange(frame.space.scratch, values, frame.count)) this.form = 'wide';
    }
  }

  /** Writes the vector's current batch from row `at` of a chunk in this column's form. */
  append(open: OpenChunk, at: number, source: Vector): void {
    const { count } = source.frame;
    const values = this.inForm(source, open).load();
    const present = this.countPresent(values, open);
    this.rows += count;
    this.nulls += count - present;
    if (open.form !== 'codes')
      this.sketch.add(open.lane, { data: values.data, validity: present < count ? values.validity : 0 }, count);
    const range = this.write(open, at, values, present < count ? values.validity : 0);
    if (range && open.form === 'integer') this.range = rangeUnion(this.range ?? range, range);
  }

  /** A new chunk, in the present form, with the first `count` rows of one that is sealed or in an earlier form. */
  rewrite(old: { readonly chunk: Chunk; readonly form?: OpenForm }, count: number, space: Workspace): OpenChunk {
    const open = new OpenChunk(this.store, this.form);
    try {
      forEachBatch(space, count, (cursor) => {
        const values = this.inForm(
          readStored(cursor, this.describe(old.form), () => old.chunk.address),
          open,
        );
        return () => this.write(open, cursor.first, values.load(), values.validity);
      });
      return open;
    } catch (error) {
      open.chunk.release();
      throw error;
    }
  }

  private loadedDictionary(): DictionaryBuilder | undefined {
    if (this.loadEntries) this.dictionary?.adopt(this.loadEntries(this.arena), this.entries);
    this.loadEntries = undefined;
    return this.dictionary;
  }

  /** A file has no sketch, as hashes may change. New values are taken to repeat old ones as often as those did. */
  private estimateDistinct(): number {
    const fresh = this.sketch.estimate;
    if (!this.restored) return fresh;
    const { distinct, rows } = this.restored;
    return Math.max(distinct, fresh) + (Math.min(distinct, fresh) * distinct) / Math.max(1, rows);
  }

  private inForm(source: Vector, open: OpenChunk): Vector {
    const dictionary = open.form === 'codes' && this.loadedDictionary();
    if (dictionary) {
      let codes = this.recoded.get(source);
      if (!codes)
        this.recoded.set(source, (codes = recode(source, dictionary.values, dictionary.encode.bind(dictionary))));
      return codes;
    }
    return storedValues(source, open.lane);
  }

  private countPresent(values: Vector, open: OpenChunk): number {
    const { count, kernels } = values.frame;
    const { validity } = open.form === 'codes' ? { validity: inLane(values, Lane.Bit).load().data } : values;
    return validity === 0 ? count : kernels.bitsCount(validity, count);
  }

  private write(open: OpenChunk, at: number, { frame, shape, data }: Vector, validity: number): Range | undefined {
    const written = { shape, data, validity };
    const hasRange = open.form === 'codes' || open.form === 'integer';
    const range = hasRange ? measureRange(frame.space.scratch, written, frame.count) : undefined;
    open.write(at, written, frame.count, range);
    return range;
  }
}
