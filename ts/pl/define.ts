// CREATE and DROP of functions and procedures.
import { routineKind, type RoutineEntry, routineTypeName } from '../catalog/routines.js';
import { didYouMean, nameKey } from '../core/names.js';
import { checkFunctionName } from '../plan/bind/calls.js';
import { errorAt, placed } from '../plan/bind/errors.js';
import { sameName } from '../plan/bind/scope.js';
import type { StatementContext } from '../statements/context.js';
import { schemaFor } from '../statements/names.js';
import { bindVariableType, objectTypeNamed } from './data.js';
import { Machine } from './machine.js';
import { compileRoutine } from './routines.js';
import type { CreateRoutine, DropRoutine } from './syntax/ast.js';
import { parseBody } from './syntax/parser.js';

const LANGUAGES = new Map<string, RoutineEntry['language']>([
  ['plsql', 'plsql'],
  ['javascript', 'javascript'],
  ['boa', 'javascript'],
  ['typescript', 'typescript'],
]);

function languageOf({ language, name, source }: CreateRoutine): RoutineEntry['language'] {
  if (!language) return 'plsql';
  const known = LANGUAGES.get(nameKey(language.name));
  if (!known) {
    const names = [...LANGUAGES.keys()].join(', ').toUpperCase();
    throw errorAt(language, 'UNSUPPORTED', `The language ${language.name} is not supported; there are ${names}`);
  }
  if (known !== 'plsql' && 'block' in source)
    throw errorAt(name, 'SYNTAX', `A body in ${language.name} must be in quotes`);
  return known;
}

function checkHeading(node: CreateRoutine, language: RoutineEntry['language']): void {
  const { name, routine, parameters, flags } = node;
  if ((routine === 'function') !== (node.returns !== undefined)) {
    throw errorAt(
      name,
      'SYNTAX',
      routine === 'function' ? 'A function needs RETURNS and a type' : 'A procedure cannot have RETURNS',
    );
  }
  if (routine === 'procedure' && language !== 'plsql')
    throw errorAt(name, 'UNSUPPORTED', 'A procedure must be in PLSQL');
  if (routine === 'procedure' && flags.length > 0)
    throw errorAt(name, 'SYNTAX', `Only a function can be ${flags[0].toUpperCase()}`);
  if (objectTypeNamed(name.name)) throw errorAt(name, 'NAME', `"${name.name}" is a type`);
  parameters.forEach((parameter, index) => {
    if (parameters.findIndex((other) => sameName(other.name, parameter.name)) < index) {
      throw errorAt(parameter, 'NAME', `The parameter "${parameter.name}" is declared twice`);
    }
    if (parameter.mode !== 'in' && language !== 'plsql')
      throw errorAt(parameter, 'UNSUPPORTED', 'Only PLSQL has OUT parameters');
  });
}

function entryFor(node: CreateRoutine, schema: string): RoutineEntry {
  const language = languageOf(node);
  checkHeading(node, language);
  return {
    kind: 'routine',
    schema,
    name: node.name.name,
    language,
    parameters: node.parameters.map(({ name, mode, type }) => ({ name, mode, type: bindVariableType(type) })),
    returns: node.returns && bindVariableType(node.returns),
    strict: node.flags.includes('strict'),
    deterministic: node.flags.includes('deterministic') || node.flags.includes('immutable'),
    body: node.source.text,
  };
}

/** Runs once the routine exists, so that it can call itself. */
async function checkBody(
  context: StatementContext,
  routine: RoutineEntry,
  { source, name }: CreateRoutine,
): Promise<void> {
  if (routine.language === 'plsql') {
    compileRoutine(
      new Machine(context, 'statement'),
      routine,
      'block' in source ? source.block : parseBody(source.text, source.at),
    );
    return;
  }
  const { sandboxFor } = await import('./javascript/stored.js');
  await sandboxFor(context.engine, routine).catch((error: unknown) => {
    throw placed(error, name);
  });
}

export async function createRoutine(context: StatementContext, node: CreateRoutine): Promise<void> {
  const { catalog } = context;
  const routine = entryFor(node, schemaFor(context, node.name, false));
  checkFunctionName(routine.name);
  if (context.engine.functions.has(nameKey(routine.name))) {
    throw errorAt(node.name, 'NAME', `The application has a function named "${routine.name}"`);
  }
  const existing = catalog.findRoutine(routine.schema, routine.name);
  if (existing && node.ifNotExists) return;
  if (existing && (!node.orReplace || routineKind(existing) !== node.routine)) {
    throw errorAt(node.name, 'NAME', `The ${routineKind(existing)} "${existing.name}" already exists`);
  }
  if (existing) catalog.drop(existing);
  catalog.create(routine);
  await checkBody(context, routine, node);
}

export function dropRoutine(
  { catalog }: StatementContext,
  { routine: kind, name, ifExists, types }: DropRoutine,
): void {
  const routine = catalog.findRoutine(name.schema, name.name);
  const listed = types?.map((type) => routineTypeName(bindVariableType(type))).join(', ');
  const matches =
    listed === undefined || listed === routine?.parameters.map(({ type }) => routineTypeName(type)).join(', ');
  if (routine && matches) {
    if (routineKind(routine) === kind) return catalog.drop(routine);
    throw errorAt(name, 'TYPE', `"${routine.name}" is a ${routineKind(routine)}, not a ${kind}`);
  }
  if (ifExists) return;
  const advice = routine
    ? ` that takes (${listed})`
    : didYouMean(
        name.name,
        catalog.routines().map((other) => other.name),
      );
  throw errorAt(name, 'NAME', `There is no ${kind} "${name.name}"${advice}`);
}
