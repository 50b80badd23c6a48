// Turns the flat list of operators that the grammar yields into a tree. Levels are those of PostgreSQL and DuckDB.
import { BodkinError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { plainCall } from './actions/action.js';
import type { Binary, ComparisonOperator, Expression, Like, Unary } from './ast.js';
import type { Token, Tokens } from './tokens.js';

export const LEVEL = {
  or: 1,
  and: 2,
  not: 3,
  is: 4,
  comparison: 5,
  escape: 6,
  membership: 7,
  other: 8,
  sum: 9,
  product: 10,
  power: 11,
  zone: 12,
  sign: 13,
  member: 14,
} as const;

const OPERATORS: readonly [level: number, operators: readonly string[]][] = [
  [LEVEL.or, ['or']],
  [LEVEL.and, ['and']],
  [LEVEL.is, ['is distinct from', 'is not distinct from']],
  [LEVEL.comparison, ['=', '<>', '<', '<=', '>', '>=']],
  [LEVEL.escape, ['escape']],
  [LEVEL.membership, ['between', 'in', 'like', 'ilike', 'similar', 'regexp']],
  [LEVEL.other, ['||', '&', '|', '<<', '>>']],
  [LEVEL.sum, ['+', '-']],
  [LEVEL.product, ['*', '/', '//', '%']],
  [LEVEL.power, ['**']],
  [LEVEL.zone, ['at time zone']],
];
const LEVELS = new Map(OPERATORS.flatMap(([level, operators]) => operators.map((operator) => [operator, level])));
const PREFIX_LEVELS = { not: LEVEL.not, '~': LEVEL.sum, '-': LEVEL.sign, '+': LEVEL.sign };

export interface Operator {
  readonly token: Token;
  readonly name: string;
  readonly negated: boolean;
}

export interface Infix extends Operator {
  readonly level: number;
  readonly quantifier: Token | undefined;
  readonly prefixes: readonly Token[];
  readonly operand: Expression;
}

export interface Suffix {
  readonly level: number;
  apply(operand: Expression): Expression;
}

export type Step = Infix | Suffix;

export function infix(
  { token, name, negated }: Operator,
  quantifier: Token | undefined,
  prefixes: readonly Token[],
  operand: Expression,
): Infix {
  return { token, name, negated, level: LEVELS.get(name) ?? LEVEL.other, quantifier, prefixes, operand };
}

/** A minus sign becomes part of a number, so that the least integer can be written. */
export function unary(tokens: Tokens, token: Token, operand: Expression): Expression {
  const operator = tokens.spelling<Unary['operator']>(token);
  const at = tokens.at(token);
  if (operator === '-' && operand.kind === 'number' && operand.text[0] !== '-') {
    return { kind: 'number', at, text: `-${operand.text}` };
  }
  return { kind: 'unary', at, operator, operand };
}

class Climber {
  private next = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly steps: readonly Step[],
  ) {}

  /** An operand with its prefixes from `first` on, and the steps after it that bind at least as tightly as `level`. */
  climb(prefixes: readonly Token[], first: number, primary: Expression, level: number): Expression {
    if (prefixes.length > LIMITS.chainLength) throw this.tooLong(primary);
    let left = primary;
    if (first < prefixes.length) {
      const prefixLevel = PREFIX_LEVELS[this.tokens.spelling<Unary['operator']>(prefixes[first])];
      left = unary(this.tokens, prefixes[first], this.climb(prefixes, first + 1, primary, prefixLevel));
    }
    for (let length = 1; this.next < this.steps.length && this.steps[this.next].level >= level; length++) {
      if (length > LIMITS.chainLength) throw this.tooLong(left);
      const step = this.steps[this.next++];
      left = 'apply' in step ? step.apply(left) : this.combine(left, step);
    }
    return left;
  }

  private tooLong({ at }: Expression): Error {
    const message = `More than ${LIMITS.chainLength} operators are applied one upon another`;
    return new BodkinError('LIMIT', message, { position: at });
  }

  private right(step: Infix, level = step.level + 1): Expression {
    if (step.quantifier !== undefined) {
      throw this.tokens.error(step.token, 'Syntax error: expected a comparison before ANY, SOME or ALL');
    }
    return this.climb(step.prefixes, 0, step.operand, level);
  }

  private take(name: string): Infix | undefined {
    const step = this.steps[this.next];
    if (step === undefined || 'apply' in step || step.name !== name) return undefined;
    this.next++;
    return step;
  }

  private combine(operand: Expression, step: Infix): Expression {
    const { name, negated, token } = step;
    const at = this.tokens.at(token);
    if (step.quantifier !== undefined && step.level === LEVEL.comparison) {
      const quantifier = this.tokens.is(step.quantifier, 'all') ? 'all' : 'any';
      return {
        kind: 'quantified',
        at,
        operator: name as ComparisonOperator,
        quantifier,
        operand,
        source: step.operand,
      };
    }
    switch (name) {
      case 'and':
      case 'or': {
        const operands = [operand];
        for (let term: Infix | undefined = step; term; term = this.take(name)) operands.push(this.right(term));
        return { kind: name, at, operands };
      }
      case 'between': {
        const low = this.right(step, LEVEL.is);
        const and = this.take('and');
        if (!and) throw this.tokens.error(token, 'Syntax error: expected AND and an upper bound after this BETWEEN');
        return { kind: 'between', at, operand, low, high: this.right(and, LEVEL.other), negated };
      }
      case 'like':
      case 'ilike':
      case 'similar':
      case 'regexp': {
        const like: Like = { kind: 'like', at, operator: name, operand, pattern: this.right(step), negated };
        const escape = name === 'like' || name === 'ilike' ? this.take('escape') : undefined;
        return escape ? { ...like, escape: this.right(escape, LEVEL.other) } : like;
      }
      case 'escape':
        throw this.tokens.error(token, 'Syntax error: expected LIKE or ILIKE before ESCAPE');
      case 'in': {
        const contains = plainCall(at, 'contains', [this.right(step), operand]);
        return negated ? { kind: 'unary', at, operator: 'not', operand: contains } : contains;
      }
      case 'at time zone':
        return plainCall(at, 'timezone', [this.right(step), operand]);
      default:
        return { kind: 'binary', at, operator: name as Binary['operator'], left: operand, right: this.right(step) };
    }
  }
}

export function applyOperators(
  tokens: Tokens,
  prefixes: readonly Token[],
  primary: Expression,
  steps: readonly Step[],
): Expression {
  if (steps.length === 0 && prefixes.length === 0) return primary;
  if (steps.length === 0 && prefixes.length === 1) return unary(tokens, prefixes[0], primary);
  return new Climber(tokens, steps).climb(prefixes, 0, primary, LEVEL.or);
}
