import { FLOAT, rangeContains } from '../../core/types.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { inLane, narrowest, strictVector } from '../../kernels/vectors.js';

/** Integers that become doubles by adding to the bits of one. */
const SMALL_INTEGERS = { min: -(2n ** 51n), max: 2n ** 51n };

/** 10 to this power is the last that a double holds exactly. */
const LAST_EXACT_POWER = 22;

export function floatPowerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}

export function combineFloats(op: number, a: Vector, b: Vector): Vector {
  const { frame } = a;
  return strictVector(frame, shapeOf(FLOAT), [a, b], (data, count) =>
    frame.kernels.floatCombine(op, a.data, b.data, data, count),
  );
}

export function mapFloats(op: number, source: Vector): Vector {
  const { frame } = source;
  return strictVector(frame, shapeOf(FLOAT), [source], (data, count) =>
    frame.kernels.floatMap(op, source.data, data, count),
  );
}

/** The nearest float to each integer divided by 10^scale. */
export function toFloats(source: Vector, scale: number): Vector {
  const { frame, shape } = source;
  const small = rangeContains(SMALL_INTEGERS, shape) && scale <= LAST_EXACT_POWER;
  const fitted = shape.lane === Lane.I64 ? source : narrowest(source);
  const values = small || fitted.shape.lane !== Lane.I32 ? fitted : inLane(source, Lane.I64);
  const { lane } = values.shape;
  const divisor = floatPowerOfTen(scale);
  return strictVector(frame, shapeOf(FLOAT), [values], (data, count) => {
    if (small) frame.kernels.castSmallToFloat(lane, values.data, divisor, data, count);
    else frame.kernels.castLargeToFloat(lane, values.data, scale, divisor, data, count);
  });
}
