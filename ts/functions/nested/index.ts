import type { ScalarFunction } from '../declaration.js';
import { ACCESS_FUNCTIONS } from './access.js';
import { BUILD_FUNCTIONS } from './build.js';
import { PICKING_FUNCTIONS } from './picking.js';
import { REDUCE_FUNCTIONS } from './reduce.js';
import { RESHAPE_FUNCTIONS } from './reshape.js';
import { SEARCH_FUNCTIONS } from './search.js';
import { SERIES_FUNCTIONS } from './series.js';

export const NESTED_FUNCTIONS: readonly ScalarFunction[] = [
  ...ACCESS_FUNCTIONS,
  ...SEARCH_FUNCTIONS,
  ...BUILD_FUNCTIONS,
  ...SERIES_FUNCTIONS,
  ...PICKING_FUNCTIONS,
  ...RESHAPE_FUNCTIONS,
  ...REDUCE_FUNCTIONS,
];
