import type { SqlType } from '../core/types.js';
import { columnRef, type Expr } from '../expression/expr.js';
import type { Relation } from '../kernels/column.js';
import { RelationBuilder } from '../kernels/relation-builder.js';
import { forEachBatch } from '../kernels/selection.js';
import { commonShape, type Shape } from '../kernels/shape.js';
import type { Workspace } from '../kernels/vector.js';
import { inLane } from '../kernels/vectors.js';
import type { Branch, PlanColumn, Union } from '../plan/plan.js';
import { openChain, plainPieces } from './chain.js';
import type { Execution } from './execution.js';
import { carryFilters, type KeyFilter } from './join/key-filter.js';
import { relationStream, type Stream } from './stream.js';

const VALUE_BYTES = 16;
const MOST_GATHERED_SHARE = 1 / 8;

/** Codes stay codes if every branch has the same dictionary. */
function unionShape(type: SqlType, shapes: readonly Shape[]): Shape {
  const [{ dictionary }] = shapes;
  const same = ({ dictionary: other }: Shape): boolean =>
    other?.values === dictionary?.values && other?.count === dictionary?.count;
  if (!dictionary || !shapes.every(same)) return commonShape(type, shapes);
  return { ...shapes[0], nullable: shapes.some((shape) => shape.nullable) };
}

/** Copies a relation into a builder, whose shapes hold its values. */
export function appendRelation(space: Workspace, builder: RelationBuilder, { columns, count }: Relation): void {
  forEachBatch(space, count, (cursor) => {
    const vectors = columns.map((column, index) => {
      const { dictionary, lane } = builder.shapes[index];
      return dictionary ? cursor.column(column) : inLane(cursor.column(column), lane);
    });
    return () => {
      for (const vector of vectors) vector.load();
      builder.append(vectors, cursor.count);
    };
  });
}

async function openBranch(
  execution: Execution,
  branch: Branch,
  columns: readonly PlanColumn[],
  filters: readonly KeyFilter[],
): Promise<[Stream, Expr[]]> {
  const exprs = columns.map(({ type }, index) => columnRef({ id: branch.columns[index], type }));
  const pushed = columns.flatMap(({ id }, index) => carryFilters(filters, id, exprs[index]));
  return [await execution.open(branch.plan, pushed), exprs];
}

export async function materializeBranch(
  execution: Execution,
  branch: Branch,
  columns: readonly PlanColumn[],
  filters: readonly KeyFilter[] = [],
): Promise<Relation> {
  return execution.materialize(...(await openBranch(execution, branch, columns, filters)));
}

/** All branches are opened first, so that none sees the rows that the statement goes on to write. */
async function chainBranches(execution: Execution, plan: Union, filters: readonly KeyFilter[]): Promise<Stream> {
  const opened: [Stream, Expr[]][] = [];
  for (const branch of plan.branches) opened.push(await openBranch(execution, branch, plan.columns, filters));
  return openChain(execution, plan.columns, plan.estimate ?? 0, async function* (positions) {
    for (const [stream, exprs] of opened) {
      yield* plainPieces(
        execution,
        stream,
        positions.map((position) => exprs[position]),
      );
    }
  });
}

/** Gathered rows keep their ranges and dictionaries and can be read by all threads, so that is preferred if they fit. */
export async function openUnion(execution: Execution, plan: Union, filters: readonly KeyFilter[]): Promise<Stream> {
  const bytes = (plan.estimate ?? 0) * Math.max(1, plan.columns.length) * VALUE_BYTES;
  if (bytes > execution.heap.limit * MOST_GATHERED_SHARE) return chainBranches(execution, plan, filters);
  const parts: Relation[] = [];
  for (const branch of plan.branches) {
    const part = await materializeBranch(execution, branch, plan.columns, filters);
    if (part.count > 0) parts.push(part);
    if (execution.due()) await execution.pause();
  }
  if (parts.length === 0) return execution.noRows(plan.columns);
  const ids = plan.columns.map((column) => column.id);
  if (parts.length === 1) return relationStream(parts[0], ids);
  const shapes = plan.columns.map(({ type }, index) =>
    unionShape(
      type,
      parts.map((part) => part.columns[index].shape),
    ),
  );
  const count = parts.reduce((sum, part) => sum + part.count, 0);
  const builder = new RelationBuilder(execution.keep, shapes, count);
  for (const part of parts) await execution.withWorkspace(part.count, (space) => appendRelation(space, builder, part));
  return relationStream(builder.finish(), ids);
}
