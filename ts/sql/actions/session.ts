import type {
  Describe,
  Expression,
  IsolationLevel,
  Name,
  NamedTable,
  QualifiedName,
  Show,
  StatementBody,
  TableReference,
} from '../ast.js';
import type { Token, Tokens } from '../tokens.js';
import { selectAllFrom, type Actions } from './action.js';

export function transactionActions(tokens: Tokens): Actions {
  return {
    transaction_begin: (
      token: Token,
      _word?: Token,
      isolation?: IsolationLevel,
      _comma?: Token,
      _read?: Token,
      access?: Token,
    ): StatementBody => ({ kind: 'begin', at: tokens.at(token), isolation, readOnly: tokens.is(access, 'only') }),
    transaction_commit: (token: Token): StatementBody => ({ kind: 'commit', at: tokens.at(token) }),
    transaction_rollback: (token: Token): StatementBody => ({ kind: 'rollback', at: tokens.at(token) }),
    transaction_savepoint: (_savepoint: Token, name: Name): StatementBody => ({ kind: 'savepoint', ...name }),
    transaction_release: (_release: Token, name: Name): StatementBody => ({ kind: 'releaseSavepoint', ...name }),
    transaction_rollbackTo: (_rollback: Token, _word: Token | undefined, _to: Token, name: Name): StatementBody => ({
      kind: 'rollbackToSavepoint',
      ...name,
    }),
    transaction_isolation: (
      token: Token,
      session: Token | undefined,
      _transaction: Token,
      isolation: IsolationLevel,
    ): StatementBody => ({ kind: 'setIsolation', at: tokens.at(token), isolation, session: session !== undefined }),
  };
}

export function settingActions(tokens: Tokens): Actions {
  return {
    setting_set(_set: Token, name: Name, _sign: Token, value: Expression): StatementBody {
      if (value.kind === 'default') return { kind: 'set', ...name };
      if (value.kind !== 'column') return { kind: 'set', ...name, value };
      return { kind: 'set', ...name, value: { kind: 'string', at: value.at, value: value.parts.join('.') } };
    },
    settingValue_on: (token: Token): Expression => ({ kind: 'string', at: tokens.at(token), value: 'on' }),
    setting_reset: (_reset: Token, name: Name): StatementBody => ({ kind: 'set', ...name }),
    maintenance_checkpoint: (token: Token): StatementBody => ({ kind: 'checkpoint', at: tokens.at(token) }),
    maintenance_pragma: (_pragma: Token, name: Name): StatementBody => ({ kind: 'pragma', ...name }),
    setting_use: (_use: Token, name: Name): StatementBody => ({ kind: 'useSchema', ...name }),
  };
}

/** EXPLAIN, DESCRIBE and SHOW. */
export function inspectionActions(tokens: Tokens): Actions {
  const table = (name: QualifiedName): NamedTable => ({ kind: 'table', ...name });
  const describe = (token: Token, target: Describe['target']): Describe => ({
    kind: 'describe',
    at: tokens.at(token),
    target,
  });
  const show = (token: Token, subject: Token, _from?: Token, schema?: Name): Show => ({
    kind: 'show',
    at: tokens.at(token),
    subject: tokens.spelling(subject),
    schema,
  });
  const showTable =
    (kind: 'showIndexes' | 'showCreate') =>
    (token: Token, _subject: Token, _word: Token, table: QualifiedName): StatementBody => ({
      kind,
      at: tokens.at(token),
      table,
    });

  return {
    statement_explain: (token: Token, analyze: Token | undefined, statement: StatementBody): StatementBody => ({
      kind: 'explain',
      at: tokens.at(token),
      analyze: analyze !== undefined,
      statement,
    }),
    show_describe: describe,
    show_columns: (token: Token, _columns: Token, _from: Token, name: QualifiedName) => describe(token, table(name)),
    described_table: (_table: Token, name: QualifiedName) => table(name),
    described_name: table,
    described_file: (file: TableReference) => selectAllFrom(file),
    show_inSchema: show,
    show_all: show,
    show_indexes: showTable('showIndexes'),
    show_create: showTable('showCreate'),
  };
}
