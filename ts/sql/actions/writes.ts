import type {
  Assignment,
  Delete,
  Expression,
  Insert,
  Name,
  OnConflict,
  QualifiedName,
  Query,
  SelectItem,
  TableReference,
  Truncate,
  Update,
} from '../ast.js';
import type { Token, Tokens } from '../tokens.js';
import { NONE, type Actions } from './action.js';
import { NO_WITH, type With } from './queries.js';

type Target = Pick<OnConflict, 'columns' | 'constraint'>;

const ANY_KEY: Target = { columns: NONE };

export function insertActions(tokens: Tokens): Actions {
  const conflict = (
    token: Token,
    action: OnConflict['action'],
    target: Target = ANY_KEY,
    assignments: readonly Assignment[] = NONE,
    where?: Expression,
  ): OnConflict => ({ at: tokens.at(token), action, ...target, assignments, where });

  return {
    insert(
      { recursive, ctes }: With = NO_WITH,
      token: Token,
      mode: Token | undefined,
      _into: Token,
      table: QualifiedName,
      _as?: Token,
      alias?: Name,
      _by?: Token,
      matching?: Token,
      columns: readonly Name[] = NONE,
      source?: Query,
      onConflict?: OnConflict,
      returning: readonly SelectItem[] = NONE,
    ): Insert {
      if (mode !== undefined) {
        if (onConflict) throw tokens.error(mode, 'Syntax error: expected IGNORE, REPLACE or ON CONFLICT, but only one');
        onConflict = conflict(mode, tokens.is(mode, 'ignore') ? 'nothing' : 'replace');
      }
      const byName = tokens.is(matching, 'name');
      const at = tokens.at(token);
      return { kind: 'insert', at, recursive, ctes, table, alias, columns, byName, source, onConflict, returning };
    },
    insertSource_defaults: () => undefined,
    onConflict_nothing: (token: Token, _conflict: Token, target?: Target) => conflict(token, 'nothing', target),
    onConflict_update: (
      token: Token,
      _conflict: Token,
      target: Target | undefined,
      _do: Token,
      _update: Token,
      _set: Token,
      assignments: Assignment[],
      where?: Expression,
    ) => conflict(token, 'update', target, assignments, where),
    onConflict_duplicate: (token: Token, _duplicate: Token, _key: Token, _update: Token, assignments: Assignment[]) =>
      conflict(token, 'update', ANY_KEY, assignments),
    conflictTarget_columns: (columns: Name[]): Target => ({ columns }),
    conflictTarget_constraint: (_on: Token, _constraint: Token, constraint: Name): Target => ({
      columns: NONE,
      constraint,
    }),
  };
}

/** UPDATE, DELETE and TRUNCATE. */
export function changeActions(tokens: Tokens): Actions {
  return {
    update: (
      prefix: With = NO_WITH,
      token: Token,
      table: QualifiedName,
      alias: Name | undefined,
      _set: Token,
      assignments: Assignment[],
      from: readonly TableReference[] = NONE,
      where?: Expression,
      returning: readonly SelectItem[] = NONE,
    ): Update => ({
      kind: 'update',
      at: tokens.at(token),
      ...prefix,
      table,
      alias,
      assignments,
      from,
      where,
      returning,
    }),
    assignments: (groups: Assignment[][]) => groups.flat(),
    assignment_single: (column: Name, _sign: Token, value: Expression): Assignment[] => [{ column, value }],
    assignment_several(columns: Name[], sign: Token, values: Expression[]): Assignment[] {
      if (values.length === columns.length) return columns.map((column, index) => ({ column, value: values[index] }));
      throw tokens.error(sign, `Syntax error: expected ${columns.length} values, but found ${values.length}`);
    },
    delete: (
      prefix: With = NO_WITH,
      token: Token,
      _from: Token,
      table: QualifiedName,
      alias?: Name,
      _using?: Token,
      using: readonly TableReference[] = NONE,
      where?: Expression,
      returning: readonly SelectItem[] = NONE,
    ): Delete => ({ kind: 'delete', at: tokens.at(token), ...prefix, table, alias, using, where, returning }),
    truncate: (token: Token, _table: Token | undefined, table: QualifiedName): Truncate => ({
      kind: 'truncate',
      at: tokens.at(token),
      table,
    }),
  };
}
