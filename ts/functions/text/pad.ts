// Text that is made longer by repeating some.
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { TEXT } from '../../core/types.js';
import { Lane } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, inLane } from '../../kernels/vectors.js';
import { valueAt } from '../arithmetic/fallible.js';
import type { ScalarFunction, Signature } from '../declaration.js';
import { builtVector } from './results.js';

/** Text filled up to `size` characters on one side. Longer text is cut if `cuts`. */
export function paddedVector(
  text: Vector,
  size: Vector,
  filler: Vector,
  side: 'left' | 'right',
  cuts: boolean,
): Vector {
  const { frame } = text;
  const sizes = inLane(size, Lane.I64);
  const args = [text, sizes, filler];
  return builtVector({ frame, args, type: TEXT }, args, (pool, data, count, validity) => {
    const inputs = [side === 'left', cuts, text.data, sizes.data, filler.data, validity] as const;
    const row = frame.kernels.textPad(...inputs, LIMITS.valueBytes, pool, data, count);
    if (row < 0 || valueAt(filler, row) !== '') return row;
    throw new BodkinError(
      'FUNCTION',
      `'${valueAt(text, row)}' cannot be padded to ${valueAt(sizes, row)} characters with empty text`,
    );
  });
}

function repeatedVector(text: Vector, times: Vector): Vector {
  const { frame } = text;
  const args = [text, inLane(times, Lane.I64)];
  return builtVector({ frame, args, type: TEXT }, args, (pool, data, count, validity) =>
    frame.kernels.textRepeat(text.data, args[1].data, validity, LIMITS.valueBytes, pool, data, count),
  );
}

const SIZED: Signature = { args: ['TEXT', 'INTEGER'], returns: TEXT };

export const PAD_FUNCTIONS: readonly ScalarFunction[] = [
  ...(['left', 'right'] as const).map((side): ScalarFunction => ({
    kind: 'scalar',
    names: [`${side[0]}pad`],
    doc: `Cuts the text to a length, or fills it on the ${side} with spaces or the third argument.`,
    signatures: [SIZED, { args: ['TEXT', 'INTEGER', 'TEXT'], returns: TEXT }],
    canFail: true,
    compile: ({ frame, args: [text, size, filler = constantVector(frame, ' ', TEXT)] }) =>
      paddedVector(text, size, filler, side, true),
  })),
  {
    kind: 'scalar',
    names: ['repeat'],
    doc: 'The text n times over.',
    signatures: [SIZED],
    canFail: true,
    compile: ({ args }) => repeatedVector(args[0], args[1]),
  },
  {
    kind: 'scalar',
    names: ['space'],
    doc: 'n spaces.',
    signatures: [{ args: ['INTEGER'], returns: TEXT }],
    canFail: true,
    compile: ({ frame, args }) => repeatedVector(constantVector(frame, ' ', TEXT), args[0]),
  },
];
