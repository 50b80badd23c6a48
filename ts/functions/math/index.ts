import { INTEGER } from '../../core/types.js';
import { FLOAT_ABS } from '../../kernels/layout/numeric.js';
import type { Vector } from '../../kernels/vector.js';
import { overflowIn } from '../arithmetic/fallible.js';
import { mapFloats } from '../arithmetic/floats.js';
import { absolute, ANY_INTEGER, guardFor, knownWithin, sign, typed } from '../arithmetic/integers.js';
import { ON_ONE_NUMBER } from '../arithmetic/operators.js';
import { isExact } from '../arithmetic/ranges.js';
import { castToExact } from '../cast/numbers.js';
import type { ScalarFunction } from '../declaration.js';
import { RANDOM } from './random.js';
import { eachFloat, REAL_FUNCTIONS } from './real.js';
import { ROUNDING_FUNCTIONS } from './rounding.js';
import { WHOLE_FUNCTIONS } from './whole.js';

function floatSigns(values: Vector): Vector {
  const signs = eachFloat((value) => Math.sign(value) || 0, values);
  return knownWithin(castToExact(signs, INTEGER, ANY_INTEGER.failure), -1n, 1n);
}

export const MATH_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    names: ['abs'],
    doc: 'The number without its sign.',
    signatures: ON_ONE_NUMBER,
    canFail: isExact,
    cheap: true,
    compile(call) {
      const { args, type } = call;
      if (type.id === 'FLOAT') return mapFloats(FLOAT_ABS, args[0]);
      return typed(absolute(args[0], guardFor(type, overflowIn('abs', call))), type);
    },
  },
  {
    kind: 'scalar',
    names: ['sign'],
    doc: '-1, 0 or 1, for a number below, at or above zero.',
    signatures: ON_ONE_NUMBER.map(({ args }) => ({ args, returns: () => INTEGER })),
    compile: ({ args: [values] }) =>
      values.shape.type.id === 'FLOAT' ? floatSigns(values) : typed(sign(values), INTEGER),
  },
  ...ROUNDING_FUNCTIONS,
  ...REAL_FUNCTIONS,
  ...WHOLE_FUNCTIONS,
  RANDOM,
];
