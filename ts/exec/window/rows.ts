import { internalError } from '../../core/errors.js';
import type { ColumnId, Expr } from '../../expression/expr.js';
import { Scope } from '../../expression/scope.js';
import type { Column } from '../../kernels/column.js';
import { Cursor } from '../../kernels/selection.js';
import { Lane, laneWidth } from '../../kernels/shape.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import type { Steps } from '../../kernels/steps.js';

/** Columns that are held whole, by id. It is plain data. */
export interface Rows {
  readonly count: number;
  readonly columns: ReadonlyMap<ColumnId, Column>;
}

/** The column that an operand of a window stands for. */
export function columnOf(rows: Rows, operand: Expr): Column {
  const column = operand.kind === 'column' ? rows.columns.get(operand.id) : undefined;
  if (!column) throw internalError('an operand of a window was not computed');
  return column;
}

export function scopeOver(cursor: Cursor, rows: Rows): Scope {
  const provide = (id: ColumnId): Vector | undefined => {
    const column = rows.columns.get(id);
    return column && cursor.column(column);
  };
  return new Scope(cursor, provide, 0);
}

/** Moves a cursor from `first` up to `end`, a batch at a time, with a pause after each visit. */
export function* eachBatch(cursor: Cursor, first: number, end: number, visit: () => void): Steps<void> {
  for (const { capacity } = cursor.space; first < end; first += capacity) {
    cursor.moveToRun(first, Math.min(capacity, end - first));
    visit();
    yield [];
  }
}

/** Computes a vector of a lane wider than bits for all the rows. Its strings, if any, must not be transient. */
export function* wholeColumn(space: Workspace, count: number, compile: (cursor: Cursor) => Vector): Steps<Column> {
  const cursor = new Cursor(space);
  const vector = compile(cursor);
  const { shape } = vector;
  const width = laneWidth(shape.lane);
  const data = space.keep.values(shape.lane, count);
  const validity = shape.nullable ? space.keep.values(Lane.Bit, count) : 0;
  yield* eachBatch(cursor, 0, count, () => {
    cursor.kernels.copyBytes(data + cursor.first * width, vector.load().data, cursor.count * width);
    if (validity !== 0) cursor.kernels.bitsCopy(validity, cursor.first, vector.validity, 0, cursor.count);
  });
  return { shape, data, validity };
}
