import type { ColumnId, Expr } from '../../expression/expr.js';
import { Scope } from '../../expression/scope.js';
import { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import { readStored, type StoredColumn } from '../../storage/chunk-reader.js';
import type { Pager } from '../../storage/paging.js';
import type { KeyFilter } from '../join/key-filter.js';
import type { Coordinator, Source } from '../operator.js';
import { type ChunkFilter, chunkFilter, ColumnFilter } from './chunk-filter.js';
import { holdsIntegers, rangeTest } from './stored-filter.js';

export interface ScanSpec {
  readonly kind: 'scan';
  readonly counts: readonly number[];
  /** At most this many rows are read. */
  readonly rows: number;
  /** Per row group, a bitmap of the visible rows, or 0 if all are. */
  readonly visible: readonly number[];
  readonly columns: ReadonlyMap<ColumnId, StoredColumn>;
  readonly conditions: readonly Expr[];
  /** From joins further on, which would drop the rows anyway. */
  readonly keyFilters: readonly KeyFilter[];
  /** Every morsel is a whole row group. */
  readonly keepsGroupsWhole?: boolean;
  /** Set if row groups are still in the file. */
  readonly pager?: Pick<Pager, 'streams' | 'fetch'>;
}

/** A filter, and how it has done so far. */
interface Tally {
  readonly filter: ChunkFilter;
  /** Only a hint from a join, which may be dropped if it does too little. */
  readonly optional: boolean;
  seen: number;
  passed: number;
}

/** The last groups are split, so that the threads finish together. A part has at least a batch of rows. */
const SPLIT_GROUPS = 3;
const PARTS = 4;

/** A hint that passes more than this share of the rows costs more than it saves. */
const USELESS_SHARE = 0.8;
const ROWS_TO_JUDGE = 20_000;

function isRange(filter: ChunkFilter): filter is ColumnFilter {
  return filter instanceof ColumnFilter && filter.test.set === 0;
}

function passRate({ seen, passed, filter }: Tally): number {
  // Ranges are far cheaper than anything else, so they come first whatever they pass.
  return (isRange(filter) ? -1 : 0) + (seen === 0 ? 0 : passed / seen);
}

/**
 * A morsel is a row group, or a part of one. Its visibility bitmap is narrowed by tests on the encoded bytes; the rows that are left
 * come in full batches, and a column is decoded only for the rows that reach an operator that reads it.
 */
export class TableScan implements Source {
  readonly scope: Scope;
  readonly morsels: number;
  /** The conditions that cannot run on encoded bytes, in their order. */
  readonly residual: Expr[] = [];
  private readonly cursor: Cursor;
  private readonly tallies: Tally[] = [];
  private readonly selection: number;
  private readonly rows: number;
  private readonly position: number;
  /** The groups after these are each PARTS morsels. */
  private readonly wholeGroups: number;
  private group = 0;
  private end = 0;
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
    this.scope = new Scope(cursor, provide, spec.rows);
    this.wholeGroups = Math.max(0, spec.counts.length - (spec.keepsGroupsWhole ? 0 : SPLIT_GROUPS));
    this.morsels = this.wholeGroups + PARTS * (spec.counts.length - this.wholeGroups);
    const largest = spec.counts.reduce((most, count) => Math.max(most, count), 0);
    const bitmap = (): number => scratch.values(Lane.Bit, largest);
    this.selection = bitmap();
    this.rows = cursor.buffer(Lane.I32);
    this.position = scratch.allocate(4);
    const column = (id: ColumnId): StoredColumn => spec.columns.get(id) as StoredColumn;
    for (const condition of spec.conditions) {
      const filter = chunkFilter({ scope: this.scope, chunksOf: (id) => column(id).chunks, bitmap }, condition);
      if (filter) this.add(filter, false);
      else this.residual.push(condition);
    }
    for (const { column: id, dictionary, test } of spec.keyFilters) {
      const { shape, chunks } = column(id);
      if (holdsIntegers(shape) && shape.dictionary?.values === dictionary) {
        this.add(new ColumnFilter(cursor.kernels, chunks, test), true);
      }
    }
  }

  /** Loads every row group that may be read, so that workers can scan too. False if they would not fit. */
  async preload(coordinator: Coordinator): Promise<boolean> {
    const { pager } = this.spec;
    if (pager?.streams) return false;
    for (let group = 0; group < this.spec.counts.length; group++) {
      if (this.mayPass(group)) pager?.fetch(group);
      if (coordinator.due()) await coordinator.pause();
    }
    return true;
  }

  open(morsel: number): void {
    const { kernels, heap, space } = this.cursor;
    const { selection, tallies, wholeGroups } = this;
    const part = morsel - wholeGroups;
    const group = (this.group = part < 0 ? morsel : wholeGroups + Math.floor(part / PARTS));
    const count = this.spec.counts[group];
    const size = part < 0 ? count : Math.ceil(count / PARTS / space.capacity) * space.capacity;
    const first = part < 0 ? 0 : (part % PARTS) * size;
    const end = Math.min(first + size, count);
    const visible = this.spec.visible[group];
    this.end = 0;
    heap.views.u32[this.position >>> 2] = first;
    if (first >= end || !this.mayPass(group)) return;
    this.spec.pager?.fetch(group);
    let left = end - first;
    if (visible !== 0 || tallies.length > 0) {
      // A part starts at a multiple of 64, and so ends at one unless it is the last.
      const bytes = Math.ceil(left / 8);
      if (left < count) kernels.bitsFill(selection, false, count);
      if (visible === 0) kernels.fillBytes(selection + first / 8, 0xff, bytes);
      else {
        kernels.copyBytes(selection + first / 8, visible + first / 8, bytes);
        left = kernels.bitsCount(selection, count);
      }
    }
    for (const tally of tallies) {
      const { filter } = tally;
      filter.narrow(group, selection, count);
      tally.seen += left;
      tally.passed += left = kernels.bitsCount(selection, count);
      const isUseless = tally.optional && tally.seen > ROWS_TO_JUDGE && tally.passed > USELESS_SHARE * tally.seen;
      if (isUseless && filter instanceof ColumnFilter) filter.test = rangeTest(filter.test);
      if (left === 0) break;
    }
    if (tallies.length > 1) tallies.sort((a, b) => passRate(a) - passRate(b));
    this.end = left === 0 ? 0 : end;
    this.whole = left === end - first;
  }

  next(): boolean {
    const { cursor, end, position, rows } = this;
    const { u32 } = cursor.heap.views;
    const { capacity } = cursor.space;
    const first = u32[position >>> 2];
    if (first >= end) return false;
    if (this.whole) {
      u32[position >>> 2] = first + capacity;
      cursor.moveToRun(first, Math.min(capacity, end - first));
    } else cursor.moveToRows(rows, cursor.kernels.nextSelectedRows(this.selection, position, rows, capacity, end));
    return true;
  }

  private mayPass(group: number): boolean {
    return this.tallies.every(({ filter }) => filter.mayPass(group));
  }

  /** Two ranges of one column become one. */
  private add(filter: ChunkFilter, optional: boolean): void {
    const ranges = this.tallies.map((tally) => tally.filter).filter(isRange);
    const same = isRange(filter) && ranges.find((other) => other.chunks === filter.chunks);
    if (same) same.test = rangeTest(same.test, filter.test);
    else this.tallies.push({ filter, optional, seen: 0, passed: 0 });
  }
}
