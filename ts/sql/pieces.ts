// Parses a statement piece by piece (see grammar/tokens.ohm). A piece's shape is the string of its token codes, so it
// holds no names or constants. Ohm matches a shape once; its tree becomes a Builder, which runs the actions on the tokens
// of every piece of that shape.
import { LIMITS } from '../core/limits.js';
import { NONE, type Actions } from './actions/action.js';
import { COMMA, isSetOperator } from './codes.js';
import { matchShape, type ConcreteNode } from './grammar.js';
import { literalRows } from './literal-rows.js';
import { isConnective, runAt } from './runs.js';
import { syntaxError } from './syntax-error.js';
import type { Token, Tokens } from './tokens.js';

/** The token at place `n` of the shape is in `slots[base + n]`. */
type Builder = (base: number) => unknown;

interface Rule {
  readonly name: string;
  readonly builders: Map<string, Builder>;
}

/** The cache is emptied when its shapes hold this many tokens, which is a few megabytes of builders. */
const CACHED_TOKENS = 40_000;

function applying(action: (...parts: unknown[]) => unknown, parts: readonly Builder[]): Builder {
  const [a, b, c] = parts;
  if (parts.length === 1) return (base) => action(a(base));
  if (parts.length === 2) return (base) => action(a(base), b(base));
  if (parts.length === 3) return (base) => action(a(base), b(base), c(base));
  return (base) => action(...parts.map((part) => part(base)));
}

function collecting(parts: readonly Builder[]): Builder {
  return (base) => parts.map((part) => part(base));
}

function countItems({ codes, closers }: Tokens, from: Token, to: Token): number {
  let count = 1;
  for (let token = from; token < to - 1; token = closers[token] + 1) if (codes[token] === COMMA) count++;
  return count;
}

const absent: Builder = () => undefined;
const empty: Builder = () => NONE;

