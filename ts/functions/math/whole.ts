// Rare functions of integers.
import { BodkinError } from '../../core/errors.js';
import { HUGEINT, INT128_RANGE, INTEGER, type SqlType, typeName, typeRange } from '../../core/types.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { inLane, strictVector } from '../../kernels/vectors.js';
import { widestInteger } from '../arithmetic/operators.js';
import type { ScalarFunction } from '../declaration.js';
import { rowwise } from '../rowwise.js';

/** The factorial of the next integer is past 128 bits. */
const LAST_FACTORIAL = 33n;

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? magnitude(a) : gcd(b, a % b);
}

function outOfRange(written: string, type: SqlType): BodkinError {
  return new BodkinError('OVERFLOW', `Overflow: ${written} is out of range for ${typeName(type)}`);
}

function ofTwo(names: readonly string[], doc: string, compute: (a: bigint, b: bigint) => bigint): ScalarFunction {
  return {
    kind: 'scalar',
    names,
    doc,
    signatures: [{ args: ['INTEGER', 'INTEGER'], returns: widestInteger }],
    canFail: true,
    compile(call) {
      const { max } = typeRange(call.type) ?? INT128_RANGE;
      return rowwise(call, ([a, b]) => {
        const result = compute(a as bigint, b as bigint);
        if (result > max) throw outOfRange(`${names[0]}(${a}, ${b})`, call.type);
        return result;
      });
    },
  };
}

function factorial(value: bigint): bigint {
  if (value < 0n || value > LAST_FACTORIAL) throw outOfRange(`factorial(${value})`, HUGEINT);
  return value === 0n ? 1n : value * factorial(value - 1n);
}

export const WHOLE_FUNCTIONS: readonly ScalarFunction[] = [
  ofTwo(['gcd', 'greatest_common_divisor'], 'The greatest common divisor.', gcd),
  ofTwo(['lcm', 'least_common_multiple'], 'The least common multiple.', (a, b) =>
    a === 0n ? 0n : magnitude(a * b) / gcd(a, b),
  ),
  {
    kind: 'scalar',
    names: ['factorial'],
    doc: 'The product of the integers from 1 to this one.',
    signatures: [{ args: ['INTEGER'], returns: HUGEINT }],
    canFail: true,
    compile: (call) => rowwise(call, ([value]) => factorial(value as bigint)),
  },
  {
    kind: 'scalar',
    names: ['bit_count'],
    doc: "How many bits are set, in two's complement.",
    signatures: [{ args: ['INTEGER'], returns: () => INTEGER }],
    compile({ frame, args }) {
      const words = widestInteger([args[0].shape]) === HUGEINT ? 2 : 1;
      const values = inLane(args[0], words === 2 ? Lane.I128 : Lane.I64);
      const shape = shapeOf(INTEGER, { range: { min: 0n, max: BigInt(64 * words) } });
      return strictVector(frame, shape, [values], (data, count) =>
        frame.kernels.integerCountBits(words, values.data, data, count),
      );
    },
  },
];
