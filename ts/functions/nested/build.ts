// Lists made from other lists and from text.
import { LIMITS } from '../../core/limits.js';
import { listType, TEXT } from '../../core/types.js';
import type { Vector } from '../../kernels/vector.js';
import type { ScalarCall, ScalarFunction } from '../declaration.js';
import { concatVector } from '../text/concat.js';
import { builtVector } from '../text/results.js';
import { singletonVector } from './packing.js';
import { resolveLists, resolveWithElement } from './types.js';

function compileSplit(call: ScalarCall): Vector {
  const [text, separator] = call.args;
  const { packedSplit } = call.frame.kernels;
  return builtVector(call, [text], (pool, data, count, validity) =>
    packedSplit(text.data, separator.load().data, separator.validity, validity, LIMITS.valueBytes, pool, data, count),
  );
}

export const BUILD_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    names: ['list_concat', 'list_cat', 'array_concat', 'array_cat'],
    doc: 'Joins lists. A NULL list counts as empty.',
    signatures: [{ args: ['LIST'], variadic: true, returns: (args) => resolveLists(args) }],
    nulls: 'handled',
    compile: (call) => concatVector(call, call.args, []),
  },
  {
    kind: 'scalar',
    names: ['list_append', 'array_append', 'array_push_back'],
    doc: 'The list with a value added at its end.',
    signatures: [{ args: ['LIST', 'ANY'], returns: (args) => resolveWithElement(args) }],
    nulls: 'handled',
    compile: (call) => concatVector(call, [call.args[0], singletonVector(call.args[1])], []),
  },
  {
    kind: 'scalar',
    names: ['list_prepend', 'array_prepend'],
    doc: 'The list with a value added at its start.',
    signatures: [
      {
        args: ['ANY', 'LIST'],
        returns([value, list]) {
          const { args, returns } = resolveWithElement([list, value]);
          return { args: args.toReversed(), returns };
        },
      },
    ],
    nulls: 'handled',
    compile: (call) => concatVector(call, [singletonVector(call.args[0]), call.args[1]], []),
  },
  {
    kind: 'scalar',
    names: ['string_split', 'str_split', 'split', 'string_to_array'],
    doc: 'A list of the parts between separators. An empty separator parts characters, and NULL parts nothing.',
    signatures: [{ args: ['TEXT', 'TEXT'], returns: listType(TEXT) }],
    nulls: 'handled',
    compile: compileSplit,
  },
];
