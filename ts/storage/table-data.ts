import { BodkinError } from '../core/errors.js';
import { INTEGER, type SqlType } from '../core/types.js';
import type { Value } from '../core/value.js';
import type { Arena } from '../kernels/arena.js';
import type { Column } from '../kernels/column.js';
import type { Heap } from '../kernels/heap.js';
import { Cursor } from '../kernels/selection.js';
import { Lane, shapeOf } from '../kernels/shape.js';
import { Vector, type Workspace } from '../kernels/vector.js';
import { constantVector } from '../kernels/vectors.js';
import type { StoredColumn } from './chunk-reader.js';
import { ColumnStore } from './column-store.js';
import { compact, type Compactable, dropColumn, fillColumn, QUIET_SCANS, renewDictionaries } from './compaction.js';
import { type EncodedGroup, isEncoded } from './encoded-group.js';
import { type Duplicate, type Pace, TableIndexes } from './index/table-indexes.js';
import { type Lease, Pager } from './paging.js';
import { RowGroup, type TableColumn } from './row-group.js';
import { type GroupRows, RowList } from './row-list.js';
import type { ColumnStatistics, TableStatistics } from './statistics.js';
import { Store } from './store.js';
import { NEVER, type Transaction, type TransactionManager } from './transaction.js';
import { isVisible } from './version-map.js';

export const ROW_GROUP_SIZE = 2 ** 16;

/** The id of the INTEGER pseudo-column that gives each row's id, which it keeps until it is deleted or updated. */
export const ROW_ID = -1;

/** The rows that one scan reads. It is plain data, and stays valid while the scan's transaction is pinned. */
export interface TableSnapshot {
  readonly counts: readonly number[];
  /** Per row group, a bitmap of the rows to read, or 0 for all. */
  readonly visible: readonly number[];
  readonly columns: readonly StoredColumn[];
  /** For the coordinator only. */
  readonly groups: readonly RowGroup[];
  /** Set if row groups must be fetched before they are read. It alone cannot be sent to a worker. */
  readonly pager: Pager | undefined;
}

/** What lasts as long as a query. */
export interface QueryMemory {
  readonly keep: Arena;
  readonly lease: Lease;
}

/**
 * A table's rows in all their versions, and its indexes. Only the coordinator changes it. Each change is recorded in
 * its transaction; an update is a deletion and an append. A first column's id is its place in `types`, which may
 * have holes.
 */
export class TableData implements TableStatistics, Compactable {
  /** The rows there would be if all open transactions committed. */
  rowCount = 0;
  readonly store: Store;
  readonly list = new RowList();
  readonly columns = new Map<number, TableColumn>();
  readonly indexes = new TableIndexes(this);
  nextColumn = 0;
  nextId = 0;
  /** Ids below this are in a checkpoint, with their values, so they are never given to other rows. */
  storedIds = 0;
  /** Statements that are encoding row groups elsewhere. Until they are done, codes must keep their meaning. */
  loads = 0;
  /** Per transaction, the least id that it has appended since its last `findNewDuplicate`. */
  private readonly unchecked = new WeakMap<Transaction, number>();

  constructor(
    heap: Heap,
    transactions: TransactionManager,
    types: readonly SqlType[],
    readonly groupSize = ROW_GROUP_SIZE,
  ) {
    this.store = new Store(heap, transactions);
    try {
      types.forEach((type, id) => this.columns.set(id, this.createColumn(type, null)));
      this.nextColumn = types.length;
    } catch (error) {
      this.release();
      throw error;
    }
  }

  statistics(column: number): ColumnStatistics {
    const { rowCount } = this;
    if (column === ROW_ID) return { range: undefined, distinct: Math.max(1, rowCount), nullFraction: 0 };
    const statistics = this.column(column).values.statistics();
    return { ...statistics, distinct: Math.max(1, Math.min(statistics.distinct, rowCount)) };
  }

  column(id: number): TableColumn {
    return this.columns.get(id) as TableColumn;
  }

