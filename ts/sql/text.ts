// SQL text that the catalog keeps, or that Bodkin writes.
import { BodkinError, type Position } from '../core/errors.js';
import type { ColumnReference, Expression } from './ast.js';
import { pairBrackets } from './brackets.js';
import { CODES, IDENTIFIER, LAST_NAME_CODE } from './codes.js';
import { parseScript } from './parser.js';
import { scanStatement } from './scanner.js';
import { TextPosition, Tokens } from './tokens.js';

/** Words that may be names, but mean something else where a column is declared or read. */
const MISLEADING = /^(constraint|primary|foreign|unique|check|index|key|if|interval|current_\w+|local\w+)$/;

/** The name as SQL, in quotes if it needs them. */
export function quoteName(name: string): string {
  const word = name.toLowerCase();
  const isPlain = /^[a-z_]\w*$/i.test(name) && (CODES.get(word) ?? 0) <= LAST_NAME_CODE && !MISLEADING.test(word);
  return isPlain ? name : `"${name.replaceAll('"', '""')}"`;
}

export function quoteString(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

function tokensOf(sql: string): Tokens {
  const tokens = new Tokens();
  scanStatement(tokens, sql, 0);
  return tokens;
}

const LITERAL = /^(<\w+>|true|false)$/;
const SHOWN_CHARACTERS = 500;

/** The start of the statement that has this position, without its comments, and with a ? for each literal. */
export function withoutLiterals(position: Position): string | undefined {
  if (!(position instanceof TextPosition)) return undefined;
  const tokens = new Tokens();
  scanStatement(tokens, ...position.source);
  let text = '';
  for (let token = 0; token < tokens.count - 1; token++) {
    if (text.length > SHOWN_CHARACTERS) return `${text} …`;
    const code = tokens.codes[token];
    if (token > 0 && tokens.starts[token] > tokens.ends[token - 1]) text += ' ';
    text += code !== IDENTIFIER && LITERAL.test(tokens.spelling(token)) ? '?' : tokens.text(token);
  }
  return text;
}

/** Whether one pair of round brackets holds the whole expression. */
export function isBracketed(sql: string): boolean {
  const tokens = tokensOf(sql);
  pairBrackets(tokens);
  return sql.startsWith('(') && tokens.closers[0] === tokens.count - 2;
}

/** The brackets stand on lines of their own, so that a comment cannot swallow one. */
function asQuery(expression: string): string {
  return `VALUES (\n${expression}\n)`;
}

export function parseExpression(sql: string): Expression {
  const [statement] = parseScript(asQuery(sql));
  if (statement.kind === 'query' && statement.body.kind === 'values') return statement.body.rows[0][0];
  throw new BodkinError('SYNTAX', `Syntax error: ${sql} is not an expression`);
}

function findReferences(node: unknown): ColumnReference[] {
  if (typeof node !== 'object' || node === null) return [];
  return 'kind' in node && node.kind === 'column'
    ? [node as ColumnReference]
    : Object.values(node).flatMap(findReferences);
}

/** A name to put in place of the leading parts of a column reference. */
export interface Renaming {
  readonly parts: number;
  readonly name: string;
}

/** The text of an expression without subqueries or lambdas, with column references renamed and all else as written. */
export function renameColumns(sql: string, rename: (parts: readonly string[]) => Renaming | undefined): string {
  const references = findReferences(parseExpression(sql));
  const byPlace = new Map(references.map(({ at, parts }) => [`${at.line - 1}:${at.column}`, parts]));
  const tokens = tokensOf(sql);
  let text = sql;
  for (let token = tokens.count - 2; token >= 0; token--) {
    const { line, column } = tokens.at(token);
    const parts = byPlace.get(`${line}:${column}`);
    const renaming = parts && rename(parts);
    if (!renaming) continue;
    const end = tokens.ends[token + 2 * (renaming.parts - 1)];
    text = text.slice(0, tokens.starts[token]) + quoteName(renaming.name) + text.slice(end);
  }
  return text;
}
