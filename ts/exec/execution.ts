import { internalError } from '../core/errors.js';
import { type ColumnId, columnRef, type Expr } from '../expression/expr.js';
import type { Relation } from '../kernels/column.js';
import { shapeOfValues, writeValues } from '../kernels/values.js';
import type { Vector } from '../kernels/vector.js';
import type { ExternalScan, Filter, Plan, PlanColumn, Reference, Scan, Values, With } from '../plan/plan.js';
import { outputColumns } from '../plan/traverse.js';
import { Lease } from '../storage/paging.js';
import { openAggregate } from './aggregate/aggregate.js';
import { withFetched } from './fetching.js';
import { openJoin } from './join/join.js';
import { carryFilters, type KeyFilter } from './join/key-filter.js';
import { Pipeline } from './pipeline.js';
import { openRecursive } from './recursive.js';
import { withSubColumns } from './scan/documents.js';
import { indexedRows } from './scan/index-access.js';
import { rowTest } from './scan/row-tests.js';
import { type Runtime, Scheduler } from './scheduler.js';
import type { SinkResult, SinkSpec } from './sinks.js';
import { openSort } from './sort/sort.js';
import { isOutOfMemory, isSpillable, MOST_SPILL_DEPTH, type Spillable } from './spill/spillable.js';
import { relationStream, type Stream, streamFrom, withStep } from './stream.js';
import { openUnion } from './union.js';
import { unnestStream } from './unnest.js';
import { openWindow } from './window/window.js';

/** Rows that references read: computed when the first of them needs them. */
interface Definition {
  readonly ids: readonly ColumnId[];
  readonly rows: () => Promise<Relation>;
}

/**
 * Turns a plan into pipelines, running each as soon as the next needs its result. So a pipeline is compiled knowing
 * the real sizes and ranges of all that it reads, and a join can filter the scans below its other side.
 */
export class Execution extends Scheduler {
  /** What goes when this execution does. */
  private readonly dependants: { release(): void }[] = [];
  /** The pages that the query has pinned. A child's rows may point into them after it has gone. */
  readonly lease: Lease;

  constructor(
    runtime: Runtime,
    private readonly definitions = new Map<number, Definition>(),
    /** How often the rows that it works on have been split to fit in memory. */
    readonly spillDepth = 0,
    private readonly parent?: Execution,
  ) {
    super(runtime);
    this.lease = parent?.lease ?? new Lease();
  }

  /** An execution with an arena of its own, which sees the relations defined so far. The caller releases it. */
  child(spillDepth = this.spillDepth): Execution {
    return new Execution(this.runtime, new Map(this.definitions), spillDepth, this);
  }

  /** Lends `use` a child, for work whose memory is not needed afterwards. */
  async apart<T>(use: (child: Execution) => Promise<T>): Promise<T> {
    const child = this.child();
    try {
      return await use(child);
    } finally {
      child.release();
    }
  }

  releaseWith(dependant: { release(): void }): void {
    this.dependants.push(dependant);
  }

  override release(): void {
    for (const dependant of this.dependants.splice(0)) dependant.release();
    super.release();
    if (!this.parent) this.lease.release();
  }

  /** `compute` is called again after a failure, as the operator that asked may then try with more room. */
  define(relation: number, ids: readonly ColumnId[], compute: () => Promise<Relation>): void {
    let rows: Relation | undefined;
    this.definitions.set(relation, { ids, rows: async () => (rows ??= await compute()) });
  }

  /** The plan's rows, as a stream. Any rows that `filters` reject may be left out. */
  async open(plan: Plan, filters: readonly KeyFilter[] = []): Promise<Stream> {
    const { profile } = this.runtime;
    const outer = profile?.enter(plan);
    const stream = await (isSpillable(plan) ? this.openOrSpill(plan, filters) : this.openNode(plan, filters));
    profile?.opened(plan, stream);
    profile?.enter(outer);
    return stream;
  }

