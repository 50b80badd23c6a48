import { type Buffers, type Extent, extentOf } from '../../kernels/column.js';
import { Cursor } from '../../kernels/selection.js';
import { laneWidth } from '../../kernels/shape.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import { BatchedWork } from '../parallel/batched-work.js';
import { ADDRESSES, type GroupRows } from './group-table.js';

export interface ResultSequel extends GroupRows {
  readonly kind: 'results';
  /** Room for every group's keys and values. */
  readonly columns: readonly Buffers[];
  /** Whether a group may take long, so that threads should take few at a time. */
  readonly isCostly: boolean;
}

/** The keys and values of groups, as one thread computes them. */
export class GroupResults {
  readonly cursor: Cursor;
  readonly vectors: readonly Vector[];
  readonly addresses = { data: 0, validity: 0 };

  constructor(space: Workspace, compile: (addresses: Vector) => Vector[]) {
    this.cursor = new Cursor(space);
    this.vectors = compile(this.cursor.column({ shape: ADDRESSES, ...this.addresses }, () => this.addresses));
  }
}

/** Writes the results into their columns. Its part has, for each unit that it did, the extent of each column. */
export class ResultWork extends BatchedWork {
  private readonly extents: Extent[][] = [];
  private pool = 0;

  constructor(
    private readonly results: GroupResults,
    private readonly sequel: ResultSequel,
  ) {
    super(sequel.count, results.cursor.space.capacity, sequel.isCostly ? 8 : undefined);
    results.addresses.data = sequel.rows;
  }

  protected batch(first: number, count: number): void {
    const { cursor, vectors } = this.results;
    const { columns } = this.sequel;
    cursor.moveToRun(first, count);
    for (let index = 0; index < vectors.length; index++)
      this.write(vectors[index].load(), columns[index], first, count);
    if (first + count < this.end) return;
    const { scratch } = cursor.space;
    this.extents.push(
      vectors.map(({ shape }, index) => extentOf(scratch, shape, columns[index], this.first, this.end - this.first)),
    );
  }

  finish(): Extent[][] {
    return this.extents;
  }

  /** Bitmaps are written by whole bytes, since the bits after these may be another thread's. */
  private write({ shape, data, validity }: Vector, column: Buffers, first: number, count: number): void {
    const { kernels, space } = this.results.cursor;
    const width = laneWidth(shape.lane);
    const bitmapBytes = (count + 7) >>> 3;
    if (width === 0) kernels.copyBytes(column.data + (first >>> 3), data, bitmapBytes);
    else kernels.copyBytes(column.data + first * width, data, count * width);
    if (shape.transient) kernels.keepViews(column.data + first * width, (this.pool ||= space.keep.pool()), count);
    if (column.validity === 0) return;
    if (validity === 0) kernels.fillBytes(column.validity + (first >>> 3), 0xff, bitmapBytes);
    else kernels.copyBytes(column.validity + (first >>> 3), validity, bitmapBytes);
  }
}
