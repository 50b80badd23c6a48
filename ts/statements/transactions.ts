// BEGIN, COMMIT, ROLLBACK, savepoints and isolation levels.
import { didYouMean } from '../core/names.js';
import { errorAt, type Located } from '../plan/bind/errors.js';
import { sameName } from '../plan/bind/scope.js';
import type * as ast from '../sql/ast.js';
import type { Isolation, Session } from './session.js';

const KINDS = [
  'begin',
  'commit',
  'rollback',
  'savepoint',
  'releaseSavepoint',
  'rollbackToSavepoint',
  'setIsolation',
] as const;

type Control = ast.StatementBody & { readonly kind: (typeof KINDS)[number] };

export function controlsTransaction(node: ast.StatementBody): node is Control {
  return (KINDS as readonly string[]).includes(node.kind);
}

/** A level may be stricter than was asked for, but never weaker. */
function isolationFor(node: Located, level: ast.IsolationLevel): Isolation {
  if (level === 'serializable') {
    throw errorAt(node, 'UNSUPPORTED', 'The isolation level SERIALIZABLE is not supported; the strictest is SNAPSHOT');
  }
  return level === 'snapshot' || level === 'repeatable read' ? 'snapshot' : 'read committed';
}

function runSavepoint({ explicit }: Session, node: ast.Savepoint): void {
  if (!explicit) throw errorAt(node, 'CONSTRAINT', 'Savepoints exist only in a transaction');
  const { transaction, savepoints } = explicit;
  if (node.kind === 'savepoint') return void savepoints.push({ name: node.name, mark: transaction.mark() });
  const names = savepoints.map(({ name }) => name);
  const index = names.findLastIndex((name) => sameName(name, node.name));
  if (index < 0) throw errorAt(node, 'NAME', `There is no savepoint "${node.name}"${didYouMean(node.name, names)}`);
  if (node.kind === 'rollbackToSavepoint') transaction.undoTo(savepoints[index].mark);
  savepoints.length = node.kind === 'releaseSavepoint' ? index : index + 1;
}

export async function runControl(session: Session, node: Control): Promise<void> {
  switch (node.kind) {
    case 'begin':
      return session.begin(node.readOnly, node.isolation && isolationFor(node, node.isolation));
    case 'commit':
    case 'rollback':
      return session.end(node.kind);
    case 'setIsolation':
      ((!node.session && session.explicit) || session).isolation = isolationFor(node, node.isolation);
      return;
    default:
      return runSavepoint(session, node);
  }
}