export class PieceParser {
  private readonly rules = new Map<string, Rule>();
  private cachedTokens = 0;
  /** A stack with the tokens of each piece being built, followed by the token after the piece. */
  private readonly slots: Token[] = [];
  private top = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly actions: Actions,
  ) {}

  /** The value of all the tokens under the named rule. */
  parse(name: string): unknown {
    this.top = 0;
    return this.piece(this.rule(name), 0, this.tokens.count - 1);
  }

  private rule(name: string): Rule {
    let rule = this.rules.get(name);
    if (!rule) this.rules.set(name, (rule = { name, builders: new Map() }));
    return rule;
  }

  private piece(rule: Rule, from: Token, to: Token): unknown {
    const base = this.top;
    const shape = this.pushShape(from, to);
    const value = (rule.builders.get(shape) ?? this.learn(rule, shape, base))(base);
    this.top = base;
    return value;
  }

  private pushShape(from: Token, to: Token): string {
    const { codes, closers } = this.tokens;
    let shape = '';
    for (let token = from; token < to;) {
      let code = codes[token];
      let next = closers[token] + 1;
      const run = token > from ? runAt(codes, token) : undefined;
      const end = run ? run.end(this.tokens, token, to) : next;
      if (run && end > next) [code, next] = [run.code, end];
      shape += String.fromCharCode(code);
      this.slots[this.top++] = token;
      token = next;
    }
    this.slots[this.top++] = to;
    return shape;
  }

  /** Items between commas, with perhaps a comma after the last. */
  private list(item: Rule, from: Token, to: Token): unknown[] {
    const { codes, closers } = this.tokens;
    // An array that grew by itself would be several times as large as a short row needs.
    const length = countItems(this.tokens, from, to);
    const values = new Array<unknown>(length);
    for (let index = 0, start = from; index < length; index++) {
      let end = start;
      while (end < to && codes[end] !== COMMA) end = closers[end] + 1;
      values[index] = this.piece(item, start, end);
      start = end + 1;
    }
    return values;
  }

  /** Links that each begin with an operator. */
  private chain(link: Rule, from: Token, to: Token, isOperator: (code: number) => boolean): unknown[] {
    const { codes, closers } = this.tokens;
    const values = [];
    for (let start = from, end = from; start < to; start = end) {
      do end = closers[end] + 1;
      while (end < to && !isOperator(codes[end]));
      values.push(this.piece(link, start, end));
    }
    return values;
  }

  private learn(rule: Rule, shape: string, base: number): Builder {
    if (shape.length > LIMITS.clauseTokens) {
      const message = `More than ${LIMITS.clauseTokens} tokens stand at one level of brackets`;
      throw this.tokens.error(this.slots[base + LIMITS.clauseTokens], message, 'LIMIT');
    }
    const tree = matchShape(rule.name, shape);
    if (!tree) throw syntaxError(this.tokens, rule.name, shape, this.slots.slice(base, this.top));
    const builder = this.compile(tree, 0, 0);
    if (shape.length > CACHED_TOKENS / 2) return builder;
    this.cachedTokens += shape.length;
    if (this.cachedTokens > CACHED_TOKENS) {
      for (const { builders } of this.rules.values()) builders.clear();
      this.cachedTokens = shape.length;
    }
    rule.builders.set(shape, builder);
    return builder;
  }

  /** `place` is where the node starts in the shape, and `rulePlace` where the nearest rule around it does. */
  private compile(node: ConcreteNode, place: number, rulePlace: number): Builder {
    const { ctorName: name, children, childOffsets } = node;
    if (name === '_terminal') return this.compileToken(place);
    if (name === '_iter' && children.length === 0) return node.isOptional() ? absent : empty;
    const origin = name === '_iter' ? rulePlace : place;
    const parts = children.map((child, index) => this.compile(child, origin + childOffsets[index], origin));
    if (name === '_iter') return node.isOptional() ? parts[0] : collecting(parts);

    const [template] = name.split('$', 1);
    const special = this.compileTemplate(template, name.slice(template.length + 1), parts, place, node.matchLength);
    const action = this.actions[template] as ((...parts: unknown[]) => unknown) | undefined;
    return special ?? (action ? applying(action, parts) : parts[parts.length - 1]);
  }

  private compileToken(place: number): Builder {
    const { slots } = this;
    return (base) => slots[base + place];
  }

  /** The rules of grammar/tokens.ohm that need the tokens themselves. */
  private compileTemplate(
    template: string,
    argument: string,
    [inner]: readonly Builder[],
    place: number,
    length: number,
  ): Builder | undefined {
    const { slots, tokens } = this;
    const end = place + length;
    switch (template) {
      case 'round':
      case 'square':
      case 'curly':
      case 'caseBlock':
        return this.compileBracket(argument, place);
      case 'rows': {
        const row = this.rule(argument);
        return (base) => {
          const [from, to] = [slots[base + place], slots[base + end]];
          return literalRows(tokens, from, to) ?? this.list(row, from, to);
        };
      }
      case 'chain':
      case 'terms': {
        const link = this.rule(argument);
        const isOperator = template === 'chain' ? isSetOperator : isConnective;
        return (base) => this.chain(link, slots[base + place], slots[base + end], isOperator);
      }
      case 'written':
        return (base) => ({ value: inner(base), text: tokens.text(slots[base + place], slots[base + end] - 1) });
      case 'located':
        return (base) => ({ value: inner(base), at: tokens.at(slots[base + place]) });
      case 'phrase':
        return (base) =>
          slots
            .slice(base + place, base + end)
            .map((token) => tokens.spelling(token))
            .join(' ');
      default:
        return undefined;
    }
  }

  private compileBracket(content: string, place: number): Builder {
    const { slots } = this;
    const [, list, name] = /^(list\$|optionalList\$)?(.*)/.exec(content) ?? [];
    const rule = this.rule(name);
    return (base) => {
      const from = slots[base + place] + 1;
      const to = slots[base + place + 1] - 1;
      if (list === undefined) return this.piece(rule, from, to);
      return from === to && list !== 'list$' ? NONE : this.list(rule, from, to);
    };
  }
}
