// CHECKPOINT and PRAGMA.
import { didYouMean, nameKey } from '../../core/names.js';
import { errorAt } from '../../plan/bind/errors.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { NOTHING, type Outcome, textRows } from '../outcome.js';

const PRAGMAS = ['integrity_check'];

export async function runCheckpoint({ engine, session }: StatementContext): Promise<Outcome> {
  engine.checkWritable();
  await engine.file?.checkpoint(session.storageLog);
  return NOTHING;
}

export async function runPragma({ engine, transaction, pacer }: StatementContext, node: ast.Pragma): Promise<Outcome> {
  if (!PRAGMAS.includes(nameKey(node.name))) {
    throw errorAt(node, 'NAME', `There is no pragma "${node.name}"${didYouMean(node.name, PRAGMAS)}`);
  }
  const { checkIntegrity } = await import('../../storage/file/integrity.js');
  const problems = await checkIntegrity(engine, engine.file, transaction, pacer);
  const lines = problems.length === 0 ? ['ok'] : problems;
  return textRows(
    engine.heap,
    ['integrity_check'],
    lines.map((line) => [line]),
  );
}
