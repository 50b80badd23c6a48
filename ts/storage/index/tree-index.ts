import { BLOB, INT64_RANGE, INTEGER, rangeContains, type SqlType, typeRange } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import type { Arena } from '../../kernels/arena.js';
import { canonical, floatOrdinals, hashable, jsonKeys } from '../../kernels/keys.js';
import * as layout from '../../kernels/layout/tree.js';
import { Cursor } from '../../kernels/selection.js';
import { Lane, laneWidth, shapeOf } from '../../kernels/shape.js';
import { writeValues } from '../../kernels/values.js';
import type { Frame, Vector, Workspace } from '../../kernels/vector.js';
import { flatten, strictVector } from '../../kernels/vectors.js';
import type { TableColumn } from '../row-group.js';
import type { Store } from '../store.js';

/** One end of a range of the field after the equal ones. */
export interface KeyBound {
  readonly value: Value;
  readonly included: boolean;
}

/** Keys whose leading fields are `equal`, and whose next field, if there is a bound, is between the bounds. */
export interface KeyRange {
  /** NULL here finds the rows that have NULL. JSON is given in the form in which it is compared. */
  readonly equal: readonly Value[];
  readonly low?: KeyBound;
  readonly high?: KeyBound;
  /** The next field is not NULL, even with no bound. */
  readonly bounded?: boolean;
}

function fieldKind(type: SqlType, hashed: boolean): number {
  const range = typeRange(type);
  if (range) return rangeContains(INT64_RANGE, range) ? layout.FIELD_INTEGER : layout.FIELD_WIDE;
  if (type.id === 'INTERVAL') return layout.FIELD_WIDE;
  return type.id === 'FLOAT' || hashed ? layout.FIELD_INTEGER : layout.FIELD_TEXT;
}

function hashes(values: Vector): Vector {
  const { frame } = values;
  return strictVector(frame, shapeOf(INTEGER), [values], (data, count, validity) => {
    frame.kernels.fillBytes(data, 0, 8 * count);
    frame.kernels.hashJoinField(16, true, values.data, validity, true, data, count);
  });
}

function fieldValues(source: Vector, kind: number): Vector {
  const values = source.shape.type.id === 'JSON' ? jsonKeys(flatten(source)) : flatten(source);
  if (values.shape.lane === Lane.F64) return floatOrdinals(canonical(values));
  if (values.shape.lane === Lane.View && kind === layout.FIELD_INTEGER) return hashes(values);
  return hashable(values, kind === layout.FIELD_WIDE);
}

/**
 * The ids of all a table's rows that some transaction may see, by key. ts/kernels/layout/tree.ts describes it.
 *
 * A hash index is the same tree over 64-bit hashes of its strings. Its entries are small whatever the keys' length, and
 * one of a million equal keys can still be found and removed at once, which a chain of a hash table would not allow.
 */
export class TreeIndex {
  readonly address: number;
  readonly entryBytes: number;
  /** Whether equal entries may stand for different keys. */
  readonly isLossy: boolean;
  private readonly arena: Arena;
  private readonly kinds: readonly number[];

  constructor(
    private readonly store: Store,
    readonly columns: readonly TableColumn[],
    hashed: boolean,
  ) {
    const types = columns.map((column) => column.values.type);
    this.kinds = types.map((type) => fieldKind(type, hashed));
    this.isLossy = hashed && types.some((type) => shapeOf(type).lane === Lane.View);
    this.entryBytes = this.kinds.reduce((bytes, kind) => bytes + (kind === layout.FIELD_INTEGER ? 8 : 16), 8);
    this.arena = store.createArena();
    this.address = this.arena.allocateZeroed(layout.TREE_HEADER_BYTES);
    const { u32 } = store.heap.views;
    u32[(this.address + layout.TREE_ARENA) >>> 2] = this.arena.address;
    u32[(this.address + layout.TREE_ENTRY_BYTES) >>> 2] = this.entryBytes;
    u32[(this.address + layout.TREE_FIELD_COUNT) >>> 2] = types.length;
    u32[(this.address + layout.TREE_FIELD_KINDS) >>> 2] = this.kinds.reduceRight((all, kind) => (all << 2) | kind, 0);
  }

