import type { AggregateFunction } from '../declaration.js';
import { BAG_FUNCTIONS } from './bags.js';
import { CHOICE_FUNCTIONS } from './choices.js';
import { QUANTILE_FUNCTIONS } from './quantiles.js';

export const COLLECTING_FUNCTIONS: readonly AggregateFunction[] = [
  ...QUANTILE_FUNCTIONS,
  ...BAG_FUNCTIONS,
  ...CHOICE_FUNCTIONS,
];
