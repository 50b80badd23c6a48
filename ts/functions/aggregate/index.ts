import type { AggregateFunction } from '../declaration.js';
import { COUNT } from './count.js';
import { MAX, MIN } from './extreme.js';
import { AVG, SUM } from './sum.js';

export const BASIC_AGGREGATES: readonly AggregateFunction[] = [COUNT, SUM, AVG, MIN, MAX];
