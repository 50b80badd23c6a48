// Builds typed expressions from bound ones.
import { BodkinError, internalError } from '../../core/errors.js';
import { didYouMean } from '../../core/names.js';
import {
  BOOLEAN,
  type Field,
  INTEGER,
  listType,
  NULL_TYPE,
  structType,
  TEXT,
  timestampType,
  typeName,
} from '../../core/types.js';
import { type Constant, constant, type Expr, isNull, junction, not } from '../../expression/expr.js';
import { jsonArgument } from '../../expression/json.js';
import type { FunctionDeclaration, Resolution } from '../../functions/declaration.js';
import { UNQUOTE } from '../../functions/json/read.js';
import { isLoaded, loadFunctions } from '../../functions/loading.js';
import { findFunction } from '../../functions/registry.js';
import { resolveCall } from '../../functions/resolve.js';
import type { BindContext } from './context.js';
import { castConstants, castTo, fold, isConstant, NULL, unifiedType, unify } from './conversion.js';
import { Opening } from './external.js';
import { sameName } from './scope.js';

export function integer(value: number | bigint): Constant {
  return constant(BigInt(value), INTEGER);
}

export function text(value: string): Constant {
  return constant(value, TEXT);
}

/** The arguments as the chosen signature takes them, and the type of the result. */
export function resolve(
  context: BindContext,
  declaration: FunctionDeclaration,
  args: readonly Expr[],
): { args: Expr[]; type: Resolution['returns'] } {
  let resolution: Resolution;
  try {
    resolution = resolveCall(declaration, args);
  } catch (error) {
    // Where text will not do, what ->> gives stands for its JSON value, which converts to a number.
    const quoted = args.map((arg) => jsonArgument(arg, UNQUOTE) ?? arg);
    if (quoted.every((arg, index) => arg === args[index])) throw error;
    return resolve(context, declaration, quoted);
  }
  return { args: args.map((arg, index) => castTo(context, arg, resolution.args[index])), type: resolution.returns };
}

export function builtIn(name: string): FunctionDeclaration {
  const declaration = findFunction(name);
  if (!declaration) throw internalError(`no function is named ${name}`);
  return declaration;
}

export function call(context: BindContext, name: string, ...args: Expr[]): Expr {
  return callScalar(context, builtIn(name), args);
}

export function callScalar(context: BindContext, declaration: FunctionDeclaration, args: readonly Expr[]): Expr {
  if (declaration.kind === 'scalar' && !isLoaded(declaration)) throw new Opening(loadFunctions([declaration.names[0]]));
  return fold(context, { kind: 'call', name: declaration.names[0], ...resolve(context, declaration, args) });
}

/** A text column as timestamps, with all their digits. */
export function readTimestamps(context: BindContext, column: Expr, lenient = false): Expr {
  if (context.nanosecondText) return castTo(context, column, timestampType(9), lenient);
  return call(context, lenient ? 'try_timestamp_us' : 'timestamp_us', column);
}

export function negated(context: BindContext, expr: Expr, negate = true): Expr {
  return negate ? fold(context, not(expr)) : expr;
}

export function combine(context: BindContext, kind: 'and' | 'or', args: readonly Expr[]): Expr {
  return args.length === 1 ? args[0] : fold(context, junction(kind, args));
}

export function testNull(expr: Expr): Expr {
  return isConstant(expr) ? constant(expr.value === null, BOOLEAN) : isNull(expr);
}

/** `results` has one more item than `conditions`, for ELSE. */
export function choose(context: BindContext, conditions: readonly Expr[], results: readonly Expr[]): Expr {
  const values = unify(context, results, 'CASE');
  const args = values.flatMap((value, index) => (index < conditions.length ? [conditions[index], value] : [value]));
  return fold(context, { kind: 'case', type: values[0].type, args });
}

export function coalesce(context: BindContext, exprs: readonly Expr[]): Expr {
  const args = unify(context, exprs, 'COALESCE');
  return args.length === 1 ? args[0] : fold(context, { kind: 'coalesce', type: args[0].type, args });
}

export function makeList(context: BindContext, items: readonly Expr[]): Expr {
  if (items.length === 0) return constant([], listType(NULL_TYPE));
  if (!items.every(isConstant)) return callScalar(context, builtIn('list_value'), items);
  const type = unifiedType(items, 'A list');
  return constant(castConstants(context, items, type), listType(type));
}

/** The fields of a row value have empty names. */
export function makeStruct(names: readonly string[], args: readonly Expr[]): Expr {
  const repeated = names.find((name, index) => name && names.findIndex((other) => sameName(other, name)) < index);
  if (repeated) throw new BodkinError('NAME', `The struct has two fields named "${repeated}"`);
  if (args.length === 0) throw new BodkinError('TYPE', 'A struct needs at least one field');
  const type = structType(args.map((arg, index): Field => ({ name: names[index], type: arg.type })));
  if (!args.every(isConstant)) return { kind: 'call', name: 'struct_pack', type, args };
  const values = args.map((arg) => arg.value);
  return constant(values, type);
}

export function extractField(context: BindContext, struct: Expr, name: string): Expr {
  const { type } = struct;
  if (type.id === 'NULL') return NULL;
  if (type.id !== 'STRUCT') throw new BodkinError('TYPE', `Cannot take the field "${name}" of ${typeName(type)}`);
  const names = type.fields.map((field) => field.name);
  if (!names.some((field) => sameName(field, name))) {
    throw new BodkinError('NAME', `The struct has no field "${name}"${didYouMean(name, names)}`);
  }
  return call(context, 'struct_extract', struct, text(name));
}
