import type { Relation } from '../kernels/column.js';
import { RelationBuilder } from '../kernels/relation-builder.js';
import { Cursor, Selection } from '../kernels/selection.js';
import { Lane, type Shape, shapeOf } from '../kernels/shape.js';
import type { Workspace } from '../kernels/vector.js';
import type { Recursive } from '../plan/plan.js';
import { GroupKeys } from './aggregate/group-keys.js';
import { GroupTable } from './aggregate/group-table.js';
import type { Execution } from './execution.js';
import { relationStream, type Stream } from './stream.js';
import { appendRelation, materializeBranch } from './union.js';

/** A function that copies to a builder those rows of a relation that it has not been given before. */
function deduplicator(space: Workspace, shapes: readonly Shape[]): (rows: Relation, into: RelationBuilder) => void {
  const cursor = new Cursor(space);
  const { kernels } = cursor;
  let current: Relation;
  const vectors = shapes.map((shape, index) =>
    cursor.column({ shape, data: 0, validity: 0 }, () => current.columns[index]),
  );
  const keys = new GroupKeys(cursor, vectors);
  // Each group's state is a flag that says it has been seen.
  const table = new GroupTable(cursor, keys, keys.bytes + 8, 0);
  const fresh = cursor.buffer(Lane.Bit);
  const selection = new Selection(cursor);
  const selected = vectors.map((vector) => selection.select(vector));
  return (rows, into) => {
    current = rows;
    for (let first = 0; first < rows.count; first += space.capacity) {
      cursor.moveToRun(first, Math.min(space.capacity, rows.count - first));
      kernels.groupsClaim(table.rows.load().data, keys.bytes, fresh, cursor.count);
      if (selection.choose(fresh) === 0) continue;
      for (const vector of selected) vector.load();
      into.append(selected, selection.count);
    }
  };
}

/** Each round has an arena of its own, freed once the next round has read its rows. */
export function openRecursive(execution: Execution, plan: Recursive): Promise<Stream> {
  const ids = plan.columns.map((column) => column.id);
  const shapes = plan.columns.map(({ type }) => shapeOf(type));
  const all = new RelationBuilder(execution.keep, shapes);
  return execution.withWorkspace(Infinity, async (space) => {
    const copyNew = plan.distinct ? deduplicator(space, shapes) : undefined;
    /** The round's new rows, copied so that they point into no earlier round. */
    const runRound = async (round: Execution, branch: Recursive['step']): Promise<Relation> => {
      const found = await materializeBranch(round, branch, plan.columns);
      return round.withWorkspace(found.count, (local) => {
        let builder = new RelationBuilder(round.keep, shapes, found.count);
        appendRelation(local, builder, found);
        if (copyNew) copyNew(builder.finish(), (builder = new RelationBuilder(round.keep, shapes)));
        const rows = builder.finish();
        appendRelation(local, all, rows);
        return rows;
      });
    };
    let round = execution.child();
    let previous: Execution | undefined;
    let wanted = plan.enough?.count ?? Infinity;
    try {
      for (let rows = await runRound(round, plan.seed); rows.count > 0; rows = await runRound(round, plan.step)) {
        previous?.release();
        previous = undefined;
        [previous, round] = [round, execution.child()];
        round.define(plan.relation, ids, async () => rows);
        if (plan.enough) wanted -= (await round.materialize(await round.open(plan.enough.rows), [])).count;
        if (wanted <= 0) break;
        if (execution.due()) await execution.pause();
      }
    } finally {
      previous?.release();
      round.release();
    }
    return relationStream(all.finish(), ids);
  });
}