  /** The rows that the transaction sees: all, or those among `ids`. Bitmaps and pins are the query's. */
  snapshot(
    transaction: Transaction,
    columns: readonly number[],
    { keep: arena, lease }: QueryMemory,
    ids?: Float64Array,
  ): TableSnapshot {
    const chosen = ids && this.visibleAmong(transaction, ids.slice().sort());
    const groups = chosen?.map(({ group }) => group) ?? this.list.groups.filter((group) => group.count > 0);
    const visible =
      chosen?.map((rows) => bitmapOf(arena, rows)) ?? groups.map((group) => this.scanned(transaction, group, arena));
    const pager = this.pager(columns, groups, lease);
    return {
      pager: pager?.isNeeded ? pager : undefined,
      counts: groups.map((group) => group.count),
      visible,
      groups,
      columns: columns.map((id) => this.share(id, groups, arena, pager?.streams === true)),
    };
  }

  /** Those of the rows that the transaction sees, in the order given. */
  visibleAmong(transaction: Transaction, ids: ArrayLike<number>): GroupRows[] {
    return this.list
      .locate(ids)
      .map(({ group, rows }) => ({ group, rows: rows.filter((row) => isVisible(transaction, group.versions.at(row))) }))
      .filter(({ rows }) => rows.length > 0);
  }

  /**
   * A function that appends batches of the columns with the given ids; by default, all. The batches' columns always
   * have the same shapes, of the table's types. Any other column gets the value that it was added with.
   * A batch with an encoded column becomes a row group of its own.
   */
  appender(
    transaction: Transaction,
    space: Workspace,
    ids: readonly number[] = [...this.columns.keys()],
  ): (batch: EncodedGroup) => void {
    const cursor = new Cursor(space);
    const positions = new Map(ids.map((id, position) => [this.column(id), position]));
    const vectors = new Map<TableColumn, Vector>();
    let current: EncodedGroup;
    const source = (column: TableColumn): Vector => {
      let vector = vectors.get(column);
      if (vector) return vector;
      const position = positions.get(column);
      if (position === undefined) vector = constantVector(cursor, column.fill, column.values.type);
      else vector = cursor.column(current.columns[position] as Column, () => current.columns[position] as Column);
      vectors.set(column, vector);
      return vector;
    };
    const newIds = new Vector(cursor, shapeOf(INTEGER, { nullable: false }), (out, count) => {
      cursor.kernels.rowIds(this.nextId - count, 0, 0, 0, (out.data ||= cursor.buffer(Lane.I64)), count);
    });
    const index = this.indexes.inserter(cursor, source, newIds);
    return (batch) => {
      current = batch;
      if (batch.columns.some(isEncoded)) return this.appendGroup(transaction, batch, ids, cursor, source);
      for (let first = 0; first < batch.count; first += cursor.count) {
        const group = this.openGroup();
        cursor.moveToRun(first, Math.min(batch.count - first, this.groupSize - group.count, space.capacity));
        this.append(transaction, group, cursor.count, source);
        index();
        if (group.count === this.groupSize) group.seal();
      }
    };
  }

  /**
   * Deletes rows that the transaction has seen, by the values of ROW_ID. Returns how many: one that it has deleted
   * already is skipped. One that another transaction has deleted or updated is a CONFLICT.
   */
  delete(transaction: Transaction, ids: Column, count: number): number {
    const found = this.list.locate(sortedIds(this.store.heap, ids, count));
    return found.reduce((deleted, rows) => deleted + this.deleteRows(transaction, rows), 0);
  }

  /** At the end of a statement: looks for a key of these unique indexes that a row it appended shares with another. */
  async findNewDuplicate(
    transaction: Transaction,
    indexes: readonly number[],
    pace: Pace,
  ): Promise<Duplicate | undefined> {
    const fromId = this.unchecked.get(transaction);
    this.unchecked.delete(transaction);
    for (const index of fromId === undefined ? [] : indexes) {
      const duplicate = await this.indexes.findDuplicate(transaction, index, pace, fromId);
      if (duplicate) return duplicate;
    }
    return undefined;
  }

  /** Adds a column in which every row has `fill`, and returns its id. No other column is touched. */
  addColumn(transaction: Transaction, type: SqlType, fill: Value): number {
    const column = this.createColumn(type, fill);
    fillColumn(this, column, ({ cursor }) => constantVector(cursor, fill, type));
    const id = this.nextColumn++;
    this.columns.set(id, column);
    column.version.created = transaction.stamp;
    transaction.record({ commit: (stamp) => (column.version.created = stamp), undo: () => this.removeColumn(id) });
    return id;
  }

