// Compiles blocks and their statements to closures.
import { LIMITS } from '../core/limits.js';
import { NULL } from '../plan/bind/conversion.js';
import { counted, errorAt, type Located, placed } from '../plan/bind/errors.js';
import { sameName } from '../plan/bind/scope.js';
import type { Expression } from '../sql/ast.js';
import { compileProcedureCall, procedureCall } from './calls.js';
import {
  canBeHandled,
  CASE_NOT_FOUND,
  type Condition,
  conditionOf,
  NO_DATA_FOUND,
  TOO_MANY_ROWS,
  UNNAMED,
} from './conditions.js';
import { bindVariableType, convert, textOf } from './data.js';
import { cellsOf, compileSql, rowCountOf, rowsOf } from './embedded.js';
import { compileExpression, compileSelector, compileTest } from './expressions.js';
import { compileRounds } from './loops.js';
import { qualifierOf } from './members.js';
import { type Frame, type Scope, storeIn } from './scope.js';
import type * as pl from './syntax/ast.js';
import { after, attempt, ensuring, type Eventual, firstResult } from './waiting.js';

/** Leaves the statements around it, up to the loop or routine that it belongs to. */
type Jump = symbol;
export type Action = (frame: Frame) => Eventual<Jump | undefined>;

const RETURN: Jump = Symbol('return');
const proceed = (): undefined => undefined;

/** What stands around a statement. */
interface Surroundings {
  readonly scope: Scope;
  /** Innermost first. */
  readonly loops: readonly { readonly label?: string; readonly exit: Jump; readonly continue: Jump }[];
  readonly inHandler: boolean;
  readonly depth: number;
}

/** Gives errors the place of the node, unless they have a nearer one. */
function located(node: Located, action: Action): Action {
  const fail = (error: unknown): never => {
    throw placed(error, node);
  };
  return (frame) => attempt(() => action(frame), fail);
}

function sequence(actions: readonly Action[]): Action {
  return actions.length === 1 ? actions[0] : (frame) => firstResult(actions.length, (index) => actions[index](frame));
}

function compileBody(body: readonly pl.Statement[], outside: Surroundings): Action {
  if (outside.depth > LIMITS.nesting)
    throw errorAt(body[0], 'LIMIT', `Statements are nested more than ${LIMITS.nesting} deep`);
  const inside = { ...outside, depth: outside.depth + 1 };
  return sequence(body.map((statement) => located(statement, compileStatement(statement, inside))));
}

function compileStatement(node: pl.Statement, around: Surroundings): Action {
  const { scope } = around;
  switch (node.kind) {
    case 'block':
      return compileBlockIn(node, around);
    case 'assign': {
      const store = scope.target(node.target);
      const value = compileExpression(node.value, scope);
      return (frame) => after(value(frame), (datum) => void store(frame, datum));
    }
    case 'if':
    case 'case':
      return compileChoice(node, around);
    case 'loop':
      return compileLoop(node, around);
    case 'exit':
    case 'continue':
      return compileExit(node, around);
    case 'raise':
      return compileRaise(node, around);
    case 'return':
      return compileReturn(node, scope);
    case 'sql':
      return compileSqlStatement(node, scope);
    case 'call': {
      const call = compileProcedureCall(procedureCall(node.call), scope);
      return (frame) => after(call(frame), proceed);
    }
    case 'null':
      return proceed;
  }
}

function compileDeclaration(node: pl.Declaration, scope: Scope): Action {
  if (node.kind === 'exception') {
    scope.declareException(node);
    return proceed;
  }
  const { constant, notNull } = node;
  if (!node.value && (constant || notNull)) throw errorAt(node, 'SYNTAX', `"${node.name}" needs a value`);
  const value = node.value && compileExpression(node.value, scope);
  const store = storeIn(scope.declare(node, { type: bindVariableType(node.type), constant, notNull }), node.name);
  return located(node, (frame) => after(value?.(frame) ?? NULL, (datum) => void store(frame, datum)));
}

function compileHandler(
  { names, body }: pl.Handler,
  around: Surroundings,
): { takes(condition: Condition): boolean; run: Action } {
  const conditions = names.map((name) => {
    const condition = around.scope.exception(name.name);
    if (!condition && !sameName(name.name, 'others')) throw around.scope.unknown(name, 'exception');
    return condition;
  });
  return {
    takes: (raised) => conditions.some((condition) => !condition || condition === raised),
    run: compileBody(body, { ...around, inHandler: true }),
  };
}

/** An error in the declarations goes to the handlers of the block outside. */
function compileBlockIn(node: pl.Block, outside: Surroundings): Action {
  const around = { ...outside, scope: outside.scope.inner() };
  const declarations = node.declarations.map((declaration) => compileDeclaration(declaration, around.scope));
  const body = compileBody(node.body, around);
  const handlers = node.handlers.map((handler) => compileHandler(handler, around));
  const recover = (frame: Frame, error: unknown): ReturnType<Action> => {
    if (!canBeHandled(error)) throw error;
    const handler = handlers.find(({ takes }) => takes(conditionOf(error)));
    if (!handler) throw error;
    const { caught } = frame;
    frame.caught = error;
    return ensuring(
      () => handler.run(frame),
      () => (frame.caught = caught),
    );
  };
  const guarded: Action = (frame) =>
    attempt(
      () => body(frame),
      (error) => recover(frame, error),
    );
  return sequence([...declarations, handlers.length > 0 ? guarded : body]);
}

