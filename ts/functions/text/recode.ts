import { LIMITS } from '../../core/limits.js';
import type { Value } from '../../core/value.js';
import { readValue } from '../../kernels/values.js';
import type { Vector } from '../../kernels/vector.js';
import type { ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { assistedVector } from './results.js';

/** Runs one of the ops of `textRecode`. `rare` computes, or refuses, the values that the op gives up on. */
export function recodedVector<Input>(call: ScalarCall, op: number, rare?: (value: Input) => Value): Vector {
  const { heap, kernels } = call.frame;
  const [source] = call.args;
  return assistedVector(
    call,
    (pool, data, validity, first, count) =>
      kernels.textRecode(op, source.data, validity, LIMITS.valueBytes, pool, data, first, count),
    (row) => rare?.(readValue(heap, source, row) as Input) ?? '',
  );
}

export function recodeFunction<Input>(
  names: readonly string[],
  doc: string,
  signatures: readonly Signature[],
  op: number,
  rare?: (value: Input) => Value,
): ScalarFunction {
  return { kind: 'scalar', names, doc, signatures, compile: (call) => recodedVector(call, op, rare) };
}
