import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { decimalType, FLOAT, HUGEINT, INTEGER, type SqlType, typeName } from '../../core/types.js';
import * as ops from '../../kernels/layout/numeric.js';
import type { Vector } from '../../kernels/vector.js';
import type { Argument, ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { TIME_OPERATORS } from '../time/operators.js';
import { quotient, remainder, shiftDigits, withoutZeros } from './division.js';
import { overflowIn } from './fallible.js';
import { combineFloats, mapFloats } from './floats.js';
import { add, ANY_INTEGER, type Guard, guardFor, multiply, negate, scaleOf, subtract, typed } from './integers.js';
import { divisionRange, isExact, productRange, scaled, sumRange } from './ranges.js';

export function isNumber(type: SqlType): boolean {
  return type.id === 'INTEGER' || type.id === 'DECIMAL' || type.id === 'FLOAT';
}

/** HUGEINT if an argument is one, and otherwise INTEGER. */
export function widestInteger(args: readonly Argument[]): SqlType {
  return args.some(({ type }) => type.id === 'INTEGER' && type.huge) ? HUGEINT : INTEGER;
}

function wholeDigits({ type }: Argument): number {
  return type.id === 'DECIMAL' ? type.precision - type.scale : LIMITS.decimalDigits;
}

function decimalOf(whole: number, scale: number): SqlType {
  return decimalType(Math.max(1, Math.min(whole + scale, LIMITS.decimalDigits)), scale);
}

/** The type that holds both arguments, with `carry` more digits. */
function alignedDecimal(carry: number): (args: readonly Argument[]) => SqlType {
  return ([a, b]) =>
    decimalOf(Math.max(wholeDigits(a), wholeDigits(b)) + carry, Math.max(scaleOf(a.type), scaleOf(b.type)));
}

function decimalProduct([a, b]: readonly Argument[]): SqlType {
  const scale = scaleOf(a.type) + scaleOf(b.type);
  if (scale <= LIMITS.decimalDigits) return decimalOf(wholeDigits(a) + wholeDigits(b), scale);
  throw new BodkinError(
    'OVERFLOW',
    `${typeName(a.type)} * ${typeName(b.type)} needs ${scale} digits after the point, and a DECIMAL has at most ` +
      `${LIMITS.decimalDigits}; cast one side to FLOAT or to a smaller scale`,
  );
}

/** Both arguments at the larger of their scales. */
function aligned({ args }: ScalarCall, { failure }: Guard): [Vector, Vector] {
  const scales = args.map((arg) => scaleOf(arg.shape.type));
  const scale = Math.max(...scales);
  const [a, b] = args.map((arg, at) => shiftDigits(arg, scale - scales[at], 'trunc', { ...ANY_INTEGER, failure }));
  return [a, b];
}

interface Operator extends Omit<ScalarFunction, 'kind' | 'compile'> {
  exact?(call: ScalarCall, guard: Guard): Vector;
  float(a: Vector, b: Vector): Vector;
}

function operator({ exact, float, signatures, ...declared }: Operator): ScalarFunction {
  const [name] = declared.names;
  const time = TIME_OPERATORS[name];
  return {
    kind: 'scalar',
    canFail: isExact,
    ...declared,
    signatures: [...signatures, ...(time?.signatures ?? [])],
    compile(call) {
      const { args, type } = call;
      const guard = guardFor(type, overflowIn(name, call));
      if (time && !args.every((arg) => isNumber(arg.shape.type))) return time.compile(call, guard);
      return exact && type.id !== 'FLOAT' ? typed(exact(call, guard), type) : float(args[0], args[1]);
    },
  };
}

const ON_FLOATS: Signature = { args: ['FLOAT', 'FLOAT'], returns: FLOAT };

function onNumbers(decimal: Signature['returns']): Signature[] {
  return [
    { args: ['INTEGER', 'INTEGER'], returns: widestInteger },
    { args: ['DECIMAL', 'DECIMAL'], returns: decimal },
    ON_FLOATS,
  ];
}

/** For a function of one number whose result has the argument's type. */
export const ON_ONE_NUMBER: readonly Signature[] = [
  { args: ['INTEGER'], returns: widestInteger },
  { args: ['DECIMAL'], returns: ([a]) => a.type },
  { args: ['FLOAT'], returns: FLOAT },
];

function divideFloats(a: Vector, b: Vector): Vector {
  return combineFloats(ops.OP_DIVIDE, a, withoutZeros(b));
}

export const ARITHMETIC_OPERATORS: readonly ScalarFunction[] = [
  operator({
    names: ['+', 'add'],
    doc: 'The sum of two numbers or intervals, or a time moved forward.',
    signatures: onNumbers(alignedDecimal(1)),
    cheap: true,
    range: (call) => sumRange(call, 1n),
    exact: (call, guard) => add(...aligned(call, guard), guard),
    float: (a, b) => combineFloats(ops.OP_ADD, a, b),
  }),
  operator({
    names: ['-', 'subtract'],
    doc: 'The difference of two numbers, times or intervals, or a time moved back.',
    signatures: onNumbers(alignedDecimal(1)),
    cheap: true,
    range: (call) => sumRange(call, -1n),
    exact: (call, guard) => subtract(...aligned(call, guard), guard),
    float: (a, b) => combineFloats(ops.OP_SUBTRACT, a, b),
  }),
  operator({
    names: ['*', 'multiply'],
    doc: 'The product of two numbers, or of an interval and a number.',
    signatures: onNumbers(decimalProduct),
    cheap: true,
    range: productRange,
    exact: ({ args: [a, b] }, guard) => multiply(a, b, guard),
    float: (a, b) => combineFloats(ops.OP_MULTIPLY, a, b),
  }),
  operator({
    names: ['/'],
    doc: 'The quotient as a FLOAT, or a fraction of an interval; NULL if the divisor is zero.',
    signatures: [ON_FLOATS],
    float: divideFloats,
  }),
  operator({
    names: ['//', 'divide', 'div'],
    doc: 'The quotient without its fraction; NULL if the divisor is zero.',
    signatures: onNumbers(([a, b]) => decimalOf(wholeDigits(a) + scaleOf(b.type), 0)),
    range: (call) => divisionRange(call, 0),
    exact: (call, guard) => quotient(...aligned(call, guard), guard),
    float: (a, b) => mapFloats(ops.FLOAT_TRUNC, divideFloats(a, b)),
  }),
  operator({
    names: ['%', 'mod'],
    doc: 'The remainder, with the sign of the dividend; NULL if the divisor is zero.',
    signatures: onNumbers(alignedDecimal(0)),
    range: (call) => divisionRange(call, 1),
    exact: (call, guard) => remainder(...aligned(call, guard)),
    float: (a, b) => combineFloats(ops.OP_REMAINDER, a, withoutZeros(b)),
  }),
  operator({
    names: ['**', '^', 'pow', 'power'],
    doc: 'The first number raised to the power of the second.',
    signatures: [ON_FLOATS],
    canFail: false,
    float: (a, b) => (b.constant === 2 ? combineFloats(ops.OP_MULTIPLY, a, a) : combineFloats(ops.OP_POWER, a, b)),
  }),
  operator({
    names: ['negate'],
    doc: 'The number or interval with the opposite sign: unary minus.',
    signatures: ON_ONE_NUMBER,
    cheap: true,
    range: ({ args: [a] }) => scaled(a.range, -1n),
    exact: ({ args: [a] }, guard) => negate(a, guard),
    float: (a) => mapFloats(ops.FLOAT_NEGATE, a),
  }),
];
