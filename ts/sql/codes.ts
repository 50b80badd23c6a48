// Each kind of token has a code, which is the character that stands for it in the grammar.
import { internalError } from '../core/errors.js';
import { LAST_NAME, TOKENS } from './generated/grammar.js';

/** Keywords, in lower case, and symbols. */
export const SPELLINGS = TOKENS.map((token) => token.toLowerCase());
export const CODES: ReadonlyMap<string, number> = new Map(SPELLINGS.map((spelling, code) => [spelling, code]));

export function codeOf(spelling: string): number {
  const code = CODES.get(spelling);
  if (code === undefined) throw internalError(`the grammar has no token ${spelling}`);
  return code;
}

export const END_OF_STATEMENT = codeOf('<end>');
export const NUMBER = codeOf('<number>');
export const STRING = codeOf('<string>');
export const BLOB = codeOf('<blob>');
export const PARAMETER = codeOf('<parameter>');
export const COMMA = codeOf(',');
export const SEMICOLON = codeOf(';');
export const VALUES = codeOf('values');

/** Codes from IDENTIFIER to LAST_NAME_CODE can be names; those above are reserved words. */
export const IDENTIFIER = codeOf('<identifier>');
export const LAST_NAME_CODE = LAST_NAME.charCodeAt(0);

/** An opening round bracket has one of four codes, by what it holds. */
export const ROUND = codeOf('(');
export const ROUND_QUERY = codeOf('<(query)>');
export const ROUND_EMPTY = codeOf('<()>');
export const ROUND_NUMBER = codeOf('<(number)>');

export function isRound(code: number): boolean {
  return code >= ROUND && code <= ROUND_NUMBER;
}

const [UNION, INTERSECT, EXCEPT] = ['union', 'intersect', 'except'].map(codeOf);

export function isSetOperator(code: number): boolean {
  return code === UNION || code === INTERSECT || code === EXCEPT;
}
