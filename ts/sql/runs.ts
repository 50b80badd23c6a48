// Finds the pieces that have no brackets around them: `rows`, `chain` and `terms` of grammar/tokens.ohm.
import { codeOf, COMMA, IDENTIFIER, isRound, isSetOperator, SEMICOLON, SPELLINGS, VALUES } from './codes.js';
import type { Token, Tokens } from './tokens.js';

export interface Run {
  /** What stands for the run in a shape. */
  readonly code: number;
  /** The token after the run that starts at `first`. A run of one token is no run. */
  end(tokens: Tokens, first: Token, to: Token): Token;
}

const AND = codeOf('and');
const OR = codeOf('or');
const TERM_KEYWORDS = ['and', 'or', 'not', 'is', 'null', 'true', 'false', 'in', 'like', 'between', 'case', 'cast'];

/** Whether a token, coming after an AND or OR, can only be part of the same expression. */
const STAYS_IN_EXPRESSION = SPELLINGS.map((spelling, code) =>
  code <= IDENTIFIER ? code !== COMMA && code !== SEMICOLON : TERM_KEYWORDS.includes(spelling),
);

export function isConnective(code: number): boolean {
  return code === AND || code === OR;
}

const ROWS: Run = {
  code: codeOf('<rows>'),
  end({ codes, closers }, first, to) {
    let end = closers[first] + 1;
    while (end + 1 < to && codes[end] === COMMA && isRound(codes[end + 1])) end = closers[end + 1] + 1;
    return end;
  },
};

const CHAIN: Run = {
  code: codeOf('<chain>'),
  end({ codes, closers }, first, to) {
    let last = first;
    for (let token = first; token < to && codes[token] !== SEMICOLON; token = closers[token] + 1) {
      if (isSetOperator(codes[token])) last = token;
    }
    return last;
  },
};

const TERMS: Run = {
  code: codeOf('<terms>'),
  end({ codes, closers }, first, to) {
    let last = first;
    for (let token = first; token < to && STAYS_IN_EXPRESSION[codes[token]]; token = closers[token] + 1) {
      if (isConnective(codes[token])) last = token;
    }
    return last;
  },
};

/** The kind of run that could start at a token, which must not be the first. */
export function runAt(codes: Int32Array, token: Token): Run | undefined {
  const code = codes[token];
  if (isRound(code)) return codes[token - 1] === VALUES ? ROWS : undefined;
  return isConnective(code) ? TERMS : isSetOperator(code) ? CHAIN : undefined;
}
