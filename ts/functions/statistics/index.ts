import type { AggregateFunction } from '../declaration.js';
import { FOLD_FUNCTIONS } from './folds.js';
import { MOMENT_FUNCTIONS } from './moments.js';
import { PAIR_FUNCTIONS } from './pairs.js';
import { APPROX_COUNT_DISTINCT } from './sketch.js';

export const STATISTICS_FUNCTIONS: readonly AggregateFunction[] = [
  ...MOMENT_FUNCTIONS,
  ...PAIR_FUNCTIONS,
  ...FOLD_FUNCTIONS,
  APPROX_COUNT_DISTINCT,
];
