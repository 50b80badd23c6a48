// Runs the stored functions and procedures that are written in PL.
import { routineKind, type RoutineEntry } from '../catalog/routines.js';
import { BodkinError } from '../core/errors.js';
import { NULL } from '../plan/bind/conversion.js';
import { withoutPlace } from '../plan/bind/errors.js';
import { convert, type Datum, isNull } from './data.js';
import type { Machine } from './machine.js';
import { type Frame, Scope } from './scope.js';
import { type Action, compileBlock } from './statements.js';
import type { Block } from './syntax/ast.js';
import { parseBody } from './syntax/parser.js';
import { after, attempt, ensuring, type Eventual } from './waiting.js';

const bodies = new WeakMap<RoutineEntry, Block>();

/** The parameters take the first slots. */
export function compileRoutine(machine: Machine, routine: RoutineEntry, body: Block): Action {
  const scope = new Scope(machine, routine);
  for (const { name, type } of routine.parameters) scope.declare({ name, at: { line: 1, column: 1 } }, { type });
  return compileBlock(body, scope);
}

function actionOf(machine: Machine, routine: RoutineEntry): (frame: Frame) => Eventual<unknown> {
  let action = machine.calls.compiled.get(routine);
  if (!action) {
    const body = bodies.get(routine) ?? parseBody(routine.body);
    bodies.set(routine, body);
    machine.calls.compiled.set(routine, (action = compileRoutine(machine, routine, body)));
  }
  return action;
}

/** A place in a routine's text means nothing in the statement's, so it goes into the message: once, where it arose. */
function inRoutine(error: unknown, routine: RoutineEntry): unknown {
  if (!(error instanceof BodkinError)) return error;
  const message = withoutPlace(error);
  const place = `In ${routineKind(routine)} "${routine.name}"${error.line ? `, line ${error.line}` : ''}: `;
  return new BodkinError(error.code, /^In (function|procedure) "/.test(message) ? message : place + message, {
    cause: error.cause,
  });
}

/** Gives the frame as the routine left it. */
export function invoke(machine: Machine, routine: RoutineEntry, args: readonly Datum[]): Eventual<Frame> {
  const slots = routine.parameters.map(({ mode, type }, index) =>
    convert(machine.context, mode === 'out' ? NULL : args[index], type),
  );
  const frame: Frame = { machine, slots };
  if (routine.strict && args.some(isNull)) return frame;
  const run = (): Eventual<Frame> =>
    after(
      after(machine.pace(), () => actionOf(machine, routine)(frame)),
      () => {
        if (routine.returns && !frame.result) throw new BodkinError('FUNCTION', 'It ended without RETURN');
        return frame;
      },
    );
  const fail = (error: unknown): never => {
    throw inRoutine(error, routine);
  };
  machine.enterCall();
  return ensuring(
    () => attempt(run, fail),
    () => machine.calls.depth--,
  );
}
