import type { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import { Lane } from '../../kernels/shape.js';

/** Some of the places of a relation, such as those where a partition starts. It is plain data. */
export interface Marks {
  readonly count: number;
  readonly bits: number;
  /** Tells kernels how many marks lie before any place. */
  readonly index: number;
  /** The marked places in order, and then the relation's length. */
  readonly places: number;
}

/** A bitmap for `rows` places, with every bit set or none. */
export function filledBits(arena: Arena, rows: number, set: boolean): number {
  const bits = arena.values(Lane.Bit, rows);
  arena.heap.kernels.bitsFill(bits, set, rows);
  return bits;
}

export function marksOf(arena: Arena, bits: number, rows: number): Marks {
  const { kernels } = arena.heap;
  const count = kernels.bitsCount(bits, rows);
  const index = arena.allocate((Math.floor(rows / 32) + 1) * 8);
  const places = arena.values(Lane.I32, count + 1);
  kernels.windowIndexMarks(bits, index, rows);
  kernels.bitsToRows(bits, places, rows);
  arena.heap.views.u32[(places >>> 2) + count] = rows;
  return { count, bits, index, places };
}

export function placeOfMark(heap: Heap, marks: Marks, mark: number): number {
  return heap.views.u32[(marks.places >>> 2) + mark];
}
