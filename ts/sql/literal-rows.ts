// A long VALUES of plain literals is kept as tokens. Its nodes are made as they are read, and so die young: a tree of
// them all would cost more in the garbage collector than the rest of an INSERT.
import { literalActions } from './actions/primaries.js';
import type { Cells, Expression, LiteralRows } from './ast.js';
import { codeOf, COMMA, NUMBER, STRING } from './codes.js';
import { unary } from './precedence.js';
import type { Token, Tokens } from './tokens.js';

/** Fewer tokens than this make a tree at once. */
const LEAST_TOKENS = 1000;

const MINUS = codeOf('-');

/** The rule that each kind of literal token is. */
const RULES: string[] = [];
RULES[NUMBER] = 'primary_number';
RULES[STRING] = 'primary_string';
RULES[codeOf('null')] = 'markedPrimary_null';
RULES[codeOf('true')] = RULES[codeOf('false')] = 'markedPrimary_boolean';

type Build = (token: Token) => Expression;

export class TokenRows implements LiteralRows {
  readonly #tokens: Tokens;
  readonly #builders: Build[];
  /** The first token of each cell, row after row. */
  readonly #cells: Int32Array;
  readonly length: number;

  constructor(
    /** As written, by which two lists can be told apart. */
    readonly text: string,
    readonly width: number,
    tokens: Tokens,
    cells: Int32Array,
  ) {
    const actions = literalActions(tokens);
    this.#tokens = tokens;
    this.#builders = RULES.map((rule) => actions[rule] as Build);
    this.#cells = cells;
    this.length = cells.length / width;
  }

  column(index: number): Cells {
    return { length: this.length, at: (row) => this.#node(this.#cells[row * this.width + index]) };
  }

  #node(token: Token): Expression {
    const code = this.#tokens.codes[token];
    return code === MINUS ? unary(this.#tokens, token, this.#node(token + 1)) : this.#builders[code](token);
  }
}

/** The bracketed rows between two tokens, if they are many, equally long, and hold nothing but literals. */
export function literalRows(tokens: Tokens, from: Token, to: Token): TokenRows | undefined {
  if (to - from < LEAST_TOKENS) return undefined;
  const { codes, closers } = tokens;
  const cells = new Int32Array((to - from) >> 1);
  let count = 0;
  let width = 0;
  for (let row = from; row < to; row = closers[row] + 2) {
    const before = count;
    let token = row;
    do {
      cells[count++] = ++token - from;
      if (codes[token] === MINUS && codes[token + 1] === NUMBER) token++;
      if (RULES[codes[token++]] === undefined) return undefined;
    } while (codes[token] === COMMA);
    width ||= count;
    if (token !== closers[row] || count - before !== width) return undefined;
  }
  return new TokenRows(tokens.text(from, to - 1), width, tokens.slice(from, to), cells.subarray(0, count));
}
