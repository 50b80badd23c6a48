import type { Accumulator } from '../functions/declaration.js';
import type { Lane } from '../kernels/shape.js';
import type { Frame, Vector } from '../kernels/vector.js';
import { inLane } from '../kernels/vectors.js';

const MOST_FUSED = 4;

/** Adds the current batch to the states whose addresses are listed. */
export type Update = (states: number, count: number) => void;

interface Placed {
  readonly accumulator: Accumulator;
  readonly offset: number;
}

function fuse({ kernels, heap, space }: Frame, sums: readonly { addend: Vector; offset: number }[]): Update {
  const lane = Math.max(...sums.map(({ addend }) => addend.shape.lane)) as Lane;
  const values = sums.map(({ addend }) => inLane(addend, lane));
  const list = space.scratch.allocate(8 * MOST_FUSED);
  sums.forEach(({ offset }, index) => (heap.views.u32[(list >>> 2) + 2 * index] = offset));
  return (states, count) => {
    for (let index = 0; index < values.length; index++) {
      const { data } = values[index].load();
      heap.views.u32[(list >>> 2) + 2 * index + 1] = data;
    }
    kernels.sumUpdateFused(lane, values.length, states, list, count);
  };
}

/** The updates of some accumulators, with plain sums and counts done several to a loop. */
export function fuseUpdates(frame: Frame, parts: readonly Placed[]): Update[] {
  const sums = parts
    .flatMap(({ accumulator: { addend }, offset }) => (addend ? [{ addend, offset }] : []))
    .sort((a, b) => a.addend.shape.lane - b.addend.shape.lane);
  const updates = parts
    .filter(({ accumulator }) => !accumulator.addend || sums.length === 1)
    .map(
      ({ accumulator, offset }): Update =>
        (states, count) =>
          accumulator.update(states, offset, count),
    );
  // No sum is left alone at the end.
  while (sums.length > 1) updates.push(fuse(frame, sums.splice(0, sums.length === MOST_FUSED + 1 ? 3 : MOST_FUSED)));
  return updates;
}
