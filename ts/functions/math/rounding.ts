import { LIMITS } from '../../core/limits.js';
import { decimalType, FLOAT, type SqlType } from '../../core/types.js';
import { FLOAT_CEIL, FLOAT_FLOOR, FLOAT_ROUND, FLOAT_TRUNC } from '../../kernels/layout/numeric.js';
import { shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { strictVector } from '../../kernels/vectors.js';
import { bySetting } from '../arithmetic/batches.js';
import { type Rounding, shiftDigits } from '../arithmetic/division.js';
import { overflowIn } from '../arithmetic/fallible.js';
import { floatPowerOfTen, mapFloats } from '../arithmetic/floats.js';
import { guardFor, multiply, scaleOf, typed } from '../arithmetic/integers.js';
import { widestInteger } from '../arithmetic/operators.js';
import type { Argument, ScalarCall, ScalarFunction, Signature } from '../declaration.js';

const FLOAT_OPS: Readonly<Record<Rounding, number>> = {
  floor: FLOAT_FLOOR,
  ceil: FLOAT_CEIL,
  trunc: FLOAT_TRUNC,
  round: FLOAT_ROUND,
};

/** 10 to this power is the last that is a finite double. */
const LAST_FLOAT_POWER = 308;

/** Constant digits become the result's scale. Others leave the scale as it is. There is room for a carry. */
function roundedDecimal([{ type }, digits]: readonly Argument[]): SqlType {
  if (type.id !== 'DECIMAL') return type;
  const wider = Math.min(type.precision + 1, LIMITS.decimalDigits);
  if (digits && typeof digits.value !== 'bigint') return decimalType(wider, type.scale);
  const kept = Number(digits?.value ?? 0);
  return decimalType(kept < 0 && type.scale === 0 ? wider : type.precision, Math.max(0, Math.min(type.scale, kept)));
}

function roundFloats(values: Vector, digits: number, op: number): Vector {
  if (digits === 0) return mapFloats(op, values);
  const { frame } = values;
  const factor = floatPowerOfTen(Math.min(Math.abs(digits), LAST_FLOAT_POWER));
  return strictVector(frame, shapeOf(FLOAT), [values], (data, count) =>
    frame.kernels.floatRoundTo(op, values.data, factor, digits < 0, data, count),
  );
}

function rounded(call: ScalarCall, digits: number, rounding: Rounding): Vector {
  const { args, type } = call;
  const [values] = args;
  if (type.id === 'FLOAT') return roundFloats(values, digits, FLOAT_OPS[rounding]);
  const scale = scaleOf(values.shape.type);
  const kept = Math.min(digits, scale);
  if (scale - kept > LIMITS.decimalDigits) return typed(multiply(values, 0n), type);
  const guard = guardFor(type, overflowIn(rounding, call));
  return typed(shiftDigits(shiftDigits(values, kept - scale, rounding), scaleOf(type) - kept, rounding, guard), type);
}

/** As in DuckDB, an integer argument becomes a FLOAT here. */
const TO_WHOLE: readonly Signature[] = [
  { args: ['FLOAT'], returns: FLOAT },
  { args: ['DECIMAL'], returns: roundedDecimal },
];

const TO_DIGITS: readonly Signature[] = [
  ...TO_WHOLE,
  { args: ['INTEGER'], returns: widestInteger },
  { args: ['FLOAT', 'INTEGER'], returns: FLOAT },
  { args: ['DECIMAL', 'INTEGER'], returns: roundedDecimal },
  { args: ['INTEGER', 'INTEGER'], returns: ([value]) => widestInteger([value]) },
];

function rounder(
  names: readonly [Rounding, ...string[]],
  signatures: readonly Signature[],
  doc: string,
): ScalarFunction {
  const [rounding] = names;
  return {
    kind: 'scalar',
    names,
    doc,
    signatures,
    canFail: rounding === 'round',
    compile: (outer) =>
      outer.args.length === 1
        ? rounded(outer, 0, rounding)
        : bySetting(outer, 1, (call, digits) => rounded(call, Number(digits), rounding)),
  };
}

export const ROUNDING_FUNCTIONS: readonly ScalarFunction[] = [
  rounder(['floor'], TO_WHOLE, 'The nearest whole number that is not greater.'),
  rounder(['ceil', 'ceiling'], TO_WHOLE, 'The nearest whole number that is not less.'),
  rounder(
    ['round'],
    TO_DIGITS,
    'The number rounded to some digits after the point, by default none. Halves go away from zero.',
  ),
  rounder(['trunc', 'truncate'], TO_DIGITS, 'The number cut to some digits after the point, by default none.'),
];
