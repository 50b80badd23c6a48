import type { StatementFacts, Workspace } from '../../kernels/vector.js';
import type { Sink } from '../operator.js';
import { Pipeline, type PipelineObserver, prepareSource } from '../pipeline.js';
import { createSink, type SinkSpec } from '../sinks.js';
import { KernelWork } from './kernel-work.js';
import { LeaderWork } from '../sort/leaders.js';
import type { Stream } from '../stream.js';
import { LeafWork } from '../window/tree.js';

/** One thread's share in a job. The job's units are claimed one at a time, and each is done in bounded steps. */
export interface Work {
  readonly units: number;
  start(unit: number): void;
  /** False once the unit is done. */
  step(): boolean;
  /** Plain data for the coordinator. */
  finish(): unknown;
  /** More work with what this has compiled, once all threads have finished. */
  carryOn?(sequel: unknown): Work;
}

export interface PipelineTask {
  readonly kind: 'pipeline';
  readonly stream: Stream;
  readonly sink: SinkSpec;
}

export class PipelineWork implements Work {
  readonly pipeline: Pipeline;
  readonly sink: Sink<unknown, unknown>;
  private readonly mostUnits: number;
  private unit = 0;
  private morsel = 0;

  constructor(space: Workspace, task: PipelineTask, observer?: PipelineObserver) {
    this.pipeline = new Pipeline(space, task.stream, observer);
    this.sink = createSink(this.pipeline.scope, task.sink);
    this.mostUnits = task.stream.mostMorsels ?? Infinity;
  }

  get units(): number {
    return Math.min(this.pipeline.source.morsels, this.mostUnits);
  }

  start(unit: number): void {
    this.unit = unit;
    this.pipeline.open((this.morsel = this.firstMorsel(unit)));
  }

  step(): boolean {
    const outcome = this.pipeline.step();
    if (outcome === 'batch') this.sink.consume(this.unit);
    if (outcome !== 'done') return true;
    if (++this.morsel >= this.firstMorsel(this.unit + 1)) return false;
    this.pipeline.open(this.morsel);
    return true;
  }

  finish(): unknown {
    return this.sink.finish();
  }

  carryOn(sequel: unknown): Work {
    return this.sink.carryOn?.(sequel) as Work;
  }

  private firstMorsel(unit: number): number {
    const { morsels } = this.pipeline.source;
    return morsels <= this.mostUnits ? unit : Math.floor((unit * morsels) / this.mostUnits);
  }
}

/** Each kind of work is made from a workspace and a description that is plain data. */
const TASKS = {
  pipeline: PipelineWork,
  kernels: KernelWork,
  leaders: LeaderWork,
  leaves: LeafWork,
};

/** The kinds that a plain query does not need. */
const LATE_TASKS = {
  csv: async () => (await import('../../formats/csv/segments.js')).SegmentWork,
  encode: async () => (await import('../load/encode-work.js')).EncodeWork,
};

type WorkClasses =
  (typeof TASKS)[keyof typeof TASKS] | Awaited<ReturnType<(typeof LATE_TASKS)[keyof typeof LATE_TASKS]>>;

export type Task = ConstructorParameters<WorkClasses>[1];

const loaded: Partial<Record<Task['kind'], WorkClasses>> = { ...TASKS };

/** Loads the code of a task. */
export async function prepareTask(task: Task): Promise<void> {
  loaded[task.kind] ??= await LATE_TASKS[task.kind as keyof typeof LATE_TASKS]();
  if ('stream' in task) await prepareSource(task.stream.source);
}

export function createWork(space: Workspace, task: Task): Work {
  const WorkClass = loaded[task.kind] as new (space: Workspace, task: Task) => Work;
  return new WorkClass(space, task);
}

/** A task with what a thread needs to make a workspace for it. */
interface TaskJob {
  readonly task: Task;
  /** The address of the query's arena. */
  readonly keep: number;
  /** That of the coordinator's scratch arena, where the work must outlast the job. */
  readonly scratch?: number;
  readonly capacity: number;
  readonly facts: StatementFacts;
  /** The functions to load before compiling. */
  readonly functions: readonly string[];
}

/** Only a worker whose last task was that of the job `after` can take it. */
interface SequelJob {
  readonly after: number;
  readonly sequel: unknown;
}

export type Job = TaskJob | SequelJob;
