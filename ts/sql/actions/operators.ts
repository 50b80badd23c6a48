import type { Expression, Query, TypeName } from '../ast.js';
import { applyOperators, infix, LEVEL, type Operator, type Step, type Suffix } from '../precedence.js';
import type { Token, Tokens } from '../tokens.js';
import type { Actions, Located } from './action.js';

const SYNONYMS = new Map([
  ['==', '='],
  ['!=', '<>'],
  ['<=>', 'is not distinct from'],
  ['^', '**'],
  ['div', '//'],
  ['mod', '%'],
  ['~', 'similar'],
  ['!~', 'similar'],
  ['rlike', 'regexp'],
  ['~~', 'like'],
  ['!~~', 'like'],
  ['~~*', 'ilike'],
  ['!~~*', 'ilike'],
]);

type Bounds =
  { readonly index: Expression } | { readonly from?: Expression; readonly to?: Expression; readonly step?: Expression };

export function operatorActions(tokens: Tokens): Actions {
  function operator(token: Token): Operator {
    const spelling = tokens.spelling(token);
    return { token, name: SYNONYMS.get(spelling) ?? spelling, negated: spelling.startsWith('!~') };
  }
  const negatable = (not: Token | undefined, token: Token): Operator => ({
    ...operator(token),
    negated: not !== undefined,
  });
  const expression = (prefixes: Token[], primary: Expression, steps: (Step | Step[][])[]): Expression =>
    applyOperators(tokens, prefixes, primary, steps.some(Array.isArray) ? steps.flat(2) : (steps as Step[]));
  const is = (token: Token, test: 'null' | 'true' | 'false', negated: boolean): Suffix => ({
    level: LEVEL.is,
    apply: (operand) => ({ kind: 'is', at: tokens.at(token), operand, test, negated }),
  });

  return {
    expression,
    arithmetic: expression,
    step_infix: infix,
    arithmeticStep_infix: (sign: Operator, prefixes: Token[], operand: Expression) =>
      infix(sign, undefined, prefixes, operand),
    quantifier: (token: Token) => token,

    arithmeticOperator: operator,
    infix_plain: operator,
    infix_sign: operator,
    infix_negatable: negatable,
    infix_similar: negatable,
    infix_element: negatable,
    infix_zone: (token: Token): Operator => ({ token, name: 'at time zone', negated: false }),
    infix_distinct: (token: Token, not?: Token): Operator => ({
      token,
      name: not === undefined ? 'is distinct from' : 'is not distinct from',
      negated: false,
    }),

    suffix_is: (token: Token, not: Token | undefined, test: Token) =>
      is(token, tokens.is(test, 'unknown') ? 'null' : tokens.spelling(test), not !== undefined),
    suffix_nullWord: (token: Token) => is(token, 'null', tokens.is(token, 'notnull')),
    suffix_notNull: (token: Token) => is(token, 'null', true),
    suffix_inQuery: (not: Token | undefined, token: Token, query: Query): Suffix => ({
      level: LEVEL.membership,
      apply: (operand) => ({ kind: 'inQuery', at: tokens.at(token), operand, query, negated: not !== undefined }),
    }),
    suffix_inList: (not: Token | undefined, token: Token, values: Expression[]): Suffix => ({
      level: LEVEL.membership,
      apply: (operand) => ({ kind: 'inList', at: tokens.at(token), operand, values, negated: not !== undefined }),
    }),
    castSuffix: (token: Token, type: TypeName): Suffix => ({
      level: LEVEL.member,
      apply: (operand) => ({ kind: 'cast', at: tokens.at(token), operand, type, lenient: false }),
    }),
    suffix_subscript: ({ at, value }: Located<Bounds>): Suffix => ({
      level: LEVEL.member,
      apply: (operand) =>
        'index' in value ? { kind: 'subscript', at, operand, ...value } : { kind: 'slice', at, operand, ...value },
    }),
    subscript_index: (index: Expression): Bounds => ({ index }),
    subscript_stepped: (from: Expression, _colon: Token, to: Expression, _again: Token, step: Expression): Bounds => ({
      from,
      to,
      step,
    }),
    subscript_slice: (from?: Expression, _colon?: Token, to?: Expression): Bounds => ({ from, to }),
  };
}
