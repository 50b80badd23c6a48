// Recognises the statements of the PL grammar, and where their blocks end, from tokens alone.
import { codeOf, END_OF_STATEMENT, STRING } from './codes.js';
import type { Token, Tokens } from './tokens.js';

const codesOf = (words: string): number[] => words.split(' ').map(codeOf);

const [AS, BEGIN, CALL, CREATE, DECLARE, DROP, END, OR] = codesOf('as begin call create declare drop end or');
const ROUTINES = codesOf('function procedure');
const AFTER_TRANSACTION_BEGIN = [END_OF_STATEMENT, ...codesOf('transaction work isolation read ,')];
const ENDED_WITH_A_WORD = codesOf('if loop case');

/** What a statement inside a block can follow. */
export const BEFORE_COMMAND = codesOf('; begin declare then else loop');

function codeAt({ codes, count }: Tokens, token: Token): number {
  return token < count ? codes[token] : END_OF_STATEMENT;
}

export function isProgram(tokens: Tokens): boolean {
  const first = codeAt(tokens, 0);
  if (first === BEGIN) return !AFTER_TRANSACTION_BEGIN.includes(codeAt(tokens, 1));
  if (first === CREATE || first === DROP) return ROUTINES.includes(codeAt(tokens, codeAt(tokens, 1) === OR ? 3 : 1));
  return first === DECLARE || first === CALL;
}

/** Whether the tokens before a statement's first semicolon start a block that is not in quotes. */
export function startsBlock(tokens: Tokens): boolean {
  const { codes, count } = tokens;
  if (!isProgram(tokens) || codes[0] === CALL || codes[0] === DROP) return false;
  if (codes[0] !== CREATE) return true;
  return !codes.subarray(0, count).some((code, token) => code === AS && codeAt(tokens, token + 1) === STRING);
}

/** How many blocks the tokens from a semicolon on open; -1 if they close one. The END of a block follows a semicolon. */
export function blocksOpened(tokens: Tokens, from: Token, depth: number): number {
  const { codes, count } = tokens;
  if (codeAt(tokens, from) === END) return ENDED_WITH_A_WORD.includes(codeAt(tokens, from + 1)) ? 0 : -1;
  let opened = 0;
  for (let token = from; token < count; token++) {
    if (codes[token] === BEGIN && (depth + opened === 0 || BEFORE_COMMAND.includes(codes[token - 1]))) opened++;
  }
  return opened;
}
