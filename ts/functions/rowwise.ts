import type { Value } from '../core/value.js';
import { Lane, shapeOf } from '../kernels/shape.js';
import { asciiReader, readValue, readValues, storeEach } from '../kernels/values.js';
import { Vector } from '../kernels/vector.js';
import type { ScalarCall } from './declaration.js';
import { allPresent } from './row-calls.js';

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

/** The way to each row's value of a constant or a loaded vector. */
function readerFor(vector: Vector, count: number, ends: Float64Array): (row: number) => Value {
  const { frame, constant, shape, validity } = vector;
  if (constant !== undefined) return () => constant;
  const ascii = shape.dictionary ? undefined : asciiReader(frame.heap, vector, count, ends);
  if (!ascii) return (row) => readValue(frame.heap, vector, row);
  const columns = [vector];
  return validity === 0 ? ascii : (row) => (allPresent(frame.heap, columns, row) ? ascii(row) : null);
}

/**
 * Computes a rare function in TypeScript, a row at a time. `compute` returns a value inside the result type's range.
 * Unless NULLs are 'handled', a row with a NULL argument is NULL without a call.
 */
export function rowwise(call: ScalarCall, compute: (args: Value[]) => Value, nulls?: 'handled'): Vector {
  const { frame, args } = call;
  const ends = args.map((arg) => new Float64Array(arg.shape.type.id === 'TEXT' ? frame.space.capacity : 0));
  return computedVector(call, (count) => {
    const readers = args.map((arg, at) => readerFor(arg, count, ends[at]));
    return (row) => {
      const values: Value[] = [];
      for (const read of readers) {
        const value = read(row);
        if (value === null && nulls !== 'handled') return null;
        values.push(value);
      }
      return compute(values);
    };
  });
}
