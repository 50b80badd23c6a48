// An operator that has run out of memory starts again: its input goes to a temporary file in partitions, and the same
// operator then runs on one partition after another. One that is still too large is split again.
import { columnRef } from '../../expression/expr.js';
import type { TemporaryFile } from '../../host/disk.js';
import type { Plan } from '../../plan/plan.js';
import { outputColumns } from '../../plan/traverse.js';
import { openChain, plainPieces } from '../chain.js';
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
  const columns = outputColumns(plan);
  const rows = parts.reduce((sum, part) => sum + rowsIn(part), 0);
  const chain = await openChain(execution, columns, rows, async function* (positions) {
    const exprs = positions.map((position) => columnRef(columns[position]));
    for (const part of parts) {
      const child = execution.child(execution.spillDepth + 1);
      try {
        yield* plainPieces(child, await child.open(part), exprs);
      } finally {
        child.release();
      }
    }
  });
  const stream = { ...chain, spilled: true };
  const isLimited = plan.kind === 'sort' && plan.limit !== undefined;
  return isLimited ? withStep(stream, { kind: 'limit', offset: 0, count: plan.limit ?? 0 }) : stream;
}
