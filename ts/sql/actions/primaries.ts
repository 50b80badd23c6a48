import { BodkinError, internalError } from '../../core/errors.js';
import type { Case, ColumnReference, Expression, Name, NamedArgument, Query, Star, TypeName } from '../ast.js';
import { blobOf, numberOf, stringOf } from '../lexemes.js';
import { unary } from '../precedence.js';
import type { Token, Tokens } from '../tokens.js';
import { columnReference, NONE, plainCall, type Actions, type Located } from './action.js';

const IRREGULAR_UNITS: Readonly<Record<string, string>> = { centuries: 'century', millennia: 'millennium' };

interface Comprehension {
  readonly token: Token;
  readonly parameters: readonly string[];
  readonly source: Expression;
  readonly condition: Expression | undefined;
}

interface ListItem {
  readonly item: Expression;
  readonly comprehension: Comprehension | undefined;
}

export function literalActions(tokens: Tokens): Actions {
  const string = (token: Token): Expression => ({
    kind: 'string',
    at: tokens.at(token),
    value: stringOf(tokens, token),
  });
  return {
    primary_string: string,
    primary_number: (token: Token): Expression => ({
      kind: 'number',
      at: tokens.at(token),
      text: numberOf(tokens, token),
    }),
    markedPrimary_blob: (token: Token): Expression => ({
      kind: 'blob',
      at: tokens.at(token),
      value: blobOf(tokens, token),
    }),
    markedPrimary_null: (token: Token): Expression => ({ kind: 'null', at: tokens.at(token) }),
    markedPrimary_default: (token: Token): Expression => ({ kind: 'default', at: tokens.at(token) }),
    markedPrimary_boolean: (token: Token): Expression => ({
      kind: 'boolean',
      at: tokens.at(token),
      value: tokens.is(token, 'true'),
    }),
    markedPrimary_parameter(token: Token): Expression {
      const key = tokens.parameters.get(token);
      if (key === undefined) throw internalError('a parameter has no key');
      return { kind: 'parameter', at: tokens.at(token), key };
    },
    primary_typed: (type: TypeName, token: Token): Expression => ({
      kind: 'cast',
      at: type.at,
      operand: string(token),
      type,
      lenient: false,
    }),

    specialForm_interval(token: Token, value: Expression, unitToken: Token): Expression {
      const unit = tokens.spelling(unitToken);
      return { kind: 'interval', at: tokens.at(token), value, unit: IRREGULAR_UNITS[unit] ?? unit.replace(/s$/, '') };
    },
    specialForm_intervalText: (token: Token, value: Expression): Expression => ({
      kind: 'interval',
      at: tokens.at(token),
      value,
    }),
    intervalCount_negative: (minus: Token, count: Expression) => unary(tokens, minus, count),
    intervalCount_column: (name: Name) => columnReference([name]),
  };
}

/** Forms that hold other expressions or queries. */
export function compoundActions(tokens: Tokens): Actions {
  function comprehend(body: Expression, { token, parameters, source, condition }: Comprehension): Expression {
    const at = tokens.at(token);
    const kept = condition
      ? plainCall(at, 'list_filter', [source, { kind: 'lambda', at, parameters, body: condition }])
      : source;
    return plainCall(at, 'list_transform', [kept, { kind: 'lambda', at, parameters, body }]);
  }

  return {
    markedPrimary_subquery: ({ at, value }: Located<Query>): Expression => ({ kind: 'subquery', at, query: value }),
    specialForm_exists: (token: Token, query: Query): Expression => ({ kind: 'exists', at: tokens.at(token), query }),
    specialForm_arrayQuery: (token: Token, query: Query): Expression => ({
      kind: 'arrayQuery',
      at: tokens.at(token),
      query,
    }),

    markedPrimary_bracketed: ({ at, value }: Located<Expression[]>): Expression =>
      value.length === 1 ? value[0] : { kind: 'row', at, items: value },
    specialForm_row: (token: Token, items: Expression[]): Expression => ({ kind: 'row', at: tokens.at(token), items }),

    markedPrimary_case: ({ at, value }: Located<Omit<Case, 'kind' | 'at'>>): Expression => ({
      kind: 'case',
      at,
      ...value,
    }),
    case: (operand: Expression | undefined, branches: Case['branches'], _else?: Token, otherwise?: Expression) => ({
      operand,
      branches,
      otherwise,
    }),
    branch: (_when: Token, when: Expression, _then: Token, then: Expression) => ({ when, then }),

    specialForm_cast: (token: Token, [operand, type]: [Expression, TypeName]): Expression => ({
      kind: 'cast',
      at: tokens.at(token),
      operand,
      type,
      lenient: tokens.is(token, 'try_cast'),
    }),
    cast: (operand: Expression, _as: Token, type: TypeName) => [operand, type],

    markedPrimary_list({ at, value }: Located<ListItem[]>): Expression {
      const { item, comprehension } = value.find((candidate) => candidate.comprehension) ?? {};
      if (!item || !comprehension) return { kind: 'list', at, items: value.map((entry) => entry.item) };
      if (value.length === 1) return comprehend(item, comprehension);
      throw new BodkinError('SYNTAX', 'Syntax error: expected a comprehension to be alone in its list', {
        position: at,
      });
    },
    listItem: (item: Expression, comprehension?: Comprehension): ListItem => ({ item, comprehension }),
    comprehension: (
      token: Token,
      { name }: Name,
      _in: Token,
      source: Expression,
      _if?: Token,
      condition?: Expression,
    ) => ({
      token,
      parameters: [name],
      source,
      condition,
    }),

    markedPrimary_struct: ({ at, value }: Located<NamedArgument[]>): Expression => ({
      kind: 'struct',
      at,
      fields: value,
    }),
    field: (name: Name, _colon: Token, value: Expression): NamedArgument => ({ ...name, value }),
  };
}

export function starActions(tokens: Tokens): Actions {
  return {
    star: (
      qualifier: Name[],
      _dots: Token[],
      token: Token,
      _exclude?: Token,
      exclude: Star['exclude'] = NONE,
      _replace?: Token,
      replace: Star['replace'] = NONE,
      _rename?: Token,
      rename: Star['rename'] = NONE,
    ): Star => ({
      kind: 'star',
      at: qualifier[0]?.at ?? tokens.at(token),
      qualifier: qualifier.map(({ name }) => name),
      exclude,
      replace,
      rename,
    }),
    columnPath: (first: Name, _dots: Token[], rest: Name[]) => columnReference([first, ...rest]),
    replacement: (expression: Expression, _as: Token, column: Name) => ({ expression, column }),
    renaming: (column: ColumnReference, _as: Token, to: Name) => ({ column, to }),
  };
}
