import type { Scope } from '../expression/scope.js';
import type { Workspace } from '../kernels/vector.js';
import { createProbe } from './join/probe.js';
import type { Source, Stage } from './operator.js';
import type { ParquetScan } from './scan/parquet-scan.js';
import { TableScan } from './scan/table-scan.js';
import { ExternalSource, RelationSource, SeriesSource } from './sources.js';
import { FilterStage, LimitStage } from './stages.js';
import type { SourceSpec, StepSpec, Stream } from './stream.js';
import { UnnestStage } from './unnest.js';
import { WindowSource } from './window/source.js';

let Parquet: typeof ParquetScan;

/** Loads the code of a source that a plain query does not need. */
export async function prepareSource(spec: SourceSpec): Promise<void> {
  if (spec.kind !== 'parquet') return;
  Parquet = (await import('./scan/parquet-scan.js')).ParquetScan;
  await Parquet.prepare(spec);
}

function createSource(space: Workspace, spec: SourceSpec): Source {
  switch (spec.kind) {
    case 'scan':
      return new TableScan(space, spec);
    case 'relation':
      return new RelationSource(space, spec);
    case 'series':
      return new SeriesSource(space, spec);
    case 'external':
      return new ExternalSource(space, spec);
    case 'parquet':
      return new Parquet(space, spec);
    case 'window':
      return new WindowSource(space, spec);
  }
}

function createStage(input: Scope, spec: Exclude<StepSpec, { kind: 'project' }>): Stage {
  switch (spec.kind) {
    case 'filter':
      return new FilterStage(input, spec.condition);
    case 'limit':
      return new LimitStage(input, spec.offset, spec.count);
    case 'unnest':
      return new UnnestStage(input, spec);
    case 'probe':
      return createProbe(input, spec);
  }
}

/** Watches a pipeline for EXPLAIN ANALYZE. An operator is known by the number of the stream's steps up to its own. */
export interface PipelineObserver {
  enter(steps: number): void;
  produced(steps: number, rows: number): void;
}

/** What a step of a pipeline came to: a batch at its end, more to do, or the end of the morsel. */
export type Outcome = 'batch' | 'busy' | 'done';

/** One thread's operators for a stream. It runs in bounded steps, and can be left and resumed between any two. */
export class Pipeline {
  readonly source: Source;
  /** The columns at the end. */
  readonly scope: Scope;
  private readonly stages: Stage[] = [];
  /** For the source and each stage, the number of the stream's steps up to it. */
  private readonly positions = [0];
  /** The operator to call next: 0 is the source, and n the n-th stage. */
  private level = 0;
  /** The operator whose batches are being pushed: the source, or a stage that is draining. */
  private floor = 0;

  constructor(
    space: Workspace,
    stream: Stream,
    private readonly observer?: PipelineObserver,
  ) {
    this.source = createSource(space, stream.source);
    let { scope } = this.source;
    const add = (stage: Stage, position: number): void => {
      this.stages.push(stage);
      this.positions.push(position);
      scope = stage.scope;
    };
    for (const condition of this.source.residual ?? []) add(new FilterStage(scope, condition), 0);
    stream.steps.forEach((step, index) => {
      if (step.kind === 'project') scope = scope.extend(step.bindings);
      else add(createStage(scope, step), index + 1);
    });
    this.scope = scope;
  }

  /** Whether more rows from the present origin would change nothing. */
  get satisfied(): boolean {
    for (let index = this.floor; index < this.stages.length; index++) if (this.stages[index].satisfied) return true;
    return false;
  }

  open(morsel: number): void {
    this.source.open(morsel);
    this.level = 0;
  }

  /** Turns to the next stage that held rows back until the input ended. False when there is none. */
  drainNext(): boolean {
    while (this.floor < this.stages.length) {
      const stage = this.stages[this.floor++];
      if (!stage.drain) continue;
      stage.drain();
      this.level = this.floor;
      return true;
    }
    return false;
  }

  step(): Outcome {
    const { stages, observer } = this;
    for (let { level } = this; ;) {
      const operator = level === 0 ? this.source : stages[level - 1];
      observer?.enter(this.positions[level]);
      if (stages[level]?.satisfied) return 'done';
      if (!operator.next()) {
        if (level === this.floor) return 'done';
        level--;
        continue;
      }
      const { count } = operator.scope.frame;
      if (observer && this.positions[level + 1] !== this.positions[level])
        observer.produced(this.positions[level], count);
      this.level = level;
      if (count === 0) return 'busy';
      if (level === stages.length) return 'batch';
      stages[level++].open();
    }
  }
}
