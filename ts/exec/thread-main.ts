// The entry of a worker thread.
import { host } from '#host';
import { toBodkinError } from '../core/errors.js';
import { loadFunctions } from '../functions/loading.js';
import { Arena } from '../kernels/arena.js';
import { Heap } from '../kernels/heap.js';
import {
  type Envelope,
  type MovingPart,
  NEXT_UNIT,
  type Reply,
  type Request,
  SEAT_ANSWERED,
  SEAT_CLOSED,
  SEAT_OPEN,
  SEAT_TAKEN,
  STOPPED,
} from './parallel/protocol.js';
import { createWork, type Job, prepareTask, type Work } from './parallel/work.js';

let heap: Heap;
/** The work that a sequel may carry on. */
let last: { readonly id: number; readonly work: Work } | undefined;

function runWork(work: Work, control: Int32Array): unknown {
  const isLive = (): boolean => Atomics.load(control, STOPPED) === 0;
  for (let unit; isLive() && (unit = Atomics.add(control, NEXT_UNIT, 1)) < work.units;) {
    work.start(unit);
    while (work.step() && isLive());
  }
  return work.finish();
}

function runJob(id: number, job: Job, control: Int32Array): unknown {
  heap.kernels.syncMemory();
  if ('sequel' in job) return runWork(last?.work.carryOn?.(job.sequel) as Work, control);
  const { task, keep, capacity, facts } = job;
  const scratch = new Arena(heap, job.scratch);
  try {
    const work = createWork({ scratch, keep: new Arena(heap, keep), capacity, facts }, task);
    last = { id, work };
    return runWork(work, control);
  } finally {
    if (job.scratch === undefined) scratch.release();
  }
}

async function serve(id: number, request: Request): Promise<Reply | undefined> {
  if (request.kind === 'attach') {
    heap = await Heap.attach(request.module, request.memory);
    return { kind: 'ready' };
  }
  const { job, control, seat } = request;
  if (!('sequel' in job)) {
    await loadFunctions(job.functions);
    await prepareTask(job.task);
  } else if (job.after !== last?.id) Atomics.store(control, seat, SEAT_CLOSED);
  if (Atomics.compareExchange(control, seat, SEAT_OPEN, SEAT_TAKEN) !== SEAT_OPEN) return undefined;
  try {
    return { kind: 'done', part: runJob(id, job, control) };
  } catch (error) {
    Atomics.store(control, STOPPED, 1);
    throw error;
  }
}

function movedBy(reply: Reply): ArrayBuffer[] | undefined {
  return reply.kind === 'done' ? (reply.part as Partial<MovingPart> | undefined)?.moved : undefined;
}

let queue: Promise<unknown> = Promise.resolve();

const post = host.joinCoordinator((message) => {
  const { id, content: request } = message as Envelope<Request>;
  const answer = (content: Reply | undefined): void => {
    if (content) post({ id, content } satisfies Envelope<Reply>, movedBy(content));
    if (request.kind === 'job') Atomics.compareExchange(request.control, request.seat, SEAT_TAKEN, SEAT_ANSWERED);
  };
  queue = queue
    .then(() => serve(id, request))
    .then(answer)
    .catch((error: unknown) => {
      const { code, message } = toBodkinError(error);
      answer({ kind: 'failed', code, message });
    });
});
