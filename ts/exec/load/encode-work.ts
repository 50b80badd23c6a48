import { BodkinError } from '../../core/errors.js';
import type { Expr } from '../../expression/expr.js';
import { countPresent } from '../../kernels/column.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import { ColumnEncoder } from '../../storage/column-encoder.js';
import type { ColumnFormat, EncodedGroup } from '../../storage/encoded-group.js';
import type { Work } from '../parallel/work.js';
import { Pipeline } from '../pipeline.js';
import type { Stream } from '../stream.js';

/** Makes row groups of the morsels from `first` up to `end`. */
export interface EncodeTask {
  readonly kind: 'encode';
  readonly stream: Stream;
  /** One for each format, and then any that are only tested. */
  readonly exprs: readonly Expr[];
  readonly formats: readonly ColumnFormat[];
  /** The positions of the expressions that must not be NULL. */
  readonly required: readonly number[];
  readonly groupSize: number;
  readonly first: number;
  readonly end: number;
  readonly morselsPerUnit: number;
}

export interface RankedGroup extends EncodedGroup {
  readonly unit: number;
}

/** A unit that has less than this share of a group leaves its rows plain, to be joined with their neighbours. */
const LEAST_SHARE = 1 / 4;

/** No thread knows how many rows come before its own, so each unit starts a new group. */
export class EncodeWork implements Work {
  readonly units: number;
  private readonly pipeline: Pipeline;
  private readonly vectors: Vector[];
  private readonly encoders: ColumnEncoder[];
  private readonly groups: RankedGroup[] = [];
  private unit = 0;
  private morsel = 0;
  private end = 0;
  /** Rows that the encoders hold. */
  private count = 0;

  constructor(
    private readonly space: Workspace,
    private readonly task: EncodeTask,
  ) {
    const { groupSize: size } = task;
    this.units = Math.ceil((task.end - task.first) / task.morselsPerUnit);
    this.pipeline = new Pipeline(space, task.stream);
    this.vectors = task.exprs.map((expr) => this.pipeline.scope.compile(expr));
    this.encoders = task.formats.map((format, at) => new ColumnEncoder(space, this.vectors[at].shape, format, size));
  }

  start(unit: number): void {
    const { first, end, morselsPerUnit } = this.task;
    this.unit = unit;
    this.morsel = first + unit * morselsPerUnit;
    this.end = Math.min(this.morsel + morselsPerUnit, end);
    this.pipeline.open(this.morsel);
  }

  step(): boolean {
    const outcome = this.pipeline.step();
    if (outcome === 'batch') this.consume();
    if (outcome !== 'done') return true;
    if (++this.morsel < this.end) this.pipeline.open(this.morsel);
    else if (this.count > 0) this.flush();
    return this.morsel < this.end;
  }

  finish(): RankedGroup[] {
    return this.groups;
  }

  private consume(): void {
    const { vectors, encoders } = this;
    const { required, groupSize } = this.task;
    const { count } = this.pipeline.scope.frame;
    for (const vector of vectors) vector.load();
    if (required.some((at) => countPresent(this.space.scratch, vectors[at], count) < count)) {
      throw new BodkinError('CONSTRAINT', 'A row breaks a constraint');
    }
    for (let first = 0; first < count;) {
      const size = Math.min(count - first, groupSize - this.count);
      encoders.forEach((encoder, at) => encoder.gathered.write(this.count, vectors[at], first, size));
      first += size;
      if ((this.count += size) === groupSize) this.flush();
    }
  }

  private flush(): void {
    const { unit, count, groups } = this;
    const isGroup = count >= this.task.groupSize * LEAST_SHARE || groups.at(-1)?.unit === unit;
    const columns = this.encoders.map((encoder) => (isGroup && encoder.encode(count)) || encoder.plain(count));
    groups.push({ unit, count, columns });
    this.count = 0;
  }
}
