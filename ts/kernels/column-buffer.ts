import type { Arena } from './arena.js';
import type { Buffers, Column } from './column.js';
import { VIEW_BYTES } from './layout/memory.js';
import { allocateColumn, copyRows } from './relation-builder.js';
import type { Shape } from './shape.js';

/** Room for `size` rows of a column, which is filled batch by batch and used again and again. */
export class ColumnBuffer implements Column {
  readonly data: number;
  readonly validity: number;
  private readonly pool: number;

  constructor(
    private readonly arena: Arena,
    readonly shape: Shape,
    size: number,
  ) {
    ({ data: this.data, validity: this.validity } = allocateColumn(arena, shape, size));
    this.pool = shape.transient ? arena.pool() : 0;
  }

  /** Puts `count` rows from `first` of a loaded vector at row `at`. At row 0, the earlier rows are forgotten. */
  write(at: number, from: Readonly<Buffers>, first: number, count: number): void {
    const { arena, pool } = this;
    copyRows(arena, this.shape.lane, this, at, from, first, count);
    if (pool === 0) return;
    if (at === 0) arena.heap.kernels.resetPool(pool);
    arena.heap.kernels.keepViews(this.data + at * VIEW_BYTES, pool, count);
  }
}
