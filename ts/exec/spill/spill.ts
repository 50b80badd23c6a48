// An operator that has run out of memory starts again: its input goes to a temporary file in partitions, and the same
// operator then runs on one partition after another. One that is still too large is split again.
import { columnRef } from '../../expression/expr.js';
import type { ExternalTable } from '../../formats/external-table.js';
import type { TemporaryFile } from '../../host/disk.js';
import { shapeOf } from '../../kernels/shape.js';
import { inLane } from '../../kernels/vectors.js';
import type { Plan } from '../../plan/plan.js';
import { outputColumns } from '../../plan/traverse.js';
import type { Execution } from '../execution.js';
import { type Stream, withStep } from '../stream.js';
import { splitByHash } from './by-hash.js';
import { splitByRange } from './by-range.js';
import { SpillFile } from './spill-file.js';
import type { Spillable } from './spillable.js';

function rowsIn(plan: Plan): number {
  if (plan.kind === 'join') return rowsIn(plan.left) + rowsIn(plan.right);
  return plan.kind === 'external' ? plan.table.estimatedRows : 'input' in plan ? rowsIn(plan.input) : 0;
}

/** The rows of `plan`, as a stream. `failure` is thrown again if its rows all have the same key. */
export async function openSpilled(
  execution: Execution,
  plan: Spillable,
  disk: TemporaryFile,
  failure: unknown,
): Promise<Stream> {
  const file = new SpillFile(execution.heap, disk);
  execution.releaseWith({ release: () => file.close() });
  const all = await (plan.kind === 'sort' ? splitByRange(execution, file, plan) : splitByHash(execution, file, plan));
  const parts = all.filter((part) => rowsIn(part) > 0);
  if (parts.length === 1 && execution.spillDepth > 0) throw failure;
  const columns = outputColumns(plan).map(({ id, name, type }, index) => ({ id, name, type, index }));
  const table: ExternalTable = {
    name: 'partitions',
    fields: columns,
    estimatedRows: parts.reduce((sum, part) => sum + rowsIn(part), 0),
    async *read(_, indexes) {
      const exprs = indexes.map((index) => columnRef(columns[index]));
      for (const part of parts) {
        const child = execution.child(execution.spillDepth + 1);
        try {
          for await (const batch of child.iterate(await child.open(part), exprs)) {
            const flat = batch.columns.map((vector, at) => inLane(vector, shapeOf(exprs[at].type).lane).load());
            yield { count: batch.count, columns: flat, progress: 0 };
          }
        } finally {
          child.release();
        }
      }
    },
  };
  const stream = { ...(await execution.open({ kind: 'external', table, columns })), spilled: true };
  const isLimited = plan.kind === 'sort' && plan.limit !== undefined;
  return isLimited ? withStep(stream, { kind: 'limit', offset: 0, count: plan.limit ?? 0 }) : stream;
}
