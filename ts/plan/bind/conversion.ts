// Casts and constants. An expression over constants is computed as soon as it is built, so that what is built on it
// can use its value.
import { BodkinError, type ErrorCode } from '../../core/errors.js';
import { jsonOfPlain, PLAIN_SOURCES } from '../../core/json-values.js';
import { BOOLEAN, listType, NULL_TYPE, sameType, type SqlType, typeName, typeRange } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { columnsOf, type Constant, constant, type Expr } from '../../expression/expr.js';
import { jsonArgument } from '../../expression/json.js';
import { isVolatile, soleColumn } from '../../expression/properties.js';
import { canCast } from '../../functions/cast/cast.js';
import { commonArgumentType, convertExactly } from '../../functions/coercion.js';
import type { Argument } from '../../functions/declaration.js';
import { UNQUOTE } from '../../functions/json/read.js';
import type { BindContext } from './context.js';

export const NULL = constant(null, NULL_TYPE);
export const TRUE = constant(true, BOOLEAN);
export const FALSE = constant(false, BOOLEAN);

/** Failures that depend on values. They are left for run time, where the expression may never be reached. */
const VALUE_ERRORS: readonly ErrorCode[] = ['CONVERSION', 'OVERFLOW', 'CONSTRAINT', 'FUNCTION', 'LIMIT'];

/** A longer list stays in linear memory if it can: what is built on it, such as its length, is computed with it. */
const MOST_FOLDED_BYTES = 1 << 16;

export function isConstant(expr: Expr): expr is Constant {
  return expr.kind === 'constant';
}

function isKnown(expr: Expr): boolean {
  return isConstant(expr) || (expr.type.id === 'LIST' && soleColumn(expr) === 'none');
}

export function fold(context: BindContext, expr: Expr): Expr {
  if (!('args' in expr) || !expr.args.every(isKnown) || isVolatile(expr)) return expr;
  try {
    return constant(context.evaluate(expr, MOST_FOLDED_BYTES), expr.type);
  } catch (error) {
    if (error instanceof BodkinError && VALUE_ERRORS.includes(error.code)) return expr;
    throw error;
  }
}

/** The value of an expression that reads no column. */
export function tryConstant(context: BindContext, expr: Expr): Constant | undefined {
  if (isConstant(expr)) return expr;
  return columnsOf(expr).size === 0 ? constant(context.evaluate(expr), expr.type) : undefined;
}

export function requireConstant(context: BindContext, expr: Expr, what: string): Constant {
  const value = tryConstant(context, expr);
  if (!value) throw new BodkinError('UNSUPPORTED', `${what} must be a constant`);
  return value;
}

/** Converts the constants for which that needs no kernel. */
function convertPlainly({ type, value }: Constant, to: SqlType): Value | undefined {
  if (type === to || (type.id === 'TEXT' && to.id === 'TEXT' && to.maxLength === undefined)) return value;
  if (to.id === 'JSON' && Array.isArray(value) && PLAIN_SOURCES.has(value))
    return jsonOfPlain(PLAIN_SOURCES.get(value));
  if (type.id === 'DECIMAL' && to.id === 'FLOAT' && value !== null) return Number(`${value}e-${type.scale}`);
  return convertExactly(value, type, to);
}

function checkCast(from: SqlType, to: SqlType): void {
  if (from.id !== 'NULL' && !canCast(from, to)) {
    throw new BodkinError('TYPE', `Cannot convert ${typeName(from)} to ${typeName(to)}`);
  }
}

export function castTo(context: BindContext, expr: Expr, type: SqlType, lenient = false): Expr {
  if (sameType(expr.type, type)) return expr;
  const value = isConstant(expr) ? convertPlainly(expr, type) : undefined;
  if (value !== undefined) return constant(value, type);
  checkCast(expr.type, type);
  // What ->> gives converts as its JSON value does, so null becomes NULL and not an error about the text 'null'.
  const source = (typeRange(type) || type.id === 'FLOAT' ? jsonArgument(expr, UNQUOTE) : undefined) ?? expr;
  return fold(context, { kind: 'cast', type, lenient, args: [source] });
}

/** Casts many constants, with one evaluation for each type among them. */
export function castConstants(context: BindContext, constants: readonly Constant[], type: SqlType): Value[] {
  const waiting = new Map<string, number[]>();
  const values = constants.map((one, index) => {
    const value = convertPlainly(one, type);
    if (value !== undefined) return value;
    if (sameType(one.type, type)) return one.value;
    const key = typeName(one.type);
    const indexes = waiting.get(key);
    if (indexes) indexes.push(index);
    else waiting.set(key, [index]);
    return null;
  });
  for (const indexes of waiting.values()) {
    const from = constants[indexes[0]].type;
    checkCast(from, type);
    const list = indexes.map((index) => constants[index].value);
    const args = [constant(list, listType(from))];
    const results = context.evaluate({ kind: 'cast', type: listType(type), lenient: false, args }) as Value[];
    indexes.forEach((index, position) => {
      // A list does not keep the sign of a zero.
      const isSigned = results[position] === 0 && String(list[position]).includes('-');
      values[index] = isSigned ? -0 : results[position];
    });
  }
  return values;
}

/** `what` names the arguments in the error for types that do not mix. */
export function unifiedType(args: readonly Argument[], what: string): SqlType {
  const type = commonArgumentType(args);
  if (type) return type;
  const names = new Set(args.filter((arg) => arg.type.id !== 'NULL').map((arg) => typeName(arg.type)));
  throw new BodkinError('TYPE', `${what} cannot mix ${[...names].join(' and ')}`);
}

export function unify(context: BindContext, exprs: readonly Expr[], what: string): Expr[] {
  const type = unifiedType(exprs, what);
  return exprs.map((expr) => castTo(context, expr, type));
}

export function toCondition(context: BindContext, expr: Expr): Expr {
  const { type } = expr;
  if (type.id !== 'NULL' && !canCast(type, BOOLEAN)) {
    throw new BodkinError('TYPE', `A condition must be BOOLEAN, not ${typeName(type)}`);
  }
  return castTo(context, expr, BOOLEAN);
}
