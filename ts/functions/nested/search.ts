import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { BOOLEAN, INTEGER, type SqlType } from '../../core/types.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { nullableVector, strictVector } from '../../kernels/vectors.js';
import type { Argument, ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { sizeVector } from '../text/results.js';
import { singletonVector } from './packing.js';
import { resolveWithElement } from './types.js';

export const LIST_CONTAINS_SIGNATURE: Signature = {
  args: ['LIST', 'ANY'],
  returns: (args) => resolveWithElement(args, BOOLEAN),
};

function checkDimension([, { value }]: readonly Argument[]): SqlType {
  if (value === 1n) return INTEGER;
  throw new BodkinError('UNSUPPORTED', `The dimension of a list must be the constant 1, not ${value ?? 'a column'}`);
}

export function compileListLength(call: ScalarCall): Vector {
  return sizeVector(call, (data, count, validity) =>
    call.frame.kernels.packedLength(call.args[0].data, validity, data, count),
  );
}

export function compileListContains({ frame, args }: ScalarCall): Vector {
  const needles = singletonVector(args[1]);
  const positions = frame.buffer(Lane.I32);
  return strictVector(frame, shapeOf(BOOLEAN), args, (data, count, validity) => {
    frame.kernels.packedPosition(args[0].data, needles.load().data, validity, positions, count);
    frame.kernels.changeLane(Lane.I32, Lane.Bit, positions, data, count);
  });
}

function compileListPosition({ frame, args: [list, value] }: ScalarCall): Vector {
  const needles = singletonVector(value);
  const shape = shapeOf(INTEGER, { range: { min: 1n, max: BigInt(LIMITS.valueBytes) } });
  return nullableVector(frame, shape, [list, needles], (data, count, validity) => {
    frame.kernels.packedPosition(list.data, needles.data, validity, data, count);
    frame.kernels.changeLane(Lane.I32, Lane.Bit, data, validity, count);
  });
}

export const SEARCH_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    names: ['array_length', 'cardinality'],
    doc: 'The number of elements. A second argument, the dimension, must be 1.',
    signatures: [
      { args: ['LIST'], returns: INTEGER },
      { args: ['LIST', 'INTEGER'], returns: checkDimension },
    ],
    compile: compileListLength,
  },
  {
    kind: 'scalar',
    names: ['list_contains', 'list_has', 'array_contains', 'array_has'],
    compares: 0,
    doc: 'Whether the value is an element.',
    signatures: [LIST_CONTAINS_SIGNATURE],
    compile: compileListContains,
  },
  {
    kind: 'scalar',
    names: ['list_position', 'list_indexof', 'array_position', 'array_indexof'],
    compares: 0,
    doc: 'The position, from 1, of the first element equal to a value, which may be NULL; NULL if there is none.',
    signatures: [{ args: ['LIST', 'ANY'], returns: (args) => resolveWithElement(args, INTEGER) }],
    nulls: 'handled',
    compile: compileListPosition,
  },
];
