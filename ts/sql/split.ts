import { BodkinError } from '../core/errors.js';
import { scanStatement, UnclosedError } from './scanner.js';
import { Tokens } from './tokens.js';

export interface StatementText {
  /** From the statement's first token, without its semicolon. */
  readonly text: string;
  readonly offset: number;
  /** Whether more text could still belong to the statement. */
  readonly open: boolean;
}

/** Cuts a script into statements without parsing them. From a fault of scanning on, all the text is one statement. */
export function* splitScript(sql: string): Generator<StatementText> {
  const tokens = new Tokens();
  for (let start = 0; start < sql.length;) {
    let end: number;
    try {
      end = scanStatement(tokens, sql, start);
    } catch (error) {
      if (!(error instanceof BodkinError)) throw error;
      yield { text: sql.slice(start), offset: start, open: error instanceof UnclosedError };
      return;
    }
    const offset = tokens.starts[0];
    if (tokens.count > 1) yield { text: sql.slice(offset, end), offset, open: end === sql.length };
    start = end + 1;
  }
}
