import { BodkinError } from '../../core/errors.js';
import { FLOAT } from '../../core/types.js';
import * as layout from '../../kernels/layout/statistics.js';
import { shapeOf } from '../../kernels/shape.js';
import { nullableVector } from '../../kernels/vectors.js';
import type { Accumulator, AggregateFunction, AggregateUse } from '../declaration.js';

function momentsAccumulator({ frame, args: [values] }: AggregateUse, higher: boolean): Accumulator {
  const { kernels } = frame;
  const batch = frame.space.scratch.allocate(layout.HIGHER_MOMENTS_BYTES);
  return {
    size: higher ? layout.HIGHER_MOMENTS_BYTES : layout.MOMENTS_BYTES,
    update: (states, offset, count) => kernels.momentsUpdate(higher, values.load().data, states, offset, count),
    updateOne: (state, count) => kernels.momentsUpdateOne(higher, values.load().data, batch, state, count),
    merge: (targets, sources, offset, count) => kernels.momentsMerge(higher, targets, sources, offset, count),
  };
}

function momentFunction(names: readonly string[], statistic: number, doc: string): AggregateFunction {
  const higher = statistic >= layout.STAT_SKEWNESS;
  return {
    kind: 'aggregate',
    names,
    doc,
    signatures: [{ args: ['FLOAT'], returns: FLOAT }],
    compile(use) {
      const offset = use.state(higher ? 'higher moments' : 'moments', use.args, () => momentsAccumulator(use, higher));
      return (states) =>
        nullableVector(states.frame, shapeOf(FLOAT), [states], (data, count, validity) => {
          if (states.frame.kernels.momentsFinish(statistic, states.data, offset, data, validity, count) < 0) return;
          throw new BodkinError('OVERFLOW', `${names[0]} is out of range: a value is too large, infinite or NaN`);
        });
    },
  };
}

export const MOMENT_FUNCTIONS: readonly AggregateFunction[] = [
  momentFunction(['var_samp', 'variance'], layout.STAT_VAR_SAMP, 'The sample variance.'),
  momentFunction(['var_pop'], layout.STAT_VAR_POP, 'The population variance.'),
  momentFunction(['stddev_samp', 'stddev'], layout.STAT_STDDEV_SAMP, 'The sample standard deviation.'),
  momentFunction(['stddev_pop', 'std'], layout.STAT_STDDEV_POP, 'The population standard deviation.'),
  momentFunction(['sem'], layout.STAT_SEM, 'The standard error of the mean.'),
  momentFunction(['skewness'], layout.STAT_SKEWNESS, 'The sample skewness.'),
  momentFunction(['kurtosis'], layout.STAT_KURTOSIS, 'The excess kurtosis, corrected for the size of the sample.'),
  momentFunction(['kurtosis_pop'], layout.STAT_KURTOSIS_POP, 'The excess kurtosis of the population.'),
];
