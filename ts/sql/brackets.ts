import { LIMITS } from '../core/limits.js';
import {
  codeOf,
  isRound,
  isSetOperator,
  NUMBER,
  ROUND,
  ROUND_EMPTY,
  ROUND_NUMBER,
  ROUND_QUERY,
  SPELLINGS,
  VALUES,
} from './codes.js';
import type { Token, Tokens } from './tokens.js';

const [AS, CASE, END] = ['as', 'case', 'end'].map(codeOf);
const [SELECT, WITH, FROM] = ['select', 'with', 'from'].map(codeOf);
const AFTER_QUERY = ['order', 'limit', 'offset', 'fetch'].map(codeOf);

/** For the code of an opening token, that of its closing one. For a closing token -1, and for any other 0. */
const PARTNERS = new Int32Array(SPELLINGS.length);
for (const [opener, closer] of ['()', '[]', '{}', ['case', 'end']]) {
  PARTNERS[codeOf(opener)] = codeOf(closer);
  PARTNERS[codeOf(closer)] = -1;
}

function roundKind({ codes, closers }: Tokens, opener: Token, closer: Token): number {
  const first = codes[opener + 1];
  if (first === NUMBER) return ROUND_NUMBER;
  if (closer === opener + 1) return ROUND_EMPTY;
  if (first === SELECT || first === WITH || first === FROM) return ROUND_QUERY;
  if (first === VALUES) return isRound(codes[opener + 2]) ? ROUND_QUERY : ROUND;
  if (first !== ROUND_QUERY) return ROUND;
  const next = closers[opener + 1] + 1;
  return next === closer || isSetOperator(codes[next]) || AFTER_QUERY.includes(codes[next]) ? ROUND_QUERY : ROUND;
}

function unclosed(tokens: Tokens, opener: Token): Error {
  const [opening, closing] = [tokens.codes[opener], PARTNERS[tokens.codes[opener]]].map((code) =>
    code === CASE || code === END ? SPELLINGS[code].toUpperCase() : `"${SPELLINGS[code]}"`,
  );
  return tokens.error(opener, `Syntax error: expected ${closing} to close this ${opening}`);
}

/** Pairs brackets, and CASE with END, and gives each round bracket the code for what it holds. */
export function pairBrackets(tokens: Tokens): void {
  const { codes, closers, count } = tokens;
  const open: Token[] = [];
  for (let token = 0; token < count; token++) {
    const code = codes[token];
    if (PARTNERS[code] === 0 || ((code === CASE || code === END) && token > 0 && codes[token - 1] === AS)) continue;
    if (PARTNERS[code] > 0) {
      if (open.push(token) <= LIMITS.nesting) continue;
      throw tokens.error(token, `Brackets and CASE are nested more than ${LIMITS.nesting} deep`, 'LIMIT');
    }
    // The grammar reports a closing token that closes nothing.
    if (open.length === 0) continue;
    const opener = open[open.length - 1];
    if (PARTNERS[codes[opener]] !== code) {
      if (code === END && !open.some((outer) => codes[outer] === CASE)) continue;
      throw unclosed(tokens, opener);
    }
    open.pop();
    closers[opener] = token;
    if (codes[opener] === ROUND) codes[opener] = roundKind(tokens, opener, token);
  }
  if (open.length > 0) throw unclosed(tokens, open[open.length - 1]);
}
