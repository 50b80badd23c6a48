import { floatOrdinals, integerKey } from '../../kernels/keys.js';
import { isIntegerLane, Lane, laneFor } from '../../kernels/shape.js';
import { inLane, strictVector } from '../../kernels/vectors.js';
import type { AggregateFunction, AggregateUse, Finisher } from '../declaration.js';
import { nullWhenEmpty, stateField } from './count.js';

function narrowExtreme(use: AggregateUse, name: string, greatest: boolean): Finisher {
  const [arg] = use.args;
  const { kernels, space } = use.frame;
  const isFloat = arg.shape.lane === Lane.F64;
  const values = isFloat ? floatOrdinals(arg) : integerKey(arg);
  const { lane } = values.shape;
  const flip = greatest ? -(2n ** 63n) : 2n ** 63n - 1n;
  const offset = use.state(name, [arg], () => {
    // The batch's least and greatest value, then the address of a state.
    const spare = space.scratch.allocate(32);
    return {
      size: 8,
      update: (states, at, count) => kernels.extremeUpdate(lane, flip, states, at, values.load().data, count),
      updateOne(state, count) {
        kernels.measureRange(lane, values.load().data, 0, spare, count);
        kernels.sequence32(state, 0, spare + 16, 1);
        kernels.extremeUpdate(Lane.I64, flip, spare + 16, 0, spare + (greatest ? 8 : 0), 1);
      },
      merge: kernels.extremeMerge,
    };
  });
  return (states) => {
    const shape = isFloat ? arg.shape : { ...arg.shape, lane: Lane.I64 };
    const extremes = strictVector(states.frame, shape, [states], (data, count) => {
      kernels.extremeFinish(flip, states.data, offset, data, count);
      if (isFloat) kernels.ordinalsToFloats(data, data, count);
    });
    return shape.type.id === 'BOOLEAN' ? inLane(extremes, Lane.Bit) : extremes;
  };
}

function wideExtreme(use: AggregateUse, name: string, greatest: boolean): Finisher {
  const [arg] = use.args;
  const { kernels, space } = use.frame;
  const { lane, transient } = arg.shape;
  const offset = use.state(name, [arg], () => {
    const pool = transient ? space.keep.pool() : 0;
    const spare = space.scratch.allocate(32);
    return {
      size: 24,
      update: (states, at, count) =>
        kernels.wideExtremeUpdate(lane, greatest, states, at, arg.load().data, pool, spare, count),
      merge: (targets, sources, at, count) =>
        kernels.wideExtremeMerge(lane, greatest, targets, sources, at, spare, count),
    };
  });
  return (states) => stateField(states, offset, { ...arg.shape, transient: false });
}

function extreme(name: 'min' | 'max', doc: string): AggregateFunction {
  return {
    kind: 'aggregate',
    names: [name],
    doc,
    signatures: [{ args: ['ANY'], returns: ([arg]) => arg.type }],
    ignoresDuplicates: true,
    compile(use) {
      const { shape } = use.args[0];
      const narrow = shape.lane === Lane.F64 || (isIntegerLane(shape.lane) && laneFor(shape) !== Lane.I128);
      return nullWhenEmpty(use, (narrow ? narrowExtreme : wideExtreme)(use, name, name === 'max'));
    },
  };
}

export const MIN = extreme('min', 'The least value.');
export const MAX = extreme('max', 'The greatest value.');
