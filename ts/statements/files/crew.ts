import { NEXT_UNIT, STOPPED } from '../../exec/parallel/protocol.js';
import { createWork, prepareTask } from '../../exec/parallel/work.js';
import type { Crew } from '../../formats/external-table.js';
import type { Engine } from '../engine.js';

/** Lends the workers to a reader, whose jobs run beside the pipeline that it feeds. */
export function crewOf(engine: Engine): Crew | undefined {
  const { pool, heap, tuning, closing } = engine;
  if (pool.size === 0) return undefined;
  return {
    threads: pool.size + 1,
    async start(task, arena) {
      await prepareTask(task);
      if (tuning.parallelRows === 0) await pool.ready();
      // A reader's work evaluates no expression.
      const settings = { capacity: tuning.vectorSize, facts: { now: 0n, seed: 0 } };
      const work = createWork({ scratch: arena, keep: arena, ...settings }, task);
      const shared = closing.aborted
        ? undefined
        : pool.share({ task, keep: arena.address, functions: [], ...settings }, work.units);
      if (!shared) return undefined;
      let closed: ReturnType<typeof shared.close> | undefined;
      const close = (): ReturnType<typeof shared.close> =>
        (closed ??= shared.close().finally(() => closing.removeEventListener('abort', stopAtClosing)));
      const stop = async (): Promise<void> => {
        Atomics.store(shared.control, STOPPED, 1);
        await close();
      };
      // A stream may leave a job open between its batches, and a worker must not be ended in the middle of one.
      const stopAtClosing = (): void => void engine.track(stop());
      closing.addEventListener('abort', stopAtClosing);
      return {
        stop,
        async finish() {
          for (let unit; (unit = Atomics.add(shared.control, NEXT_UNIT, 1)) < work.units;) {
            work.start(unit);
            while (work.step());
          }
          const { parts, error } = await close();
          heap.kernels.syncMemory();
          if (error) throw error;
          return [work.finish(), ...parts];
        },
      };
    },
  };
}
