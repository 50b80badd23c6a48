import type { SqlType } from '../core/types.js';
import { columnRef } from '../expression/expr.js';
import type { Relation } from '../kernels/column.js';
import { RelationBuilder } from '../kernels/relation-builder.js';
import { forEachBatch } from '../kernels/selection.js';
import { commonShape, type Shape } from '../kernels/shape.js';
import type { Workspace } from '../kernels/vector.js';
import { inLane } from '../kernels/vectors.js';
import type { Branch, PlanColumn, Union } from '../plan/plan.js';
import type { Execution } from './execution.js';
import { carryFilters, type KeyFilter } from './join/key-filter.js';
import { relationStream, type Stream } from './stream.js';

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

export async function materializeBranch(
  execution: Execution,
  branch: Branch,
  columns: readonly PlanColumn[],
  filters: readonly KeyFilter[] = [],
): Promise<Relation> {
  const exprs = columns.map(({ type }, index) => columnRef({ id: branch.columns[index], type }));
  const pushed = columns.flatMap(({ id }, index) => carryFilters(filters, id, exprs[index]));
  return execution.materialize(await execution.open(branch.plan, pushed), exprs);
}

export async function openUnion(execution: Execution, plan: Union, filters: readonly KeyFilter[]): Promise<Stream> {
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
