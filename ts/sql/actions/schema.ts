import type {
  AlterAction,
  ColumnDeclaration,
  Constraint,
  CreateView,
  Drop,
  Expression,
  IndexDeclaration,
  Name,
  QualifiedName,
  Query,
  StatementBody,
  TableOption,
  TypeName,
} from '../ast.js';
import type { Token, Tokens } from '../tokens.js';
import { NONE, type Actions, type Written } from './action.js';
import { stored, type IndexKey } from './columns.js';

type Head = Pick<CreateView, 'at' | 'name' | 'orReplace' | 'temporary' | 'ifNotExists'>;
type TableElement = ColumnDeclaration | Constraint | IndexDeclaration;
type Flag = Token | undefined;

export function createActions(tokens: Tokens): Actions {
  return {
    createHead(
      token: Token,
      or: Flag,
      _replace: Flag,
      temporary: Flag,
      _object: Token,
      guard: Flag,
      name: QualifiedName,
    ): Head {
      const [orReplace, ifNotExists] = [or !== undefined, guard !== undefined];
      if (orReplace && ifNotExists) {
        throw tokens.error(token, 'Syntax error: expected OR REPLACE or IF NOT EXISTS, but not both');
      }
      return { at: tokens.at(token), name, orReplace, temporary: temporary !== undefined, ifNotExists };
    },
    create_table: (head: Head, elements: TableElement[], _commas: Flag[], options: TableOption[]): StatementBody => ({
      kind: 'createTable',
      ...head,
      columns: elements.filter((element): element is ColumnDeclaration => !('kind' in element)),
      constraints: elements.filter((element): element is Constraint => 'kind' in element && element.kind !== 'index'),
      indexes: elements.filter((element): element is IndexDeclaration => 'kind' in element && element.kind === 'index'),
      options,
    }),
    create_tableAs: (head: Head, columns: readonly Name[] = NONE, _as: Token, query: Query): StatementBody => ({
      kind: 'createTableAs',
      ...head,
      columns,
      query,
    }),
    create_view: (head: Head, columns: readonly Name[] = NONE, _as: Token, query: Written<Query>): StatementBody => ({
      kind: 'createView',
      ...head,
      columns,
      query: query.value,
      text: query.text,
    }),
    create_index(
      token: Token,
      unique: Flag,
      _index: Token,
      guard: Flag,
      name: Name | undefined,
      _on: Token,
      table: QualifiedName,
      key: IndexKey,
    ): StatementBody {
      const at = tokens.at(token);
      const index: IndexDeclaration = { kind: 'index', at, name: name?.name, unique: unique !== undefined, ...key };
      return { kind: 'createIndex', at, ifNotExists: guard !== undefined, table, index };
    },
    create_schema: (_create: Token, _schema: Token, guard: Flag, name: Name): StatementBody => ({
      kind: 'createSchema',
      ...name,
      ifNotExists: guard !== undefined,
    }),
  };
}

export function dropActions(tokens: Tokens): Actions {
  const drop = (token: Token, object: Token, guard: Flag, names: QualifiedName[], behaviour?: Token): Drop => ({
    kind: 'drop',
    at: tokens.at(token),
    object: tokens.spelling(object),
    names,
    ifExists: guard !== undefined,
    cascade: tokens.is(behaviour, 'cascade'),
  });
  return {
    drop_objects: drop,
    drop_indexOn: (
      token: Token,
      object: Token,
      guard: Flag,
      name: QualifiedName,
      _on: Token,
      table: QualifiedName,
    ) => ({
      ...drop(token, object, guard, [name]),
      table,
    }),
  };
}

export function alterActions(tokens: Tokens): Actions {
  return {
    alterTable: (
      token: Token,
      _table: Token,
      guard: Flag,
      table: QualifiedName,
      actions: AlterAction[],
    ): StatementBody => ({
      kind: 'alterTable',
      at: tokens.at(token),
      table,
      ifExists: guard !== undefined,
      actions,
    }),
    alteration_addConstraint: (_add: Token, constraint: Constraint): AlterAction => ({
      kind: 'addConstraint',
      constraint,
    }),
    alteration_addIndex: (_add: Token, index: IndexDeclaration): AlterAction => ({ kind: 'addIndex', index }),
    alteration_addColumn: (_add: Token, _column: Flag, guard: Flag, column: ColumnDeclaration): AlterAction => ({
      kind: 'addColumn',
      column,
      ifNotExists: guard !== undefined,
    }),
    alteration_dropNamed: (_drop: Token, object: Token, guard: Flag, name: Name): AlterAction => ({
      kind: tokens.is(object, 'constraint') ? 'dropConstraint' : 'dropIndex',
      name,
      ifExists: guard !== undefined,
    }),
    alteration_dropColumn: (_drop: Token, _column: Flag, guard: Flag, column: Name): AlterAction => ({
      kind: 'dropColumn',
      column,
      ifExists: guard !== undefined,
    }),
    alteration_renameColumn: (_rename: Token, _column: Flag, column: Name, _to: Token, to: Name): AlterAction => ({
      kind: 'renameColumn',
      column,
      to,
    }),
    alteration_renameTable: (_rename: Token, _to: Token, to: Name): AlterAction => ({ kind: 'renameTable', to }),
    alteration_modifyColumn: (_modify: Token, _column: Flag, column: ColumnDeclaration): AlterAction => ({
      kind: 'modifyColumn',
      column,
    }),
    alteration_setType: (
      column: Name,
      _set: Flag,
      _data: Flag,
      _type: Token,
      type: TypeName,
      _using: Flag,
      using?: Expression,
    ): AlterAction => ({ kind: 'setType', column, type, using }),
    alteration_setDefault: (column: Name, _set: Token, _default: Token, value: Written<Expression>): AlterAction => ({
      kind: 'setDefault',
      column,
      default: stored(value),
    }),
    alteration_dropDefault: (column: Name): AlterAction => ({ kind: 'setDefault', column }),
    alteration_setNotNull: (column: Name, verb: Token): AlterAction => ({
      kind: 'setNotNull',
      column,
      notNull: tokens.is(verb, 'set'),
    }),
  };
}
