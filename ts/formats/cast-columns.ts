import { sameType, type SqlType } from '../core/types.js';
import { compileCast } from '../functions/cast/cast.js';
import type { Arena } from '../kernels/arena.js';
import type { Column } from '../kernels/column.js';
import { shapeOf } from '../kernels/shape.js';
import { Frame, Vector } from '../kernels/vector.js';
import { flatten, inLane } from '../kernels/vectors.js';

/** A frame for casts, none of which looks at the clock or the seed. */
export function castFrame(arena: Arena, capacity: number): Frame {
  return new Frame({ scratch: arena, keep: arena, capacity, facts: { now: 0n, seed: 0 } });
}

/** The column as `type`, in the form that an ExternalTable gives. */
export function castColumn(arena: Arena, column: Column, count: number, type: SqlType): Column {
  if (sameType(column.shape.type, type)) return column;
  const frame = castFrame(arena, Math.ceil(count / 64) * 64);
  const shape = shapeOf(type);
  const source = new Vector(frame, column.shape, (out) => {
    out.data = column.data;
    out.validity = column.validity;
  });
  const result = inLane(flatten(compileCast({ frame, args: [source], type }, false)), shape.lane);
  frame.advance(count);
  const { data, validity } = result.load();
  return { shape, data, validity };
}
