// Functions of a small range of integers, computed once for each value of the range.
import { Lane, dictionaryShape, laneWidth, shapeOf } from '../../kernels/shape.js';
import { TEXT } from '../../core/types.js';
import type { Column } from '../../kernels/column.js';
import { writeValues } from '../../kernels/values.js';
import { Vector } from '../../kernels/vector.js';
import { flatten, inLane } from '../../kernels/vectors.js';
import { onOneBatch } from './batches.js';
import { integerShape, subtract } from './integers.js';

/** How many values the vector's range holds. */
export function spanOf({ shape }: Vector): bigint {
  return shape.max - shape.min + 1n;
}

/** A dictionary vector whose entry 1 is for the index `first`, entry 2 for the next, and so on. */
function coded(index: Vector, first: bigint, entries: Column, count: number): Vector {
  const { frame } = index;
  const { nullable } = index.shape;
  const codes = inLane(subtract(index, first - 1n), Lane.I32);
  const own = nullable ? frame.buffer(Lane.I32) : 0;
  const dictionary = { shape: { ...entries.shape, nullable: false }, values: entries.data, count };
  return new Vector(frame, dictionaryShape(dictionary, nullable), (out, rows) => {
    out.data = codes.load().data;
    if (!nullable || codes.validity === 0) return;
    frame.kernels.copyBytes(own, codes.data, rows * 4);
    frame.kernels.zeroNulls(4, own, codes.validity, rows);
    out.data = own;
  });
}

/** `names[index - first]`, as a dictionary. The names are distinct, and cover the range of `index`. */
export function namesFor(index: Vector, first: bigint, names: readonly string[]): Vector {
  const shape = shapeOf(TEXT, { nullable: false, transient: false });
  return coded(index, first, writeValues(index.frame.space.keep, ['', ...names], shape), names.length + 1);
}

/** `compute(index)` as a dictionary. It must give distinct integers, and neither fail nor give NULL. */
export function dictionaryOf(index: Vector, compute: (values: Vector) => Vector): Vector {
  const { space, kernels } = index.frame;
  const count = Number(spanOf(index));
  const shape = { ...integerShape(index.shape, Lane.I64), nullable: false };
  const entries = onOneBatch(index.frame, count, (frame): Column => {
    const values = new Vector(frame, shape, (out) => {
      out.data = frame.buffer(Lane.I64);
      kernels.sequence64(shape.min, 1n, out.data, count);
    });
    const result = compute(values).load();
    const width = laneWidth(result.shape.lane);
    const data = space.keep.values(result.shape.lane, count + 1);
    kernels.fillBytes(data, 0, width);
    kernels.copyBytes(data + width, result.data, count * width);
    return { shape: result.shape, data, validity: 0 };
  });
  return coded(index, shape.min, entries, count + 1);
}

/** Filling a table of this many entries takes about as long as a few batches. */
const LARGEST_TABLE = 16_384n;

/** `compute(index)`, by a look-up where the range is small. It must neither fail nor give NULL. */
export function tabulated(index: Vector, compute: (values: Vector) => Vector): Vector {
  const worthwhile = index.constant === undefined && spanOf(index) <= LARGEST_TABLE;
  return worthwhile ? flatten(dictionaryOf(index, compute)) : compute(index);
}
