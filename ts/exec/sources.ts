import type { ColumnId } from '../expression/expr.js';
import { Scope } from '../expression/scope.js';
import type { ExternalTable, RowTest } from '../formats/external-table.js';
import type { Column, Relation } from '../kernels/column.js';
import { Cursor } from '../kernels/selection.js';
import { Lane, shapeOf } from '../kernels/shape.js';
import { Vector, type Workspace } from '../kernels/vector.js';
import type { PlanColumn, SourceColumn } from '../plan/plan.js';
import type { Source } from './operator.js';

export const BATCHES_PER_MORSEL = 16;

export interface RelationSpec {
  readonly kind: 'relation';
  readonly columns: ReadonlyMap<ColumnId, Column>;
  readonly count: number;
  /** The u32 positions of the rows to take, or 0 for all in order. */
  readonly rows: number;
  readonly morselRows?: number;
}

export interface SeriesSpec {
  readonly kind: 'series';
  readonly column: PlanColumn;
  readonly start: bigint;
  readonly step: bigint;
  readonly count: number;
}

/** Only the coordinator can read it. */
export interface ExternalSpec {
  readonly kind: 'external';
  readonly table: ExternalTable;
  readonly columns: readonly SourceColumn[];
  readonly test: RowTest;
}

/** Walks over `count` positions. */
export abstract class CountedSource implements Source {
  abstract readonly scope: Scope;
  protected readonly cursor: Cursor;
  /** The most rows in a batch. */
  protected batchRows: number;
  private position = 0;
  private end = 0;

  constructor(
    space: Workspace,
    protected count: number,
    private readonly rows = 0,
    private readonly morselRows = BATCHES_PER_MORSEL * space.capacity,
  ) {
    this.cursor = new Cursor(space);
    this.batchRows = space.capacity;
  }

  get morsels(): number {
    return Math.ceil(this.count / this.morselRows);
  }

  open(morsel: number): void {
    this.position = morsel * this.morselRows;
    this.end = Math.min(this.position + this.morselRows, this.count);
  }

  next(): boolean {
    const { cursor, position } = this;
    if (position >= this.end) return false;
    const count = Math.min(this.batchRows, this.end - position);
    if (this.rows === 0) cursor.moveToRun(position, count);
    else cursor.moveToRows(this.rows + 4 * position, count);
    this.position += count;
    return true;
  }
}

export class RelationSource extends CountedSource {
  readonly scope: Scope;

  constructor(space: Workspace, { columns, count, rows, morselRows }: RelationSpec) {
    super(space, count, rows, morselRows);
    const provide = (id: ColumnId): Vector | undefined => {
      const column = columns.get(id);
      return column && this.cursor.column(column);
    };
    this.scope = new Scope(this.cursor, provide, count);
  }
}

export class SeriesSource extends CountedSource {
  readonly scope: Scope;

  constructor(space: Workspace, { column, start, step, count }: SeriesSpec) {
    super(space, count);
    const { cursor } = this;
    const last = start + step * BigInt(Math.max(count - 1, 0));
    const range = step < 0n ? { min: last, max: start } : { min: start, max: last };
    const data = cursor.buffer(Lane.I64);
    const values = new Vector(cursor, shapeOf(column.type, { range, lane: Lane.I64, nullable: false }), (out, size) => {
      cursor.kernels.sequence64(start + step * BigInt(cursor.first), step, data, size);
      out.data = data;
    });
    this.scope = new Scope(cursor, (id) => (id === column.id ? values : undefined), count);
  }
}

/** Streams whichever piece of an external table it was last fed. */
export class ExternalSource extends CountedSource {
  readonly scope: Scope;
  private piece: Relation = { count: 0, columns: [] };

  constructor(space: Workspace, { table, columns }: ExternalSpec) {
    super(space, 0);
    const provide = (id: ColumnId): Vector | undefined => {
      const index = columns.findIndex((column) => column.id === id);
      if (index < 0) return undefined;
      return this.cursor.column(
        { shape: shapeOf(columns[index].type), data: 0, validity: 0 },
        () => this.piece.columns[index],
      );
    };
    this.scope = new Scope(this.cursor, provide, table.estimatedRows);
  }

  feed(piece: Relation): void {
    this.piece = piece;
    this.count = piece.count;
  }
}
