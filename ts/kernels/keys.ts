// Forms of vectors for use as keys: in comparisons, groups, joins and look-up tables.
import { BLOB, HUGEINT, INTEGER } from '../core/types.js';
import { isIntegerLane, Lane, laneFor, type Shape, shapeOf } from './shape.js';
import { Vector } from './vector.js';
import { flatten, formOf, inLane, strictVector } from './vectors.js';

/** Flat values whose bits are equal when the values are: floats have one zero and one NaN, intervals are lengths. */
export function canonical(source: Vector): Vector {
  const vector = flatten(source);
  const { frame, shape } = vector;
  if (shape.lane !== Lane.F64 && shape.lane !== Lane.Interval) return vector;
  return formOf(vector, 'canonical', () => {
    const kernel = shape.lane === Lane.F64 ? frame.kernels.canonicalFloats : frame.kernels.intervalLengths;
    const result = shape.lane === Lane.F64 ? shape : shapeOf(HUGEINT);
    return strictVector(frame, result, [vector], (data, count) => kernel(vector.data, data, count));
  });
}

/** Canonical values of 8 or 16 bytes. Integers take 16 if `wide`. */
export function hashable(source: Vector, wide: boolean): Vector {
  const vector = flatten(source);
  return isIntegerLane(vector.shape.lane) ? inLane(vector, wide ? Lane.I128 : Lane.I64) : canonical(vector);
}

/** Bytes that are equal, and in order, exactly when the JSON values are. */
export function jsonKeys(values: Vector): Vector {
  const { frame } = values;
  const pool = frame.space.scratch.pool();
  return strictVector(frame, shapeOf(BLOB), [values], (data, count, validity) => {
    frame.kernels.resetPool(pool);
    frame.kernels.jsonKeys(values.data, pool, data, validity, count);
  });
}

/** Floats as I64 values in the same order. */
export function floatOrdinals(vector: Vector): Vector {
  const { frame } = vector;
  return formOf(vector, 'ordinals', () =>
    strictVector(frame, shapeOf(INTEGER), [vector], (data, count) =>
      frame.kernels.floatsToOrdinals(vector.data, data, count),
    ),
  );
}

/** The values of a shape, numbered from 0: value `v` has the code `v - bias`, and NULL, if it occurs, has 0. */
export interface Domain {
  readonly bias: bigint;
  readonly size: bigint;
}

/** Defined for dictionary codes, and for integers whose codes fit 63 bits. */
export function domainOf(shape: Shape): Domain | undefined {
  if (shape.dictionary) return { bias: 0n, size: shape.max + 1n };
  if (!isIntegerLane(shape.lane)) return undefined;
  const bias = shape.nullable ? shape.min - 1n : shape.min;
  const size = shape.max - bias + 1n;
  return size < 2n ** 63n && laneFor({ min: bias, max: shape.max }) !== Lane.I128 ? { bias, size } : undefined;
}

/** Bits needed for codes below `size`. */
export function bitsFor(size: bigint): number {
  return size <= 1n ? 0 : (size - 1n).toString(2).length;
}

/** Codes or integers as I32, or as I64 if they need it. */
export function integerKey(vector: Vector): Vector {
  const { shape } = vector;
  if (shape.dictionary || shape.lane === Lane.I32 || shape.lane === Lane.I64) return vector;
  return inLane(vector, laneFor(shape));
}

/** The low 32 bits of the values, which is enough to tell apart those of a small domain. */
export function lowBits(vector: Vector): Vector {
  return vector.shape.dictionary ? vector : inLane(vector, Lane.I32);
}

/** A small domain's codes, as I32 values that are never NULL. */
export function domainCodes(vector: Vector, domain: Domain): Vector {
  if (vector.shape.dictionary) return vector;
  return formOf(vector, 'codes', () => {
    const { frame } = vector;
    const values = lowBits(vector);
    const data = frame.buffer(Lane.I32);
    const offset = Number(BigInt.asIntN(32, -domain.bias));
    const shape = shapeOf(INTEGER, { range: { min: 0n, max: domain.size - 1n }, nullable: false });
    return new Vector(frame, shape, (out, count) => {
      frame.kernels.offsetRows(values.load().data, offset, data, count);
      if (values.validity !== 0) frame.kernels.zeroNulls(4, data, values.validity, count);
      out.data = data;
    });
  });
}
