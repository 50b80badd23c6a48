// Compiles names and calls: variables, methods, constructors, stored routines and the procedures of packages.
import type { RoutineEntry } from '../catalog/routines.js';
import { BodkinError } from '../core/errors.js';
import { didYouMean, nameKey } from '../core/names.js';
import { constant } from '../expression/expr.js';
import { findFunction } from '../functions/registry.js';
import type { Value } from '../core/value.js';
import { NULL } from '../plan/bind/conversion.js';
import { errorAt } from '../plan/bind/errors.js';
import { integer, text } from '../plan/bind/operations.js';
import { sameName } from '../plan/bind/scope.js';
import { plainCall } from '../sql/actions/action.js';
import type * as ast from '../sql/ast.js';
import { packageFunction } from '../statements/functions.js';
import { Condition, SELF_IS_NULL } from './conditions.js';
import { type Datum, isNull, isScalar, textOf, toNumber } from './data.js';
import { compileOperation, type Shortcut } from './embedded.js';
import { compileAll, compileExpression } from './expressions.js';
import { JSON_ELEMENT_T } from './json/elements.js';
import { construct, METHODS } from './json/methods.js';
import { constructedType, type Invocation, invocationOf, isMethodCall, qualifierOf } from './members.js';
import { OPERATORS } from './operators.js';
import { invoke } from './routines.js';
import type { Code, Frame, Scope, Store } from './scope.js';
import { after, type Eventual } from './waiting.js';

/** Functions of one or two arguments that must see a NUMBER whole. */
const NUMBER_FUNCTIONS = new Map<string, Shortcut>([
  ['to_char 1', ([datum]) => (isNull(datum) ? NULL : text(textOf(datum) ?? ''))],
  ['to_number 1', ([datum]) => (isNull(datum) ? NULL : toNumber(datum))],
  ['mod 2', (operands) => OPERATORS['%']?.(operands)],
]);

/** The arguments in the order of the parameters. One that ends in `?` may be left out. */
export function arrange(call: Invocation, parameters: readonly string[]): ast.Expression[] {
  const names = parameters.map((parameter) => parameter.replace(/\?$/, ''));
  const args = [...call.args];
  for (const argument of call.named) {
    const index = names.findIndex((name) => sameName(name, argument.name));
    if (index < 0) throw errorAt(argument, 'NAME', `${call.name} has no parameter "${argument.name}"`);
    if (args[index]) throw errorAt(argument, 'SYNTAX', `The argument "${argument.name}" is given twice`);
    args[index] = argument.value;
  }
  if (args.length <= names.length && parameters.every((name, index) => args[index] || name.endsWith('?'))) return args;
  throw errorAt(call, 'TYPE', `${call.name} takes ${names.length > 0 ? `(${names.join(', ')})` : 'no arguments'}`);
}

function compileTarget(node: ast.Expression, scope: Scope): Store {
  if (node.kind === 'column' && node.parts.length === 1) return scope.target({ name: node.parts[0], at: node.at });
  throw errorAt(node, 'TYPE', 'An OUT argument must be a variable');
}

function compileMethod(call: Invocation & { receiver: ast.Expression }, scope: Scope, asStatement: boolean): Code {
  const method = METHODS.get(nameKey(call.name));
  if (!method) {
    const names = [...METHODS.values()].map(({ name }) => name);
    throw errorAt(call, 'NAME', `The JSON types have no method "${call.name}"${didYouMean(call.name, names)}`);
  }
  const hasOut = asStatement && method.hasOutForm;
  if (!hasOut && asStatement !== (method.gives === 'nothing')) {
    throw errorAt(
      call,
      'TYPE',
      `${method.name} ${asStatement ? 'is a function, whose value must be used' : 'gives no value'}`,
    );
  }
  const named = call.named.map((argument) =>
    sameName(argument.name, 'pos') ? { ...argument, name: 'key' } : argument,
  );
  const args = arrange({ ...call, named }, hasOut ? [...method.parameters, 'c'] : method.parameters);
  const store = hasOut ? compileTarget(args.splice(-1)[0], scope) : undefined;
  const operands = compileAll([call.receiver, ...args], scope);
  return (frame) =>
    after(operands(frame), ([self, ...values]) => {
      if (!(self instanceof JSON_ELEMENT_T)) return SELF_IS_NULL.raise(`${method.name} was called on NULL`);
      const result = method.call(self, values);
      store?.(frame, result);
      return result;
    });
}

function compileRoutineCall(call: Invocation, routine: RoutineEntry, scope: Scope): Code {
  const { parameters } = routine;
  const args = arrange(
    call,
    parameters.map(({ name }) => name),
  );
  const stores = parameters.map(({ mode }, index) => (mode === 'in' ? undefined : compileTarget(args[index], scope)));
  const operands = compileAll(args, scope);
  return (frame) =>
    after(
      after(operands(frame), (values) => invoke(frame.machine, routine, values)),
      ({ slots, result }) => {
        stores.forEach((store, index) => store?.(frame, slots[index]));
        return result ?? NULL;
      },
    );
}

