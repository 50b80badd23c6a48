import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import type { Value } from '../../core/value.js';
import { Lane } from '../../kernels/shape.js';
import { readValue } from '../../kernels/values.js';
import type { Frame, Vector, Workspace } from '../../kernels/vector.js';
import type { Compactable } from '../compaction.js';
import type { RowGroup, TableColumn } from '../row-group.js';
import { type GroupRows, RowReader } from '../row-list.js';
import { isCommitted, NEVER, type Transaction } from '../transaction.js';
import { keyMatcher, type MatchListener } from './matching.js';
import { TreeIndex } from './tree-index.js';

export interface IndexSpec {
  readonly id: number;
  readonly kind: 'btree' | 'hash' | 'bitmap';
  readonly unique: boolean;
  /** Column ids, in the key's order. */
  readonly columns: readonly number[];
}

/** Two rows with one key. It is a conflict, and no fault of the statement's, if another transaction has a hand in it. */
export interface Duplicate {
  readonly index: number;
  readonly key: readonly Value[];
  readonly isConflict: boolean;
}

/** What long work calls between its steps. */
export interface Pace {
  due(): boolean;
  pause(): Promise<void>;
}

interface Index {
  /** A bitmap index has a tree only if it is unique. */
  tree: TreeIndex | undefined;
  /** Set until a restored index has its tree. */
  unbuilt?: IndexSpec;
  readonly bitmapColumns: readonly TableColumn[];
}

export function hasTree({ kind, unique }: IndexSpec): boolean {
  return kind !== 'bitmap' || unique;
}

/** Rows per step of long work on an index. */
const STEP_ROWS = 8192;

/** A table's indexes, by id. Each lists every row from when it is written until it is gone, whoever can see it. */
export class TableIndexes {
  private readonly indexes = new Map<number, Index>();
  /** Those that are kept up to date. The trees of a table from a file join them when they are first used. */
  private trees: readonly TreeIndex[] = [];

  constructor(private readonly table: Compactable) {}

  /** The tree of an index that is not a plain bitmap index. */
  tree(id: number): TreeIndex {
    const index = this.indexes.get(id);
    if (index?.unbuilt) {
      index.tree = this.build(index.unbuilt);
      index.unbuilt = undefined;
      this.trees = [...this.trees, index.tree];
    }
    return index?.tree as TreeIndex;
  }

  /** Adds an index of a table from a file, without reading any row. */
  restore(spec: IndexSpec): void {
    const bitmapColumns = spec.kind === 'bitmap' ? this.columnsOf(spec) : [];
    for (const column of bitmapColumns) column.bitmapIndexes++;
    this.indexes.set(spec.id, { tree: undefined, bitmapColumns, unbuilt: hasTree(spec) ? spec : undefined });
  }

  /** A new tree of the rows that are there now. The caller owns it. */
  build(spec: IndexSpec): TreeIndex {
    const { store, list, groupSize } = this.table;
    const tree = new TreeIndex(store, this.columnsOf(spec), spec.kind !== 'btree');
    try {
      store.withWorkspace(groupSize, (space) => {
        const reader = new RowReader(space);
        const { cursor } = reader;
        const entries = tree.entries(
          cursor,
          tree.columns.map((column) => reader.column(column)),
          reader.ids(),
        );
        const rows = space.scratch.values(Lane.I32, groupSize);
        for (const group of list.groups) {
          const { count, versions } = group;
          versions.listPresent(count, rows);
          reader.visitRun(
            group,
            0,
            count - versions.gone,
            () => cursor.kernels.treeInsert(tree.address, entries(), cursor.count),
            rows,
          );
        }
      });
      return tree;
    } catch (error) {
      tree.release();
      throw error;
    }
  }

  /** Whether a bitmap index covers any row group. It leaves out the last, and those with many values. */
  hasBitmaps(column: number): boolean {
    const indexed = this.table.columns.get(column);
    return indexed !== undefined && this.table.list.groups.some((group) => group.hasBitmaps(indexed));
  }

  /** Builds an index, pausing for other statements, which keep it up to date from the start. */
  async create(transaction: Transaction, spec: IndexSpec, pace: Pace): Promise<void> {
    if (spec.columns.length > LIMITS.indexColumns) {
      throw new BodkinError('LIMIT', `An index can have at most ${LIMITS.indexColumns} columns`);
    }
    const { store } = this.table;
    const columns = this.columnsOf(spec);
    const isBitmap = spec.kind === 'bitmap';
    const tree = hasTree(spec) ? new TreeIndex(store, columns, spec.kind !== 'btree') : undefined;
    const index: Index = { tree, bitmapColumns: isBitmap ? columns : [] };
    this.indexes.set(spec.id, index);
    if (tree) this.trees = [...this.trees, tree];
    for (const column of index.bitmapColumns) column.bitmapIndexes++;
    transaction.record({ commit: () => undefined, undo: () => this.remove(spec.id) });
    await this.inSteps(0, pace, ({ group, rows }, space) => {
      for (const column of index.bitmapColumns) group.addBitmaps(column);
      const present = rows.filter((row) => !group.versions.isGone(row));
      if (tree) this.change('treeInsert', [tree], space, [{ group, rows: present }]);
    });
  }

  /** The index goes once no transaction can see it. */
  drop(transaction: Transaction, id: number): void {
    transaction.record({ commit: () => this.table.store.defer(() => this.remove(id)), undo: () => undefined });
  }

