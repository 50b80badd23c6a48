import type { BodkinError } from '../core/errors.js';
import { didYouMean } from '../core/names.js';
import { codeOf, END_OF_STATEMENT, IDENTIFIER, isRound, LAST_NAME_CODE, ROUND, SPELLINGS } from './codes.js';
import { explainMismatch, type Mismatch } from './grammar.js';
import type { Token, Tokens } from './tokens.js';

const LONGEST_QUOTATION = 40;

/** Rules that are named, rather than listing all the tokens that can start them. */
const SUMMARIES = [
  { rule: 'expression', words: 'an expression' },
  { rule: 'step', words: 'an operator' },
  { rule: 'table', words: 'a table' },
  { rule: 'query', words: 'a query' },
  { rule: 'type', words: 'a type' },
];

/** These stand for text that starts with another of the expected tokens. */
const SILENT = ['<rows>', '<chain>', '<terms>', '<case>'].map(codeOf);

function describe(code: number): string {
  if (code === END_OF_STATEMENT) return 'the end of the statement';
  if (code === IDENTIFIER) return 'a name';
  if (code > IDENTIFIER) return SPELLINGS[code].toUpperCase();
  const spelling = SPELLINGS[isRound(code) ? ROUND : code];
  return /^<\w+>$/.test(spelling) ? `a ${spelling.slice(1, -1)}` : `"${spelling}"`;
}

function expectations({ expected, couldEnd }: Mismatch, closer: number): string[] {
  const words: string[] = [];
  const remaining = new Set([...expected].filter((code) => !SILENT.includes(code)));
  for (const summary of SUMMARIES) {
    const starts = [...explainMismatch(summary.rule, '').expected].filter((code) => !SILENT.includes(code));
    if (!starts.every((code) => expected.has(code)) || !starts.some((code) => remaining.has(code))) continue;
    words.push(summary.words);
    for (const code of starts) remaining.delete(code);
  }
  return [...new Set([...words, ...[...remaining, ...(couldEnd ? [closer] : [])].map(describe)])];
}

function hint(tokens: Tokens, found: Token, { expected }: Mismatch): string {
  const code = tokens.codes[found];
  if (code > LAST_NAME_CODE && expected.has(IDENTIFIER) && !expected.has(codeOf('.'))) {
    return `; to use ${describe(code)} as a name, put it in double quotes`;
  }
  if (code !== IDENTIFIER || tokens.text(found).length < 4) return '';
  return didYouMean(tokens.text(found), [...expected].filter((keyword) => keyword > IDENTIFIER).map(describe));
}

/** The error for a piece that does not match. `slots` holds the token of each place in its shape, and then the next. */
export function syntaxError(tokens: Tokens, rule: string, shape: string, slots: readonly Token[]): BodkinError {
  const mismatch = explainMismatch(rule, shape);
  const found = slots[mismatch.position];
  const options = expectations(mismatch, tokens.codes[slots[shape.length]]);
  const expected = options.length > 1 ? `${options.slice(0, -1).join(', ')} or ${options.at(-1)}` : options[0];
  const text = tokens.text(found);
  const place =
    tokens.codes[found] === END_OF_STATEMENT
      ? describe(END_OF_STATEMENT)
      : JSON.stringify(text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text);
  return tokens.error(found, `Syntax error at ${place}: expected ${expected}${hint(tokens, found, mismatch)}`);
}
