import { Profile } from '../exec/profile.js';
import { errorAt } from '../plan/bind/errors.js';
import { explain } from '../plan/explain.js';
import type * as ast from '../sql/ast.js';
import type { StatementContext } from './context.js';
import { type Outcome, textRows } from './outcome.js';
import { collect, planQuery } from './query.js';
import { isWrite, planWrite } from './write/statements.js';
import { runWrite } from './write/write.js';

async function planLines(context: StatementContext, node: ast.StatementBody, profile?: Profile): Promise<string[]> {
  if (node.kind === 'query') {
    const query = await planQuery(context, node);
    if (profile) await collect(context, query, profile);
    return explain(query, profile?.measurements);
  }
  if (!isWrite(node)) throw errorAt(node, 'UNSUPPORTED', 'EXPLAIN takes a query, INSERT, UPDATE or DELETE');
  const write = await planWrite(context, node);
  if (profile) await runWrite(context, write, profile);
  return [write.title, ...explain(write.query, profile?.measurements).map((line) => `  ${line}`)];
}

/** With ANALYZE the statement runs, and what it writes stays written. */
export async function runExplain(context: StatementContext, { statement, analyze }: ast.Explain): Promise<Outcome> {
  const { heap, host } = context.engine;
  const lines = await planLines(context, statement, analyze ? new Profile(host) : undefined);
  const rows = lines.map((line) => [line]);
  return textRows(heap, ['plan'], rows);
}
