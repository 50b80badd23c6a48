import { FLOAT } from '../../core/types.js';
import { shapeOf } from '../../kernels/shape.js';
import type { StatementFacts } from '../../kernels/vector.js';
import { strictVector } from '../../kernels/vectors.js';
import type { ScalarFunction } from '../declaration.js';

/** Odd, with well-mixed bits, so that near numbers start far apart in the generator's cycle. */
const SPREAD = 0xd1342543de82ef95n;

const usesSoFar = new WeakMap<StatementFacts, bigint>();

export const RANDOM: ScalarFunction = {
  kind: 'scalar',
  names: ['random', 'rand'],
  doc: 'A new random float at each row, at least 0 and less than 1.',
  signatures: [{ args: [], returns: FLOAT }],
  volatility: 'row',
  compile({ frame }) {
    const { facts, keep } = frame.space;
    // The state's address tells threads apart, and the count tells apart uses that get the same address in turn.
    const state = keep.allocate(8);
    const use = (usesSoFar.get(facts) ?? 0n) + 1n;
    usesSoFar.set(facts, use);
    frame.heap.views.i64[state >>> 3] =
      BigInt(Math.floor(facts.seed * 2 ** 53)) + ((use << 32n) + BigInt(state)) * SPREAD;
    return strictVector(frame, shapeOf(FLOAT), [], (data, count) => frame.kernels.floatRandom(state, data, count));
  },
};
