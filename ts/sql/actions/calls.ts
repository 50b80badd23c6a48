import type { Call, Expression, Lambda, Name, NamedArgument, OrderItem, WindowSpecification } from '../ast.js';
import { LEVEL, type Suffix } from '../precedence.js';
import type { Token, Tokens } from '../tokens.js';
import { columnReference, NONE, plainCall, type Actions } from './action.js';
import { withLambdas } from './json.js';

export type Argument = Expression | NamedArgument;
type Arguments = Omit<Call, 'kind' | 'at' | 'name' | 'withinGroup'>;
type NullTreatment = NonNullable<Call['nulls']>;

const TRIMS: Readonly<Record<string, string>> = { both: 'trim', leading: 'ltrim', trailing: 'rtrim' };

export function splitArguments(all: readonly Argument[]): Pick<Call, 'args' | 'named'> {
  const args: Expression[] = [];
  const named: NamedArgument[] = [];
  for (const argument of all) {
    if ('kind' in argument) args.push(argument);
    else named.push(argument);
  }
  return { args, named };
}

function isBareStar(argument: Expression): boolean {
  if (argument.kind !== 'star') return false;
  return [argument.qualifier, argument.exclude, argument.replace, argument.rename].every((list) => list.length === 0);
}

function call({ name, at }: Name, inside: Arguments, receiver?: Expression): Call {
  const { named, star, distinct, orderBy, nulls } = inside;
  const args = withLambdas(name, receiver ? [receiver, ...inside.args] : inside.args);
  return {
    kind: 'call',
    at,
    name,
    args,
    named,
    star,
    distinct,
    orderBy,
    nulls,
    withinGroup: NONE,
    ...(receiver && { dotted: true }),
  };
}

export function callActions(tokens: Tokens): Actions {
  /** A clause that follows a call, at most once and before any OVER. */
  function modifier(token: Token, isTaken: (call: Call) => boolean, change: Partial<Call>): Suffix {
    return {
      level: LEVEL.member,
      apply(operand) {
        if (operand.kind === 'call' && !operand.over && !isTaken(operand)) return { ...operand, ...change };
        throw tokens.error(token, `Syntax error: expected a function call before ${tokens.text(token).toUpperCase()}`);
      },
    };
  }
  const lambda = (token: Token, names: Name[], body: Expression): Lambda => ({
    kind: 'lambda',
    at: tokens.at(token),
    parameters: names.map(({ name }) => name),
    body,
  });

  return {
    primary_reference(first: Name, _dots: Token[], rest: Name[], inside?: Arguments): Expression {
      if (rest.length === 0)
        return inside ? call(first, inside) : { kind: 'column', at: first.at, parts: [first.name] };
      if (!inside) return columnReference([first, ...rest]);
      return call(rest[rest.length - 1], inside, columnReference([first, ...rest.slice(0, -1)]));
    },
    suffix_member: (_dot: Token, name: Name, inside?: Arguments): Suffix => ({
      level: LEVEL.member,
      apply: (operand) => (inside ? call(name, inside, operand) : { kind: 'field', ...name, operand }),
    }),

    arguments(
      quantifier: Token | undefined,
      all: Argument[],
      early?: Token,
      orderBy: readonly OrderItem[] = NONE,
      late?: Token,
    ): Arguments {
      if (quantifier !== undefined && all.length === 0) {
        throw tokens.error(quantifier + 1, 'Syntax error: expected an expression');
      }
      const { args, named } = splitArguments(all);
      const distinct = tokens.is(quantifier, 'distinct');
      const star = args.length === 1 && !distinct && isBareStar(args[0]);
      const treatment = early ?? late;
      const nulls = treatment === undefined ? undefined : tokens.spelling<NullTreatment>(treatment);
      return { args: star ? NONE : args, named, star, distinct, orderBy, nulls };
    },
    argument_named: (name: Name, _sign: Token, value: Expression): NamedArgument => ({ ...name, value }),
    argument_lambda: (token: Token, names: Name[], _colon: Token, body: Expression) => lambda(token, names, body),
    lambdaParameters_single: (name: Name) => [name],

    nullTreatment: (token: Token) => token,
    suffix_nulls: (token: Token) =>
      modifier(token, ({ nulls }) => nulls !== undefined, { nulls: tokens.spelling<NullTreatment>(token) }),
    suffix_over: (token: Token, over: WindowSpecification) => modifier(token, () => false, { over }),
    suffix_filter: (token: Token, filter: Expression) =>
      modifier(token, (earlier) => earlier.filter !== undefined, { filter }),
    suffix_withinGroup: (token: Token, _group: Token, withinGroup: OrderItem[]) =>
      modifier(token, (earlier) => earlier.withinGroup.length > 0, { withinGroup }),
  };
}

/** Functions that the standard spells with keywords. */
export function keywordCallActions(tokens: Tokens): Actions {
  const calling = (name: string) => (token: Token, args: Expression[]) => plainCall(tokens.at(token), name, args);
  const trimName = (side?: Token): string => (side === undefined ? 'trim' : TRIMS[tokens.spelling(side)]);

  return {
    specialForm_clock: (token: Token) => plainCall(tokens.at(token), tokens.spelling(token), NONE),
    specialForm_excluded: (token: Token, column: Name) =>
      columnReference([{ name: 'excluded', at: tokens.at(token) }, column]),

    specialForm_extract: calling('date_part'),
    extract: ({ name, at }: Name, _from: Token, source: Expression): Expression[] => [
      { kind: 'string', at, value: name.toLowerCase() },
      source,
    ],

    specialForm_position: calling('strpos'),
    position: (sought: Expression, _in: Token, text: Expression) => [text, sought],

    specialForm_substring: (token: Token, args: Expression[]) =>
      plainCall(tokens.at(token), tokens.spelling(token), args),
    substring_from: (text: Expression, _from: Token, start: Expression, _for?: Token, count?: Expression) =>
      count ? [text, start, count] : [text, start],
    substring_for: (text: Expression, token: Token, count: Expression): Expression[] => [
      text,
      { kind: 'number', at: tokens.at(token), text: '1' },
      count,
    ],

    specialForm_trim: (token: Token, [name, args]: [string, Expression[]]) => plainCall(tokens.at(token), name, args),
    trim_from: (side: Token | undefined, characters: Expression | undefined, _from: Token, text: Expression) => [
      trimName(side),
      characters ? [text, characters] : [text],
    ],
    trim_side: (side: Token, text: Expression) => [trimName(side), [text]],
    trim_plain: (args: Expression[]) => ['trim', args],
  };
}
