// Casts to BOOLEAN, INTEGER, DECIMAL and FLOAT.
import { BOOLEAN, FLOAT, INT64_RANGE, rangeContains, type SqlType, typeRange } from '../../core/types.js';
import { Lane, laneFor, laneWidth, type Shape, shapeOf } from '../../kernels/shape.js';
import { storeValues } from '../../kernels/values.js';
import type { Vector } from '../../kernels/vector.js';
import { narrowest, reshape } from '../../kernels/vectors.js';
import { nonZero, shiftDigits } from '../arithmetic/division.js';
import { type Failure, type FallibleKernel, fallibleVector, valueAt } from '../arithmetic/fallible.js';
import { floatPowerOfTen, toFloats } from '../arithmetic/floats.js';
import { guarded, guardFor, scaleOf, typed } from '../arithmetic/integers.js';
import { readExact, readFloat } from './literals.js';

/** Runs a kernel that writes I64 or I128, and asks `rare` for each value that it gives up on. */
function exactVector(
  source: Vector,
  type: SqlType,
  failure: Failure,
  kernel: (lane: Lane, limit: bigint) => FallibleKernel,
  rare: (row: number) => bigint | undefined,
): Vector {
  const bounds = typeRange(type) ?? INT64_RANGE;
  const lane = laneFor(bounds) === Lane.I128 ? Lane.I128 : Lane.I64;
  const shape: Shape = shapeOf(type, { lane });
  const limit = lane === Lane.I128 ? INT64_RANGE.max : bounds.max;
  const result = fallibleVector(shape, [source], failure, kernel(lane, limit), (data, row) => {
    const value = rare(row);
    if (value === undefined || !rangeContains(bounds, { min: value, max: value })) return false;
    storeValues(source.frame.heap, [value], shape, { data: data + row * laneWidth(lane), validity: 0 }, 0);
    return true;
  });
  return typed(guarded(result, guardFor(type, failure)), type);
}

function textToExact(source: Vector, type: SqlType, failure: Failure): Vector {
  const scale = scaleOf(type);
  return exactVector(
    source,
    type,
    failure,
    (lane, limit) => (data, validity, first, count) =>
      source.frame.kernels.parseExact(lane, source.data, scale, limit, data, validity, first, count),
    (row) => readExact(valueAt(source, row) as string, scale),
  );
}

function floatToExact(source: Vector, type: SqlType, failure: Failure): Vector {
  const factor = floatPowerOfTen(scaleOf(type));
  const toEven = type.id === 'INTEGER';
  return exactVector(
    source,
    type,
    failure,
    (lane, limit) => {
      const end = Number(limit + 1n);
      return (data, validity, first, count) =>
        source.frame.kernels.castFromFloat(lane, source.data, factor, toEven, end, data, validity, first, count);
    },
    (row) => {
      const value = valueAt(source, row) as number;
      if (!Number.isFinite(value)) return undefined;
      // The shortest digits leave a wide DECIMAL free of the noise of a binary fraction.
      return toEven ? BigInt(value) : readExact(String(value), scaleOf(type));
    },
  );
}

/** Booleans as the integers 0 and 1, and other numbers as they are. */
function asNumbers(source: Vector): Vector {
  if (source.shape.type.id !== 'BOOLEAN') return source;
  return narrowest(reshape(source, { ...source.shape, type: { id: 'INTEGER' } }));
}

export function castToExact(source: Vector, type: SqlType, failure: Failure): Vector {
  const from = source.shape.type;
  if (from.id === 'TEXT') return textToExact(source, type, failure);
  if (from.id === 'FLOAT') return floatToExact(source, type, failure);
  return typed(shiftDigits(asNumbers(source), scaleOf(type) - scaleOf(from), 'round', guardFor(type, failure)), type);
}

export function castToFloat(source: Vector, failure: Failure): Vector {
  const { frame, shape } = source;
  if (shape.type.id !== 'TEXT') return toFloats(asNumbers(source), scaleOf(shape.type));
  return fallibleVector(
    shapeOf(FLOAT),
    [source],
    failure,
    (data, validity, first, count) => frame.kernels.parseFloats(source.data, data, validity, first, count),
    (data, row) => {
      const value = readFloat(valueAt(source, row) as string);
      if (value !== undefined) frame.heap.views.f64[(data >>> 3) + row] = value;
      return value !== undefined;
    },
  );
}

export function castToBoolean(source: Vector, failure: Failure): Vector {
  if (source.shape.type.id !== 'TEXT') return nonZero(source);
  return fallibleVector(shapeOf(BOOLEAN), [source], failure, (data, validity, first, count) =>
    source.frame.kernels.parseBooleans(source.data, data, validity, first, count),
  );
}
