import type { SqlType } from '../core/types.js';
import { Arena } from '../kernels/arena.js';
import type { Relation } from '../kernels/column.js';
import type { Heap } from '../kernels/heap.js';
import { Cursor } from '../kernels/selection.js';
import type { Vector, Workspace } from '../kernels/vector.js';
import type { Chunk } from './chunk.js';
import type { StoredColumn } from './chunk-reader.js';
import { ColumnStore } from './column-store.js';
import { OpenChunk, type Store } from './open-chunk.js';
import { sealChunk } from './seal.js';
import type { ColumnStatistics, TableStatistics } from './statistics.js';
import { NEVER, type Transaction, type TransactionManager } from './transaction.js';
import { VersionMap } from './version-map.js';

export const ROW_GROUP_SIZE = 2 ** 16;

interface RowGroup {
  count: number;
  chunks: Chunk[];
  /** The same chunks, while the group is the last and has room. */
  open: OpenChunk[] | undefined;
  readonly versions: VersionMap;
}

/** The rows that one scan reads. It is plain data, and stays valid while the scan's transaction is pinned. */
export interface TableSnapshot {
  readonly counts: readonly number[];
  /** Per row group, a bitmap of the visible rows, or 0 if all are. */
  readonly visible: readonly number[];
  readonly columns: readonly StoredColumn[];
}

/** A table's rows, in row groups. Only the coordinator changes it. */
export class TableData implements TableStatistics {
  rowCount = 0;
  private readonly store: Store;
  private readonly columns: ColumnStore[];
  private groups: RowGroup[] = [];
  private released = false;

  constructor(
    heap: Heap,
    transactions: TransactionManager,
    types: readonly SqlType[],
    private readonly groupSize = ROW_GROUP_SIZE,
  ) {
    const defer = (cleanUp: () => void): void => transactions.defer(() => this.released || cleanUp());
    this.store = { arena: new Arena(heap), defer };
    try {
      this.columns = types.map((type) => new ColumnStore(this.store, type));
    } catch (error) {
      this.release();
      throw error;
    }
  }

  statistics(column: number): ColumnStatistics {
    return this.columns[column].statistics();
  }

  /** Visibility bitmaps are made in `arena`. */
  snapshot(transaction: Transaction, columns: readonly number[], arena: Arena): TableSnapshot {
    const groups = this.groups.filter((group) => group.count > 0);
    for (const open of groups.at(-1)?.open ?? []) open.isShared = true;
    return {
      counts: groups.map((group) => group.count),
      visible: groups.map((group) => group.versions.visibleRows(transaction, group.count, arena)),
      columns: columns.map((index) => ({
        ...this.columns[index].describe(),
        chunks: groups.map((group) => group.chunks[index].address),
      })),
    };
  }

  /** A function that appends batches whose columns always have the same shapes, of the table's types. */
  appender(transaction: Transaction, space: Workspace): (batch: Relation) => void {
    const cursor = new Cursor(space);
    let current: Relation;
    let vectors: Vector[] | undefined;
    return (batch) => {
      current = batch;
      vectors ??= batch.columns.map((column, index) => cursor.column(column, () => current.columns[index]));
      for (let first = 0; first < batch.count; first += cursor.count) {
        const { group, open } = this.openGroup();
        cursor.moveToRun(first, Math.min(batch.count - first, this.groupSize - group.count, space.capacity));
        this.append(transaction, group, open, vectors, cursor);
        if (group.count === this.groupSize) this.seal(group);
      }
    };
  }

  /** Frees everything. No query may be reading the table. */
  release(): void {
    if (!this.released) this.store.arena.release();
    this.released = true;
  }

  private openGroup(): { group: RowGroup; open: OpenChunk[] } {
    let group = this.groups.at(-1);
    if (group?.open && group.count === this.groupSize) this.seal(group);
    if (group?.open) return { group, open: group.open };
    const open = this.columns.map((column) => new OpenChunk(this.store, column.form));
    group = { count: 0, chunks: open.map(({ chunk }) => chunk), open, versions: new VersionMap(this.store.arena) };
    this.groups.push(group);
    return { group, open };
  }

  /** The rows count only once every column has them, so a failure on the way leaves nothing behind. */
  private append(
    transaction: Transaction,
    group: RowGroup,
    open: OpenChunk[],
    vectors: Vector[],
    cursor: Cursor,
  ): void {
    const first = group.count;
    const { count } = cursor;
    group.versions.reserve(first, first + count);
    this.columns.forEach((column, index) => {
      column.adapt(vectors[index]);
      if (open[index].form !== column.form) {
        const outdated = open[index];
        open[index] = column.rewrite(outdated, first, cursor.space);
        group.chunks[index] = open[index].chunk;
        outdated.retire();
      }
      column.append(open[index], first, vectors[index]);
    });
    group.versions.create(first, count, transaction);
    group.count += count;
    this.rowCount += count;
    transaction.record({
      commit: (stamp) => {
        group.versions.settle(first, count, stamp);
        this.store.defer(() => this.forgetVersions(group, stamp));
      },
      undo: () => {
        group.versions.settle(first, count, NEVER);
        this.rowCount -= count;
        this.store.defer(() => this.trim(group));
      },
    });
  }

  private seal(group: RowGroup): void {
    const sealed: Chunk[] = [];
    try {
      for (const chunk of group.chunks) sealed.push(sealChunk(this.store.arena, chunk, group.count));
    } catch (error) {
      for (const chunk of sealed) chunk.release();
      throw error;
    }
    for (const open of group.open ?? []) open.retire();
    group.chunks = sealed;
    group.open = undefined;
  }

  /** Every transaction now sees the commit at `stamp`. An open group keeps its map for the rows to come. */
  private forgetVersions(group: RowGroup, stamp: number): void {
    if (!group.open && group.versions.isWhole(stamp)) group.versions.release();
  }

  /** Gives back the room of rows that were undone. */
  private trim(group: RowGroup): void {
    group.count = group.versions.trim(group.count);
    if (group.count > 0 || !this.groups.includes(group)) return;
    this.groups = this.groups.filter((other) => other !== group);
    group.versions.release();
    this.store.defer(() => group.chunks.forEach((chunk) => chunk.release()));
  }
}
