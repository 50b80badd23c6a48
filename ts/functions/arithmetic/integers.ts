// Exact arithmetic on vectors of integers, whatever they stand for. Each step works out its result's range, and from
// that its lane and whether it needs a check. Results are plain integers until `typed` says what they are.
import { BodkinError } from '../../core/errors.js';
import {
  HUGEINT,
  INT128_RANGE,
  INT64_RANGE,
  type Range,
  rangeContains,
  type SqlType,
  typeRange,
} from '../../core/types.js';
import { OP_ADD, OP_GREATEST, OP_LEAST, OP_MULTIPLY, OP_SUBTRACT } from '../../kernels/layout/numeric.js';
import { Lane, laneFor, type Shape, shapeOf } from '../../kernels/shape.js';
import { writeValues } from '../../kernels/values.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, inLane, narrowest, reshape, strictVector } from '../../kernels/vectors.js';
import { type Failure, fallibleVector, screened } from './fallible.js';

export type Operand = Vector | bigint;

/** The values that a result may take, and what becomes of the others. */
export interface Guard {
  readonly range: Range;
  readonly failure: Failure;
}

export const ANY_INTEGER: Guard = {
  range: INT128_RANGE,
  failure: () => new BodkinError('OVERFLOW', 'Overflow: an intermediate result needs more than 128 bits'),
};

export function guardFor(type: SqlType, failure: Failure): Guard {
  const range = typeRange(type) ?? INT128_RANGE;
  return { range: type.id === 'INTEGER' && type.unsigned ? { min: 0n, max: range.max } : range, failure };
}

export function scaleOf(type: SqlType): number {
  return type.id === 'DECIMAL' ? type.scale : 0;
}

export function powerOfTen(exponent: number): bigint {
  return 10n ** BigInt(exponent);
}

export function rangeOf(...values: readonly bigint[]): Range {
  return { min: values.reduce((a, b) => (a < b ? a : b)), max: values.reduce((a, b) => (a > b ? a : b)) };
}

/** The part of `range` inside `bounds`. It is never empty, as a shape's range must not be. */
export function clampRange(range: Range, bounds: Range): Range {
  const clamp = (value: bigint): bigint => (value < bounds.min ? bounds.min : value > bounds.max ? bounds.max : value);
  return { min: clamp(range.min), max: clamp(range.max) };
}

export function integerShape(range: Range, lane: Lane = laneFor(range)): Shape {
  return shapeOf(HUGEINT, { range: { min: range.min, max: range.max }, lane });
}

/** The narrowest lane that holds all the ranges. */
export function commonLane(...ranges: readonly Range[]): Lane {
  return Math.max(...ranges.map(laneFor)) as Lane;
}

export function vectorOf(operand: Operand, beside: Vector): Vector {
  return typeof operand === 'bigint' ? constantVector(beside.frame, operand, HUGEINT) : operand;
}

/** The same integers as values of `type`, whose range holds them. */
export function typed(vector: Vector, type: SqlType): Vector {
  if (typeof vector.constant === 'bigint') return constantVector(vector.frame, vector.constant, type);
  const fitted = vector.shape.lane === Lane.I128 ? narrowest(vector) : vector;
  return reshape(fitted, { ...fitted.shape, type });
}

/** The same integers, which the caller has proved to lie from `min` to `max`. */
export function knownWithin(vector: Vector, min: bigint, max: bigint): Vector {
  if (rangeContains({ min, max }, vector.shape)) return vector;
  return reshape(vector, { ...vector.shape, ...clampRange(vector.shape, { min, max }) });
}

/** The same integers, checked only if their range reaches past the guard's. */
export function guarded(vector: Vector, { range, failure }: Guard): Vector {
  const { frame, shape } = vector;
  if (rangeContains(range, shape)) return vector;
  const allowed = clampRange(shape, range);
  const source = inLane(vector, Math.max(shape.lane, laneFor(allowed)) as Lane);
  const { lane } = source.shape;
  const boundsShape = shapeOf(HUGEINT, { nullable: false });
  const bounds = writeValues(frame.space.scratch, [allowed.min, allowed.max], boundsShape).data;
  return screened(source, integerShape(allowed, lane), failure, (validity, first, count) =>
    frame.kernels.integerFindOutside(lane, source.data, bounds, validity, first, count),
  );
}

