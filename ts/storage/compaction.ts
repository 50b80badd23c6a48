// Giving back the room of rows that are gone. Rows keep their ids and their order, so indexes are not touched.
import { Lane } from '../kernels/shape.js';
import type { Vector, Workspace } from '../kernels/vector.js';
import { ColumnStore } from './column-store.js';
import { RowGroup, type TableColumn } from './row-group.js';
import { type RowList, RowReader } from './row-list.js';
import type { Store } from './store.js';

/** A group is rewritten once this share of it is gone, and at least this many rows. */
const GONE_SHARE = 1 / 8;
const GONE_ROWS = 512;
/** Gaps slow a scan, so a group with any is rewritten once it has been scanned this often without a change. */
export const QUIET_SCANS = 3;
/** A dictionary is rebuilt when it has this many more entries than twice the table's rows. */
const SPARE_ENTRIES = 1024;

/** What compaction needs of a table. */
export interface Compactable {
  readonly store: Store;
  readonly list: RowList;
  readonly columns: ReadonlyMap<number, TableColumn>;
  readonly groupSize: number;
  readonly rowCount: number;
  readonly loads: number;
}

function present({ count, versions }: RowGroup): number {
  return count - versions.gone;
}

function isDue(group: RowGroup, groupSize: number): boolean {
  const { gone } = group.versions;
  if (present(group) === 0) return true;
  return (
    gone >= Math.max(Math.min(GONE_ROWS, groupSize / 4), group.count * GONE_SHARE) ||
    (gone > 0 && group.quietScans >= QUIET_SCANS)
  );
}

/** The run of groups around one that is due, taking in neighbours that are no larger than what has been gathered. */
function runAround({ list: { groups }, groupSize }: Compactable, index: number): [number, number] {
  let [from, to, rows] = [index, index + 1, present(groups[index])];
  const fits = (other: RowGroup | undefined): other is RowGroup =>
    other !== undefined &&
    !other.isOpen &&
    other.versions.pending === 0 &&
    present(other) <= 2 * rows + GONE_ROWS &&
    rows + present(other) <= groupSize &&
    Math.abs(other.firstId - groups[index].firstId) < 2 ** 29 &&
    other.idAt(other.count - 1) - other.firstId < 2 ** 30;
  while (fits(groups[from - 1])) rows += present(groups[--from]);
  while (fits(groups[to])) rows += present(groups[to++]);
  return [from, to];
}

function merge(table: Compactable, sources: readonly RowGroup[], space: Workspace, merged: RowGroup): void {
  const { store, rowCount } = table;
  const { kernels } = store.heap;
  const total = sources.reduce((sum, source) => sum + present(source), 0);
  merged.idOffsets = store.arena.values(Lane.I32, total);
  merged.versions.reserve(total);
  const reader = new RowReader(space);
  const vectors = [...table.columns.values()].map((column): [TableColumn, Vector] => [column, reader.column(column)]);
  for (const source of sources) {
    const count = present(source);
    const rows = space.scratch.values(Lane.I32, source.count);
    const offsets = merged.idOffsets + 4 * merged.count;
    source.versions.listPresent(source.count, rows);
    merged.versions.inherit(merged.count, source.versions, rows, count);
    if (source.idOffsets !== 0) kernels.gather(4, source.idOffsets, rows, offsets, count);
    kernels.offsetRows(source.idOffsets === 0 ? rows : offsets, source.firstId - merged.firstId, offsets, count);
    const copy = (): void => {
      for (const [column, vector] of vectors) merged.write(column, merged.count, vector, rowCount);
      merged.count += reader.cursor.count;
    };
    reader.visitRun(source, 0, count, copy, rows);
  }
  merged.seal();
}

/** Rewrites a group without its gone rows, if that is due and no open transaction has changed it. */
export function compact(table: Compactable, group: RowGroup): void {
  const { store, list } = table;
  const index = list.indexOf(group.firstId);
  if (list.groups[index] !== group || group.versions.pending > 0 || !isDue(group, table.groupSize)) return;
  if (store.backing?.isWritable === false) return;
  store.revision++;
  if (present(group) === 0) return list.groups.splice(index, 1)[0].retire();
  const [from, to] = runAround(table, index);
  const sources = list.groups.slice(from, to);
  const merged = new RowGroup(store, sources[0].firstId);
  try {
    store.withWorkspace(table.groupSize, (space) => merge(table, sources, space, merged));
  } catch (error) {
    merged.retire();
    throw error;
  }
  list.groups.splice(from, to - from, merged);
  for (const source of sources) source.retire();
  store.defer(merged.versions.releaseLater());
}

/** Gives every group a chunk of a new column, with the values that `source` compiles. */
export function fillColumn(table: Compactable, column: TableColumn, source: (reader: RowReader) => Vector): void {
  const { store, list, rowCount } = table;
  try {
    store.withWorkspace(table.groupSize, (space) => {
      const reader = new RowReader(space);
      const vector = source(reader);
      for (const group of list.groups) {
        reader.visitRun(group, 0, group.count, () => group.write(column, reader.cursor.first, vector, rowCount));
        if (!group.isOpen) group.seal();
      }
    });
  } catch (error) {
    dropColumn(table, column);
    throw error;
  }
}

export function dropColumn({ store, list }: Compactable, column: TableColumn): void {
  const { values } = column;
  for (const group of list.groups) group.dropChunk(column);
  store.defer(() => values.release());
}

/** Rebuilds the dictionaries that mostly hold the values of rows that have gone. */
export function renewDictionaries(table: Compactable): void {
  const { store, list } = table;
  if (table.loads > 0) return;
  let rows: number | undefined;
  for (const column of table.columns.values()) {
    const { values } = column;
    if (values.entries <= SPARE_ENTRIES + 2 * table.rowCount) continue;
    rows ??= list.groups.reduce((sum, group) => sum + group.count, 0);
    if (values.entries <= SPARE_ENTRIES + 2 * rows) continue;
    const renewed = { ...column, values: new ColumnStore(store, values.type) };
    fillColumn(table, renewed, (reader) => reader.column(column));
    for (const group of list.groups) group.moveChunk(renewed, column);
    column.values = renewed.values;
    store.revision++;
    store.defer(() => values.release());
  }
}
