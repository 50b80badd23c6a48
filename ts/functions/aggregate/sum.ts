import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import {
  decimalType,
  FLOAT,
  HUGEINT,
  INT128_RANGE,
  INTERVAL,
  type Range,
  rangeContains,
  rangeIntersection,
  type SqlType,
  typeName,
  typeRange,
} from '../../core/types.js';
import { Lane, laneFor, shapeOf } from '../../kernels/shape.js';
import { readValue } from '../../kernels/values.js';
import type { Vector } from '../../kernels/vector.js';
import { inLane, strictVector } from '../../kernels/vectors.js';
import type { Accumulator, AggregateFunction, AggregateUse, Finisher } from '../declaration.js';
import { countRows, nullWhenEmpty, stateField } from './count.js';
import { compileTimes } from './times.js';

/** Where a sum lies in the state: as an I64, an I128, or an F64 with its rounding error. */
interface Total {
  readonly offset: number;
  readonly lane: Lane;
  readonly range: Range;
}

function overflow(type: SqlType): never {
  throw new BodkinError('OVERFLOW', `The sum is out of range for ${typeName(type)}`);
}

function narrowAccumulator(values: Vector): Accumulator {
  const { kernels } = values.frame;
  const { lane } = values.shape;
  return {
    size: 8,
    addend: values,
    update: (states, offset, count) => kernels.sumUpdate(lane, states, offset, values.load().data, count),
    updateOne: (state, count) => kernels.sumUpdateOne(lane, state, values.load().data, count),
    merge: kernels.sumMerge,
  };
}

function wideAccumulator(values: Vector): Accumulator {
  const { kernels } = values.frame;
  const { lane } = values.shape;
  return {
    size: 16,
    update(states, offset, count) {
      if (!kernels.wideSumUpdate(lane, states, offset, values.load().data, count)) overflow(HUGEINT);
    },
    merge(targets, sources, offset, count) {
      if (!kernels.wideSumMerge(targets, sources, offset, count)) overflow(HUGEINT);
    },
  };
}

function floatAccumulator(values: Vector): Accumulator {
  const { kernels } = values.frame;
  return {
    size: 16,
    update: (states, offset, count) => kernels.floatSumUpdate(states, offset, values.load().data, count),
    updateOne: (state, count) => kernels.floatSumUpdateOne(state, values.load().data, count),
    merge: kernels.floatSumMerge,
  };
}

function total(use: AggregateUse): Total {
  const [arg] = use.args;
  const { min, max, lane: given } = arg.shape;
  const rows = BigInt(use.maxRows);
  const range = { min: min < 0n ? min * rows : 0n, max: max > 0n ? max * rows : 0n };
  const reserve = (create: () => Accumulator): number => use.state('sum', [arg], create);
  if (given === Lane.F64) return { offset: reserve(() => floatAccumulator(arg)), lane: Lane.F64, range };
  if (laneFor(range) === Lane.I128) {
    const values = inLane(arg, given === Lane.I128 ? given : Lane.I64);
    return { offset: reserve(() => wideAccumulator(values)), lane: Lane.I128, range };
  }
  const values = inLane(arg, given === Lane.I64 ? given : laneFor(arg.shape));
  return { offset: reserve(() => narrowAccumulator(values)), lane: Lane.I64, range };
}

function asFloats(states: Vector, { lane, offset }: Total, scale: number, counts?: Vector): Vector {
  const { frame } = states;
  return strictVector(frame, shapeOf(FLOAT), [states], (data, count) =>
    frame.kernels.sumsToFloats(lane, states.data, offset, counts?.load().data ?? 0, scale, data, count),
  );
}

/** Only a sum whose top 32 bits are near their limit can be past 38 digits. */
function checkDigits(sums: Vector, bounds: Range): Vector {
  const { frame, shape } = sums;
  const safeTop = Number(bounds.max >> 96n);
  return strictVector(frame, shape, [sums], (data, count) => {
    const { i32 } = frame.heap.views;
    for (let row = 0; row < count; row++) {
      if (Math.abs(i32[(sums.data >>> 2) + 4 * row + 3]) < safeTop) continue;
      const sum = readValue(frame.heap, sums, row) as bigint;
      if (sum < bounds.min || sum > bounds.max) overflow(shape.type);
    }
    frame.kernels.copyBytes(data, sums.data, 16 * count);
  });
}

function finishSum(use: AggregateUse): Finisher {
  const sum = total(use);
  if (sum.lane === Lane.F64) return (states) => asFloats(states, sum, 1);
  const bounds = typeRange(use.type) ?? INT128_RANGE;
  const shape = shapeOf(use.type, { lane: sum.lane, range: rangeIntersection(sum.range, bounds) });
  return (states) => {
    const sums = stateField(states, sum.offset, shape);
    return rangeContains(bounds, sum.range) ? sums : checkDigits(sums, bounds);
  };
}

function scaleOf(type: SqlType): number {
  return type.id === 'DECIMAL' ? type.scale : 0;
}

export const SUM: AggregateFunction = {
  kind: 'aggregate',
  names: ['sum', 'fsum', 'kahan_sum'],
  doc: 'The sum: exact for integers and decimals, and compensated for floats.',
  signatures: [
    { args: ['INTEGER'], returns: () => HUGEINT },
    { args: ['DECIMAL'], returns: ([arg]) => decimalType(LIMITS.decimalDigits, scaleOf(arg.type)) },
    { args: ['FLOAT'], returns: FLOAT },
    { args: ['INTERVAL'], returns: INTERVAL },
  ],
  compile: (use) =>
    use.type.id === 'INTERVAL' ? compileTimes(use, finishSum, false) : nullWhenEmpty(use, finishSum(use)),
};

export const AVG: AggregateFunction = {
  kind: 'aggregate',
  names: ['avg', 'mean', 'favg'],
  doc: 'The arithmetic mean.',
  signatures: [
    { args: ['INTEGER'], returns: () => FLOAT },
    { args: ['DECIMAL'], returns: FLOAT },
    { args: ['FLOAT'], returns: FLOAT },
    { args: ['INTERVAL'], returns: INTERVAL },
    { args: ['TIMESTAMP'], returns: ([arg]) => arg.type },
  ],
  compile(use) {
    if (use.type.id !== 'FLOAT') return compileTimes(use, finishSum, true);
    const sum = total(use);
    const counted = countRows(use);
    const scale = Number(`1e${scaleOf(use.args[0].shape.type)}`);
    return nullWhenEmpty(use, (states) => asFloats(states, sum, scale, counted(states)));
  },
};