/** A routine's own schema comes before the current one. */
export function findRoutine({ receiver, name }: Invocation, scope: Scope): RoutineEntry | undefined {
  const { catalog, engine } = scope.machine.context;
  if (!receiver && engine.functions.has(nameKey(name))) return undefined;
  if (!receiver)
    return (scope.routine && catalog.findRoutine(scope.routine.schema, name)) ?? catalog.findRoutine(undefined, name);
  const schema = qualifierOf(receiver, scope);
  return schema === undefined ? undefined : catalog.findRoutine(schema, name);
}

/** A field of a row, or COUNT, FIRST or LAST of a list. */
function attribute(name: string): Shortcut {
  const key = nameKey(name);
  return ([datum]) => {
    if (!isScalar(datum) || !Array.isArray(datum.value)) return undefined;
    const { type } = datum;
    const values: readonly Value[] = datum.value;
    if (type.id === 'STRUCT') {
      const index = type.fields.findIndex((field) => nameKey(field.name) === key);
      return index < 0 ? undefined : constant(values[index], type.fields[index].type);
    }
    if (key !== 'first' && key !== 'last') return key === 'count' ? integer(values.length) : undefined;
    return values.length === 0 ? NULL : integer(key === 'first' ? 1 : values.length);
  };
}

function compileSqlCall(node: ast.Expression, call: Invocation, scope: Scope): Code {
  const { at, name, receiver } = call;
  const qualifier = qualifierOf(receiver, scope);
  const { context } = scope.machine;
  const isFunction = findRoutine(call, scope) || packageFunction(qualifier, name);
  const kept = qualifier !== undefined && isFunction ? receiver : undefined;
  if (node.kind === 'call') {
    return compileOperation(node, scope, NUMBER_FUNCTIONS.get(`${nameKey(name)} ${node.args.length}`), kept);
  }
  if (kept) return compileOperation({ ...plainCall(at, name, [kept]), dotted: true }, scope, undefined, kept);
  if (receiver) return compileOperation({ kind: 'field', at, name, operand: receiver }, scope, attribute(name));
  if (!isFunction && !context.engine.functions.has(nameKey(name)) && findFunction(name)?.kind !== 'scalar') {
    throw scope.unknown(call, 'variable');
  }
  return compileOperation(plainCall(at, name, []), scope);
}

export function compileInvocation(node: ast.Expression, call: Invocation, scope: Scope): Code {
  const variable = call.receiver ? undefined : scope.variable(call.name);
  if (variable && node.kind === 'column') return ({ slots }) => slots[variable.slot];
  if (variable?.type?.id === 'LIST') {
    const operand: ast.Expression = { kind: 'column', at: call.at, parts: [call.name] };
    return compileExpression({ kind: 'subscript', at: call.at, operand, index: arrange(call, ['position'])[0] }, scope);
  }
  const type = constructedType(call, scope);
  if (type) {
    const operands = compileAll(arrange(call, [call.receiver ? 'json' : 'jsn?']), scope);
    return (frame) => after(operands(frame), ([source]) => construct(type, source));
  }
  if (isMethodCall(call, scope)) return compileMethod(call, scope, false);
  const routine = findRoutine(call, scope);
  const isInterpreted = routine?.language === 'plsql' && routine.returns;
  return isInterpreted ? compileRoutineCall(call, routine, scope) : compileSqlCall(node, call, scope);
}

interface Procedure {
  readonly parameters: readonly string[];
  run(frame: Frame, args: readonly Datum[]): void;
}

const PROCEDURES = new Map<string, Procedure>([
  [
    'dbms_output.put_line',
    { parameters: ['item'], run: ({ machine }, [item]) => machine.context.session.printed.add(textOf(item) ?? '') },
  ],
  [
    'raise_application_error',
    {
      parameters: ['num', 'msg'],
      run: (_frame, [code, message]) =>
        new Condition('OTHERS', Number(String(toNumber(code)))).raise(textOf(message) ?? ''),
    },
  ],
]);

export function procedureCall(node: ast.Expression): Invocation {
  const call = invocationOf(node);
  if (call) return call;
  throw new BodkinError('SYNTAX', 'Syntax error: expected a call', { position: node.at });
}

/** A call that is a statement. */
export function compileProcedureCall(call: Invocation, scope: Scope): (frame: Frame) => Eventual<unknown> {
  if (isMethodCall(call, scope)) return compileMethod(call, scope, true);
  const routine = findRoutine(call, scope);
  if (routine?.returns) throw errorAt(call, 'TYPE', `"${routine.name}" is a function, not a procedure`);
  if (routine) return compileRoutineCall(call, routine, scope);
  const name = call.receiver?.kind === 'column' ? [...call.receiver.parts, call.name].join('.') : call.name;
  const procedure = PROCEDURES.get(nameKey(name));
  if (!procedure) {
    const names = [...PROCEDURES.keys(), ...scope.machine.context.catalog.routines().map((other) => other.name)];
    throw errorAt(call, 'NAME', `There is no procedure "${name}"${didYouMean(name, names)}`);
  }
  const operands = compileAll(arrange(call, procedure.parameters), scope);
  return (frame) => after(operands(frame), (values) => procedure.run(frame, values));
}
