import type { SqlType } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { Arena } from '../../kernels/arena.js';
import { readValues, shapeOfValues, writeValues } from '../../kernels/values.js';
import { Frame, Vector } from '../../kernels/vector.js';

/** Runs a vector computation over columns of values, all of one length, in memory that lasts only for the call. */
export function computeValues(
  { heap, space }: Frame,
  columns: readonly (readonly Value[])[],
  types: readonly SqlType[],
  compile: (args: Vector[]) => Vector,
): Value[] {
  const count = columns[0].length;
  if (count === 0) return [];
  const arena = new Arena(heap);
  try {
    const frame = new Frame({ ...space, scratch: arena, keep: arena, capacity: count });
    const args = columns.map((values, index) => {
      const { shape, data, validity } = writeValues(arena, values, shapeOfValues(values, types[index]));
      return new Vector(frame, shape, (out) => Object.assign(out, { data, validity }));
    });
    const result = compile(args);
    frame.advance(count);
    return readValues(heap, result.load(), count);
  } finally {
    arena.release();
  }
}
