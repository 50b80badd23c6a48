import { type Field, INTEGER, type SqlType } from '../../core/types.js';
import type { Execution } from '../../exec/execution.js';
import type { Profile } from '../../exec/profile.js';
import { columnRef } from '../../expression/expr.js';
import type { Column, Relation } from '../../kernels/column.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { newColumn, oneRow, project } from '../../plan/bind/nodes.js';
import type { QueryPlan } from '../../plan/plan.js';
import { passThrough } from '../../plan/traverse.js';
import type { StatementContext } from '../context.js';

/** Rows that have been computed, and that later plans can read. */
export interface HeldRows extends Relation {
  readonly fields: readonly Field[];
}

/** The same rows with only these columns, by position. */
export function pick({ count, columns, fields }: HeldRows, positions: readonly number[]): HeldRows {
  return { count, columns: positions.map((at) => columns[at]), fields: positions.map((at) => fields[at]) };
}

/** The columns of both, for the same rows. */
export function beside(left: HeldRows, right: HeldRows): HeldRows {
  return { count: left.count, columns: [...left.columns, ...right.columns], fields: [...left.fields, ...right.fields] };
}

/** A column of `count` consecutive integers. */
export function sequence({ execution }: Workbench, first: bigint, count: number, type: SqlType = INTEGER): Column {
  const data = execution.keep.values(Lane.I64, count);
  execution.heap.kernels.sequence64(first, 1n, data, count);
  const range = { min: first, max: first + BigInt(Math.max(count - 1, 0)) };
  return { shape: shapeOf(type, { range, lane: Lane.I64, nullable: false }), data, validity: 0 };
}

/** Most of a small write's time is planning, and merely reading held rows needs none. */
export function optimized(context: StatementContext, query: QueryPlan): QueryPlan {
  const { plan } = query;
  const isPlain = plan.kind === 'project' && plan.columns.every(({ expr }) => expr.kind === 'column');
  return (isPlain ? plan.input : plan).kind === 'reference' ? query : context.optimize(query);
}

/** Where a write runs its several plans. What one of them computes is kept until the statement ends. */
export class Workbench {
  constructor(
    readonly context: StatementContext,
    readonly execution: Execution,
  ) {}

  /** Runs an optimised query. */
  async run({ plan, columns }: QueryPlan): Promise<HeldRows> {
    const { execution } = this;
    const relation = await execution.materialize(await execution.open(plan), columns.map(columnRef));
    return { ...relation, fields: columns };
  }

  /** Optimises and runs a query, whose plan may output more than its columns. */
  compute({ plan, columns }: QueryPlan): Promise<HeldRows> {
    return this.run(optimized(this.context, project(plan, columns.map(passThrough))));
  }

  /** A plan that gives the rows in order. */
  read(held: HeldRows): QueryPlan {
    const { context } = this;
    const columns = held.fields.map(({ name, type }, from) => ({ ...newColumn(context, name, type), from }));
    return { plan: { kind: 'reference', relation: context.ids.next(), columns, held }, columns };
  }
}

/** Lends `use` a workbench. Progress is measured by `main`, the optimised plan that does most of the work. */
export function withWorkbench<T>(
  context: StatementContext,
  use: (bench: Workbench) => Promise<T>,
  main: QueryPlan = { plan: oneRow(), columns: [] },
  profile?: Profile,
): Promise<T> {
  return context.execute(main, (execution) => use(new Workbench(context, execution)), profile);
}