  /** The column goes once no transaction can see it. Drop its indexes first. */
  dropColumn(transaction: Transaction, id: number): void {
    const { version } = this.column(id);
    version.deleted = transaction.stamp;
    transaction.record({
      commit: (stamp) => {
        version.deleted = stamp;
        this.store.defer(() => this.removeColumn(id));
      },
      undo: () => (version.deleted = NEVER),
    });
  }

  /** Says how JSON is encoded from now on. Rows that were written with the encoding on get it still. */
  encodeJson(threshold: number | undefined): void {
    const { store } = this;
    if (store.subColumnThreshold !== undefined && threshold === undefined) this.sealLastGroup(1);
    store.subColumnThreshold = threshold;
  }

  /** Encodes the open row group before it is full, if it has this many rows. */
  sealLastGroup(leastRows: number): void {
    const last = this.list.groups.at(-1);
    if (!last?.isOpen || last.count < Math.max(leastRows, 1)) return;
    last.seal();
    this.store.defer(last.versions.releaseLater());
  }

  /** Frees everything. No query may be reading the table. */
  release(): void {
    this.store.release();
  }

  createColumn(type: SqlType, fill: Value): TableColumn {
    return {
      values: new ColumnStore(this.store, type),
      fill,
      bitmapIndexes: 0,
      version: { created: 0, deleted: NEVER },
    };
  }

  private removeColumn(id: number): void {
    dropColumn(this, this.column(id));
    this.columns.delete(id);
  }

  private scanned(transaction: Transaction, group: RowGroup, arena: Arena): number {
    if (group.versions.gone > 0 && ++group.quietScans >= QUIET_SCANS) this.store.defer(() => compact(this, group));
    return group.versions.visibleRows(transaction, group.count, arena);
  }

  private pager(ids: readonly number[], groups: readonly RowGroup[], lease: Lease): Pager | undefined {
    const { backing } = this.store;
    if (!backing) return undefined;
    const columns = [...new Set(ids)].flatMap((id) => this.columns.get(id) ?? []);
    return new Pager(
      backing,
      lease,
      columns,
      groups.map((group) => columns.map((column) => group.page(column))),
    );
  }

  private share(id: number, groups: readonly RowGroup[], arena: Arena, streams: boolean): StoredColumn {
    if (id !== ROW_ID) {
      const column = this.column(id);
      const { shape, dictionary } = column.values.describe();
      const chunks = groups.map((group) => group.share(column));
      return { shape: streams && shape.lane === Lane.View ? { ...shape, transient: true } : shape, dictionary, chunks };
    }
    const longest = groups.reduce((most, group) => Math.max(most, group.idOffsets === 0 ? group.count : 0), 0);
    const positions = arena.values(Lane.I32, longest);
    arena.heap.kernels.sequence32(0, 1, positions, longest);
    const shape = shapeOf(INTEGER, { range: { min: 0n, max: BigInt(this.nextId) }, lane: Lane.I64, nullable: false });
    return { shape, dictionary: undefined, chunks: groups.map((group) => group.shareIds(arena, positions)) };
  }

  private openGroup(): RowGroup {
    const last = this.list.groups.at(-1);
    if (last?.isOpen && last.count < this.groupSize) return last;
    last?.seal();
    const group = new RowGroup(this.store, this.nextId);
    this.list.groups.push(group);
    return group;
  }

  /** The rows count only once every column has them, so a failure on the way leaves nothing behind. */
  private append(
    transaction: Transaction,
    group: RowGroup,
    count: number,
    source: (column: TableColumn) => Vector,
  ): void {
    const { versions, count: first } = group;
    try {
      versions.reserve(first + count);
      for (const column of this.columns.values()) group.write(column, first, source(column), this.rowCount);
    } catch (error) {
      if (first === 0) this.list.groups.pop()?.retire();
      throw error;
    }
    group.count += count;
    this.recordAppend(transaction, group, first, count);
  }

