// Reads `x.name` and `x.name(…)`, which the SQL grammar gives as column paths, fields and calls.
import { nameKey } from '../core/names.js';
import { NONE } from '../sql/actions/action.js';
import type * as ast from '../sql/ast.js';
import { isObjectType, type ObjectTypeId, objectTypeNamed } from './data.js';
import { METHODS } from './json/methods.js';
import type { Scope } from './scope.js';

/** A call, with or without brackets. */
export interface Invocation extends ast.Name {
  readonly receiver?: ast.Expression;
  readonly args: readonly ast.Expression[];
  readonly named: readonly ast.NamedArgument[];
}

export function invocationOf(node: ast.Expression): Invocation | undefined {
  const { at } = node;
  switch (node.kind) {
    case 'call':
      return node.dotted ? { ...node, receiver: node.args[0], args: node.args.slice(1) } : node;
    case 'field':
      return { at, name: node.name, receiver: node.operand, args: NONE, named: NONE };
    case 'column': {
      const parts = node.parts.slice(0, -1);
      const receiver = parts.length > 0 ? { ...node, parts } : undefined;
      return { at, name: node.parts[parts.length], receiver, args: NONE, named: NONE };
    }
    default:
      return undefined;
  }
}

/** The name, if the node is one word that is no variable: a type, a package or a schema. */
export function qualifierOf(node: ast.Expression | undefined, scope: Scope): string | undefined {
  return node?.kind === 'column' && node.parts.length === 1 && !scope.variable(node.parts[0])
    ? node.parts[0]
    : undefined;
}

/** The type that `T`, `T(…)` or `T.parse(…)` makes. */
export function constructedType({ receiver, name }: Invocation, scope: Scope): ObjectTypeId | undefined {
  if (!receiver) return scope.variable(name) ? undefined : objectTypeNamed(name);
  return nameKey(name) === 'parse' ? objectTypeNamed(qualifierOf(receiver, scope) ?? '') : undefined;
}

export function treatedType(node: ast.Expression): ObjectTypeId | undefined {
  return node.kind === 'cast' && node.type.kind === 'named' ? objectTypeNamed(node.type.name) : undefined;
}

/** Whether the expression is known to give a JSON object. */
function givesObject(node: ast.Expression, scope: Scope): boolean {
  const call = invocationOf(node);
  if (!call) return treatedType(node) !== undefined;
  if (constructedType(call, scope)) return true;
  if (isMethodCall(call, scope)) return METHODS.get(nameKey(call.name))?.gives === 'element';
  const variable = call.receiver ? undefined : scope.variable(call.name);
  const type = variable
    ? variable.type
    : scope.machine.context.catalog.findRoutine(qualifierOf(call.receiver, scope), call.name)?.returns;
  return type !== undefined && isObjectType(type);
}

export function isMethodCall(call: Invocation, scope: Scope): call is Invocation & { receiver: ast.Expression } {
  return call.receiver !== undefined && givesObject(call.receiver, scope);
}

/** SQLCODE, SQLERRM or one of SQL%ROWCOUNT and its like, in lower case. */
export function statusOf(node: ast.Expression, scope: Scope): string | undefined {
  if (node.kind !== 'binary') return /^sql(code|errm)$/.exec(nameKey(qualifierOf(node, scope) ?? ''))?.[0];
  if (node.operator !== '%') return undefined;
  const name = nameKey(`${qualifierOf(node.left, scope)}%${qualifierOf(node.right, scope)}`);
  return /^sql%(rowcount|found|notfound)$/.exec(name)?.[0];
}

/** Whether SQL could make nothing of the node, so the program computes it beforehand. */
export function isProgramOnly(node: ast.Expression, scope: Scope): boolean {
  if (treatedType(node) || statusOf(node, scope)) return true;
  const call = invocationOf(node);
  if (!call) return false;
  if (node.kind === 'call' && !call.receiver && scope.variable(call.name)?.type?.id === 'LIST') return true;
  if (constructedType(call, scope) || isMethodCall(call, scope)) return true;
  const { receiver, name } = call;
  if (!receiver || node.kind === 'call' || !/^(count|first|last)$/i.test(name)) return false;
  const isList = receiver.kind === 'column' && scope.variable(receiver.parts[0])?.type?.id === 'LIST';
  return isList || isProgramOnly(receiver, scope);
}
