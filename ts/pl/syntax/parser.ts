import { type Position, toBodkinError } from '../../core/errors.js';
import { allActions } from '../../sql/actions/index.js';
import type * as sql from '../../sql/ast.js';
import { pairBrackets } from '../../sql/brackets.js';
import { codeOf, END_OF_STATEMENT, SEMICOLON } from '../../sql/codes.js';
import { extendGrammar } from '../../sql/grammar.js';
import { PieceParser } from '../../sql/pieces.js';
import { BEFORE_COMMAND } from '../../sql/programs.js';
import { scanStatement, scanText } from '../../sql/scanner.js';
import { Tokens } from '../../sql/tokens.js';
import { PL_RULES } from '../generated/grammar.js';
import type { Block, Program } from './ast.js';
import { blockActions, controlActions, embeddedActions } from './block-actions.js';
import { routineActions } from './routine-actions.js';

const [CASE, END, CASE_STATEMENT] = ['case', 'end', '<case>'].map(codeOf);

extendGrammar(PL_RULES);

const tokens = new Tokens();
const sqlActions = allActions(tokens);
const pieces = new PieceParser(tokens, {
  ...sqlActions,
  ...blockActions(),
  ...controlActions(tokens),
  ...embeddedActions(sqlActions),
  ...routineActions(tokens),
});

/** Tells each CASE of a statement from those of expressions, whose END never follows a semicolon. */
function markCaseStatements({ codes, count }: Tokens): void {
  for (let token = 1, expressions = 0; token < count; token++) {
    const previous = codes[token - 1];
    if (codes[token] === SEMICOLON) expressions = 0;
    else if (codes[token] === END && expressions > 0) expressions--;
    else if (codes[token] === CASE) {
      const closes = previous === END && codes[token - 2] === SEMICOLON;
      if (closes || (expressions === 0 && BEFORE_COMMAND.includes(previous))) codes[token] = CASE_STATEMENT;
      else expressions++;
    }
  }
}

function parse(rule: string, scan: () => void): unknown {
  try {
    scan();
    markCaseStatements(tokens);
    pairBrackets(tokens);
    return pieces.parse(rule);
  } catch (error) {
    throw toBodkinError(error);
  } finally {
    tokens.release();
  }
}

const programs = new WeakMap<sql.Program, Program>();

export function parseProgram(node: sql.Program): Program {
  const program =
    programs.get(node) ?? (parse('program', () => scanStatement(tokens, node.sql, node.offset)) as Program);
  programs.set(node, program);
  return program;
}

/** The body of a routine. Its positions count from `start`. */
export function parseBody(text: string, start: Position = { line: 1, column: 1 }): Block {
  return parse('routineBody', () => {
    scanText(tokens, '\n'.repeat(start.line - 1) + ' '.repeat(start.column - 1) + text);
    if (tokens.codes[tokens.count - 1] === SEMICOLON) tokens.count--;
    const end = tokens.count > 0 ? tokens.ends[tokens.count - 1] : 0;
    tokens.add(END_OF_STATEMENT, end, end);
    const [parameter] = tokens.parameters.keys();
    if (parameter !== undefined) throw tokens.error(parameter, 'A routine reads its arguments by name');
  }) as Block;
}
