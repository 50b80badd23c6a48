// What INSERT, UPDATE and DELETE have in common.
import type { TableEntry } from '../../catalog/entries.js';
import type { Profile } from '../../exec/profile.js';
import { type CopiedRows, copyOut } from '../../formats/copied-rows.js';
import { bindReturning, scanRows } from '../../plan/bind/writes.js';
import type { QueryPlan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { changed, type Outcome } from '../outcome.js';
import { type HeldRows, withWorkbench } from './workbench.js';
import { Writer } from './writer.js';

/** A write that is ready to run. */
export interface PlannedWrite {
  /** For EXPLAIN. */
  readonly title: string;
  /** The optimised query of the rows to write. */
  readonly query: QueryPlan;
  run(writer: Writer): Promise<Outcome>;
}

export function runWrite(context: StatementContext, write: PlannedWrite, profile?: Profile): Promise<Outcome> {
  return withWorkbench(
    context,
    async (bench) => {
      const writer = new Writer(bench);
      const outcome = await write.run(writer);
      await writer.finish();
      return outcome;
    },
    write.query,
    profile,
  );
}

/** Makes a statement's outcome of the rows that it wrote. */
export type Reporter = (writer: Writer, written: readonly HeldRows[]) => Promise<Outcome>;

function total(written: readonly HeldRows[]): number {
  return written.reduce((sum, rows) => sum + rows.count, 0);
}

export const countRows: Reporter = async (_, written) => changed(total(written));

/** A mistake in RETURNING shows here, before anything is written. */
export async function planReturning(
  context: StatementContext,
  node: ast.Insert | ast.Update | ast.Delete,
  table: TableEntry,
): Promise<Reporter> {
  if (node.returning.length === 0) return countRows;
  const { columns } = await bindReturning(node, table, scanRows(context, table), context);
  return async ({ bench }, written) => {
    const pieces: CopiedRows[] = [];
    for (const rows of written.filter(({ count }) => count > 0)) {
      const query = await bindReturning(node, table, bench.read({ ...rows, fields: table.columns }), context);
      pieces.push(copyOut(context.engine.heap, await bench.compute(query)));
    }
    return { fields: columns.map(({ name, type }) => ({ name, type })), pieces, changes: total(written) };
  };
}
