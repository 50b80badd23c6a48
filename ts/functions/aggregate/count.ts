import { INTEGER } from '../../core/types.js';
import { Lane, laneWidth, type Shape, shapeOf } from '../../kernels/shape.js';
import { Vector } from '../../kernels/vector.js';
import { constantVector, formOf, strictVector } from '../../kernels/vectors.js';
import type { AggregateFunction, AggregateUse, Finisher } from '../declaration.js';

/** A part of each state that is already a value of the shape's lane. */
export function stateField(states: Vector, offset: number, shape: Shape): Vector {
  const { frame } = states;
  return strictVector(frame, shape, [states], (data, count) =>
    frame.kernels.loadFields(laneWidth(shape.lane), states.data, offset, data, count),
  );
}

/** Counts the rows that reach the aggregate. The result is in the I64 lane. */
export function countRows(use: AggregateUse): Finisher {
  const { kernels } = use.frame;
  const offset = use.state('count', [], () => ({
    size: 8,
    addend: constantVector(use.frame, 1n, INTEGER),
    update: kernels.countUpdate,
    updateOne: kernels.countUpdateOne,
    merge: kernels.sumMerge,
  }));
  const shape = shapeOf(INTEGER, { range: { min: 0n, max: BigInt(use.maxRows) }, lane: Lane.I64 });
  return (states) => formOf(states, `count ${offset}`, () => stateField(states, offset, shape));
}

/** The finisher, with NULL for states that had no row. */
export function nullWhenEmpty(use: AggregateUse, finish: Finisher): Finisher {
  if (!use.mayBeEmpty) return finish;
  const counted = countRows(use);
  return (states) => {
    const { frame } = states;
    const values = finish(states);
    const counts = counted(states);
    const validity = frame.buffer(Lane.Bit);
    return new Vector(frame, { ...values.shape, nullable: true }, (out, count) => {
      frame.kernels.changeLane(Lane.I64, Lane.Bit, counts.load().data, validity, count);
      out.data = values.load().data;
      out.validity = validity;
    });
  };
}

export const COUNT: AggregateFunction = {
  kind: 'aggregate',
  names: ['count', 'count_star'],
  doc: 'The number of rows, or of values that are not NULL.',
  signatures: [
    { args: [], returns: INTEGER },
    { args: ['ANY'], returns: INTEGER },
  ],
  empty: 0n,
  compile: countRows,
};