export function compileBlock(node: pl.Block, scope: Scope): Action {
  return compileBlockIn(node, { scope, loops: [], inHandler: false, depth: 0 });
}

function compileChoice({ kind, operand, branches, otherwise }: pl.Choice, around: Surroundings): Action {
  const select = compileSelector(
    operand,
    branches.map(({ when }) => when),
    around.scope,
  );
  const bodies = branches.map(({ body }) => compileBody(body, around));
  const unmatched: Action = kind === 'if' ? proceed : () => CASE_NOT_FOUND.raise('No branch of the CASE was taken');
  const fallback = otherwise ? compileBody(otherwise, around) : unmatched;
  return (frame) => after(select(frame), (index) => (index === undefined ? fallback : bodies[index])(frame));
}

function compileLoop({ label, head, body }: pl.Loop, outside: Surroundings): Action {
  const scope = outside.scope.inner();
  const start = compileRounds(head, scope);
  const loop = { label: label?.name, exit: Symbol('exit'), continue: Symbol('continue') };
  const run = compileBody(body, { ...outside, scope, loops: [loop, ...outside.loops] });
  const goOn = (jump: Jump | undefined): Jump | undefined => (jump === loop.continue ? undefined : jump);
  return (frame) => {
    const enter = (more: boolean | null): ReturnType<Action> => (more ? after(run(frame), goOn) : loop.exit);
    const ended = after(start(frame), (next) =>
      firstResult(Infinity, () => after(after(frame.machine.pace(), next), enter)),
    );
    return after(ended, (jump) => (jump === loop.exit ? undefined : jump));
  };
}

function compileExit(node: pl.Exit & Located, { loops, scope }: Surroundings): Action {
  const { label, kind } = node;
  const loop = loops.find((candidate) => !label || sameName(candidate.label, label.name));
  if (!loop)
    throw errorAt(node, 'SYNTAX', `${kind.toUpperCase()} is not inside a loop${label ? ` named "${label.name}"` : ''}`);
  const test = node.condition ? compileTest(node.condition, scope) : () => true;
  return (frame) => after(test(frame), (truth) => (truth ? loop[kind] : undefined));
}

function compileRaise(node: Located & { value?: Expression }, { scope, inHandler }: Surroundings): Action {
  if (!node.value) {
    if (!inHandler) throw errorAt(node, 'SYNTAX', 'Outside a handler, RAISE needs an exception or a message');
    return ({ caught }) => {
      throw caught;
    };
  }
  const name = qualifierOf(node.value, scope);
  if (name === undefined) {
    const message = compileExpression(node.value, scope);
    return (frame) => after(message(frame), (datum) => UNNAMED.raise(textOf(datum) ?? ''));
  }
  const condition = scope.exception(name);
  if (!condition) throw scope.unknown({ name, at: node.value.at }, 'exception');
  return () => condition.raise();
}

function compileReturn(node: Located & { value?: Expression }, scope: Scope): Action {
  const type = scope.routine?.returns;
  if (!type && !node.value) return () => RETURN;
  if (!type || !node.value)
    throw errorAt(node, 'SYNTAX', type ? 'RETURN needs a value' : 'Only a function returns a value');
  const value = compileExpression(node.value, scope);
  return (frame) =>
    after(value(frame), (datum) => {
      frame.result = convert(frame.machine.context, datum, type);
      return RETURN;
    });
}

function compileSqlStatement(node: pl.Sql & Located, scope: Scope): Action {
  const { statement, into } = node;
  const isQuery = statement.kind === 'query';
  const givesRows = isQuery || ('returning' in statement && statement.returning.length > 0);
  if (givesRows !== into.length > 0) {
    throw errorAt(
      node,
      'SYNTAX',
      givesRows ? 'In a block, rows need INTO and variables to go to' : 'INTO needs RETURNING',
    );
  }
  const stores = into.map((name) => scope.target(name));
  const run = compileSql(statement, scope);
  return (frame) =>
    after(run(frame), (outcome) => {
      const { fields, changes } = outcome;
      const rows = rowCountOf(outcome);
      frame.machine.changes += changes;
      frame.machine.rowCount = isQuery ? rows : changes;
      if (!givesRows) return undefined;
      if (fields.length !== into.length) {
        throw errorAt(
          node,
          'TYPE',
          `INTO has ${counted(into.length, 'variable')} for ${counted(fields.length, 'column')}`,
        );
      }
      if (rows > 1) TOO_MANY_ROWS.raise(`Too many rows: INTO takes one, but got ${rows}`);
      if (rows === 0 && isQuery) NO_DATA_FOUND.raise('No data found: SELECT INTO got no row');
      for (const row of rowsOf(outcome)) cellsOf(fields, row).forEach((cell, index) => stores[index](frame, cell));
      return undefined;
    });
}
