// What the text of a name or a literal means.
import type { Token, Tokens } from './tokens.js';

const ESCAPE = /''|\\(?:x([\da-f]{1,2})|u([\da-f]{4})|([0-7]{1,3})|(.))/gis;
const ESCAPED_LETTERS: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

function unescape(_match: string, hex?: string, unicode?: string, octal?: string, letter = "'"): string {
  if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8));
  const digits = hex ?? unicode;
  return digits === undefined ? (ESCAPED_LETTERS[letter] ?? letter) : String.fromCharCode(parseInt(digits, 16));
}

function unquote(tokens: Tokens, token: Token, quote: string): string {
  const inside = tokens.sql.slice(tokens.starts[token] + 1, tokens.ends[token] - 1);
  return inside.includes(quote) ? inside.replaceAll(quote + quote, quote) : inside;
}

export function nameOf(tokens: Tokens, token: Token): string {
  const first = tokens.sql[tokens.starts[token]];
  return first === '"' || first === '`' ? unquote(tokens, token, first) : tokens.text(token);
}

/** Reads `'text'`, `E'text with \escapes'` `$tag$text$tag$` and a JSON path in double quotes. */
export function stringOf(tokens: Tokens, token: Token): string {
  const first = tokens.sql[tokens.starts[token]];
  if (first === "'" || first === '"') return unquote(tokens, token, first);
  const text = tokens.text(token);
  if (first !== '$') return text.slice(2, -1).replace(ESCAPE, unescape);
  const tagLength = text.indexOf('$', 1) + 1;
  return text.slice(tagLength, -tagLength);
}

export function numberOf(tokens: Tokens, token: Token): string {
  const text = tokens.text(token);
  const digits = text.includes('_') ? text.replaceAll('_', '') : text;
  return digits[1] === 'x' || digits[1] === 'X' ? BigInt(digits).toString() : digits;
}

export function blobOf(tokens: Tokens, token: Token): Uint8Array {
  const digits = tokens.text(token).slice(2, -1);
  if (digits.length % 2 !== 0 || /[^\da-f]/i.test(digits)) {
    throw tokens.error(token, "Syntax error: expected pairs of hexadecimal digits in X'…'");
  }
  return Uint8Array.from({ length: digits.length / 2 }, (_, at) => parseInt(digits.slice(2 * at, 2 * at + 2), 16));
}
