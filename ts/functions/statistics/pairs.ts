import { FLOAT, INT64_RANGE, INTEGER } from '../../core/types.js';
import * as layout from '../../kernels/layout/statistics.js';
import { shapeOf } from '../../kernels/shape.js';
import { nullableVector, strictVector } from '../../kernels/vectors.js';
import type { AggregateFunction, AggregateUse } from '../declaration.js';

/** Any number of rows. */
export const COUNT_SHAPE = shapeOf(INTEGER, { range: { min: 0n, max: INT64_RANGE.max } });

function pairsState(use: AggregateUse): number {
  const { kernels, space } = use.frame;
  const [y, x] = use.args;
  return use.state('pairs', use.args, () => {
    const batch = space.scratch.allocate(layout.PAIRS_BYTES);
    return {
      size: layout.PAIRS_BYTES,
      update: (states, offset, count) => kernels.pairsUpdate(x.load().data, y.load().data, states, offset, count),
      updateOne: (state, count) => kernels.pairsUpdateOne(x.load().data, y.load().data, batch, state, count),
      merge: kernels.pairsMerge,
    };
  });
}

function pairFunction(name: string, statistic: number, doc: string): AggregateFunction {
  return {
    kind: 'aggregate',
    names: [name],
    doc,
    signatures: [{ args: ['FLOAT', 'FLOAT'], returns: FLOAT }],
    compile(use) {
      const offset = pairsState(use);
      return (states) =>
        nullableVector(states.frame, shapeOf(FLOAT), [states], (data, count, validity) =>
          states.frame.kernels.pairsFinish(statistic, states.data, offset, data, validity, count),
        );
    },
  };
}

export const PAIR_FUNCTIONS: readonly AggregateFunction[] = [
  pairFunction('covar_pop', layout.PAIR_COVAR_POP, 'The population covariance.'),
  pairFunction('covar_samp', layout.PAIR_COVAR_SAMP, 'The sample covariance.'),
  pairFunction('corr', layout.PAIR_CORR, "Pearson's correlation; NaN if either argument never varies."),
  pairFunction('regr_slope', layout.PAIR_SLOPE, 'The slope of the least-squares line through the pairs (y, x).'),
  pairFunction('regr_intercept', layout.PAIR_INTERCEPT, 'The intercept of the least-squares line through (y, x).'),
  pairFunction('regr_r2', layout.PAIR_R2, 'The share of the variance of y that x explains, over the pairs (y, x).'),
  pairFunction('regr_avgx', layout.PAIR_AVG_X, 'The mean of x over the pairs (y, x).'),
  pairFunction('regr_avgy', layout.PAIR_AVG_Y, 'The mean of y over the pairs (y, x).'),
  pairFunction('regr_sxx', layout.PAIR_SXX, 'The sum of the squared deviations of x over the pairs (y, x).'),
  pairFunction('regr_syy', layout.PAIR_SYY, 'The sum of the squared deviations of y over the pairs (y, x).'),
  pairFunction('regr_sxy', layout.PAIR_SXY, 'The sum of the products of the deviations of y and x.'),
  {
    kind: 'aggregate',
    names: ['regr_count'],
    doc: 'The number of pairs in which neither is NULL.',
    signatures: [{ args: ['FLOAT', 'FLOAT'], returns: INTEGER }],
    empty: 0n,
    compile(use) {
      const offset = pairsState(use);
      return (states) =>
        strictVector(states.frame, COUNT_SHAPE, [states], (data, count) =>
          states.frame.kernels.loadFields(8, states.data, offset, data, count),
        );
    },
  },
];
