import { BodkinError } from '../../core/errors.js';
import { INT64_RANGE, type Range, rangeContains } from '../../core/types.js';
import { OP_AND, OP_OR, OP_SHIFT_LEFT, OP_SHIFT_RIGHT, OP_XOR } from '../../kernels/layout/numeric.js';
import type { Vector } from '../../kernels/vector.js';
import type { ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { divideBy } from './division.js';
import { overflowIn, valueAt } from './fallible.js';
import { checked, guardFor, rangeOf, subtract, typed, unchecked, vectorOf } from './integers.js';
import { widestInteger } from './operators.js';

const ON_INTEGERS: readonly Signature[] = [{ args: ['INTEGER', 'INTEGER'], returns: widestInteger }];

/** Every value with no more bits than the arguments have, or for AND, than one that is never negative has. */
function bitwiseRange(op: number, a: Range, b: Range): Range {
  const masks = [a, b].filter(({ min }) => min >= 0n).map(({ max }) => max);
  if (op === OP_AND && masks.length > 0) return { min: 0n, max: rangeOf(...masks).min };
  const largest = rangeOf(a.max, b.max, ~a.min, ~b.min).max;
  const max = largest === 0n ? 0n : (1n << BigInt(largest.toString(2).length)) - 1n;
  return { min: masks.length === 2 ? 0n : ~max, max };
}

function bitwise(names: readonly string[], op: number, doc: string): ScalarFunction {
  return {
    kind: 'scalar',
    names,
    doc,
    signatures: ON_INTEGERS,
    cheap: true,
    compile: ({ args: [a, b], type }) => typed(unchecked(op, a, b, bitwiseRange(op, a.shape, b.shape)), type),
  };
}

function leftShiftError(value: bigint, bits: bigint): BodkinError {
  const reason = value < 0n || bits < 0n ? 'neither side may be negative' : 'the result is out of range';
  return new BodkinError('OVERFLOW', `Overflow in ${value} << ${bits}: ${reason}`);
}

function shiftLeft(call: ScalarCall): Vector {
  const { args, type } = call;
  const [a, b] = args;
  const guard = guardFor(type, (row) => leftShiftError(valueAt(a, row) as bigint, valueAt(b, row) as bigint));
  const shifted = (value: bigint, bits: bigint): bigint => value << (bits > 128n ? 128n : bits);
  if (rangeContains(INT64_RANGE, guard.range)) {
    const max = shifted(rangeOf(a.shape.max, 0n).max, rangeOf(b.shape.max, 0n).max);
    return typed(checked(OP_SHIFT_LEFT, a, b, { min: 0n, max }, guard), type);
  }
  return rowwise(call, (values) => {
    const [value, bits] = values as bigint[];
    if (value < 0n || bits < 0n || shifted(value, bits) > guard.range.max) throw leftShiftError(value, bits);
    return shifted(value, bits);
  });
}

function shiftRight(call: ScalarCall): Vector {
  const { args, type } = call;
  const [a, b] = args;
  const { constant } = b;
  if (typeof constant === 'bigint' && constant >= 0n && constant < 63n) return typed(divideBy(a, 1n << constant), type);
  const guard = guardFor(type, overflowIn('>>', call));
  if (rangeContains(INT64_RANGE, guard.range)) {
    return typed(checked(OP_SHIFT_RIGHT, a, b, rangeOf(a.shape.min, a.shape.max, 0n), guard), type);
  }
  return rowwise(call, (values) => {
    const [value, bits] = values as bigint[];
    return bits < 0n || bits >= 128n ? 0n : value >> bits;
  });
}

export const BITWISE_OPERATORS: readonly ScalarFunction[] = [
  bitwise(['&'], OP_AND, 'The bits that are set in both integers.'),
  bitwise(['|'], OP_OR, 'The bits that are set in either integer.'),
  bitwise(['xor'], OP_XOR, 'The bits that are set in exactly one of two integers.'),
  {
    kind: 'scalar',
    names: ['~'],
    doc: 'The integer with every bit inverted.',
    signatures: [{ args: ['INTEGER'], returns: widestInteger }],
    cheap: true,
    compile: ({ args: [a], type }) => typed(subtract(vectorOf(-1n, a), a), type),
  },
  {
    kind: 'scalar',
    names: ['<<'],
    doc: 'The bits moved left. A negative argument is an error.',
    signatures: ON_INTEGERS,
    canFail: true,
    compile: shiftLeft,
  },
  {
    kind: 'scalar',
    names: ['>>'],
    doc: 'The bits moved right, keeping the sign; 0 if the count is negative or not less than the width.',
    signatures: ON_INTEGERS,
    compile: shiftRight,
  },
];
