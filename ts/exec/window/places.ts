// Vectors of places: positions in the sorted relation, as I32 values that are never NULL.
import { BOOLEAN, INT32_RANGE, INTEGER } from '../../core/types.js';
import type { Buffers, Column } from '../../kernels/column.js';
import { WINDOW_ADD, WINDOW_GREATEST, WINDOW_LEAST, WINDOW_SUBTRACT } from '../../kernels/layout/window.js';
import type { Cursor } from '../../kernels/selection.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { type Frame, gatherInto, Vector } from '../../kernels/vector.js';
import { flatten, formOf, strictVector } from '../../kernels/vectors.js';
import type { Marks } from './marks.js';

export const PLACES = shapeOf(INTEGER, { range: INT32_RANGE, nullable: false });

/** Places that `run` computes from `inputs`, which it finds loaded. */
export function placesFrom(frame: Frame, inputs: readonly Vector[], run: (out: number, count: number) => void): Vector {
  return strictVector(frame, PLACES, inputs, run);
}

/** The places of a cursor that moves in runs. */
export function ownPlaces(cursor: Cursor): Vector {
  return placesFrom(cursor, [], (out, count) => cursor.kernels.sequence32(cursor.first, 1, out, count));
}

function combine(op: number): (a: Vector, b: Vector) => Vector {
  return (a, b) =>
    placesFrom(a.frame, [a, b], (out, count) => a.frame.kernels.windowCombine(op, a.data, b.data, out, count));
}

export const added = combine(WINDOW_ADD);
export const subtracted = combine(WINDOW_SUBTRACT);
export const least = combine(WINDOW_LEAST);
export const greatest = combine(WINDOW_GREATEST);

export function shifted(places: Vector, by: number): Vector {
  const { frame } = places;
  return formOf(places, `shifted ${by}`, () =>
    placesFrom(frame, [places], (out, count) => frame.kernels.offsetRows(places.data, by, out, count)),
  );
}

/** How many marks lie before each place. Without `marks`, every place is marked. */
export function marksBefore(marks: Marks | undefined, places: Vector): Vector {
  if (!marks) return places;
  const { frame } = places;
  return formOf(places, `marks ${marks.index}`, () =>
    placesFrom(frame, [places], (out, count) => frame.kernels.windowMarksBefore(marks.index, places.data, out, count)),
  );
}

export function valuesAt(column: Column, places: Vector): Vector {
  const { frame } = places;
  const { shape } = column;
  const own = frame.buffers(shape);
  let some: Buffers | undefined;
  return new Vector(
    frame,
    shape,
    (out, count) => {
      out.validity = gatherInto(frame.kernels, shape.lane, column, places.load().data, count, own);
      out.data = own.data;
    },
    (rows, count, into) => {
      places.take(rows, count, (some ??= frame.buffers(PLACES)));
      return gatherInto(frame.kernels, shape.lane, column, some.data, count, into);
    },
  );
}

export function placesColumn(data: number): Column {
  return { shape: PLACES, data, validity: 0 };
}

/** The place of each mark, by its number from 0. */
export function placesOfMarks(marks: Marks | undefined, numbers: Vector): Vector {
  return marks ? valuesAt(placesColumn(marks.places), numbers) : numbers;
}

/** For each row, the places from `start` up to `end`, which is never the lesser. */
export interface Span {
  readonly start: Vector;
  readonly end: Vector;
}

/** The same rows, counted among the marked ones. */
export function amongMarks(marks: Marks | undefined, { start, end }: Span): Span {
  return { start: marksBefore(marks, start), end: marksBefore(marks, end) };
}

export function lengthOf(...spans: readonly Span[]): Vector {
  return spans.map(({ start, end }) => subtracted(end, start)).reduce(added);
}

/** A function that loads spans, and returns the table by which kernels read them as the pieces of frames. */
export function piecesTable(spans: readonly Span[]): () => number {
  const { heap, space } = spans[0].start.frame;
  const edges = spans.flatMap(({ start, end }) => [start, end]);
  const table = space.scratch.allocate(4 * edges.length);
  return () => {
    for (let index = 0; index < edges.length; index++) {
      const { data } = edges[index].load();
      heap.views.u32[(table >>> 2) + index] = data;
    }
    return table;
  };
}

/** A BOOLEAN vector that is true where the places are not 0. */
export function isNonZero(places: Vector): Vector {
  const { frame } = places;
  return strictVector(frame, shapeOf(BOOLEAN), [places], (out, count) =>
    frame.kernels.changeLane(Lane.I32, Lane.Bit, places.data, out, count),
  );
}

/** The flat values, made NULL where `present` is false. */
export function nullUnless(present: Vector, values: Vector): Vector {
  const { frame } = values;
  const joint = frame.buffer(Lane.Bit);
  return new Vector(frame, { ...values.shape, nullable: true }, (out, count) => {
    out.data = values.load().data;
    out.validity = present.load().data;
    if (values.validity === 0) return;
    frame.kernels.bitsAnd(values.validity, present.data, joint, count);
    out.validity = joint;
  });
}

/** The value at one place of each frame; NULL for an empty frame. */
export function valuesInFrames(values: Column, places: Vector, pieces: readonly Span[]): Vector {
  return nullUnless(isNonZero(lengthOf(...pieces)), flatten(valuesAt(values, places)));
}
