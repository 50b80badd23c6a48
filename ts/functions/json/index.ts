import type { FunctionDeclaration } from '../declaration.js';
import { BUILD_FUNCTIONS } from './build.js';
import { FROM_COMPARED_TEXT, SORT_KEY } from './compare.js';
import { READ_FUNCTIONS } from './read.js';

export const JSON_FUNCTIONS: readonly FunctionDeclaration[] = [
  ...READ_FUNCTIONS,
  ...BUILD_FUNCTIONS,
  SORT_KEY,
  FROM_COMPARED_TEXT,
];
