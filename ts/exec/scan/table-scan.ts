import { type ColumnId, columnsOf, type Expr } from '../../expression/expr.js';
import { Scope } from '../../expression/scope.js';
import { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import { readStored, type StoredColumn } from '../../storage/chunk-reader.js';
import type { KeyFilter } from '../join/key-filter.js';
import type { Source } from '../operator.js';
import { holdsIntegers, rangeTest, type StoredTest, storedTest } from './stored-filter.js';

export interface ScanSpec {
  readonly kind: 'scan';
  readonly counts: readonly number[];
  /** Per row group, a bitmap of the visible rows, or 0 if all are. */
  readonly visible: readonly number[];
  readonly columns: ReadonlyMap<ColumnId, StoredColumn>;
  readonly conditions: readonly Expr[];
  /** From joins further on, which would drop the rows anyway. */
  readonly keyFilters: readonly KeyFilter[];
}

interface ChunkFilter {
  readonly chunks: readonly number[];
  test: StoredTest;
  /** Only a hint from a join, which may be dropped if it does too little. */
  readonly optional: boolean;
  seen: number;
  passed: number;
}

/** A hint that passes more than this share of the rows costs more than it saves. */
const USELESS_SHARE = 0.8;
const ROWS_TO_JUDGE = 20_000;

function passRate({ seen, passed, test }: ChunkFilter): number {
  // Ranges are far cheaper than sets, so they come first whatever they pass.
  return (test.set === 0 ? -1 : 0) + (seen === 0 ? 0 : passed / seen);
}

/**
 * A morsel is a row group. Its visibility bitmap is narrowed by tests on the encoded bytes; the rows that are left
 * come in full batches, and a column is decoded only for the rows that reach an operator that reads it.
 */
export class TableScan implements Source {
  readonly scope: Scope;
  readonly morsels: number;
  /** The conditions that cannot run on encoded bytes, in their order. */
  readonly residual: Expr[] = [];
  private readonly cursor: Cursor;
  private readonly filters: ChunkFilter[] = [];
  private readonly selection: number;
  private readonly rows: number;
  private readonly position: number;
  private group = 0;
  private count = 0;
  private whole = false;

  constructor(
    space: Workspace,
    private readonly spec: ScanSpec,
  ) {
    const { scratch } = space;
    const cursor = (this.cursor = new Cursor(space));
    const provide = (id: ColumnId): Vector | undefined => {
      const column = spec.columns.get(id);
      return column && readStored(cursor, column, () => column.chunks[this.group]);
    };
    const rows = spec.counts.reduce((sum, count) => sum + count, 0);
    this.scope = new Scope(cursor, provide, rows);
    this.morsels = spec.counts.length;
    this.selection = scratch.values(
      Lane.Bit,
      spec.counts.reduce((largest, count) => Math.max(largest, count), 0),
    );
    this.rows = cursor.buffer(Lane.I32);
    this.position = scratch.allocate(4);
    for (const condition of spec.conditions) {
      const test = storedTest(this.scope, condition);
      if (test) this.addFilter([...columnsOf(condition)][0], test, false);
      else this.residual.push(condition);
    }
    for (const { column, dictionary, test } of spec.keyFilters) {
      const { shape } = this.column(column);
      if (holdsIntegers(shape) && shape.dictionary?.values === dictionary) this.addFilter(column, test, true);
    }
  }

  open(morsel: number): void {
    const { kernels, heap } = this.cursor;
    const { selection, filters } = this;
    const count = this.spec.counts[morsel];
    const visible = this.spec.visible[morsel];
    this.group = morsel;
    this.count = 0;
    heap.views.u32[this.position >>> 2] = 0;
    if (!filters.every(({ chunks, test }) => kernels.chunkOverlaps(chunks[morsel], test.min, test.max))) return;
    let left = count;
    if (visible !== 0) {
      kernels.bitsCopy(selection, 0, visible, 0, count);
      left = kernels.bitsCount(selection, count);
    } else if (filters.length > 0) kernels.bitsFill(selection, true, count);
    for (const filter of filters) {
      const { min, max, set } = filter.test;
      kernels.chunkFilter(filter.chunks[morsel], min, max, set, selection, count);
      filter.seen += left;
      filter.passed += left = kernels.bitsCount(selection, count);
      if (filter.optional && filter.seen > ROWS_TO_JUDGE && filter.passed > USELESS_SHARE * filter.seen) {
        filter.test = rangeTest(filter.test);
      }
      if (left === 0) break;
    }
    if (filters.length > 1) filters.sort((a, b) => passRate(a) - passRate(b));
    this.count = left === 0 ? 0 : count;
    this.whole = left === count;
  }

  next(): boolean {
    const { cursor, count, position, rows } = this;
    const { u32 } = cursor.heap.views;
    const { capacity } = cursor.space;
    const first = u32[position >>> 2];
    if (first >= count) return false;
    if (this.whole) {
      u32[position >>> 2] = first + capacity;
      cursor.moveToRun(first, Math.min(capacity, count - first));
    } else cursor.moveToRows(rows, cursor.kernels.nextSelectedRows(this.selection, position, rows, capacity, count));
    return true;
  }

  private column(id: ColumnId): StoredColumn {
    return this.spec.columns.get(id) as StoredColumn;
  }

  private addFilter(id: ColumnId, test: StoredTest, optional: boolean): void {
    const { chunks } = this.column(id);
    const range = test.set === 0 && this.filters.find((other) => other.chunks === chunks && other.test.set === 0);
    if (range) range.test = rangeTest(range.test, test);
    else this.filters.push({ chunks, test, optional, seen: 0, passed: 0 });
  }
}
