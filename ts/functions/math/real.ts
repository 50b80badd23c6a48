// Functions of floats. The common ones are kernels; the rest loop over the vector with JavaScript's Math.
import { BodkinError } from '../../core/errors.js';
import { BOOLEAN, FLOAT, INTEGER } from '../../core/types.js';
import { FLOAT_EXP, FLOAT_LN, FLOAT_SQRT, OP_DIVIDE, OP_MULTIPLY } from '../../kernels/layout/numeric.js';
import { shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, strictVector } from '../../kernels/vectors.js';
import { nonZero, withoutZeros } from '../arithmetic/division.js';
import { screened, showValue, valueAt } from '../arithmetic/fallible.js';
import { combineFloats, mapFloats } from '../arithmetic/floats.js';
import type { ScalarFunction } from '../declaration.js';
import { fallible, simpleFunction } from '../simple.js';

/** The arguments that a function is defined for. */
interface Domain {
  readonly least: number;
  readonly greatest: number;
  readonly words: string;
}

const NOT_NEGATIVE: Domain = { least: 0, greatest: Infinity, words: 'not be negative' };
const POSITIVE: Domain = { least: Number.MIN_VALUE, greatest: Infinity, words: 'be positive' };
const FINITE: Domain = { least: -Number.MAX_VALUE, greatest: Number.MAX_VALUE, words: 'be finite' };
const UNIT: Domain = { least: -1, greatest: 1, words: 'be from -1 to 1' };

function inDomain(name: string, values: Vector, { least, greatest, words }: Domain): Vector {
  const failure = (row: number): BodkinError =>
    new BodkinError('OVERFLOW', `${name} cannot take ${showValue(valueAt(values, row), FLOAT)}: it must ${words}`);
  return screened(values, values.shape, failure, (validity, first, count) =>
    values.frame.kernels.floatFindOutside(values.data, least, greatest, validity, first, count),
  );
}

/** Applies `compute` to one or two vectors of floats. It sees the slots of NULLs too, so it must take any value. */
export function eachFloat(compute: (a: number, b: number) => number, first: Vector, second = first): Vector {
  const { frame } = first;
  return strictVector(frame, shapeOf(FLOAT), [...new Set([first, second])], (data, count) => {
    const { f64 } = frame.heap.views;
    const [out, a, b] = [data >>> 3, first.data >>> 3, second.data >>> 3];
    for (let row = 0; row < count; row++) f64[out + row] = compute(f64[a + row], f64[b + row]);
  });
}

function real(
  names: readonly string[],
  doc: string,
  compile: (values: Vector) => Vector,
  domain?: Domain,
): ScalarFunction {
  return {
    kind: 'scalar',
    names,
    doc,
    signatures: [{ args: ['FLOAT'], returns: FLOAT }],
    canFail: domain !== undefined,
    compile: ({ args: [values] }) => compile(domain ? inDomain(names[0], values, domain) : values),
  };
}

function looped(name: string, doc: string, compute: (value: number) => number, domain?: Domain): ScalarFunction {
  return real([name], doc, (values) => eachFloat(compute, values), domain);
}

function scaledBy(factor: number): (values: Vector) => Vector {
  return (values) => combineFloats(OP_MULTIPLY, values, constantVector(values.frame, factor, FLOAT));
}

function test(name: string, doc: string, holds: (value: number) => boolean): ScalarFunction {
  return {
    kind: 'scalar',
    names: [name],
    doc,
    signatures: [{ args: ['FLOAT'], returns: BOOLEAN }],
    compile: ({ args: [values] }) => nonZero(eachFloat((value) => Number(holds(value)), values)),
  };
}

function awayToEven(value: number): number {
  return Math.sign(value) * 2 * Math.ceil(Math.ceil(Math.abs(value)) / 2);
}

function ofTwo(name: string, doc: string, compute: (a: number, b: number) => number): ScalarFunction {
  return {
    kind: 'scalar',
    names: [name],
    doc,
    signatures: [{ args: ['FLOAT', 'FLOAT'], returns: FLOAT }],
    compile: ({ args: [a, b] }) => eachFloat(compute, a, b),
  };
}

function roundEven(value: number, digits: number): number {
  const scale = 10 ** Math.abs(Math.trunc(digits));
  const scaled = digits < 0 ? value / scale : value * scale;
  if (!Number.isFinite(scaled)) return value;
  const whole = Math.abs(scaled % 1) === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled);
  return digits < 0 ? whole && whole * scale : whole / scale;
}

