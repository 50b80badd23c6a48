// Cuts SQL text into statements and tokens. It knows no syntax beyond that.
import { BodkinError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import {
  BLOB,
  codeOf,
  CODES,
  END_OF_STATEMENT,
  IDENTIFIER,
  LAST_NAME_CODE,
  NUMBER,
  PARAMETER,
  SEMICOLON,
  STRING,
} from './codes.js';
import { blocksOpened, isProgram, startsBlock } from './programs.js';
import { TextPosition, type Tokens } from './tokens.js';

const OTHER = 0;
const SPACE = 1;
const LETTER = 2;
const DIGIT = 3;
/** A symbol that no longer one starts with. */
const PUNCTUATION = 4;

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const CLASSES = Uint8Array.from(
  ASCII,
  (character) => [/\s/, /[a-z_]/i, /\d/, /[,()[\]{}+]/].findIndex((pattern) => pattern.test(character)) + 1,
);
const SINGLE_CODES = Int32Array.from(ASCII, (character) => CODES.get(character) ?? 0);
const LONGEST_SYMBOL = 4;

const DOT = codeOf('.');
const SQUARE = codeOf('[');
const ARRAY = codeOf('array');
const OPERAND_ENDS = [IDENTIFIER, NUMBER, STRING, PARAMETER, ...[')', ']', 'end'].map(codeOf)];

const NUMBER_PATTERN = /0x[\da-f]+|(?:\d+(?:_\d+)*(?:\.(?:\d+(?:_\d+)*)?)?|\.\d+(?:_\d+)*)(?:e[+-]?\d+)?/iy;
const DOLLAR_TAG = /\$(?:[a-z_]\w*)?\$/iy;

function classAt(sql: string, at: number): number {
  if (at >= sql.length) return OTHER;
  const character = sql.charCodeAt(at);
  return character < 128 ? CLASSES[character] : wideClass(sql[at]);
}

/** Beyond ASCII, all but white space can be part of a name. */
function wideClass(character: string): number {
  return /\s/.test(character) ? SPACE : LETTER;
}

function syntaxError(sql: string, offset: number, message: string): BodkinError {
  return new BodkinError('SYNTAX', `Syntax error: ${message}`, { position: new TextPosition(sql, offset) });
}

/** The text ends inside a string, a quoted name or a comment. */
export class UnclosedError extends BodkinError {
  constructor(sql: string, offset: number, closing: string, what: string) {
    super('SYNTAX', `Syntax error: expected ${closing} to close this ${what}`, {
      position: new TextPosition(sql, offset),
    });
  }
}

function endOfMatch(pattern: RegExp, sql: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(sql) ? pattern.lastIndex : start;
}

function endOfDigits(sql: string, start: number): number {
  let end = start;
  while (classAt(sql, end) === DIGIT) end++;
  return end;
}

function endOfWord(sql: string, start: number): number {
  for (let end = start; ; end++) {
    const kind = classAt(sql, end);
    if (kind !== LETTER && kind !== DIGIT && sql[end] !== '$') return end;
  }
}

function endOfQuoted(sql: string, start: number): number {
  const quote = sql[start];
  for (let at = sql.indexOf(quote, start + 1); at >= 0; at = sql.indexOf(quote, at + 2)) {
    if (sql[at + 1] !== quote) return at + 1;
  }
  throw new UnclosedError(sql, start, quote, quote === "'" ? 'string' : 'name');
}

function endOfEscapedString(sql: string, start: number): number {
  for (let at = start + 1; at < sql.length; at++) {
    if (sql[at] === '\\' || (sql[at] === "'" && sql[at + 1] === "'")) at++;
    else if (sql[at] === "'") return at + 1;
  }
  throw new UnclosedError(sql, start, "'", 'string');
}

function endOfLine(sql: string, start: number): number {
  return endOfMatch(/[^\r\n]*/y, sql, start);
}

/** Block comments nest. */
function endOfComment(sql: string, start: number): number {
  let depth = 0;
  for (let at = start; at < sql.length; at++) {
    const change = sql.startsWith('/*', at) ? 1 : sql.startsWith('*/', at) ? -1 : 0;
    if (change === 0) continue;
    at++;
    depth += change;
    if (depth === 0) return at + 1;
  }
  throw new UnclosedError(sql, start, '*/', 'comment');
}

// Each function below adds the token that begins at `start`, and returns its end.

function add(tokens: Tokens, code: number, start: number, end: number): number {
  tokens.add(code, start, end);
  return end;
}

function previousCode(tokens: Tokens): number {
  return tokens.count > 0 ? tokens.codes[tokens.count - 1] : END_OF_STATEMENT;
}

function scanNumber(tokens: Tokens, start: number): number {
  const { sql } = tokens;
  let end = endOfDigits(sql, start);
  if (sql[end] === '.' && sql[end + 1] !== '.') end = endOfDigits(sql, end + 1);
  if (classAt(sql, end) === LETTER) {
    end = endOfMatch(NUMBER_PATTERN, sql, start);
    if (classAt(sql, end) === LETTER) throw syntaxError(sql, end, 'expected a space or an operator after the number');
  }
  return add(tokens, NUMBER, start, end);
}

function scanWord(tokens: Tokens, start: number): number {
  const { sql } = tokens;
  const end = endOfWord(sql, start);
  if (previousCode(tokens) === DOT) return add(tokens, IDENTIFIER, start, end);
  const word = sql.slice(start, end).toLowerCase();
  if (sql[end] === "'") {
    if (word === 'x') return add(tokens, BLOB, start, endOfQuoted(sql, end));
    if (word === 'e') return add(tokens, STRING, start, endOfEscapedString(sql, end));
  }
  return add(tokens, CODES.get(word) ?? IDENTIFIER, start, end);
}

const ARROWS = [CODES.get('->'), CODES.get('->>')];

function scanQuotedName(tokens: Tokens, start: number): number {
  const end = endOfQuoted(tokens.sql, start);
  if (end === start + 2) throw syntaxError(tokens.sql, start, 'expected a name between the quotes');
  const isPath = tokens.sql.startsWith('"$', start) && ARROWS.includes(previousCode(tokens));
  return add(tokens, isPath ? STRING : IDENTIFIER, start, end);
}

function parameterStyle(text: string): string {
  return text === '?' ? '?' : classAt(text, 1) === DIGIT ? '$1' : ':name';
}

function scanParameter(tokens: Tokens, start: number, end: number): number {
  const { sql, parameters } = tokens;
  const text = sql.slice(start, end);
  const style = parameterStyle(text);
  if (parameters.size === 0) tokens.parameterStyle = style;
  if (style !== tokens.parameterStyle) {
    throw syntaxError(sql, start, `expected a parameter written like the first, as ${tokens.parameterStyle}`);
  }
  const key = style === '?' ? parameters.size : style === '$1' ? Number(text.slice(1)) - 1 : text.slice(1);
  if (key === -1) throw syntaxError(sql, start, 'expected parameters to be numbered from $1');
  const token = tokens.add(PARAMETER, start, end);
  if (typeof key === 'number' && key >= LIMITS.parameters) {
    throw tokens.error(token, `A statement can have at most ${LIMITS.parameters} parameters`, 'LIMIT');
  }
  parameters.set(token, key);
  return end;
}

function scanDollar(tokens: Tokens, start: number): number {
  const { sql } = tokens;
  if (classAt(sql, start + 1) === DIGIT) return scanParameter(tokens, start, endOfDigits(sql, start + 1));
  const tag = sql.slice(start, endOfMatch(DOLLAR_TAG, sql, start));
  if (tag === '') {
    if (classAt(sql, start + 1) !== LETTER) throw syntaxError(sql, start, 'expected a number or a name after $');
    return scanParameter(tokens, start, endOfWord(sql, start + 1));
  }
  const closing = sql.indexOf(tag, start + tag.length);
  if (closing < 0) throw new UnclosedError(sql, start, tag, 'string');
  return add(tokens, STRING, start, closing + tag.length);
}

/** Whether a token ends an operand, given the offset of what follows it. A keyword does if it touches that. */
function endsOperand(tokens: Tokens, token: number, next: number): boolean {
  const code = token < 0 ? END_OF_STATEMENT : tokens.codes[token];
  return OPERAND_ENDS.includes(code) || (code > IDENTIFIER && code <= LAST_NAME_CODE && tokens.ends[token] === next);
}

/** Tells `:name` from the colon in `list[a:b]`, `list[:b]`, `{a:b}` and `lambda a:b`. */
function startsNamedParameter(tokens: Tokens, start: number): boolean {
  const last = tokens.count - 1;
  if (classAt(tokens.sql, start + 1) !== LETTER) return false;
  if (previousCode(tokens) !== SQUARE) return !endsOperand(tokens, last, start);
  return tokens.codes[last - 1] === ARRAY || !endsOperand(tokens, last - 1, tokens.starts[last]);
}

function scanSymbol(tokens: Tokens, start: number): number {
  const { sql } = tokens;
  let end = start + 1;
  while (end < start + LONGEST_SYMBOL && end < sql.length && classAt(sql, end) === OTHER) end++;
  for (; end > start; end--) {
    const code = CODES.get(sql.slice(start, end));
    if (code !== undefined) return add(tokens, code, start, end);
  }
  throw syntaxError(sql, start, `unexpected character ${JSON.stringify(sql[start])}`);
}

/** Also skips a comment. */
function scanOther(tokens: Tokens, start: number): number {
  const { sql } = tokens;
  switch (sql[start]) {
    case "'":
      return add(tokens, STRING, start, endOfQuoted(sql, start));
    case '"':
    case '`':
      return scanQuotedName(tokens, start);
    case '?':
      return scanParameter(tokens, start, start + 1);
    case '$':
      return scanDollar(tokens, start);
    case ':':
      if (startsNamedParameter(tokens, start)) return scanParameter(tokens, start, endOfWord(sql, start + 1));
      break;
    case '.':
      if (classAt(sql, start + 1) === DIGIT) return scanNumber(tokens, start);
      break;
    case '#':
      if (sql[start + 1] !== '>') return endOfLine(sql, start);
      break;
    case '-':
      if (sql[start + 1] === '-') return endOfLine(sql, start);
      break;
    case '/':
      if (sql[start + 1] === '*') return endOfComment(sql, start);
      break;
  }
  return scanSymbol(tokens, start);
}

/** A slash alone on its line ends a program. After a statement that has ended, it is an empty one. */
function isFinalSlash(tokens: Tokens, at: number): boolean {
  const { sql } = tokens;
  if (tokens.count > 0 && !isProgram(tokens)) return false;
  let start = at;
  while (sql[start - 1] === ' ' || sql[start - 1] === '\t') start--;
  return (start === 0 || sql[start - 1] === '\n') && endOfMatch(/\/[ \t]*(?:\r?\n|$)/y, sql, at) > at;
}

function scanToSemicolon(tokens: Tokens, start: number): number {
  const { sql } = tokens;
  let at = start;
  while (at < sql.length) {
    const kind = classAt(sql, at);
    if (kind === SPACE) at++;
    else if (kind === PUNCTUATION) at = add(tokens, SINGLE_CODES[sql.charCodeAt(at)], at, at + 1);
    else if (kind === DIGIT) at = scanNumber(tokens, at);
    else if (kind === LETTER) at = scanWord(tokens, at);
    else if (sql[at] === ';' || sql.startsWith('\\G', at) || (sql[at] === '/' && isFinalSlash(tokens, at))) break;
    else at = scanOther(tokens, at);
  }
  return at;
}

/** Goes on past the semicolons inside a block, from the first of them. */
function scanBlock(tokens: Tokens, first: number): number {
  let at = first;
  for (let from = 0, depth = 0; tokens.sql[at] === ';';) {
    const change = blocksOpened(tokens, from, depth);
    depth += change;
    if (change < 0 && depth <= 0) break;
    from = tokens.add(SEMICOLON, at, at + 1) + 1;
    at = scanToSemicolon(tokens, at + 1);
  }
  return at;
}

/** Fills `tokens` with the statement that begins at `start`, and returns the offset of its `;` or `/`, or the text's end. */
export function scanStatement(tokens: Tokens, sql: string, start: number): number {
  tokens.reset(sql);
  let at = scanToSemicolon(tokens, start);
  if (startsBlock(tokens)) at = scanBlock(tokens, at);
  const end = at < sql.length || tokens.count === 0 ? at : tokens.ends[tokens.count - 1];
  tokens.add(END_OF_STATEMENT, end, end);
  // MySQL's clients also end a statement with \G.
  return sql[at] === '\\' ? at + 1 : at;
}

/** Fills `tokens` with all of a text, semicolons included. */
export function scanText(tokens: Tokens, sql: string): void {
  tokens.reset(sql);
  for (let at = scanToSemicolon(tokens, 0); at < sql.length; at = scanToSemicolon(tokens, at + 1)) {
    if (sql[at] === ';') tokens.add(SEMICOLON, at, at + 1);
  }
}
