import { OPERATORS } from './arithmetic/index.js';
import { MATH_FUNCTIONS } from './math/index.js';
import { TIME_FUNCTIONS } from './time/index.js';
import { COLLECTING_FUNCTIONS } from './collecting/index.js';
import { BASIC_AGGREGATES } from './aggregate/index.js';
import type { FunctionDeclaration } from './declaration.js';
import { GENERAL_FUNCTIONS } from './general/index.js';
import { JSON_FUNCTIONS } from './json/index.js';
import { NESTED_FUNCTIONS } from './nested/index.js';
import { REGEX_FUNCTIONS } from './regex/index.js';
import { STATISTICS_FUNCTIONS } from './statistics/index.js';
import { TEXT_FUNCTIONS } from './text/index.js';
import { WINDOW_FUNCTIONS } from './window/index.js';

/** Every built-in function, under its heading in the reference page. */
export const FAMILIES: Readonly<Record<string, readonly FunctionDeclaration[]>> = {
  Operators: OPERATORS,
  General: GENERAL_FUNCTIONS,
  Maths: MATH_FUNCTIONS,
  Text: TEXT_FUNCTIONS,
  'Regular expressions': REGEX_FUNCTIONS,
  Time: TIME_FUNCTIONS,
  'Lists and structs': NESTED_FUNCTIONS,
  JSON: JSON_FUNCTIONS,
  Aggregates: BASIC_AGGREGATES,
  'Statistical aggregates': STATISTICS_FUNCTIONS,
  'Quantiles and collecting aggregates': COLLECTING_FUNCTIONS,
  Window: WINDOW_FUNCTIONS,
};
