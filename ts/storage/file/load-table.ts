// Restoring one table from a checkpoint. Only its record is read at first; all else is read when it is needed.
import { TableActivity } from '../../catalog/activity.js';
import type { Heap } from '../../kernels/heap.js';
import { RowGroup, type TableColumn } from '../row-group.js';
import { TableData } from '../table-data.js';
import type { TransactionManager } from '../transaction.js';
import type { Block, Extent } from './blocks.js';
import { readBuffers } from './buffer-codec.js';
import { entriesIn, readSegments } from './dictionary-segments.js';
import { type ColumnRecord, type GroupRecord, parseRange, type TableRecord } from './manifest.js';
import { FilePage, type PageCache } from './page-cache.js';
import { bitmapKey, type Parts, type SavedTable } from './save-table.js';

class TableLoader {
  readonly parts: Parts = new Map();

  constructor(
    private readonly cache: PageCache,
    private readonly data: TableData,
    private readonly record: TableRecord,
  ) {}

  restore(): void {
    const { data, record } = this;
    data.store.backing = this.cache;
    data.rowCount = record.rowCount;
    data.nextColumn = record.nextColumn;
    data.nextId = data.storedIds = record.nextId;
    const columns = record.columns.map((column) => this.column(column));
    for (const index of record.definition.indexes) data.indexes.restore(index);
    data.list.load = this.later(record.space, () => this.groups(columns));
  }

  /** Keeps the extents from being reused until `read` has succeeded. */
  private later<Args extends unknown[], T>(
    extents: readonly Extent[],
    read: (...args: Args) => T,
  ): (...args: Args) => T {
    const { unread } = this.cache.ownedBy(this.data.store);
    unread.add(extents);
    return (...args) => {
      const result = read(...args);
      unread.delete(extents);
      return result;
    };
  }

  private column({ id, type, range, dictionary, ...state }: ColumnRecord): TableColumn {
    const column = this.data.createColumn(type, null);
    column.values.restore(
      { ...state, range: parseRange(range), entries: entriesIn(dictionary) },
      this.later(
        dictionary.map(({ block }) => block),
        (arena) => readSegments(this.cache.blocks, arena, dictionary),
      ),
    );
    this.data.columns.set(id, column);
    this.parts.set(column.values, dictionary);
    return column;
  }

  private groups(columns: readonly TableColumn[]): RowGroup[] {
    const { groupSize, nextId } = this.record;
    const groups: RowGroup[] = [];
    try {
      for (const block of this.record.groups) {
        const text = this.cache.blocks.readText(block);
        const record = JSON.parse(text) as GroupRecord;
        const group = new RowGroup(this.data.store, record.firstId);
        groups.push(group);
        this.fill(group, record, columns);
        this.parts.set(text, block);
        // Rows are added to the last group while it has room. Each chunk is opened when it is first written to.
        group.isOpen = group.count < groupSize && !record.ids && group.firstId + group.count === nextId;
      }
      return groups;
    } catch (error) {
      for (const group of groups) group.retire();
      throw error;
    }
  }

  private fill(group: RowGroup, { count, ids, present, chunks }: GroupRecord, columns: readonly TableColumn[]): void {
    const { cache } = this;
    const { store } = this.data;
    const { arena, heap } = store;
    group.count = count;
    columns.forEach((column, index) => group.chunks.set(column, new FilePage(cache, store, count, chunks[index])));
    if (ids) {
      [group.idOffsets] = readBuffers(cache.blocks, arena, ids);
      this.parts.set(group, ids);
    }
    if (!present) return;
    group.versions.reserve(count);
    const [address] = readBuffers(cache.blocks, arena, present);
    const bitmap = heap.read(address, Math.ceil(count / 8));
    arena.free(address);
    this.parts.set(bitmapKey(bitmap), present);
    for (let row = 0; row < count; row++)
      if (!(bitmap[row >>> 3] & (1 << (row & 7)))) group.versions.restore(row, false);
  }
}

export function loadTable(cache: PageCache, heap: Heap, transactions: TransactionManager, block: Block): SavedTable {
  const record = JSON.parse(cache.blocks.readText(block)) as TableRecord;
  const data = new TableData(heap, transactions, [], record.groupSize);
  const loader = new TableLoader(cache, data, record);
  loader.restore();
  const activity = new TableActivity();
  activity.nextNumber = BigInt(record.nextNumber);
  return { entry: { ...record.definition, data, activity }, revision: 0, block, record, parts: loader.parts };
}
