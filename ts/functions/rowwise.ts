import type { Value } from '../core/value.js';
import { Lane, shapeOf } from '../kernels/shape.js';
import { readValues, storeValues } from '../kernels/values.js';
import { Vector } from '../kernels/vector.js';
import type { ScalarCall } from './declaration.js';

/** Computes a rare function in TypeScript, from all of a batch's values of each argument, NULLs included. */
export function batchwise(call: ScalarCall, compute: (columns: Value[][], count: number) => Value[]): Vector {
  const { frame, args, type } = call;
  const shape = shapeOf(type);
  const own = frame.buffers(shape);
  const pool = shape.lane === Lane.View ? frame.space.scratch.pool() : 0;
  return new Vector(frame, shape, (out, count) => {
    const columns = args.map((arg) =>
      arg.constant === undefined ? readValues(frame.heap, arg.load(), count) : Array<Value>(count).fill(arg.constant),
    );
    const results = compute(columns, count);
    if (pool !== 0) frame.kernels.resetPool(pool);
    storeValues(frame.heap, results, shape, own, pool);
    out.data = own.data;
    out.validity = own.validity;
  });
}

/**
 * Computes a rare function in TypeScript, a row at a time. `compute` returns a value inside the result type's range.
 * Unless NULLs are 'handled', a row with a NULL argument is NULL without a call.
 */
export function rowwise(call: ScalarCall, compute: (args: Value[]) => Value, nulls?: 'handled'): Vector {
  return batchwise(call, (columns, count) => {
    const results: Value[] = [];
    for (let row = 0; row < count; row++) {
      const values = columns.map((column) => column[row]);
      results.push(nulls !== 'handled' && values.includes(null) ? null : compute(values));
    }
    return results;
  });
}
