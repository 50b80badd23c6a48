import type { Value } from '../core/value.js';
import type { ScalarFunction, Signature } from './declaration.js';
import { rowwise } from './rowwise.js';

/** Declares a rare function by what it does to one row. `compute` types its arguments as the signatures do. */
export function simpleFunction<Args extends unknown[]>(
  names: readonly string[],
  doc: string,
  signatures: readonly Signature[],
  compute: (...args: Args) => Value,
): ScalarFunction {
  return {
    kind: 'scalar',
    names,
    doc,
    signatures,
    compile: (call) => rowwise(call, (args) => compute(...(args as Args))),
  };
}

export function fallible(declaration: ScalarFunction): ScalarFunction {
  return { ...declaration, canFail: true };
}
