import { LIMITS } from '../../core/limits.js';
import { BLOB, type SqlType, TEXT } from '../../core/types.js';
import type { Vector } from '../../kernels/vector.js';
import type { Argument, Resolution, ScalarCall, ScalarFunction } from '../declaration.js';
import { resolveLists } from '../nested/types.js';
import { builtVector, partsTable } from './results.js';

/** Joins the bytes of `parts`, leaving out NULLs. The result is NULL where one of `required` is. */
export function concatVector(
  call: ScalarCall,
  parts: readonly Vector[],
  required: readonly Vector[],
  separator?: Vector,
): Vector {
  const { kernels } = call.frame;
  const loadParts = partsTable(call.frame, parts);
  return builtVector(call, required, (pool, data, count, validity) => {
    const separators = separator?.data ?? 0;
    return kernels.textConcat(loadParts(), parts.length, separators, validity, LIMITS.valueBytes, pool, data, count);
  });
}

function allAs(type: SqlType, args: readonly Argument[]): Resolution {
  return { args: args.map(() => type), returns: type };
}

function resolveConcat(args: readonly Argument[]): Resolution {
  const types = args.map((arg) => arg.type).filter((type) => type.id !== 'NULL');
  if (types.length > 0 && types.every((type) => type.id === 'LIST')) return resolveLists(args);
  return allAs(types.length > 0 && types.every((type) => type.id === 'BLOB') ? BLOB : TEXT, args);
}

export const CONCAT_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    names: ['||'],
    doc: 'Joins two texts, BLOBs or lists. Other values become text.',
    signatures: [{ args: ['ANY', 'ANY'], returns: resolveConcat }],
    compile: (call) => concatVector(call, call.args, call.args),
  },
  {
    kind: 'scalar',
    names: ['concat'],
    doc: 'Joins its arguments as || does, leaving out NULLs.',
    signatures: [{ args: ['ANY'], variadic: true, returns: resolveConcat }],
    nulls: 'handled',
    compile: (call) => concatVector(call, call.args, []),
  },
  {
    kind: 'scalar',
    names: ['concat_ws'],
    doc: 'Joins the later arguments as text with the first between them, leaving out NULLs.',
    signatures: [{ args: ['TEXT', 'ANY'], variadic: true, returns: (args) => allAs(TEXT, args) }],
    nulls: 'handled',
    compile: (call) => concatVector(call, call.args.slice(1), [call.args[0]], call.args[0]),
  },
  {
    kind: 'scalar',
    names: ['replace'],
    doc: 'Replaces every occurrence of the second text in the first by the third.',
    signatures: [{ args: ['TEXT', 'TEXT', 'TEXT'], returns: TEXT }],
    compile(call) {
      const [text, from, to] = call.args;
      return builtVector(call, call.args, (pool, data, count, validity) =>
        call.frame.kernels.textReplace(text.data, from.data, to.data, validity, LIMITS.valueBytes, pool, data, count),
      );
    },
  },
];
