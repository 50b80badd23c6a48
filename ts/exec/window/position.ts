import type { Expr } from '../../expression/expr.js';
import type { Scope } from '../../expression/scope.js';
import type { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { inLane } from '../../kernels/vectors.js';
import type { WindowFrame } from '../../plan/plan.js';
import type { Marks } from './marks.js';
import { marksBefore, ownPlaces, placesColumn, shifted, type Span, valuesAt } from './places.js';
import { type Rows, scopeOver } from './rows.js';

/** The operands of a window, in the order of its partitions and keys. It is plain data. */
export interface SortedRows extends Rows {
  /** Where each partition starts. */
  readonly partitions: Marks;
  /** Where each group of peers starts. They are the partitions if no call tells peers apart. */
  readonly peers: Marks;
}

/** The partition or the group of peers that each row is in. */
export interface Group extends Span {
  /** From 1, through the whole relation. */
  readonly number: Vector;
}

function groupOf(marks: Marks, row: Span): Group {
  const number = marksBefore(marks, row.end);
  return {
    number,
    start: valuesAt(placesColumn(marks.places - 4), number),
    end: valuesAt(placesColumn(marks.places), number),
  };
}

/** Where the rows of a cursor lie among the sorted rows. The cursor moves in runs. */
export class Position {
  readonly scope: Scope;
  readonly row: Span;
  readonly partition: Group;
  readonly peers: Group;
  /** The pieces of the frames compiled so far, so that calls share them. */
  readonly frames = new Map<WindowFrame, readonly Span[]>();

  constructor(
    readonly cursor: Cursor,
    readonly rows: SortedRows,
  ) {
    const start = ownPlaces(cursor);
    this.scope = scopeOver(cursor, rows);
    this.row = { start, end: shifted(start, 1) };
    this.partition = groupOf(rows.partitions, this.row);
    this.peers = groupOf(rows.peers, this.row);
  }

  /** An INTEGER operand, in the I64 lane. */
  integer(operand: Expr): Vector {
    return inLane(this.scope.flat(operand), Lane.I64);
  }
}
