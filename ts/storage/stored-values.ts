import { floatOrdinals } from '../kernels/keys.js';
import { isIntegerLane, Lane, laneFor, laneWidth } from '../kernels/shape.js';
import type { Vector } from '../kernels/vector.js';
import { flatten, formOf, inLane, strictVector } from '../kernels/vectors.js';

/** A copy whose NULLs have zero bytes, so that they cost no room and break no runs. */
function withZeroedNulls(vector: Vector): Vector {
  const { frame, shape } = vector;
  if (!shape.nullable) return vector;
  const width = laneWidth(shape.lane);
  return formOf(vector, 'zeroed', () =>
    strictVector(frame, shape, [vector], (data, count, validity) => {
      frame.kernels.copyBytes(data, vector.data, count * width);
      if (validity !== 0) frame.kernels.zeroNulls(width, data, validity, count);
    }),
  );
}

/** The values as a chunk takes them, other than as codes. Integers go to `lane`; by default, the narrowest. */
export function storedValues(source: Vector, lane?: Lane): Vector {
  const flat = flatten(source);
  if (isIntegerLane(flat.shape.lane)) return withZeroedNulls(inLane(flat, lane ?? laneFor(flat.shape)));
  return withZeroedNulls(flat.shape.lane === Lane.F64 ? floatOrdinals(flat) : flat);
}
