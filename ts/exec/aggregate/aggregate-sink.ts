import { type AggregateSpec, AggregateStates } from '../../expression/aggregate-states.js';
import type { Expr } from '../../expression/expr.js';
import type { Scope } from '../../expression/scope.js';
import type { Relation } from '../../kernels/column.js';
import { RelationBuilder } from '../../kernels/relation-builder.js';
import { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import type { Frame } from '../../kernels/vector.js';
import type { Coordinator, Sink } from '../operator.js';
import { shareSteps } from '../parallel/steps.js';
import type { Scheduler } from '../scheduler.js';
import { GroupKeys } from './group-keys.js';
import { ADDRESSES, type GroupList, GroupTable } from './group-table.js';
import { mergeGroups } from './merge-groups.js';

export interface AggregateSinkSpec {
  readonly kind: 'aggregate';
  readonly keys: readonly Expr[];
  readonly calls: readonly AggregateSpec[];
  readonly maxRows: number;
}

/** Each thread aggregates into a table of its own, and they are merged at the end. */
export class AggregateSink implements Sink<GroupList, Relation> {
  private readonly frame: Frame;
  private readonly keys: GroupKeys;
  private readonly states: AggregateStates;
  private readonly table: GroupTable | undefined;
  /** Without keys: the one state, and a list of its address. */
  private readonly state: number = 0;
  private readonly stateList: number = 0;

  constructor(scope: Scope, { keys, calls, maxRows }: AggregateSinkSpec) {
    const frame = (this.frame = scope.frame);
    const { keep } = frame.space;
    this.keys = new GroupKeys(
      frame,
      keys.map((key) => scope.compileKey(key)),
    );
    this.states = new AggregateStates(scope, calls, {
      maxRows,
      mayBeEmpty: keys.length === 0,
      reserved: this.keys.bytes,
    });
    if (keys.length > 0) this.table = new GroupTable(frame, this.keys, this.states.size, scope.expectedRows);
    else {
      this.state = keep.allocateZeroed(this.states.size);
      this.stateList = keep.values(Lane.I32, 1);
      frame.kernels.sequence32(this.state, 0, this.stateList, 1);
    }
  }

  consume(): void {
    if (this.table) this.states.update(this.table.rows.load());
    else this.states.updateOne(this.state);
  }

  finish(): GroupList {
    return this.table?.groups ?? { rows: this.stateList, count: 1, table: 0, slots: 0 };
  }

  async combine(parts: GroupList[], scheduler: Scheduler): Promise<Relation> {
    if (this.table) {
      const rows = parts.reduce((sum, part) => sum + part.count, 0);
      return this.results(
        await shareSteps(scheduler, rows, mergeGroups(this.frame.space, this.states, parts)),
        scheduler,
      );
    }
    for (const { rows } of parts.slice(1)) this.states.merge(this.stateList, rows, 1);
    return this.results(parts[0], scheduler);
  }

  private async results(
    { rows, count }: Pick<GroupList, 'rows' | 'count'>,
    coordinator: Coordinator,
  ): Promise<Relation> {
    const { space } = this.frame;
    const cursor = new Cursor(space);
    const addresses = cursor.column({ shape: ADDRESSES, data: rows, validity: 0 });
    const vectors = [...this.keys.read(addresses), ...this.states.finish(addresses)];
    const shapes = vectors.map((vector) => vector.shape);
    const builder = new RelationBuilder(space.keep, shapes, count);
    for (let first = 0; first < count; first += space.capacity) {
      cursor.moveToRun(first, Math.min(space.capacity, count - first));
      for (const vector of vectors) vector.load();
      builder.append(vectors, cursor.count);
      if (coordinator.due()) await coordinator.pause();
    }
    return builder.finish();
  }
}
