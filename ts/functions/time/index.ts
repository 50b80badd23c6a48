import type { ScalarFunction } from '../declaration.js';
import { BUCKET_FUNCTIONS } from './buckets.js';
import { CONSTRUCTORS } from './construct.js';
import { DIFFERENCE_FUNCTIONS } from './differences.js';
import { PART_FUNCTIONS } from './parts.js';
import { FORMATTERS } from './strftime.js';
import { READERS } from './strptime.js';

export const TIME_FUNCTIONS: readonly ScalarFunction[] = [
  ...PART_FUNCTIONS,
  ...BUCKET_FUNCTIONS,
  ...DIFFERENCE_FUNCTIONS,
  ...CONSTRUCTORS,
  ...FORMATTERS,
  ...READERS,
];
