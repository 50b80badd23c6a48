import { INTEGER } from '../../core/types.js';
import { SKETCH_BYTES, SKETCH_WORK_BYTES } from '../../kernels/layout/statistics.js';
import { Lane } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { strictVector } from '../../kernels/vectors.js';
import type { AggregateFunction } from '../declaration.js';
import { orderKey, singletonVector } from '../nested/packing.js';
import { COUNT_SHAPE } from './pairs.js';

/** 63 well-mixed bits for each I64 value or view. */
export function digestVector(keys: Vector): Vector {
  const { frame, shape } = keys;
  return strictVector(frame, COUNT_SHAPE, [keys], (data, count) =>
    frame.kernels.digestValues(shape.lane, keys.data, data, count),
  );
}

export const APPROX_COUNT_DISTINCT: AggregateFunction = {
  kind: 'aggregate',
  names: ['approx_count_distinct'],
  doc: 'An estimate of the number of distinct values, by HyperLogLog, with a standard error of 1.6%.',
  signatures: [{ args: ['ANY'], returns: INTEGER }],
  ignoresDuplicates: true,
  empty: 0n,
  compile(use) {
    const { kernels, space } = use.frame;
    const [values] = use.args;
    const work = space.scratch.allocate(SKETCH_WORK_BYTES);
    const offset = use.state('sketch', use.args, () => {
      const digests = digestVector(values.shape.lane === Lane.F64 ? singletonVector(values) : orderKey(values));
      const pool = space.keep.pool();
      return {
        size: SKETCH_BYTES,
        update: (states, at, count) => kernels.sketchUpdate(digests.load().data, pool, work, states, at, count),
        updateOne: (state, count) => kernels.sketchUpdateOne(digests.load().data, pool, work, state, count),
        merge: (targets, sources, at, count) => kernels.sketchMerge(pool, work, targets, sources, at, count),
      };
    });
    return (states) =>
      strictVector(states.frame, COUNT_SHAPE, [states], (data, count) =>
        states.frame.kernels.sketchFinish(work, states.data, offset, data, count),
      );
  },
};
