import { createResult, resultValues, type ResultContent } from '../api/result.js';
import type { Value } from '../core/value.js';

/** Exact values, read a piece at a time so that a large result is never in JavaScript objects all at once. */
export function* rowsOf({ fields, pieces }: ResultContent, limit = Infinity): Generator<Value[]> {
  let count = 0;
  for (const piece of pieces) {
    for (const row of resultValues(createResult(fields, [piece], 0))) {
      if (count++ === limit) return;
      yield row;
    }
  }
}
