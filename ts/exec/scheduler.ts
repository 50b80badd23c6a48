import type { TemporaryFile } from '../host/disk.js';
import { Arena } from '../kernels/arena.js';
import type { Heap } from '../kernels/heap.js';
import type { StatementFacts, Workspace } from '../kernels/vector.js';
import type { Transaction } from '../storage/transaction.js';
import type { Coordinator } from './operator.js';
import type { Pacer } from './pacer.js';
import type { WorkerPool } from './parallel/pool.js';
import { Sharing } from './parallel/sharing.js';
import { createWork, PipelineWork, type Task } from './parallel/work.js';
import type { Pipeline } from './pipeline.js';
import type { Profile } from './profile.js';
import type { SinkResult, SinkSpec } from './sinks.js';
import { ExternalSource } from './sources.js';
import type { Stream } from './stream.js';

/** What a statement runs with. */
export interface Runtime {
  readonly heap: Heap;
  readonly transaction: Transaction;
  readonly facts: StatementFacts;
  readonly pacer: Pacer;
  readonly pool: WorkerPool;
  /** Rows per batch; a multiple of 64. */
  readonly vectorSize: number;
  /** Work on fewer rows stays on the coordinator. With 0, all work waits for the threads and is offered to them. */
  readonly parallelRows: number;
  readonly profile?: Profile;
  /** Absent where the host has no temporary files. */
  readonly temporaryFile?: () => Promise<TemporaryFile>;
}

/** The rank of rows that come after every morsel's. */
const AFTER_ALL_MORSELS = Number.MAX_SAFE_INTEGER;

/** Runs pipelines and other tasks, on the coordinator and on whichever workers are free. It owns an arena. */
export class Scheduler implements Coordinator {
  readonly heap: Heap;
  /** Whatever outlives a pipeline lies here. */
  readonly keep: Arena;

  constructor(readonly runtime: Runtime) {
    this.heap = runtime.heap;
    this.keep = new Arena(runtime.heap);
  }

  due(): boolean {
    return this.runtime.pacer.due();
  }

  pause(): Promise<void> {
    return this.runtime.pacer.pause();
  }

  release(): void {
    this.keep.release();
  }

  /** A workspace for at most `maxRows` rows. The caller releases its scratch arena. */
  workspace(maxRows: number): Workspace {
    const { vectorSize, facts } = this.runtime;
    const capacity = Math.min(vectorSize, Math.ceil(Math.max(1, maxRows) / 64) * 64);
    return { scratch: new Arena(this.heap), keep: this.keep, capacity, facts };
  }

  async withWorkspace<T>(maxRows: number, use: (space: Workspace) => T | Promise<T>): Promise<T> {
    const space = this.workspace(maxRows);
    try {
      return await use(space);
    } finally {
      space.scratch.release();
    }
  }

  /** Runs a stream into a sink. */
  run<Spec extends SinkSpec>(stream: Stream, sink: Spec): Promise<SinkResult<Spec>> {
    return this.withWorkspace(stream.maxRows, async (space) => {
      const { profile } = this.runtime;
      const observer = profile?.observe(stream);
      const task = { kind: 'pipeline', stream, sink } as const;
      const { source } = stream;
      const isPaged = source.kind === 'scan' && source.pager !== undefined;
      const rows = stream.sourceRows * (stream.rowCost ?? 1);
      const sharing = new Sharing(this.runtime, space, rows);
      let parallel = !stream.serial && !profile;
      // The workers wake and compile while this thread does.
      if (parallel && !isPaged) await sharing.offer(task, Math.ceil(rows / space.capacity));
      const work = await sharing.guard(() => new PipelineWork(space, task, observer));
      if (parallel && isPaged) {
        // Workers cannot load row groups, so they help only once all are in memory.
        parallel = (await work.pipeline.source.preload?.(this)) === true;
        const loaded = { ...task, stream: { ...stream, source: { ...source, pager: undefined } } };
        if (parallel) await sharing.offer(loaded, work.units);
      }
      const others = parallel ? await sharing.join(work, true) : [];
      for await (const morsel of parallel ? this.drain(work.pipeline) : this.batches(work.pipeline, stream)) {
        observer?.enter(Infinity);
        work.sink.consume(morsel);
      }
      observer?.enter(Infinity);
      const team = (sequel: unknown, rows: number): Promise<unknown[]> => sharing.carryOn(work, sequel, rows);
      return (await work.sink.combine([work.finish(), ...others], this, team)) as SinkResult<Spec>;
    });
  }

  /** Runs a task that works on about `rows` rows, and gives each thread's part, the coordinator's first. */
  runTask(task: Task, rows: number): Promise<unknown[]> {
    return this.withWorkspace(rows, async (space) => {
      const work = createWork(space, task);
      const sharing = new Sharing(this.runtime, space, rows);
      await sharing.offer(task, work.units);
      const others = await sharing.join(work, false);
      return [work.finish(), ...others];
    });
  }

  /** Runs a pipeline on this thread, in order. It yields the morsel's number whenever a batch stands at the end. */
  async *batches(pipeline: Pipeline, stream: Stream): AsyncGenerator<number> {
    const { source } = pipeline;
    const { pacer } = this.runtime;
    const start = pacer.readRows;
    if (source instanceof ExternalSource && stream.source.kind === 'external') {
      const { table, columns, test } = stream.source;
      const indexes = columns.map((column) => column.index);
      for await (const piece of table.read(this.heap, indexes, test)) {
        source.feed(piece);
        yield* this.morsels(pipeline, 0);
        pacer.readRows = start + piece.progress * stream.sourceRows;
        if (pipeline.satisfied) break;
      }
    } else yield* this.morsels(pipeline, stream.sourceRows, stream.firstMorsel);
    yield* this.drain(pipeline);
  }

  private async *morsels(pipeline: Pipeline, rows: number, first = 0): AsyncGenerator<number> {
    const { morsels } = pipeline.source;
    for (let morsel = first; morsel < morsels && !pipeline.satisfied; morsel++) {
      pipeline.open(morsel);
      yield* this.steps(pipeline, 0);
      this.runtime.pacer.readRows += rows / morsels;
    }
  }

  private async *drain(pipeline: Pipeline): AsyncGenerator<number> {
    while (pipeline.drainNext()) yield* this.steps(pipeline, AFTER_ALL_MORSELS);
  }

  private async *steps(pipeline: Pipeline, rank: number): AsyncGenerator<number> {
    for (;;) {
      const outcome = pipeline.step();
      if (outcome === 'batch') yield rank;
      if (this.due()) await this.pause();
      if (outcome === 'done') return;
    }
  }
}