  /** A function that lists the frame's current batch in every index. `source` gives the values of a column. */
  inserter(frame: Frame, source: (column: TableColumn) => Vector, ids: Vector): () => void {
    const entriesOf = new Map<TreeIndex, () => number>();
    return () => {
      for (const tree of this.trees) {
        let entries = entriesOf.get(tree);
        if (!entries) entriesOf.set(tree, (entries = tree.entries(frame, tree.columns.map(source), ids)));
        frame.kernels.treeInsert(tree.address, entries(), frame.count);
      }
    };
  }

  /** Lists all of a new group's rows in every index. */
  insertGroup(group: RowGroup): void {
    if (this.trees.length === 0) return;
    this.table.store.withWorkspace(group.count, (space) => {
      const reader = new RowReader(space);
      reader.visitRun(
        group,
        0,
        group.count,
        this.inserter(reader.cursor, (column) => reader.column(column), reader.ids()),
      );
    });
  }

  /** Takes rows out of every index. */
  forget(found: readonly GroupRows[]): void {
    if (this.trees.length === 0) return;
    const count = found.reduce((most, { rows }) => Math.max(most, rows.length), 0);
    this.table.store.withWorkspace(count, (space) => this.change('treeRemove', this.trees, space, found));
  }

  /**
   * A function that reports, for the current batch of `keys`, the rows that have those values in the index's leading
   * columns. The keys have the columns' types.
   */
  matcher(transaction: Transaction, id: number, keys: readonly Vector[]): (listener: MatchListener) => void {
    return keyMatcher(this.table.list, this.tree(id), transaction, keys[0].frame, keys);
  }

  /**
   * Looks for a key of a unique index that two rows have. With `fromId`, one of them is a row from that id on that the
   * transaction wrote. Without, as for a new index, it is any row that is or may become current.
   */
  async findDuplicate(
    transaction: Transaction,
    id: number,
    pace: Pace,
    fromId?: number,
  ): Promise<Duplicate | undefined> {
    let found: Duplicate | undefined;
    await this.inSteps(fromId ?? 0, pace, ({ group, rows: all }, space) => {
      const rows = all.filter((row) => {
        const { created, deleted } = group.versions.at(row);
        if (fromId !== undefined) return created === transaction.stamp && deleted === NEVER;
        return created !== NEVER && !isCommitted(deleted) && deleted !== transaction.stamp;
      });
      found = this.duplicateAmong(transaction, id, { group, rows }, space);
      return found !== undefined;
    });
    return found;
  }

  private columnsOf(spec: IndexSpec): TableColumn[] {
    return spec.columns.map((id) => this.table.columns.get(id) as TableColumn);
  }

  private duplicateAmong(
    transaction: Transaction,
    index: number,
    checked: GroupRows,
    space: Workspace,
  ): Duplicate | undefined {
    const tree = this.tree(index);
    const { group } = checked;
    const reader = new RowReader(space);
    const { cursor } = reader;
    const keys = tree.columns.map((column) => reader.column(column));
    const match = keyMatcher(this.table.list, tree, transaction, cursor, keys);
    const positionOf = (row: number): number => cursor.heap.views.u32[(cursor.rows >>> 2) + row];
    const report: MatchListener = (row, _, standing) => {
      const isConflict = standing !== 'visible' || !transaction.sees(group.versions.at(positionOf(row)).created);
      throw new Found({ index, key: keys.map((key) => readValue(cursor.heap, key.load(), row)), isConflict });
    };
    try {
      reader.visitRows(checked, () => match(report, (row) => group.idAt(positionOf(row))));
      return undefined;
    } catch (thrown) {
      if (thrown instanceof Found) return thrown.duplicate;
      throw thrown;
    }
  }

  /** Visits the rows from an id on, until `visit` returns true. Groups may be compacted between the steps. */
  private async inSteps(
    fromId: number,
    pace: Pace,
    visit: (rows: GroupRows, space: Workspace) => boolean | void,
  ): Promise<void> {
    const { list, store } = this.table;
    for (let id = fromId; ;) {
      const at = list.indexOf(id);
      const hasRows = (other: RowGroup | undefined): boolean =>
        other !== undefined && other.count > 0 && other.idAt(other.count - 1) >= id;
      const group = hasRows(list.groups[at])
        ? list.groups[at]
        : list.groups.find((other, index) => index > at && hasRows(other));
      if (!group) return;
      const first = group.rowOf(Math.max(id, group.firstId));
      const rows = new Uint32Array(Math.min(STEP_ROWS, group.count - first)).map((_, offset) => first + offset);
      id = group.idAt(first + rows.length - 1) + 1;
      if (store.withWorkspace(rows.length, (space) => visit({ group, rows }, space))) return;
      if (pace.due()) await pace.pause();
    }
  }

  private change(
    kernel: 'treeInsert' | 'treeRemove',
    trees: readonly TreeIndex[],
    space: Workspace,
    found: readonly GroupRows[],
  ): void {
    const reader = new RowReader(space);
    const { cursor } = reader;
    const ids = reader.ids();
    for (const tree of trees) {
      const keys = tree.columns.map((column) => reader.column(column));
      const entries = tree.entries(cursor, keys, ids);
      for (const rows of found)
        reader.visitRows(rows, () => cursor.kernels[kernel](tree.address, entries(), cursor.count));
    }
  }

  private remove(id: number): void {
    const index = this.indexes.get(id);
    if (!index) return;
    this.indexes.delete(id);
    this.trees = this.trees.filter((tree) => tree !== index.tree);
    index.tree?.release();
    for (const column of index.bitmapColumns) {
      if (--column.bitmapIndexes === 0) for (const group of this.table.list.groups) group.dropBitmaps(column);
    }
  }
}

/** Thrown through the matcher, to end it at the first duplicate. */
class Found {
  constructor(readonly duplicate: Duplicate) {}
}
