import type { ScalarFunction } from '../declaration.js';
import { CASE_FUNCTIONS } from './case.js';
import { CONCAT_FUNCTIONS } from './concat.js';
import { EDIT_FUNCTIONS } from './edit.js';
import { ENCODE_FUNCTIONS } from './encode.js';
import { MATCH_FUNCTIONS } from './match.js';
import { PAD_FUNCTIONS } from './pad.js';
import { SLICE_FUNCTIONS } from './slice.js';
import { TEMPLATE_FUNCTIONS } from './template.js';

export const TEXT_FUNCTIONS: readonly ScalarFunction[] = [
  ...MATCH_FUNCTIONS,
  ...SLICE_FUNCTIONS,
  ...CASE_FUNCTIONS,
  ...CONCAT_FUNCTIONS,
  ...PAD_FUNCTIONS,
  ...EDIT_FUNCTIONS,
  ...ENCODE_FUNCTIONS,
  ...TEMPLATE_FUNCTIONS,
];
