import { type AggregateSpec, AggregateStates } from '../../expression/aggregate-states.js';
import type { Expr } from '../../expression/expr.js';
import type { Scope } from '../../expression/scope.js';
import { boundFunction } from '../../functions/registry.js';
import { type Extent, type Relation, withExtents } from '../../kernels/column.js';
import { CACHE_LINE } from '../../kernels/layout/memory.js';
import { allocateColumn } from '../../kernels/relation-builder.js';
import { amended, Lane } from '../../kernels/shape.js';
import type { Frame } from '../../kernels/vector.js';
import type { Sink, Team } from '../operator.js';
import type { Work } from '../parallel/work.js';
import { GroupKeys } from './group-keys.js';
import { GroupResults, type ResultSequel, ResultWork } from './group-results.js';
import { type GroupList, type GroupRows, GroupTable } from './group-table.js';
import { mergeGroups, type MergeSequel, MergeWork } from './merge-groups.js';
import { type PartitionSequel, PartitionWork } from './merge-partitions.js';

export interface AggregateSinkSpec {
  readonly kind: 'aggregate';
  readonly keys: readonly Expr[];
  readonly calls: readonly AggregateSpec[];
  readonly maxRows: number;
  /** Whether threads may share the rows of ordered calls. */
  readonly isRanked?: boolean;
}

type Sequel = MergeSequel | PartitionSequel | ResultSequel;

const LAST_RANK = 2 ** 31 - 1;

/** Each thread aggregates into a table of its own, and they are merged at the end. */
export class AggregateSink implements Sink<GroupList, Relation, Sequel> {
  private readonly frame: Frame;
  private readonly keys: GroupKeys;
  private readonly states: AggregateStates;
  private readonly table: GroupTable | undefined;
  /** Without keys: the one state, and a list of its address. */
  private readonly state: number = 0;
  private readonly stateList: number = 0;
  private rank = 1;
  private compiledResults: GroupResults | undefined;

  constructor(
    scope: Scope,
    private readonly spec: AggregateSinkSpec,
  ) {
    const { keys, calls, maxRows } = spec;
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
      rank: spec.isRanked ? () => this.rank : undefined,
    });
    // A merge of ranked values walks those of its target, so it must not happen for each of a key's many rows.
    const mayRepeat = !(spec.isRanked && this.keepsValues);
    if (keys.length > 0) this.table = new GroupTable(frame, this.keys, this.states.size, scope.expectedRows, mayRepeat);
    else {
      this.state = keep.allocateZeroed(this.states.size + 2 * CACHE_LINE) + CACHE_LINE;
      this.stateList = keep.values(Lane.I32, 1);
      frame.kernels.sequence32(this.state, 0, this.stateList, 1);
    }
  }

  consume(morsel: number): void {
    this.rank = Math.min(morsel + 1, LAST_RANK);
    if (this.table) this.states.update(this.table.rows.load());
    else this.states.updateOne(this.state);
  }

  finish(): GroupList {
    return this.table?.groups ?? { rows: this.stateList, count: 1, table: 0, slots: 0, isPartitioned: false };
  }

  async combine(parts: GroupList[], _: unknown, team: Team<Sequel>): Promise<Relation> {
    if (this.table) return this.relationOf(await mergeGroups(this.frame.space, team, parts), team);
    for (const { rows } of parts.slice(1)) this.states.merge(this.stateList, rows, 1);
    return this.relationOf(parts[0], team);
  }

  carryOn(sequel: Sequel): Work {
    if (sequel.kind === 'merge') return new MergeWork(this.frame.space, this.states, sequel);
    if (sequel.kind === 'partitions') return new PartitionWork(this.frame.space, this.states, sequel);
    return new ResultWork(this.results, sequel);
  }

  private get keepsValues(): boolean {
    return this.spec.calls.some((call) => boundFunction('aggregate', call.function).keepsValues);
  }

  private get results(): GroupResults {
    return (this.compiledResults ??= new GroupResults(this.frame.space, (addresses) => [
      ...this.keys.read(addresses),
      ...this.states.finish(addresses),
    ]));
  }

  private async relationOf({ rows, count }: GroupRows, team: Team<Sequel>): Promise<Relation> {
    const { maxRows } = this.spec;
    const shapes = this.results.vectors.map(({ shape }) => amended(shape, { transient: false }));
    const columns = shapes.map((shape) => allocateColumn(this.frame.space.keep, shape, count));
    const isCostly = this.keepsValues;
    const work = count * shapes.length + (isCostly ? maxRows : 0);
    const extents = ((await team({ kind: 'results', rows, count, columns, isCostly }, work)) as Extent[][][]).flat();
    return {
      count,
      columns: shapes.map((shape, index) =>
        withExtents(
          { shape, ...columns[index] },
          extents.map((unit) => unit[index]),
        ),
      ),
    };
  }
}