  /** A function that gives the entries of the frame's current batch. `keys` may be the leading columns only. */
  entries(frame: Frame, keys: readonly Vector[], ids?: Vector): () => number {
    const { kernels, space } = frame;
    const { entryBytes } = this;
    const entries = space.scratch.allocate(entryBytes * space.capacity);
    const fields = keys.map((key, index) => fieldValues(key, this.kinds[index]));
    return () => {
      const { count } = frame;
      kernels.entriesStart(ids?.load().data ?? 0, entries, entryBytes, count);
      let at = entries + 8;
      fields.forEach((field, index) => {
        const { data, validity, shape } = field.load();
        kernels.packWhole(laneWidth(shape.lane), data, validity, at, entryBytes, count);
        if (validity !== 0) kernels.entriesMarkNulls(validity, index, entries, entryBytes, count);
        at += laneWidth(shape.lane);
      });
      return entries;
    };
  }

  /** Lists the ids of the rows in the ranges, range after range. It stops at `limit`, so fewer means that is all. */
  search(ranges: readonly KeyRange[], limit: number, descending = false): Float64Array {
    const { heap } = this.store;
    if (ranges.length === 0) return new Float64Array(0);
    return this.store.withWorkspace(2 * ranges.length, (batch) => {
      const space = { ...batch, capacity: 2 * ranges.length };
      const ends = this.boundEntries(space, ranges);
      const ids = space.scratch.allocate(8 * limit);
      let found = 0;
      ranges.forEach(({ equal: { length }, low, high, bounded }, index) => {
        const from = ends + 2 * index * this.entryBytes;
        // With no upper bound, the range ends before the NULLs.
        const isRange = bounded === true || low !== undefined || high !== undefined;
        found += heap.kernels.treeRange(
          this.address,
          from,
          low ? length + 1 : length,
          low?.included ?? true,
          from + this.entryBytes,
          isRange ? length + 1 : length,
          high?.included ?? !isRange,
          descending,
          ids + 8 * found,
          limit - found,
        );
      });
      return heap.views.f64.slice(ids >>> 3, (ids >>> 3) + found);
    });
  }

  /** As `search`, for one whole key. */
  find(key: readonly Value[], limit: number): Float64Array {
    if (!key.every((value, field) => typeof value === 'bigint' && this.kinds[field] === layout.FIELD_INTEGER)) {
      return this.search([{ equal: key }], limit);
    }
    // Integers are their own fields, so no vector is needed to make the entry.
    const { heap } = this.store;
    const entry = this.arena.allocate(this.entryBytes + 8 * limit);
    const ids = entry + this.entryBytes;
    const { i64, f64 } = heap.views;
    i64[entry >>> 3] = 0n;
    key.forEach((value, field) => (i64[(entry >>> 3) + 1 + field] = value as bigint));
    const count = heap.kernels.treeRange(
      this.address,
      entry,
      key.length,
      true,
      entry,
      key.length,
      true,
      false,
      ids,
      limit,
    );
    const found = f64.slice(ids >>> 3, (ids >>> 3) + count);
    this.arena.free(entry);
    return found;
  }

  release(): void {
    this.store.releaseArena(this.arena);
  }

  /** Two entries for each range: its lower and its upper end. */
  private boundEntries(space: Workspace, ranges: readonly KeyRange[]): number {
    const cursor = new Cursor(space);
    const keys = this.columns.map(({ values: { type } }, field) => {
      const values = ranges.flatMap(({ equal, low, high }) =>
        field < equal.length
          ? [equal[field], equal[field]]
          : field > equal.length
            ? [null, null]
            : [low?.value ?? null, high?.value ?? null],
      );
      return cursor.column(writeValues(space.scratch, values, shapeOf(type.id === 'JSON' ? BLOB : type)));
    });
    const entries = this.entries(cursor, keys);
    cursor.moveToRun(0, 2 * ranges.length);
    return entries();
  }
}