  override run<Spec extends SinkSpec>(stream: Stream, sink: Spec): Promise<SinkResult<Spec>> {
    return withFetched(this, stream, (fetched) => super.run(fetched, sink));
  }

  /** The values of `exprs` for all the stream's rows. The columns may be shared, and must not be written to. */
  async materialize(stream: Stream, exprs: readonly Expr[]): Promise<Relation> {
    const held = heldColumns(stream, exprs);
    if (!held) return this.run(stream, { kind: 'collect', exprs });
    this.runtime.profile?.passed(stream, held.count);
    return held;
  }

  /** The values of `exprs`, batch by batch and in order. A batch is valid until the next is asked for. */
  async *iterate(
    stream: Stream,
    exprs: readonly Expr[],
  ): AsyncGenerator<{ count: number; columns: readonly Vector[] }> {
    const space = this.workspace(stream.maxRows);
    try {
      const pipeline = new Pipeline(space, stream, this.runtime.profile?.observe(stream));
      const columns = exprs.map((expr) => pipeline.scope.compile(expr));
      const batches = this.batches(pipeline, stream);
      try {
        while (!(await batches.next()).done) {
          for (const column of columns) column.load();
          yield { count: pipeline.scope.frame.count, columns };
        }
      } finally {
        await batches.return(undefined);
      }
    } finally {
      space.scratch.release();
    }
  }

  noRows(columns: readonly PlanColumn[]): Stream {
    return this.openValues({ kind: 'values', count: 0, columns: columns.map((column) => ({ ...column, values: [] })) });
  }

  /** Each try has an arena of its own, so that one that runs out of memory gives all of it back. */
  private async openOrSpill(plan: Spillable, filters: readonly KeyFilter[]): Promise<Stream> {
    const attempt = async (open: (child: Execution) => Promise<Stream>): Promise<Stream> => {
      const child = this.child();
      try {
        const stream = await open(child);
        this.releaseWith(child);
        return stream;
      } catch (error) {
        child.release();
        throw error;
      }
    };
    try {
      return await attempt((child) => child.openNode(plan, filters));
    } catch (error) {
      const { temporaryFile } = this.runtime;
      if (!temporaryFile || !isOutOfMemory(error) || this.spillDepth === MOST_SPILL_DEPTH) throw error;
      const { openSpilled } = await import('./spill/spill.js');
      return attempt(async (child) => openSpilled(child, plan, await temporaryFile(), error));
    }
  }

  private async openNode(plan: Plan, filters: readonly KeyFilter[]): Promise<Stream> {
    switch (plan.kind) {
      case 'scan':
        return this.openScan(plan, [], filters);
      case 'external':
        return openExternal(plan, [], filters);
      case 'values':
        return this.openValues(plan);
      case 'series':
        return streamFrom(plan, plan.count);
      case 'filter':
        return this.openFilter(plan, filters);
      case 'project': {
        if (plan.awaitedWhere)
          return (await import('./awaited-call.js')).openAwaitedCall(this, plan, plan.awaitedWhere);
        const pushed = plan.columns.flatMap(({ id, expr }) => carryFilters(filters, id, expr));
        const bindings = plan.columns.filter(({ id, expr }) => expr.kind !== 'column' || expr.id !== id);
        const input = await this.open(plan.input, pushed);
        return bindings.length === 0 ? input : withStep(input, { kind: 'project', bindings });
      }
      case 'limit': {
        const { offset, count } = plan;
        return { ...withStep(await this.open(plan.input), { kind: 'limit', offset, count }), serial: true };
      }
      case 'join':
        return openJoin(this, plan, filters);
      case 'aggregate':
        return openAggregate(this, plan, filters);
      case 'sort':
        return openSort(this, plan, filters);
      case 'window':
        return openWindow(this, plan);
      case 'union':
        return openUnion(this, plan, filters);
      case 'unnest':
        return unnestStream(await this.open(plan.input), plan);
      case 'with':
        return this.openWith(plan, filters);
      case 'reference':
        return this.openReference(plan);
      case 'recursive':
        return openRecursive(this, plan);
      default:
        throw internalError(`a ${plan.kind} node reached the executor`);
    }
  }

