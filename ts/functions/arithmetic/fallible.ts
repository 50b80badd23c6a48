// Results of kernels that can fail on a row.
import { BodkinError } from '../../core/errors.js';
import { formatValue } from '../../core/format.js';
import { type SqlType, typeName } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import type { Shape } from '../../kernels/shape.js';
import { readValue } from '../../kernels/values.js';
import { Vector } from '../../kernels/vector.js';
import { nullableVector, strictVector } from '../../kernels/vectors.js';
import type { ScalarCall } from '../declaration.js';

/** What becomes of a row that fails: an error, or NULL. */
export type Failure = ((row: number) => BodkinError) | 'null';

/** Works from row `first` on, and returns the row at which it failed, or -1. */
export type FallibleKernel = (data: number, validity: number, first: number, count: number) => number;

const LONGEST_SHOWN = 100;

export function valueAt(vector: Vector, row: number): Value {
  return vector.constant === undefined ? readValue(vector.frame.heap, vector.load(), row) : vector.constant;
}

/** A value as an error message shows it. */
export function showValue(value: Value, type: SqlType): string {
  const text = formatValue(value, type);
  const shown = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  return ['INTEGER', 'DECIMAL', 'FLOAT', 'BOOLEAN'].includes(type.id) || value === null ? shown : `'${shown}'`;
}

/** A call of an operator or function, with the values that it has in one row. */
export function showCall(name: string, { args }: ScalarCall, row: number): string {
  const shown = args.map((arg) => showValue(valueAt(arg, row), arg.shape.type));
  return /^\w/.test(name) ? `${name}(${shown.join(', ')})` : shown.join(` ${name} `);
}

/** The error for a result that the call's type cannot hold. */
export function overflowIn(name: string, call: ScalarCall): Failure {
  return (row) =>
    new BodkinError('OVERFLOW', `Overflow: ${showCall(name, call, row)} is out of range for ${typeName(call.type)}`);
}

/** A result that is NULL where an input is. `rescue` may finish a row that the kernel gave up on, and says if it did. */
export function fallibleVector(
  shape: Shape,
  inputs: readonly Vector[],
  failure: Failure,
  kernel: FallibleKernel,
  rescue?: (data: number, row: number) => boolean,
): Vector {
  const { frame } = inputs[0];
  return (failure === 'null' ? nullableVector : strictVector)(frame, shape, inputs, (data, count, validity) => {
    for (let row = kernel(data, validity, 0, count); row >= 0; row = kernel(data, validity, row + 1, count)) {
      if (rescue?.(data, row)) continue;
      if (failure !== 'null') throw failure(row);
      frame.heap.views.u8[validity + (row >>> 3)] &= ~(1 << (row & 7));
    }
  });
}

/** The same values under a stricter shape, once `find` has found no row that breaks it. */
export function screened(
  source: Vector,
  shape: Shape,
  failure: Failure,
  find: (validity: number, first: number, count: number) => number,
): Vector {
  const checked = fallibleVector(shape, [source], failure, (_, validity, first, count) => find(validity, first, count));
  return new Vector(source.frame, checked.shape, (out) => {
    out.validity = checked.load().validity;
    out.data = source.data;
  });
}
