import type { PathStep } from '../core/json-path.js';
import { LIMITS, valueTooLarge } from '../core/limits.js';
import type { Arena } from './arena.js';
import type { Buffers } from './column.js';
import * as layout from './layout/json.js';

const encoder = new TextEncoder();

function stepWords(arena: Arena, step: PathStep): number[] {
  switch (step.kind) {
    case 'key': {
      const key = encoder.encode(`${JSON.stringify(step.key)}:`);
      return [layout.STEP_KEY, arena.write(key), key.length];
    }
    case 'index':
      return [layout.STEP_INDEX, step.position, step.position];
    case 'range':
      return [layout.STEP_RANGE, step.first, step.last];
    default:
      return [
        { anyKey: layout.STEP_ANY_KEY, anyIndex: layout.STEP_ANY_INDEX, descend: layout.STEP_DESCEND }[step.kind],
        0,
        0,
      ];
  }
}

/** The steps as kernels read them. */
export function writePath(arena: Arena, steps: readonly PathStep[]): number {
  const words = Int32Array.from([...steps.flatMap((step) => stepWords(arena, step)), layout.STEP_END]);
  return arena.write(new Uint8Array(words.buffer));
}

/**
 * A function that writes the values at a path into `out`, and clears its validity where there is none. They point into
 * the documents, or last until the next call. `out` must be apart from the documents.
 */
export function pathExtractor(
  arena: Arena,
  steps: readonly PathStep[],
): (documents: number, out: Readonly<Buffers>, count: number) => void {
  const { kernels } = arena.heap;
  const program = writePath(arena, steps);
  const pool = arena.pool();
  return (documents, { data, validity }, count) => {
    kernels.resetPool(pool);
    if (kernels.jsonExtract(documents, program, LIMITS.valueBytes, pool, data, validity, count) >= 0)
      throw valueTooLarge();
  };
}
