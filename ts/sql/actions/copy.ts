import type { CopyOption, CopyTo, Expression, Name, QualifiedName, Query, StatementBody } from '../ast.js';
import type { Token, Tokens } from '../tokens.js';
import { type Actions, columnReference, NONE, selectAllFrom } from './action.js';

function selectColumns(table: QualifiedName, columns: readonly Name[]): Query {
  const query = selectAllFrom({ kind: 'table', ...table });
  if (columns.length === 0 || query.body.kind !== 'select') return query;
  const items = columns.map((column) => ({ expression: columnReference([column]), text: column.name }));
  return { ...query, body: { ...query.body, items } };
}

export function copyActions(tokens: Tokens): Actions {
  const copyTo = (
    token: Token,
    query: Query,
    _to: Token,
    path: Expression,
    options: readonly CopyOption[] = NONE,
  ): CopyTo => ({
    kind: 'copyTo',
    at: tokens.at(token),
    query,
    path,
    options,
  });
  return {
    copy_query: copyTo,
    copy_table(
      token: Token,
      table: QualifiedName,
      columns: readonly Name[] = NONE,
      direction: Token,
      path: Expression,
      options: readonly CopyOption[] = NONE,
    ): StatementBody {
      if (tokens.is(direction, 'to')) return copyTo(token, selectColumns(table, columns), direction, path, options);
      return { kind: 'copyFrom', at: tokens.at(token), table, columns, path, options };
    },
    copyOption: (name: Name, _sign?: Token, value?: Expression): CopyOption => ({ ...name, value }),
  };
}
