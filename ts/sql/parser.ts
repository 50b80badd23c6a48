import { toBodkinError } from '../core/errors.js';
import { NONE } from './actions/action.js';
import { allActions } from './actions/index.js';
import type { Statement, StatementBody } from './ast.js';
import { pairBrackets } from './brackets.js';
import { PieceParser } from './pieces.js';
import { isProgram } from './programs.js';
import { scanStatement } from './scanner.js';
import { Tokens } from './tokens.js';

// Parsing never waits and is never re-entered, so all databases share one set of tokens and one cache of shapes.
const tokens = new Tokens();
const pieces = new PieceParser(tokens, allActions(tokens));

function parseBody(): StatementBody {
  if (isProgram(tokens)) return { kind: 'program', at: tokens.at(0), sql: tokens.sql, offset: tokens.starts[0] };
  pairBrackets(tokens);
  return pieces.parse('statement') as StatementBody;
}

function parseStatement(): Statement {
  return Object.assign(parseBody(), {
    parameters: tokens.parameters.size > 0 ? [...new Set(tokens.parameters.values())] : NONE,
  });
}

/** The statements that semicolons separate, leaving out empty ones. */
export function parseScript(sql: string): Statement[] {
  const statements: Statement[] = [];
  try {
    for (let offset = 0; offset < sql.length; offset++) {
      offset = scanStatement(tokens, sql, offset);
      if (tokens.count > 1) statements.push(parseStatement());
    }
    return statements;
  } catch (error) {
    throw toBodkinError(error);
  } finally {
    tokens.release();
  }
}