/** An operation whose results are known to lie in `range`. */
export function unchecked(op: number, left: Vector, right: Vector, range: Range): Vector {
  const { frame } = left;
  const { kernels } = frame;
  if (range.min === range.max && typeof left.constant === 'bigint' && typeof right.constant === 'bigint') {
    return constantVector(frame, range.min, HUGEINT);
  }
  const lane = commonLane(range, left.shape, right.shape);
  const widens = op === OP_MULTIPLY && commonLane(left.shape, right.shape) < lane;
  const from = (widens ? lane - 1 : lane) as Lane;
  const [a, b] = [inLane(left, from), inLane(right, from)];
  return strictVector(frame, integerShape(range, lane), [a, b], (data, count) => {
    if (widens) kernels.integerMultiplyWiden(from, a.data, b.data, data, count);
    else kernels.integerCombine(op, lane, a.data, b.data, data, count);
  });
}

/** An operation by the kernel that tests each row. Its exact results would lie in `range`. */
export function checked(op: number, left: Vector, right: Vector, range: Range, guard: Guard): Vector {
  const lane = commonLane(INT64_RANGE, clampRange(range, guard.range), left.shape, right.shape);
  const [a, b] = [inLane(left, lane), inLane(right, lane)];
  const shape = integerShape(clampRange(range, lane === Lane.I64 ? INT64_RANGE : INT128_RANGE), lane);
  const result = fallibleVector(shape, [a, b], guard.failure, (data, validity, first, count) =>
    left.frame.kernels.integerChecked(op, lane, a.data, b.data, data, validity, first, count),
  );
  return guarded(result, guard);
}

function combine(op: number, a: Vector, b: Vector, range: Range, guard: Guard): Vector {
  return rangeContains(guard.range, range) ? unchecked(op, a, b, range) : checked(op, a, b, range, guard);
}

export function add(a: Vector, operand: Operand, guard = ANY_INTEGER): Vector {
  const b = vectorOf(operand, a);
  if (b.constant === 0n) return guarded(a, guard);
  if (a.constant === 0n) return guarded(b, guard);
  return combine(OP_ADD, a, b, { min: a.shape.min + b.shape.min, max: a.shape.max + b.shape.max }, guard);
}

export function subtract(a: Vector, operand: Operand, guard = ANY_INTEGER): Vector {
  const b = vectorOf(operand, a);
  if (b.constant === 0n) return guarded(a, guard);
  return combine(OP_SUBTRACT, a, b, { min: a.shape.min - b.shape.max, max: a.shape.max - b.shape.min }, guard);
}

export function multiply(a: Vector, operand: Operand, guard = ANY_INTEGER): Vector {
  const b = vectorOf(operand, a);
  if (b.constant === 1n) return guarded(a, guard);
  const [x, y] = [a.shape, b.shape];
  return combine(OP_MULTIPLY, a, b, rangeOf(x.min * y.min, x.min * y.max, x.max * y.min, x.max * y.max), guard);
}

export function negate(a: Vector, guard = ANY_INTEGER): Vector {
  return subtract(vectorOf(0n, a), a, guard);
}

export function least(a: Vector, operand: Operand): Vector {
  const b = vectorOf(operand, a);
  const [x, y] = [a.shape, b.shape];
  return unchecked(OP_LEAST, a, b, { min: rangeOf(x.min, y.min).min, max: rangeOf(x.max, y.max).min });
}

export function greatest(a: Vector, operand: Operand): Vector {
  const b = vectorOf(operand, a);
  const [x, y] = [a.shape, b.shape];
  return unchecked(OP_GREATEST, a, b, { min: rangeOf(x.min, y.min).max, max: rangeOf(x.max, y.max).max });
}

export function sign(a: Vector): Vector {
  return greatest(least(a, 1n), -1n);
}

export function absolute(a: Vector, guard = ANY_INTEGER): Vector {
  if (a.shape.min >= 0n) return a;
  return knownWithin(greatest(a, negate(a, guard)), 0n, guard.range.max);
}
