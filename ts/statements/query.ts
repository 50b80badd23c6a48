import type { Field } from '../core/types.js';
import type { Execution } from '../exec/execution.js';
import type { Profile } from '../exec/profile.js';
import { isOutOfMemory } from '../exec/spill/spillable.js';
import type { Stream } from '../exec/stream.js';
import { columnRef, type Expr } from '../expression/expr.js';
import { type CopiedRows, copyOut } from '../formats/copied-rows.js';
import { bindQuery } from '../plan/bind/bind.js';
import type { QueryPlan } from '../plan/plan.js';
import type * as ast from '../sql/ast.js';
import type { StatementContext } from './context.js';
import { noteLookUp, repeatLookUp } from './look-up.js';
import type { Outcome } from './outcome.js';

function fieldsOf({ columns }: QueryPlan): Field[] {
  return columns.map(({ name, type }) => ({ name, type }));
}

export async function planQuery(context: StatementContext, query: ast.Query): Promise<QueryPlan> {
  return context.optimize(await bindQuery(query, context));
}

/** Whether there are no more rows than some operator has already held, in memory or in a file. */
function isBounded({ source, sourceRows, maxRows }: Stream): boolean {
  return (source.kind === 'relation' || source.kind === 'window') && maxRows <= sourceRows;
}

/** A result that is known to be large leaves in pieces, on all threads. Any other is gathered first, and is one piece. */
async function copyAll(execution: Execution, stream: Stream, exprs: readonly Expr[]): Promise<CopiedRows[]> {
  const count = stream.sourceRows;
  const keepsAll = isBounded(stream) && stream.steps.every((step) => step.kind === 'project');
  if (keepsAll && count > 2 * execution.runtime.parallelRows)
    return execution.run(stream, { kind: 'copy', exprs, count });
  return [copyOut(execution.heap, await execution.materialize(stream, exprs))];
}

async function copyRows(execution: Execution, query: QueryPlan): Promise<CopiedRows[]> {
  const stream = await execution.open(query.plan);
  const exprs = query.columns.map(columnRef);
  try {
    if (!stream.spilled) return await execution.apart((child) => copyAll(child, stream, exprs));
  } catch (error) {
    if (!isOutOfMemory(error) || !isBounded(stream)) throw error;
  }
  // There is no room to gather the rows, so they leave linear memory batch by batch.
  const pieces: CopiedRows[] = [];
  for await (const batch of execution.iterate(stream, exprs)) pieces.push(copyOut(execution.heap, batch));
  return pieces;
}

export function collect(context: StatementContext, query: QueryPlan, profile?: Profile): Promise<CopiedRows[]> {
  return context.execute(query, (execution) => copyRows(execution, query), profile);
}

export function runQuery(context: StatementContext, node: ast.Query): Outcome | Promise<Outcome> {
  return repeatLookUp(context, node) ?? planAndRun(context, node);
}

async function planAndRun(context: StatementContext, node: ast.Query): Promise<Outcome> {
  const bound = await bindQuery(node, context);
  noteLookUp(context, node, bound);
  const query = context.optimize(bound);
  return { fields: fieldsOf(query), pieces: await collect(context, query), changes: 0 };
}

/** A query whose last pipeline runs as its rows are asked for. It keeps its snapshot until it is closed. */
export interface OpenQuery {
  readonly fields: readonly Field[];
  next(): Promise<CopiedRows | undefined>;
  close(): Promise<void>;
}

export async function openQuery(context: StatementContext, node: ast.Query): Promise<OpenQuery> {
  const query = await planQuery(context, node);
  const { pacer, transaction } = context;
  const execution = context.startExecution(query);
  try {
    const batches = execution.iterate(await execution.open(query.plan), query.columns.map(columnRef));
    const pin = transaction.hold();
    return {
      fields: fieldsOf(query),
      async next() {
        pacer.check();
        const { done, value } = await batches.next();
        if (done) pacer.report(1);
        return done ? undefined : copyOut(execution.heap, value);
      },
      async close() {
        await batches.return(undefined);
        execution.release();
        pin.release();
      },
    };
  } catch (error) {
    execution.release();
    throw error;
  }
}
