import type { Expression, Lambda, Name, TableAlias, TypeName } from '../ast.js';
import type { JsonColumn, JsonOutcome, JsonReading, JsonRows, JsonTable, JsonValue } from '../json-ast.js';
import { applyOperators, LEVEL, type Step, type Suffix, unary } from '../precedence.js';
import type { Token, Tokens } from '../tokens.js';
import { type Actions, columnReference, plainCall } from './action.js';

type ArrowBody = readonly [prefixes: Token[], primary: Expression, steps: Step[]];

interface Fallback {
  readonly token: Token;
  readonly outcome: JsonOutcome;
}

const TAKES_LAMBDA = /^((list|array)_(transform|apply|filter)|apply|filter)$/i;

/** The other reading of each argument that is written `x -> …`. */
const lambdas = new WeakMap<Expression, Lambda>();

/** The arguments, with an arrow read as a lambda where the function takes one. */
export function withLambdas(name: string, args: readonly Expression[]): readonly Expression[] {
  const lambda = args.length > 1 && lambdas.get(args[1]);
  return lambda && TAKES_LAMBDA.test(name) ? args.with(1, lambda) : args;
}

export function jsonActions(tokens: Tokens): Actions {
  const arrow = (token: Token, right: Expression): Suffix => ({
    level: LEVEL.member,
    apply: (left) => ({
      kind: 'binary',
      at: tokens.at(token),
      operator: tokens.spelling<'->' | '->>'>(token),
      left,
      right,
    }),
  });
  function fallbacks(given: readonly Fallback[]): Pick<JsonReading, 'onEmpty' | 'onError'> {
    const [onEmpty, onError] = ['empty', 'error'].map((event) => {
      const [first, second] = given.filter(({ token }) => tokens.is(token, event));
      if (second) throw tokens.error(second.token, `Syntax error: expected only one ON ${event.toUpperCase()}`);
      return first?.outcome;
    });
    return { onEmpty, onError };
  }

  return {
    jsonSuffix: (token: Token, minus: Token | undefined, path: Expression) =>
      arrow(token, minus === undefined ? path : unary(tokens, minus, path)),
    arrowBody: (prefixes: Token[], primary: Expression, steps: (Step | Step[][])[]): ArrowBody => [
      prefixes,
      primary,
      steps.flat(2),
    ],
    argument_arrow(names: Name[], token: Token, [prefixes, primary, steps]: ArrowBody): Expression {
      const body = applyOperators(tokens, prefixes, primary, steps);
      const lambda: Lambda = { kind: 'lambda', at: tokens.at(token), parameters: names.map(({ name }) => name), body };
      if (names.length > 1) return lambda;
      const path = arrow(token, applyOperators(tokens, prefixes, primary, []));
      const extraction = applyOperators(tokens, [], columnReference(names), [path, ...steps]);
      lambdas.set(extraction, lambda);
      return extraction;
    },

    suffix_isJson: (token: Token, not: Token | undefined, _json: Token, kind?: Token): Suffix => ({
      level: LEVEL.is,
      apply(operand) {
        const at = tokens.at(token);
        const kinds: Expression[] = kind === undefined ? [] : [{ kind: 'string', at, value: tokens.spelling(kind) }];
        const test = plainCall(at, 'json_valid', [operand, ...kinds]);
        return not === undefined ? test : { kind: 'unary', at, operator: 'not', operand: test };
      },
    }),

    specialForm_jsonValue: (token: Token, inside: Omit<JsonValue, 'kind' | 'at'>): JsonValue => ({
      kind: 'jsonValue',
      at: tokens.at(token),
      ...inside,
    }),
    jsonValue: (
      document: Expression,
      _comma: Token,
      path: Expression,
      _returning: Token | undefined,
      type: TypeName | undefined,
      given: Fallback[],
    ) => ({ document, path, type, ...fallbacks(given) }),
    jsonFallback: (outcome: JsonOutcome, _on: Token, token: Token): Fallback => ({ token, outcome }),
    jsonOutcome_null: () => undefined,
    jsonOutcome_error: () => 'error',

    table_json: (
      _lateral: Token | undefined,
      token: Token,
      [document, rows]: [Expression, JsonRows],
      alias?: TableAlias,
    ): JsonTable => ({ kind: 'jsonTable', at: tokens.at(token), document, rows, alias }),
    jsonTable: (document: Expression, _comma: Token, rows: JsonRows) => [document, rows],
    jsonRows: (path: Expression, _columns: Token, columns: JsonColumn[]): JsonRows => ({ kind: 'rows', path, columns }),
    jsonColumn_ordinality: (name: Name): JsonColumn => ({ kind: 'ordinality', ...name }),
    jsonColumn_exists: (name: Name, type: TypeName, _exists: Token, _path: Token, path: Expression): JsonColumn => ({
      kind: 'exists',
      ...name,
      type,
      path,
    }),
    jsonColumn_value: (
      name: Name,
      type: TypeName,
      _path: Token | undefined,
      path: Expression | undefined,
      given: Fallback[],
    ): JsonColumn => ({
      kind: 'value',
      ...name,
      type,
      path: path ?? { kind: 'string', at: name.at, value: `$.${JSON.stringify(name.name)}` },
      ...fallbacks(given),
    }),
  };
}
