import { BOOLEAN, type Range, rangeUnion } from '../core/types.js';
import type { Value } from '../core/value.js';
import { DictionaryBuilder } from '../kernels/dictionary.js';
import { canonical, hashable } from '../kernels/keys.js';
import { forEachBatch } from '../kernels/selection.js';
import { isIntegerLane, Lane, laneFor, shapeOf } from '../kernels/shape.js';
import { shapeOfValues, writeValues } from '../kernels/values.js';
import type { Vector } from '../kernels/vector.js';
import { flatten, inLane, nullableVector, strictVector } from '../kernels/vectors.js';
import type { CompareOp } from './expr.js';
import { compileIsNull, compileNot, truthOf } from './logic.js';

/** Both sides in one lane that the comparison kernel takes. */
function aligned(leftSource: Vector, rightSource: Vector): [Vector, Vector] {
  const left = flatten(leftSource);
  const right = flatten(rightSource);
  if (left.shape.lane === Lane.Interval) return [canonical(left), canonical(right)];
  if (!isIntegerLane(left.shape.lane)) return [left, right];
  const needed = laneFor(rangeUnion(left.shape, right.shape));
  // Narrowing a side would cost a pass, which is more than a narrower comparison saves.
  const held = Math.min(...[left, right].map((side) => (side.constant === undefined ? side.shape.lane : Lane.I64)));
  const lane = Math.max(needed, held) as Lane;
  return [inLane(left, lane), inLane(right, lane)];
}

function compileSame(left: Vector, right: Vector): Vector {
  const { frame } = left;
  const equal = compileCompare('=', left, right);
  if (!equal.shape.nullable) return equal;
  const equalRows = truthOf(equal);
  const leftNull = compileIsNull(left);
  const rightNull = compileIsNull(right);
  return strictVector(frame, shapeOf(BOOLEAN), [leftNull, rightNull], (data, count) => {
    frame.kernels.bitsAnd(leftNull.data, rightNull.data, data, count);
    frame.kernels.bitsOr(data, equalRows(), data, count);
  });
}

export function compileCompare(op: CompareOp, left: Vector, right: Vector): Vector {
  if (op === 'same') return compileSame(left, right);
  if (op === 'distinct') return compileNot(compileSame(left, right));
  const { frame } = left;
  const [a, b] = op === '>' || op === '<=' ? aligned(right, left) : aligned(left, right);
  const less = op !== '=' && op !== '<>';
  const negate = op === '<>' || op === '<=' || op === '>=';
  return strictVector(frame, shapeOf(BOOLEAN), [a, b], (data, count) =>
    frame.kernels.compareValues(a.shape.lane, less, negate, a.data, b.data, data, count),
  );
}

export function compileIn(arg: Vector, values: readonly Value[]): Vector {
  const { frame } = arg;
  const { kernels, space } = frame;
  const list = writeValues(space.scratch, values, shapeOfValues(values, arg.shape.type));
  const range: Range = rangeUnion(arg.shape, list.shape);
  const wide = laneFor(range) === Lane.I128;
  const keys = hashable(arg, wide);
  const members = new DictionaryBuilder(space.scratch, keys.shape);
  const codes = frame.buffer(Lane.I32);
  forEachBatch(space, values.length, (cursor) => {
    const listed = hashable(cursor.column(list), wide);
    return () => members.encode(listed.load(), codes, cursor.count);
  });
  const { nullable } = list.shape;
  return (nullable ? nullableVector : strictVector)(frame, shapeOf(BOOLEAN), [keys], (data, count, validity) => {
    members.find(keys, codes, count);
    kernels.changeLane(Lane.I32, Lane.Bit, codes, data, count);
    if (nullable) kernels.bitsAnd(validity, data, validity, count);
  });
}
