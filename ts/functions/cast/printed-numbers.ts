import { TEXT } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { STYLE_BUFFER_BYTES } from '../../kernels/layout/numeric.js';
import { Lane } from '../../kernels/shape.js';
import { readValue } from '../../kernels/values.js';
import type { Vector } from '../../kernels/vector.js';
import { inLane } from '../../kernels/vectors.js';
import { assistedVector } from '../text/results.js';

/** The most decimals of a float, and the most that a style's other sizes may be. */
export const MOST_DECIMALS = 18;
export const MOST_DIGITS = 64;

export interface NumberStyle {
  /** For integers: 2, 8, 10 or 16. */
  readonly radix?: number;
  readonly upperCase?: boolean;
  /** Writes a negative integer in two's complement. */
  readonly unsigned?: boolean;
  /** The least digits of an integer; the decimals of a float, or STYLE_SHORTEST. */
  readonly precision?: number;
  /** One ASCII character each, to stand before a number that is not negative, and between thousands. */
  readonly plus?: string;
  readonly thousands?: string | undefined;
  /** Zeros after the sign fill the text to this length. */
  readonly width?: number;
}

/** Floats, or integers of up to 64 bits, as text. `rare` writes the floats that are very large, very small or no number. */
export function printedNumbers(source: Vector, style: NumberStyle, rare: (value: Value) => string = String): Vector {
  const { frame } = source;
  const { radix = 10, upperCase, unsigned, precision = 0, plus, thousands, width = 0 } = style;
  const isFloat = source.shape.lane === Lane.F64;
  const values = isFloat ? source : inLane(source, Lane.I64);
  const code = (character?: string): number => character?.charCodeAt(0) || 0;
  const form = [
    isFloat ? 0 : radix,
    code(upperCase ? 'A' : 'a'),
    !unsigned,
    precision,
    code(plus),
    code(thousands),
    width,
  ] as const;
  const buffer = frame.space.scratch.allocate(STYLE_BUFFER_BYTES);
  return assistedVector(
    { frame, args: [values], type: TEXT },
    (pool, data, validity, first, count) =>
      frame.kernels.printNumbers(...form, values.data, buffer, pool, data, validity, first, count),
    (row) => rare(readValue(frame.heap, values, row)),
  );
}
