// The entry of a worker thread.
import { host } from '#host';
import { toBodkinError } from '../core/errors.js';
import { loadFunctions } from '../functions/loading.js';
import { Arena } from '../kernels/arena.js';
import { Heap } from '../kernels/heap.js';
import {
  type Envelope,
  NEXT_UNIT,
  type Reply,
  type Request,
  SEAT_OPEN,
  SEAT_TAKEN,
  STOPPED,
} from './parallel/protocol.js';
import { createWork, type Job, prepareTask } from './parallel/work.js';

function runJob(heap: Heap, { task, keep, capacity, facts }: Job, control: Int32Array): unknown {
  heap.kernels.syncMemory();
  const scratch = new Arena(heap);
  try {
    const work = createWork({ scratch, keep: new Arena(heap, keep), capacity, facts }, task);
    const isLive = (): boolean => Atomics.load(control, STOPPED) === 0;
    for (let unit; isLive() && (unit = Atomics.add(control, NEXT_UNIT, 1)) < work.units;) {
      work.start(unit);
      while (work.step() && isLive());
    }
    return work.finish();
  } finally {
    scratch.release();
  }
}

let heap: Heap;

async function serve(request: Request): Promise<Reply | undefined> {
  if (request.kind === 'attach') {
    heap = await Heap.attach(request.module, request.memory);
    return { kind: 'ready' };
  }
  const { job, control, seat } = request;
  await loadFunctions(job.functions);
  await prepareTask(job.task);
  if (Atomics.compareExchange(control, seat, SEAT_OPEN, SEAT_TAKEN) !== SEAT_OPEN) return undefined;
  try {
    return { kind: 'done', part: runJob(heap, job, control) };
  } catch (error) {
    Atomics.store(control, STOPPED, 1);
    throw error;
  }
}

let queue: Promise<unknown> = Promise.resolve();

const post = host.joinCoordinator((message) => {
  const { id, content: request } = message as Envelope<Request>;
  const answer = (content: Reply | undefined): void => content && post({ id, content } satisfies Envelope<Reply>);
  queue = queue
    .then(() => serve(request))
    .then(answer)
    .catch((error: unknown) => {
      const { code, message } = toBodkinError(error);
      answer({ kind: 'failed', code, message });
    });
});
