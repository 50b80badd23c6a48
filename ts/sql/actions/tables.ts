import { LIMITS } from '../../core/limits.js';
import type { Expression, Join, Name, QualifiedName, Query, TableAlias, TableReference, Values } from '../ast.js';
import { stringOf } from '../lexemes.js';
import type { Token, Tokens } from '../tokens.js';
import { NONE, plainQuery, selectAllFrom, type Actions } from './action.js';
import { splitArguments, type Argument } from './calls.js';

interface JoinOperator extends Pick<Join, 'type' | 'natural'> {
  readonly token: Token;
  readonly table: TableReference;
}

interface JoinCondition extends Pick<Join, 'on' | 'using'> {
  readonly token: Token;
}

function joinTables(tokens: Tokens, first: TableReference, steps: (JoinOperator | JoinCondition)[]): TableReference {
  const waiting: { left: TableReference; operator: JoinOperator }[] = [];
  let current = first;
  let joins = 0;
  function join(left: TableReference, { token, type, natural }: JoinOperator, condition?: JoinCondition): Join {
    if (++joins > LIMITS.chainLength) {
      throw tokens.error(token, `More than ${LIMITS.chainLength} joins follow one another`, 'LIMIT');
    }
    const { on, using = NONE } = condition ?? {};
    return { kind: 'join', at: tokens.at(token), type, natural, left, right: current, on, using };
  }

  for (const step of steps) {
    if ('table' in step) {
      const left = current;
      current = step.table;
      if (step.natural || step.type === 'cross') current = join(left, step);
      else waiting.push({ left, operator: step });
    } else {
      const latest = waiting.pop();
      if (!latest) throw tokens.error(step.token, 'Syntax error: expected a JOIN that takes this condition');
      current = join(latest.left, latest.operator, step);
    }
  }
  const unfinished = waiting.pop();
  if (unfinished) throw tokens.error(unfinished.operator.token, 'Syntax error: expected ON or USING for this JOIN');
  return current;
}

/** A table function's options may be written `name = value`. */
function asOption(argument: Argument): Argument {
  if (!('kind' in argument) || argument.kind !== 'binary' || argument.operator !== '=') return argument;
  const { left, right } = argument;
  return left.kind === 'column' && left.parts.length === 1
    ? { name: left.parts[0], at: left.at, value: right }
    : argument;
}

function derived(query: Query, lateral: boolean, alias: TableAlias | undefined): TableReference {
  return { kind: 'derived', at: query.at, query, lateral, alias };
}

export function tableActions(tokens: Tokens): Actions {
  return {
    tableReference: (first: TableReference, steps: (JoinOperator | JoinCondition)[]) =>
      steps.length === 0 ? first : joinTables(tokens, first, steps),
    joinStep_join(
      natural: Token | undefined,
      type: Token | undefined,
      token: Token,
      table: TableReference,
    ): JoinOperator {
      if (natural !== undefined && tokens.is(type, 'cross')) {
        throw tokens.error(natural, 'Syntax error: expected NATURAL or CROSS, but not both');
      }
      return {
        token,
        type: type === undefined ? 'inner' : tokens.spelling(type),
        natural: natural !== undefined,
        table,
      };
    },
    joinType_outer: (side: Token) => side,
    joinStep_on: (token: Token, on: Expression): JoinCondition => ({ token, on, using: NONE }),
    joinStep_using: (token: Token, using: Name[]): JoinCondition => ({ token, using }),

    table_named: ({ at, schema, name }: QualifiedName, alias?: TableAlias): TableReference => ({
      kind: 'table',
      at,
      schema,
      name,
      alias,
    }),
    table_file: (token: Token, alias?: TableAlias): TableReference => ({
      kind: 'file',
      at: tokens.at(token),
      path: stringOf(tokens, token),
      alias,
    }),
    // A function's arguments may always refer to the tables before it, so LATERAL adds nothing.
    table_function: (
      _lateral: Token | undefined,
      name: Name,
      all: Argument[],
      _with?: Token,
      ordinality?: Token,
      alias?: TableAlias,
    ): TableReference => ({
      kind: 'function',
      ...name,
      ...splitArguments(all.map(asOption)),
      ordinality: ordinality !== undefined,
      alias,
    }),
    table_subquery: (lateral: Token | undefined, query: Query, alias?: TableAlias) =>
      derived(query, lateral !== undefined, alias),
    table_values: (values: Values, alias?: TableAlias) => derived(plainQuery(values), false, alias),
    table_bracketed: (table: TableReference, alias?: TableAlias) =>
      alias ? derived(selectAllFrom(table), false, alias) : table,
    tableAlias: ({ name, at }: Name, columns: readonly Name[] = NONE): TableAlias => ({ name, at, columns }),
  };
}
