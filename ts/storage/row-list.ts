import { Cursor } from '../kernels/selection.js';
import { Lane } from '../kernels/shape.js';
import type { Vector, Workspace } from '../kernels/vector.js';
import { readColumn, readIds, type RowGroup, type TableColumn } from './row-group.js';
import type { Version } from './version-map.js';

/** Some rows of one group, by position. */
export interface GroupRows {
  readonly group: RowGroup;
  readonly rows: Uint32Array;
}

/** Reads chosen rows of a table, batch by batch. */
export class RowReader {
  readonly cursor: Cursor;
  private group: RowGroup | undefined;
  private positions = 0;

  constructor(space: Workspace) {
    this.cursor = new Cursor(space);
  }

  column(column: TableColumn): Vector {
    return readColumn(this.cursor, column, () => this.group as RowGroup);
  }

  ids(): Vector {
    return readIds(this.cursor, () => this.group as RowGroup);
  }

  /** Visits `count` rows from `first`; or, given `list`, those whose positions are listed at that address. */
  visitRun(group: RowGroup, first: number, count: number, visit: () => void, list = 0): void {
    const { cursor } = this;
    this.group = group;
    group.reading(() => {
      for (let done = 0; done < count; done += cursor.count) {
        const size = Math.min(cursor.space.capacity, count - done);
        if (list === 0) cursor.moveToRun(first + done, size);
        else cursor.moveToRows(list + 4 * done, size);
        visit();
      }
    });
  }

  visitRows({ group, rows }: GroupRows, visit: () => void): void {
    const { cursor } = this;
    const { capacity } = cursor.space;
    this.positions ||= cursor.buffer(Lane.I32);
    for (let done = 0; done < rows.length; done += capacity) {
      const batch = rows.length <= capacity ? rows : rows.subarray(done, done + capacity);
      cursor.heap.views.u32.set(batch, this.positions >>> 2);
      this.visitRun(group, 0, batch.length, visit, this.positions);
    }
  }
}

/** A table's row groups, in the order of their ids. */
export class RowList {
  /** Set while the groups are in the file only. */
  load: (() => RowGroup[]) | undefined;
  private held: RowGroup[] = [];

  get groups(): RowGroup[] {
    if (this.load) {
      this.held = this.load();
      this.load = undefined;
    }
    return this.held;
  }

  /** The index of the group that has, or had, the row. */
  indexOf(id: number): number {
    const { groups } = this;
    let low = 0;
    for (let high = groups.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (groups[middle].firstId <= id) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  versionOf(id: number): Version {
    const group = this.groups[this.indexOf(id)];
    return group.versions.at(group.rowOf(id));
  }

  /** Finds rows that are in the table, keeping their order. */
  locate(ids: ArrayLike<number>): GroupRows[] {
    const { groups } = this;
    const found: GroupRows[] = [];
    const rows = new Uint32Array(ids.length);
    for (let first = 0, end: number; first < ids.length; first = end) {
      const index = this.indexOf(ids[first]);
      const group = groups[index];
      end = group.placeIds(ids, first, groups[index + 1]?.firstId ?? Infinity, rows);
      found.push({ group, rows: end - first === rows.length ? rows : rows.subarray(first, end) });
    }
    return found;
  }
}
