// The kinds of vector that text kernels fill.
import { LIMITS, valueTooLarge } from '../../core/limits.js';
import { INTEGER } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { TEXT_TOO_LARGE } from '../../kernels/layout/text.js';
import { shapeOf } from '../../kernels/shape.js';
import { storeValue } from '../../kernels/values.js';
import type { Frame, Vector } from '../../kernels/vector.js';
import { strictVector } from '../../kernels/vectors.js';
import type { ScalarCall } from '../declaration.js';

type Run = (data: number, count: number, validity: number) => void;

/** A length or a position within a value. */
export function sizeVector({ frame, args }: ScalarCall, run: Run): Vector {
  return strictVector(frame, shapeOf(INTEGER, { range: { min: 0n, max: BigInt(LIMITS.valueBytes + 1) } }), args, run);
}

/** Strings that point into the first of `inputs`. */
export function partVector({ frame, type }: ScalarCall, inputs: readonly Vector[], run: Run): Vector {
  return strictVector(frame, shapeOf(type, { transient: inputs[0].shape.transient }), inputs, run);
}

/**
 * Strings built in a pool that is emptied for each batch, and NULL where one of `inputs` is. `run` returns the first
 * row that would be too large, or -1.
 */
export function builtVector(
  { frame, type }: ScalarCall,
  inputs: readonly Vector[],
  run: (pool: number, data: number, count: number, validity: number) => number,
  makeVector = strictVector,
): Vector {
  const pool = frame.space.scratch.pool();
  return makeVector(frame, shapeOf(type), inputs, (data, count, validity) => {
    frame.kernels.resetPool(pool);
    if (run(pool, data, count, validity) >= 0) throw valueTooLarge();
  });
}

/**
 * Strings that a kernel builds from the call's arguments, but for rare rows. It works from row `first`, and returns a
 * row that it leaves empty for `rare` to compute, or TEXT_TOO_LARGE, or -1.
 */
export function assistedVector(
  call: ScalarCall,
  kernel: (pool: number, data: number, validity: number, first: number, count: number) => number,
  rare: (row: number) => Value,
): Vector {
  const shape = shapeOf(call.type);
  return builtVector(call, call.args, (pool, data, count, validity) => {
    let row = kernel(pool, data, validity, 0, count);
    for (; row >= 0; row = kernel(pool, data, validity, row + 1, count)) {
      storeValue(call.frame.heap, rare(row), row, shape, { data, validity }, pool);
    }
    if (row === TEXT_TOO_LARGE) throw valueTooLarge();
    return -1;
  });
}

/** A function that loads vectors and returns a table of their data and validity addresses. */
export function partsTable({ heap, space }: Frame, parts: readonly Vector[]): () => number {
  const table = space.scratch.allocate(8 * parts.length);
  return () => {
    parts.forEach((part, index) => {
      const { data, validity } = part.load();
      heap.views.u32[(table >>> 2) + 2 * index] = data;
      heap.views.u32[(table >>> 2) + 2 * index + 1] = validity;
    });
    return table;
  };
}

/** Refuses a string before it is built, given a size that its bytes will reach. */
export function checkSize(bytes: number): void {
  if (bytes > LIMITS.valueBytes) throw valueTooLarge();
}
