import { INTEGER } from '../core/types.js';
import type { DictionaryBuilder } from '../kernels/dictionary.js';
import { Selection } from '../kernels/selection.js';
import { Lane, shapeOf } from '../kernels/shape.js';
import { Vector } from '../kernels/vector.js';
import { flatten } from '../kernels/vectors.js';

const CODES = shapeOf(INTEGER, { lane: Lane.I32, nullable: false });

/** A table from one dictionary's codes to another's pays if it has no more entries than this many batches have rows. */
const BATCHES_PER_TABLE = 128;

/** The source's values as codes of `target`, which gains those that it lacks. Each code of a source is hashed once. */
export function recode(source: Vector, target: DictionaryBuilder): Vector {
  const { frame } = source;
  const { kernels, space } = frame;
  const { dictionary } = source.shape;
  const data = frame.buffer(Lane.I32);
  if (!dictionary || dictionary.count > BATCHES_PER_TABLE * space.capacity) {
    const values = flatten(source);
    return new Vector(frame, CODES, (out, count) => target.encode(values.load(), (out.data = data), count));
  }
  const table = space.scratch.allocateZeroed(4 * dictionary.count);
  const [rows, found] = [frame.buffer(Lane.I32), frame.buffer(Lane.I32)];
  const unknown = new Selection(frame);
  const codes = unknown.select(source);
  const values = flatten(codes);
  return new Vector(frame, CODES, (out, count) => {
    const size = kernels.dictionaryTranslate(table, source.load().data, (out.data = data), rows, count);
    if (size === 0) return;
    unknown.moveToRows(rows, size);
    target.encode(values.load(), found, size);
    kernels.scatter(4, found, codes.load().data, table, size);
    kernels.scatter(4, found, rows, data, size);
  });
}
