import { BodkinError, toBodkinError } from '../core/errors.js';
import { didYouMean, nameKey } from '../core/names.js';
import { BOOLEAN, TEXT } from '../core/types.js';
import type { QueryOptions } from '../exec/pacer.js';
import { needsNanoseconds } from '../functions/cast/moments.js';
import { bindScalar } from '../plan/bind/bind.js';
import { errorAt } from '../plan/bind/errors.js';
import type * as ast from '../sql/ast.js';
import { StatementContext } from './context.js';
import { runExplain } from './explain.js';
import { runDescribe, runShow, runShowCreate, runShowIndexes } from './inspect/show.js';
import { NOTHING, type Outcome } from './outcome.js';
import { bindParameters, type Parameters } from './parameters.js';
import { runQuery } from './query.js';
import { runAlterTable } from './schema/alter.js';
import { runCreateTable, runCreateTableAs, runCreateView } from './schema/create.js';
import { runDrop } from './schema/drop.js';
import { runCreateIndex } from './schema/indexes.js';
import { runCreateSchema, runUseSchema } from './schema/schemas.js';
import type { Session } from './session.js';
import { runCheckpoint, runPragma } from './system/maintenance.js';
import { controlsTransaction, runControl } from './transactions.js';
import { insertOneRow } from './write/one-row.js';
import { isWrite, planWrite } from './write/statements.js';
import { runWrite } from './write/write.js';

const DEFINITIONS: readonly ast.Statement['kind'][] = [
  'createTable',
  'createTableAs',
  'createView',
  'createIndex',
  'createSchema',
  'alterTable',
  'drop',
];

function changesDatabase(node: ast.StatementBody): boolean {
  if (node.kind === 'explain') return node.analyze && changesDatabase(node.statement);
  return isWrite(node) || node.kind === 'copyFrom' || DEFINITIONS.includes(node.kind);
}

const COLLATION_SETTINGS = ['collation_server', 'collation_connection'];
/** Text always compares by its UTF-8 bytes. */
const COLLATION = 'utf8mb4_bin';

async function checkCollation(context: StatementContext, node: ast.SetOption): Promise<Outcome> {
  const value = node.value
    ? context.evaluate(await bindScalar(node.value, context, { clause: 'SET', type: TEXT }))
    : COLLATION;
  if (typeof value === 'string' && nameKey(value) === COLLATION) return NOTHING;
  throw errorAt(node, 'UNSUPPORTED', `The collation ${String(value)} is not supported; the only one is ${COLLATION}`);
}

async function runSet(context: StatementContext, node: ast.SetOption): Promise<Outcome> {
  if (COLLATION_SETTINGS.includes(nameKey(node.name))) return checkCollation(context, node);
  if (nameKey(node.name) !== 'integer_division') {
    throw errorAt(
      node,
      'NAME',
      `There is no setting "${node.name}"${didYouMean(node.name, ['integer_division', ...COLLATION_SETTINGS])}`,
    );
  }
  const value = node.value
    ? context.evaluate(await bindScalar(node.value, context, { clause: 'SET', type: BOOLEAN }))
    : false;
  if (value === null) throw errorAt(node, 'TYPE', `${node.name} must be true or false`);
  context.settings.integerDivision = value === true;
  return NOTHING;
}

function dispatch(context: StatementContext, node: ast.Statement): Outcome | Promise<Outcome> {
  switch (node.kind) {
    case 'query':
      return runQuery(context, node);
    case 'explain':
      return runExplain(context, node);
    case 'insert':
      return insertOneRow(context, node) ?? planWrite(context, node).then((write) => runWrite(context, write));
    case 'update':
    case 'delete':
    case 'truncate':
      return planWrite(context, node).then((write) => runWrite(context, write));
    case 'copyFrom':
    case 'copyTo':
      return import('./files/copy.js').then(({ runCopy }) => runCopy(context, node));
    case 'createSchema':
      return runCreateSchema(context, node);
    case 'useSchema':
      return runUseSchema(context, node);
    case 'createIndex':
      return runCreateIndex(context, node);
    case 'alterTable':
      return runAlterTable(context, node);
    case 'createTable':
      return runCreateTable(context, node);
    case 'createTableAs':
      return runCreateTableAs(context, node);
    case 'createView':
      return runCreateView(context, node);
    case 'drop':
      return runDrop(context, node);
    case 'set':
      return runSet(context, node);
    case 'checkpoint':
      return runCheckpoint(context);
    case 'pragma':
      return runPragma(context, node);
    case 'describe':
      return runDescribe(context, node);
    case 'show':
      return runShow(context, node);
    case 'showIndexes':
      return runShowIndexes(context, node);
    case 'showCreate':
      return runShowCreate(context, node);
    case 'program':
      return import('../pl/run.js').then(({ runProgram }) => runProgram(context, node));
    default:
      throw errorAt(node, 'UNSUPPORTED', `${node.kind.replace(/[A-Z]/g, ' $&').toUpperCase()} is not supported`);
  }
}

export function checkMayWrite(session: Session): void {
  if (session.readOnly) throw new BodkinError('CONSTRAINT', 'The transaction is READ ONLY');
}

/** Runs a statement of a program, whose parameters the context knows. */
export async function runNested(context: StatementContext, node: ast.Statement): Promise<Outcome> {
  if (changesDatabase(node)) checkMayWrite(context.session);
  return dispatch(context, node);
}

/** Runs `work` as one statement of the session, with the values of its parameters. */
export function asStatement<T>(
  session: Session,
  values: ReturnType<typeof bindParameters>,
  options: QueryOptions,
  work: (context: StatementContext) => T | Promise<T>,
): Promise<T> {
  return session.atomically(async (transaction) => {
    const context = new StatementContext(session, transaction, values, options);
    context.pacer.check();
    return work(context);
  });
}

/** Runs `work`, which is the statement, and logs how it went. */
export async function observed<T>(
  session: Session,
  node: ast.Statement | undefined,
  work: () => Promise<T>,
): Promise<T> {
  if (session.isSystem) return work();
  const { host, events } = session.engine;
  const start = host.elapsed();
  try {
    const result = await work();
    events.succeeded(node, start);
    return result;
  } catch (error) {
    throw events.failed(toBodkinError(error), node);
  }
}

export async function runStatement(
  session: Session,
  node: ast.Statement,
  parameters: Parameters | undefined,
  options: QueryOptions,
): Promise<Outcome> {
  const values = bindParameters(node.parameters, parameters);
  if (controlsTransaction(node)) return runControl(session, node).then(() => NOTHING);
  if (changesDatabase(node)) checkMayWrite(session);
  const attempt = (nanosecondText: boolean): Promise<Outcome> =>
    asStatement(session, values, options, async (context) => {
      context.nanosecondText = nanosecondText;
      const outcome = await dispatch(context, node);
      context.pacer.report(1);
      return outcome;
    });
  // Only its values tell which unit a text column needs, and a failed statement has changed nothing.
  return attempt(false).catch((error) => (needsNanoseconds(error) ? attempt(true) : Promise.reject(error)));
}
