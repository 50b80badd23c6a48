import { INTEGER } from '../core/types.js';
import type { Column } from '../kernels/column.js';
import { Selection } from '../kernels/selection.js';
import { Lane, shapeOf } from '../kernels/shape.js';
import { Vector } from '../kernels/vector.js';
import { flatten, reshape } from '../kernels/vectors.js';

const CODES = shapeOf(INTEGER, { lane: Lane.I32, nullable: false });

/** A table from one dictionary's codes to another's pays if it has no more entries than this many batches have rows. */
const BATCHES_PER_TABLE = 128;

/** Writes the codes that flat values have in some dictionary. */
type LookUp = (values: Column, codes: number, count: number) => void;

/** The source's values as codes of the dictionary whose entries are at `target`. Each code is looked up once. */
export function recode(source: Vector, target: number, lookUp: LookUp): Vector {
  const { frame } = source;
  const { kernels, space } = frame;
  const { dictionary } = source.shape;
  // A look-up may move the entries, which must not be those that the source is reading.
  if (dictionary?.values === target) return reshape(source, CODES);
  const data = frame.buffer(Lane.I32);
  if (!dictionary || dictionary.count > BATCHES_PER_TABLE * space.capacity) {
    const values = flatten(source);
    return new Vector(frame, CODES, (out, count) => lookUp(values.load(), (out.data = data), count));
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
    lookUp(values.load(), found, size);
    kernels.scatter(4, found, codes.load().data, table, size);
    kernels.scatter(4, found, rows, data, size);
  });
}
