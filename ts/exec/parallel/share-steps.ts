import { runCall, type Steps } from '../../kernels/steps.js';
import type { Scheduler } from '../scheduler.js';

/** Runs the steps of work on `rows` rows, with the other threads, and with pauses for the event loop. */
export async function shareSteps<Result>(scheduler: Scheduler, rows: number, steps: Steps<Result>): Promise<Result> {
  const isSmall = rows < scheduler.runtime.parallelRows;
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    const calls = step.value;
    if (isSmall || calls.length <= 1) for (const call of calls) runCall(scheduler.heap.kernels, call);
    else await scheduler.runTask({ kind: 'kernels', calls }, rows);
    if (scheduler.due()) await scheduler.pause();
  }
}