function widthBucket(value: number, low: number, high: number, buckets: bigint): bigint {
  const share = (value - low) / (high - low);
  if (buckets < 1n || low === high || Number.isNaN(share)) {
    throw new BodkinError(
      'FUNCTION',
      `width_bucket cannot place ${value} in ${buckets} buckets from ${low} to ${high}`,
    );
  }
  if (share < 0 || share >= 1) return share < 0 ? 0n : buckets + 1n;
  return BigInt(Math.floor(((value - low) * Number(buckets)) / (high - low))) + 1n;
}

export const REAL_FUNCTIONS: readonly ScalarFunction[] = [
  real(['sqrt'], 'The square root.', (values) => mapFloats(FLOAT_SQRT, values), NOT_NEGATIVE),
  looped('cbrt', 'The cube root.', Math.cbrt),
  real(['exp'], 'e raised to the power of the number.', (values) => mapFloats(FLOAT_EXP, values)),
  real(['ln'], 'The natural logarithm.', (values) => mapFloats(FLOAT_LN, values), POSITIVE),
  looped('log2', 'The logarithm to base 2.', Math.log2, POSITIVE),
  looped('log10', 'The logarithm to base 10.', Math.log10, POSITIVE),
  {
    kind: 'scalar',
    names: ['log'],
    doc: 'The logarithm to base 10, or of the second number to the base of the first.',
    signatures: [
      { args: ['FLOAT'], returns: FLOAT },
      { args: ['FLOAT', 'FLOAT'], returns: FLOAT },
    ],
    canFail: true,
    compile({ args }) {
      const logs = args.map((values) => eachFloat(Math.log10, inDomain('log', values, POSITIVE)));
      return logs.length === 1 ? logs[0] : combineFloats(OP_DIVIDE, logs[1], withoutZeros(logs[0]));
    },
  },
  looped('sin', 'The sine of an angle in radians.', Math.sin, FINITE),
  looped('cos', 'The cosine of an angle in radians.', Math.cos, FINITE),
  looped('tan', 'The tangent of an angle in radians.', Math.tan, FINITE),
  real(
    ['cot'],
    'The cotangent of an angle in radians; NULL for zero.',
    (values) => eachFloat((angle) => 1 / Math.tan(angle), withoutZeros(values)),
    FINITE,
  ),
  looped('asin', 'The angle in radians with this sine.', Math.asin, UNIT),
  looped('acos', 'The angle in radians with this cosine.', Math.acos, UNIT),
  looped('atan', 'The angle in radians with this tangent.', Math.atan),
  ofTwo('atan2', 'The angle in radians of the point with this y and x.', Math.atan2),
  ofTwo('fdiv', 'The quotient, rounded down.', (a, b) => Math.floor(a / b)),
  ofTwo('fmod', 'The remainder, with the sign of the divisor.', (a, b) => a - b * Math.floor(a / b)),
  ofTwo(
    'round_even',
    'The float rounded to some digits after the point, with halves going to an even digit.',
    roundEven,
  ),
  fallible(
    simpleFunction(
      ['width_bucket'],
      'Which of some equal buckets between two bounds a number is in, from 1; 0 before them and one more after.',
      [{ args: ['FLOAT', 'FLOAT', 'FLOAT', 'INTEGER'], returns: INTEGER }],
      widthBucket,
    ),
  ),
  looped('sinh', 'The hyperbolic sine.', Math.sinh),
  looped('cosh', 'The hyperbolic cosine.', Math.cosh),
  looped('tanh', 'The hyperbolic tangent.', Math.tanh),
  looped('asinh', 'The inverse hyperbolic sine.', Math.asinh),
  looped('acosh', 'The inverse hyperbolic cosine.', Math.acosh),
  looped('atanh', 'The inverse hyperbolic tangent.', Math.atanh, UNIT),
  real(['degrees'], 'Radians as degrees.', scaledBy(180 / Math.PI)),
  real(['radians'], 'Degrees as radians.', scaledBy(Math.PI / 180)),
  looped('even', 'The next even whole number, away from zero.', awayToEven),
  test('isnan', 'Whether the float is not a number.', Number.isNaN),
  test('isinf', 'Whether the float is infinite.', (value) => Math.abs(value) === Infinity),
  test('isfinite', 'Whether the float is neither infinite nor NaN.', Number.isFinite),
  test('signbit', 'Whether the float is negative, or is -0.0.', (value) => value < 0 || Object.is(value, -0)),
  {
    kind: 'scalar',
    names: ['pi'],
    doc: 'The ratio of the circumference of a circle to its diameter.',
    signatures: [{ args: [], returns: FLOAT }],
    compile: ({ frame }) => constantVector(frame, Math.PI, FLOAT),
  },
];
