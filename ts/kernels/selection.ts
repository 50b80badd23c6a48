import type { Buffers, Column } from './column.js';
import { Lane, laneWidth, type Shape } from './shape.js';
import { Frame, gatherInto, type Take, Vector, type Workspace } from './vector.js';
import { constantVector } from './vectors.js';

/** A frame whose rows are chosen by position from elsewhere: either a list of positions, or a run from `first`. */
export class Cursor extends Frame {
  /** The address of the u32 positions, or 0 for a run. */
  rows = 0;
  first = 0;
  private composed = 0;

  moveToRows(rows: number, count: number): void {
    this.rows = rows;
    this.advance(count);
  }

  moveToRun(first: number, count: number): void {
    this.rows = 0;
    this.first = first;
    this.advance(count);
  }

  /** The positions that some rows of this batch came from; valid until the next call. */
  origins(rows: number, count: number): number {
    if (this.rows === 0 && this.first === 0) return rows;
    const composed = (this.composed ||= this.buffer(Lane.I32));
    if (this.rows === 0) this.kernels.offsetRows(rows, this.first, composed, count);
    else this.kernels.gather(4, this.rows, rows, composed, count);
    return composed;
  }

  /** A vector over values reached by position. `run` serves a run of them, and may use the buffers from `own`. */
  vector(shape: Shape, take: Take, run: (out: Buffers, count: number, own: () => Buffers) => void): Vector {
    let buffers: Buffers | undefined;
    const own = (): Buffers => (buffers ??= this.buffers(shape));
    return new Vector(
      this,
      shape,
      (out, count) => {
        if (this.rows === 0) return run(out, count, own);
        out.validity = take(this.rows, count, own());
        out.data = own().data;
      },
      (rows, count, into) => take(this.origins(rows, count), count, into),
    );
  }

  /** Reads a column that is held whole. `current` lets a source move on to other buffers of the same shape. */
  column(column: Column, current: () => Readonly<Buffers> = () => column): Vector {
    const { kernels } = this;
    const { lane } = column.shape;
    const width = laneWidth(lane);
    const bitsFrom = (bits: number, target: () => number, count: number): number => {
      if (this.first % 8 === 0) return bits + this.first / 8;
      kernels.bitsCopy(target(), 0, bits, this.first, count);
      return target();
    };
    return this.vector(
      column.shape,
      (rows, count, into) => gatherInto(kernels, lane, current(), rows, count, into),
      (out, count, own) => {
        const { data, validity } = current();
        out.data = width === 0 ? bitsFrom(data, () => own().data, count) : data + this.first * width;
        out.validity = validity === 0 || !column.shape.nullable ? 0 : bitsFrom(validity, () => own().validity, count);
      },
    );
  }
}

/** Some rows of another frame's batch. A run means all of them. */
export class Selection extends Cursor {
  private positions = 0;
  private readonly selected = new Map<Vector, Vector>();

  constructor(readonly parent: Frame) {
    super(parent.space);
  }

  /** Selects the parent's rows whose bit is set, or all of them if `bits` is 0. Returns how many. */
  choose(bits: number): number {
    const all = this.parent.count;
    const count = bits === 0 ? all : this.kernels.bitsToRows(bits, (this.positions ||= this.buffer(Lane.I32)), all);
    if (count === all) this.moveToRun(0, all);
    else this.moveToRows(this.positions, count);
    return count;
  }

  /** The selected rows of one of the parent's vectors. */
  select(source: Vector): Vector {
    let vector = this.selected.get(source);
    if (vector) return vector;
    if (source.constant !== undefined) vector = constantVector(this, source.constant, source.shape.type);
    else {
      vector = this.vector(
        source.shape,
        (rows, count, into) => source.take(rows, count, into),
        (out) => {
          out.data = source.load().data;
          out.validity = source.validity;
        },
      );
    }
    this.selected.set(source, vector);
    return vector;
  }
}

/** Moves a new cursor over `count` rows, a batch at a time. `compile` gets the cursor and returns the work per batch. */
export function forEachBatch(space: Workspace, count: number, compile: (cursor: Cursor) => () => void): void {
  const cursor = new Cursor(space);
  const visit = compile(cursor);
  for (let first = 0; first < count; first += space.capacity) {
    cursor.moveToRun(first, Math.min(space.capacity, count - first));
    visit();
  }
}
