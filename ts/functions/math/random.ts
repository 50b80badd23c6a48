import { FLOAT, TEXT } from '../../core/types.js';
import { shapeOf } from '../../kernels/shape.js';
import type { Frame, StatementFacts } from '../../kernels/vector.js';
import { strictVector } from '../../kernels/vectors.js';
import type { ScalarFunction } from '../declaration.js';
import { builtVector } from '../text/results.js';

/** Odd, with well-mixed bits, so that near numbers start far apart in the generator's cycle. */
const SPREAD = 0xd1342543de82ef95n;

const usesSoFar = new WeakMap<StatementFacts, bigint>();

function nextUse(facts: StatementFacts): bigint {
  const use = (usesSoFar.get(facts) ?? 0n) + 1n;
  usesSoFar.set(facts, use);
  return use;
}

/** The facts for the workers of one job. Each counts its uses from 1, so no two jobs may have the same seed. */
export function reseeded(facts: StatementFacts): StatementFacts {
  return { ...facts, seed: Number(BigInt.asUintN(53, seedBits(facts) + nextUse(facts) * SPREAD)) / 2 ** 53 };
}

function seedBits({ seed }: StatementFacts): bigint {
  return BigInt(Math.floor(seed * 2 ** 53));
}

/** The address of the state of a new generator. */
function newGenerator({ heap, space: { facts, keep } }: Frame): number {
  // The state's address tells threads apart, and the count tells apart uses that get the same address in turn.
  const state = keep.allocate(8);
  heap.views.i64[state >>> 3] = seedBits(facts) + ((nextUse(facts) << 32n) + BigInt(state)) * SPREAD;
  return state;
}

export const RANDOM: ScalarFunction = {
  kind: 'scalar',
  names: ['random', 'rand'],
  doc: 'A new random float at each row, at least 0 and less than 1.',
  signatures: [{ args: [], returns: FLOAT }],
  volatility: 'row',
  compile({ frame }) {
    const state = newGenerator(frame);
    return strictVector(frame, shapeOf(FLOAT), [], (data, count) => frame.kernels.floatRandom(state, data, count));
  },
};

/** Version 4: the digest of a count, the generator and the statement's seeds. */
export const UUID: ScalarFunction = {
  kind: 'scalar',
  names: ['uuid', 'gen_random_uuid', 'uuidv4'],
  doc: 'A random UUID, as text.',
  signatures: [{ args: [], returns: TEXT }],
  volatility: 'row',
  compile(call) {
    const { frame } = call;
    const state = newGenerator(frame);
    const { buffer } = Float64Array.of(0, 0, ...(frame.space.facts.moreSeeds ?? []));
    const words = new BigInt64Array(buffer);
    words[1] = frame.heap.views.i64[state >>> 3];
    const seed = frame.space.scratch.write(new Uint8Array(buffer));
    return builtVector(call, [], (pool, data, count) => {
      frame.kernels.textUuids(seed, buffer.byteLength, pool, data, count);
      return -1;
    });
  },
};
