import { Sharing } from '../../exec/parallel/sharing.js';
import { createWork, prepareTask } from '../../exec/parallel/work.js';
import type { Crew } from '../../formats/external-table.js';
import type { StatementContext } from '../context.js';

/** Lends the workers to a reader, whose jobs run beside the pipeline that it feeds. */
export function crewOf({ engine, pacer, facts }: StatementContext): Crew | undefined {
  const { pool, heap, tuning, closing } = engine;
  if (pool.size === 0) return undefined;
  const runtime = { pool, heap, pacer, facts, parallelRows: tuning.parallelRows };
  return {
    threads: pool.size + 1,
    async start(task, arena) {
      await prepareTask(task);
      const space = { scratch: arena, keep: arena, capacity: tuning.vectorSize, facts };
      const work = createWork(space, task);
      const sharing = new Sharing(runtime, space, Infinity);
      if (!closing.aborted) await sharing.offer(task, work.units);
      if (!sharing.isOffered) return undefined;
      const stop = async (): Promise<void> => {
        closing.removeEventListener('abort', stopAtClosing);
        await sharing.abandon();
      };
      // A stream may leave a job open between its batches, and a worker must not be ended in the middle of one.
      const stopAtClosing = (): void => void engine.track(stop());
      closing.addEventListener('abort', stopAtClosing);
      return {
        stop,
        async finish() {
          const others = await sharing.join(work, false).finally(stop);
          return [work.finish(), ...others];
        },
      };
    },
  };
}
