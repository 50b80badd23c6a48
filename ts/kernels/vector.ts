import type { Value } from '../core/value.js';
import type { Arena } from './arena.js';
import type { Buffers } from './column.js';
import type { Heap, Kernels } from './heap.js';
import { Lane, laneWidth, type Shape } from './shape.js';

/** What a statement's functions may ask of the world. It is the same on every thread. */
export interface StatementFacts {
  /** When the statement began, in nanoseconds since 1970. */
  readonly now: bigint;
  /** Uniform in [0, 1), from the host. */
  readonly seed: number;
  /** More of the same, for values that must differ from those of every other statement. */
  readonly moreSeeds?: readonly number[];
}

/** The memory of one pipeline on one thread. */
export interface Workspace {
  /** Freed when the pipeline ends. */
  readonly scratch: Arena;
  /** Freed when the query ends: for whatever later pipelines read. */
  readonly keep: Arena;
  /** The most rows in a batch. */
  readonly capacity: number;
  readonly facts: StatementFacts;
}

/** One point of a pipeline, where batches pass one after another. */
export class Frame {
  readonly heap: Heap;
  readonly kernels: Kernels;
  /** Rows in the current batch; never 0 while vectors are loaded. */
  count = 0;
  /** Counts batches, so that a vector knows whether it is up to date. */
  tick = 0;

  constructor(readonly space: Workspace) {
    this.heap = space.scratch.heap;
    this.kernels = this.heap.kernels;
  }

  advance(count: number): void {
    this.count = count;
    this.tick++;
  }

  /** A buffer for one batch of values. Ask while compiling, not per batch. */
  buffer(lane: Lane): number {
    return this.space.scratch.values(lane, this.space.capacity);
  }

  /** Buffers for one batch of a shape, with a validity bitmap if it needs one. */
  buffers(shape: Shape): Buffers {
    return { data: this.buffer(shape.lane), validity: shape.nullable && !shape.dictionary ? this.buffer(Lane.Bit) : 0 };
  }
}

/** Points `out` at the current batch's values, which must then stay as they are until the frame advances. */
export type Fill = (out: Buffers, count: number) => void;

/** Writes the values at `rows` of the current batch into `into`. Returns `into.validity`, or 0 if none is NULL. */
export type Take = (rows: number, count: number, into: Buffers) => number;

/**
 * A column as it passes a frame. It is lazy: nothing is decoded or computed for a batch until `load` is called, and
 * then only once. Kernels always see dense values; a selection is a later frame whose vectors `take` from this one.
 */
export class Vector implements Buffers {
  data = 0;
  validity = 0;
  /** The value of every row, when that is known while compiling. */
  constant: Value | undefined = undefined;
  /** Other forms of this vector, kept so that each is computed once. */
  forms: Map<string, Vector> | undefined = undefined;
  private loadedAt = -1;

  constructor(
    readonly frame: Frame,
    readonly shape: Shape,
    private readonly fill: Fill,
    /** A way to read some rows without loading all. */
    private readonly takeUnloaded?: Take,
  ) {}

  load(): this {
    if (this.loadedAt !== this.frame.tick) {
      this.fill(this, this.frame.count);
      this.loadedAt = this.frame.tick;
    }
    return this;
  }

  take(rows: number, count: number, into: Buffers): number {
    if (this.takeUnloaded && this.loadedAt !== this.frame.tick) return this.takeUnloaded(rows, count, into);
    return gatherInto(this.frame.kernels, this.shape.lane, this.load(), rows, count, into);
  }
}

/** A Take from values that are all in memory. */
export function gatherInto(
  kernels: Kernels,
  lane: Lane,
  from: Readonly<Buffers>,
  rows: number,
  count: number,
  into: Buffers,
): number {
  kernels.gather(laneWidth(lane), from.data, rows, into.data, count);
  if (from.validity === 0 || into.validity === 0) return 0;
  kernels.gather(0, from.validity, rows, into.validity, count);
  return into.validity;
}