  private openScan(scan: Scan, conditions: readonly Expr[], keyFilters: readonly KeyFilter[]): Stream {
    const { table, columns, access } = scan;
    const indexes = columns.map((column) => column.index);
    const { transaction, profile } = this.runtime;
    const ids = access && indexedRows(table.data, transaction, access);
    const snapshot = table.data.snapshot(transaction, indexes, this, ids);
    const { counts, visible, pager } = snapshot;
    const stored = withSubColumns(this.keep, scan, snapshot, profile);
    const byId = new Map(columns.map(({ id }, index) => [id, stored[index]]));
    const rows = ids?.length ?? counts.reduce((sum, count) => sum + count, 0);
    return streamFrom({ kind: 'scan', counts, rows, visible, columns: byId, conditions, keyFilters, pager }, rows);
  }

  private openValues({ columns, count }: Values): Stream {
    const written = columns.map(({ values, type }) => writeValues(this.keep, values, shapeOfValues(values, type)));
    return relationStream(
      { count, columns: written },
      columns.map((column) => column.id),
    );
  }

  private async openFilter({ input, conditions }: Filter, filters: readonly KeyFilter[]): Promise<Stream> {
    if (input.kind === 'scan') {
      const stream = this.openScan(input, conditions, filters);
      this.runtime.profile?.opened(input, stream);
      return stream;
    }
    const external = input.kind === 'external' && openExternal(input, conditions, filters);
    if (external) this.runtime.profile?.opened(input, external);
    const stream = external || (await this.open(input, filters));
    return {
      ...stream,
      steps: [...stream.steps, ...conditions.map((condition) => ({ kind: 'filter', condition }) as const)],
    };
  }

  private openWith({ relation, definition, body }: With, filters: readonly KeyFilter[]): Promise<Stream> {
    const columns = outputColumns(definition);
    const ids = columns.map((column) => column.id);
    this.define(relation, ids, async () => this.materialize(await this.open(definition), columns.map(columnRef)));
    return this.open(body, filters);
  }

  private async openReference({ relation, columns, held }: Reference): Promise<Stream> {
    const definition = held ? { ids: [...held.columns.keys()], rows: () => held } : this.definitions.get(relation);
    if (!definition) throw internalError(`relation ${relation} is not defined`);
    const rows = await definition.rows();
    return relationStream(
      { count: rows.count, columns: columns.map(({ from }) => rows.columns[definition.ids.indexOf(from)]) },
      columns.map((column) => column.id),
    );
  }
}

/** A bound for sums to size their states by: a file's own count of rows is only an estimate. */
const MOST_EXTERNAL_ROWS = 2 ** 48;

/** The conditions only let the reader pass over parts of a file: they must still be applied. */
function openExternal(
  { table, columns }: ExternalScan,
  conditions: readonly Expr[],
  filters: readonly KeyFilter[],
): Stream {
  const test = rowTest(columns, conditions, filters);
  const stream = streamFrom({ kind: 'external', table, columns, test }, table.estimatedRows);
  return { ...stream, maxRows: MOST_EXTERNAL_ROWS };
}

/** The rows, if the expressions only rename the columns of a relation that the stream gives whole. */
function heldColumns({ source, steps }: Stream, exprs: readonly Expr[]): Relation | undefined {
  if (source.kind !== 'relation' || source.rows !== 0) return undefined;
  let wanted = exprs;
  for (const step of steps.toReversed()) {
    if (step.kind !== 'project') return undefined;
    const bound = new Map(step.bindings.map(({ id, expr }) => [id, expr]));
    wanted = wanted.map((expr) => (expr.kind === 'column' && bound.get(expr.id)) || expr);
  }
  const columns = wanted.flatMap((expr) => (expr.kind === 'column' && source.columns.get(expr.id)) || []);
  return columns.length === exprs.length ? { count: source.count, columns } : undefined;
}