  /** `source` gives the plain columns at the cursor's rows. The group joins the table once it is whole. */
  private appendGroup(
    transaction: Transaction,
    { count, columns }: EncodedGroup,
    ids: readonly number[],
    cursor: Cursor,
    source: (column: TableColumn) => Vector,
  ): void {
    const { groups } = this.list;
    if (groups.at(-1)?.count === 0) groups.pop()?.retire();
    this.sealLastGroup(1);
    const group = new RowGroup(this.store, this.nextId);
    group.count = count;
    try {
      for (const [id, column] of this.columns) {
        const given = columns[ids.indexOf(id)];
        if (given && isEncoded(given)) group.adopt(column, given);
        else {
          for (let first = 0; first < count; first += cursor.count) {
            cursor.moveToRun(first, Math.min(count - first, cursor.space.capacity));
            group.write(column, first, source(column), this.rowCount + first);
          }
        }
      }
      group.seal();
    } catch (error) {
      group.retire();
      throw error;
    }
    groups.push(group);
    this.recordAppend(transaction, group, 0, count);
    this.indexes.insertGroup(group);
  }

  /** Gives the group's last rows their ids and versions. */
  private recordAppend(transaction: Transaction, group: RowGroup, first: number, count: number): void {
    const { store, nextId } = this;
    const { versions } = group;
    versions.create(first, count, transaction);
    this.unchecked.set(transaction, Math.min(nextId, this.unchecked.get(transaction) ?? nextId));
    group.quietScans = 0;
    this.nextId += count;
    this.rowCount += count;
    transaction.record({
      effect: { kind: 'append', table: this, group, first, count },
      commit: (stamp) => {
        versions.settleCreation(first, count, stamp);
        // An open group keeps its map for the rows to come.
        if (!group.isOpen) store.defer(versions.releaseLater());
      },
      undo: () => {
        versions.settleCreation(first, count, NEVER);
        this.rowCount -= count;
        store.defer(() => this.reclaim(new Float64Array(count).map((_, row) => nextId + row)));
      },
    });
  }

  private deleteRows(transaction: Transaction, { group, rows }: GroupRows): number {
    const { versions } = group;
    versions.reserve(group.count);
    if (versions.isContested(rows, transaction)) {
      throw new BodkinError('CONFLICT', 'Another transaction has changed or deleted the same row');
    }
    const deleted = versions.delete(rows, transaction);
    this.rowCount -= deleted.length;
    group.quietScans = 0;
    transaction.record({
      effect: { kind: 'delete', table: this, group, rows: deleted },
      commit: (stamp) => {
        const ids = group.idsAt(deleted);
        versions.settleDeletion(deleted, stamp);
        this.store.defer(() => this.reclaim(ids));
      },
      undo: () => {
        versions.settleDeletion(deleted, NEVER);
        this.rowCount += deleted.length;
        if (!group.isOpen) this.store.defer(versions.releaseLater());
      },
    });
    return deleted.length;
  }

  /** Takes rows that no transaction sees out of the indexes, and gives back their room when enough has gathered. */
  private reclaim(ids: Float64Array): void {
    const found = this.list.locate(ids);
    this.indexes.forget(found);
    for (const { group, rows } of found) {
      group.versions.markGone(rows);
      if (!group.isOpen) continue;
      group.count = group.versions.trim(group.count, Math.max(0, this.storedIds - group.firstId));
      this.nextId = group.firstId + group.count;
    }
    // These run apart, as they may be postponed, and the rows must not be forgotten twice.
    for (const { group } of found) this.store.defer(() => compact(this, group));
    this.store.defer(() => renewDictionaries(this));
  }
}

/** The values of a column of ids in rising order, so that those of a row group lie together. */
function sortedIds({ views: { i32, u32 } }: Heap, { shape, data }: Column, count: number): Float64Array {
  const ids = new Float64Array(count);
  const first = data >>> 2;
  const isNarrow = shape.lane === Lane.I32;
  let isSorted = true;
  for (let row = 0, last = 0; row < count; last = ids[row++]) {
    ids[row] = isNarrow ? i32[first + row] : u32[first + 2 * row] + u32[first + 2 * row + 1] * 2 ** 32;
    isSorted &&= ids[row] >= last;
  }
  return isSorted ? ids : ids.sort();
}

function bitmapOf(arena: Arena, { group, rows }: GroupRows): number {
  const bits = arena.values(Lane.Bit, group.count);
  arena.heap.kernels.bitsFill(bits, false, group.count);
  const { u8 } = arena.heap.views;
  for (const row of rows) u8[bits + (row >>> 3)] |= 1 << (row & 7);
  return bits;
}
