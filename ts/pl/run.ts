// The statements of the PL grammar. This file, and all that it imports, is loaded when the first of them is met.
import { placed } from '../plan/bind/errors.js';
import type * as ast from '../sql/ast.js';
import type { StatementContext } from '../statements/context.js';
import { changed, NOTHING, type Outcome, valueRows } from '../statements/outcome.js';
import { checkMayWrite } from '../statements/run.js';
import { arrange, compileProcedureCall, findRoutine, procedureCall } from './calls.js';
import { sqlTypeOf, toSqlType } from './data.js';
import { createRoutine, dropRoutine } from './define.js';
import { compileAll } from './expressions.js';
import { Machine } from './machine.js';
import { invoke } from './routines.js';
import { type Frame, Scope } from './scope.js';
import { compileBlock } from './statements.js';
import { parseProgram } from './syntax/parser.js';

export { parseProgram };

/** With no variables to go to, the OUT arguments of a CALL come back as a row. */
async function runCall(node: ast.Expression, scope: Scope, frame: Frame): Promise<Outcome> {
  const call = procedureCall(node);
  const routine = findRoutine(call, scope);
  if (!routine || routine.returns || routine.parameters.every(({ mode }) => mode === 'in')) {
    await compileProcedureCall(call, scope)(frame);
    return NOTHING;
  }
  const { context } = frame.machine;
  const args = await compileAll(
    arrange(
      call,
      routine.parameters.map(({ name }) => name),
    ),
    scope,
  )(frame);
  const { slots } = await invoke(frame.machine, routine, args);
  const outs = routine.parameters.flatMap(({ name, mode, type }, slot) =>
    mode === 'in' ? [] : [{ name, type: sqlTypeOf(type), slot }],
  );
  return valueRows(context.engine.heap, outs, [
    outs.map(({ slot, type }) => toSqlType(context, slots[slot], type).value),
  ]);
}

export async function runProgram(context: StatementContext, node: ast.Program): Promise<Outcome> {
  const program = parseProgram(node);
  if (program.kind === 'create' || program.kind === 'drop') {
    checkMayWrite(context.session);
    await (program.kind === 'create' ? createRoutine(context, program) : dropRoutine(context, program));
    return NOTHING;
  }
  const machine = new Machine(context, 'statement');
  const scope = new Scope(machine);
  const frame: Frame = { machine, slots: [] };
  try {
    if (program.kind === 'call') return { ...(await runCall(program.call, scope, frame)), changes: machine.changes };
    await compileBlock(program, scope)(frame);
    return changed(machine.changes);
  } catch (error) {
    throw placed(error, node);
  }
}
