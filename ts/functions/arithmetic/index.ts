import type { ScalarFunction } from '../declaration.js';
import { BITWISE_OPERATORS } from './bitwise.js';
import { ARITHMETIC_OPERATORS } from './operators.js';

export const OPERATORS: readonly ScalarFunction[] = [...ARITHMETIC_OPERATORS, ...BITWISE_OPERATORS];
