import type { Value } from '../core/value.js';
import { Lane, shapeOf } from '../kernels/shape.js';
import { readValue, readValues, storeEach } from '../kernels/values.js';
import { Vector } from '../kernels/vector.js';
import type { ScalarCall } from './declaration.js';

/** `startBatch` finds the arguments loaded, unless they are constants, and returns the way to each row's result. */
export function computedVector(call: ScalarCall, startBatch: (count: number) => (row: number) => Value): Vector {
  const { frame, args, type } = call;
  const shape = shapeOf(type);
  const own = frame.buffers(shape);
  const pool = shape.lane === Lane.View ? frame.space.scratch.pool() : 0;
  return new Vector(frame, shape, (out, count) => {
    for (const arg of args) if (arg.constant === undefined) arg.load();
    const resultAt = startBatch(count);
    if (pool !== 0) frame.kernels.resetPool(pool);
    storeEach(frame.heap, count, resultAt, shape, own, pool);
    out.data = own.data;
    out.validity = own.validity;
  });
}

/** Computes a rare function in TypeScript, from all of a batch's values of each argument, NULLs included. */
export function batchwise(call: ScalarCall, compute: (columns: Value[][], count: number) => Value[]): Vector {
  return computedVector(call, (count) => {
    const columns = call.args.map((arg) =>
      arg.constant === undefined ? readValues(call.frame.heap, arg, count) : Array<Value>(count).fill(arg.constant),
    );
    const results = compute(columns, count);
    return (row) => results[row];
  });
}

/**
 * Computes a rare function in TypeScript, a row at a time. `compute` returns a value inside the result type's range.
 * Unless NULLs are 'handled', a row with a NULL argument is NULL without a call.
 */
export function rowwise(call: ScalarCall, compute: (args: Value[]) => Value, nulls?: 'handled'): Vector {
  const { frame, args } = call;
  return computedVector(call, () => (row) => {
    const values = args.map((arg) => (arg.constant === undefined ? readValue(frame.heap, arg, row) : arg.constant));
    return nulls !== 'handled' && values.includes(null) ? null : compute(values);
  });
}
