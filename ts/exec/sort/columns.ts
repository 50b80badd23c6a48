import type { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import { flatShape, Lane, laneWidth } from '../../kernels/shape.js';
import { type Steps, stretches } from '../../kernels/steps.js';

/** The values themselves, if the column holds dictionary codes. */
export function flatColumn(arena: Arena, column: Column, count: number): Column {
  const { dictionary } = column.shape;
  if (!dictionary) return column;
  const { kernels } = arena.heap;
  const shape = flatShape(column.shape);
  const data = arena.values(shape.lane, count);
  const validity = shape.nullable ? arena.values(Lane.Bit, count) : 0;
  kernels.gather(laneWidth(shape.lane), dictionary.values, column.data, data, count);
  if (validity !== 0) kernels.changeLane(Lane.I32, Lane.Bit, column.data, validity, count);
  return { shape, data, validity };
}

/** A copy of the column's values at `rows`; the column itself if `rows` is 0. */
export function* gathered(arena: Arena, column: Column, rows: number, count: number): Steps<Column> {
  if (rows === 0) return column;
  function* gather(lane: Lane, from: number): Steps<number> {
    const out = arena.values(lane, count);
    const width = laneWidth(lane);
    yield stretches(count, (first, size) => [
      'gather',
      width,
      from,
      rows + first * 4,
      out + first * (width || 1 / 8),
      size,
    ]);
    return out;
  }
  const { shape } = column;
  const data = yield* gather(shape.lane, column.data);
  return {
    shape,
    data,
    validity: shape.nullable && column.validity !== 0 ? yield* gather(Lane.Bit, column.validity) : 0,
  };
}
