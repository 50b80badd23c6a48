import type { Field } from '../core/types.js';
import type { Profile } from '../exec/profile.js';
import { columnRef } from '../expression/expr.js';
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

export function collect(context: StatementContext, query: QueryPlan, profile?: Profile): Promise<CopiedRows> {
  return context.execute(
    query,
    async (execution) => {
      const stream = await execution.open(query.plan);
      return copyOut(execution.heap, await execution.materialize(stream, query.columns.map(columnRef)));
    },
    profile,
  );
}

export function runQuery(context: StatementContext, node: ast.Query): Outcome | Promise<Outcome> {
  return repeatLookUp(context, node) ?? planAndRun(context, node);
}

async function planAndRun(context: StatementContext, node: ast.Query): Promise<Outcome> {
  const bound = await bindQuery(node, context);
  noteLookUp(context, node, bound);
  const query = context.optimize(bound);
  return { fields: fieldsOf(query), pieces: [await collect(context, query)], changes: 0 };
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
