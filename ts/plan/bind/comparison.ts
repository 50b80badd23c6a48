import { BodkinError } from '../../core/errors.js';
import {
  BOOLEAN,
  decimalType,
  FLOAT,
  holdsJson,
  JSON_TYPE,
  type SqlType,
  timestampType,
  typeName,
} from '../../core/types.js';
import { compare, type CompareOp, type Constant, constant, type Expr } from '../../expression/expr.js';
import { comparedForm, jsonArgument } from '../../expression/json.js';
import {
  commonArgumentType,
  convertedType,
  convertExactly,
  sameRepresentation,
  unconstrained,
} from '../../functions/coercion.js';
import type { Argument } from '../../functions/declaration.js';
import { FROM_COMPARED_TEXT } from '../../functions/json/compare.js';
import { SCALAR, UNQUOTE } from '../../functions/json/read.js';
import type { Block } from './block.js';
import type { BindContext } from './context.js';
import { castConstants, castTo, fold, isConstant } from './conversion.js';
import { choose, combine, negated, readTimestamps } from './operations.js';

/** The text of a JSON number may have a fraction, which a cast to INTEGER would round away. */
function isFromJson(expr: Expr): boolean {
  return [UNQUOTE, SCALAR].some((declaration) => jsonArgument(expr, declaration));
}

function isSmallConstant(expr: Expr): boolean {
  return isConstant(expr) && Number.isSafeInteger(Number(expr.value));
}

/** Unlike other operations, a comparison converts a text column to the other side's type. */
function comparedType(exprs: readonly Expr[]): SqlType {
  const common = commonArgumentType(exprs);
  if (common) return common;
  const other = commonArgumentType(exprs.filter((expr) => expr.type.id !== 'TEXT'));
  if (other?.id === 'INTEGER' && !other.huge && exprs.some(isFromJson)) {
    return exprs.every((expr) => expr.type.id === 'TEXT' || isSmallConstant(expr)) ? FLOAT : decimalType(38, 18);
  }
  if (other) return other.id === 'DECIMAL' ? FLOAT : other;
  const names = new Set(exprs.map((expr) => typeName(expr.type)));
  throw new BodkinError('TYPE', `Cannot compare ${[...names].join(' with ')}`);
}

function represent(context: BindContext, expr: Expr, type: SqlType): Expr {
  return sameRepresentation(expr.type, type) ? expr : castTo(context, expr, type);
}

function isNanoseconds({ type }: Argument): boolean {
  return type.id === 'TIMESTAMP' && type.precision === 9;
}

/** Whether the constant has digits that a timestamp of this type would drop. */
function isFinerThan(arg: Argument, type: SqlType): boolean {
  return type.id === 'TIMESTAMP' && type.precision < 9 && isNanoseconds({ type: convertedType(arg, 'TIMESTAMP') });
}

/** The constant in the other's representation, where that is exact. A bare column is what scans filter quickly. */
function adapted(expr: Expr, other: Expr): Expr {
  if (!isConstant(expr) || sameRepresentation(expr.type, other.type) || other.type.id === 'NULL') return expr;
  const type = unconstrained(other.type);
  const value = convertExactly(expr.value, expr.type, type);
  return value === undefined ? expr : constant(value, type);
}

/** A text column that is compared with timestamps keeps any digits that their unit lacks. */
function besideTimestamps(context: BindContext, expr: Expr, other: SqlType): Expr {
  const isCoarse = other.id === 'TIMESTAMP' && other.precision < 9;
  return isCoarse && expr.type.id === 'TEXT' && !isConstant(expr) ? readTimestamps(context, expr) : expr;
}

/** Converts the constants among two values that are to be compared, and gives the type that both convert to. */
function adaptPair(context: BindContext, a: Expr, b: Expr): [Expr, Expr, SqlType] {
  const [left, right] = [besideTimestamps(context, a, b.type), besideTimestamps(context, b, a.type)];
  const type = comparedType([left, right]);
  const parsed = (expr: Expr): Expr =>
    isConstant(expr) && expr.type.id === 'TEXT'
      ? castTo(context, expr, isFinerThan(expr, type) ? timestampType(9) : type)
      : expr;
  const second = adapted(parsed(right), left);
  const first = adapted(parsed(left), second);
  return [first, second, sameRepresentation(first.type, second.type) ? first.type : type];
}

function comparedWithJson(context: BindContext, expr: Expr, type: SqlType): Expr {
  const value =
    type.id === 'JSON' && expr.type.id === 'TEXT'
      ? fold(context, { kind: 'call', name: FROM_COMPARED_TEXT.names[0], type, args: [expr] })
      : castTo(context, expr, type);
  return fold(context, comparedForm(value));
}

/** The keys by which two values compare, if one of them holds JSON. */
function jsonKeys(context: BindContext, left: Expr, right: Expr): [Expr, Expr] | undefined {
  if (!holdsJson(left.type) && !holdsJson(right.type)) return undefined;
  const type = left.type.id === 'JSON' || right.type.id === 'JSON' ? JSON_TYPE : comparedType([left, right]);
  return [comparedWithJson(context, left, type), comparedWithJson(context, right, type)];
}

/** Two values in one representation. Nanoseconds are kept, so a moment that is out of their range fails to convert. */
export function comparable(context: BindContext, left: Expr, right: Expr): [Expr, Expr] {
  const keys = jsonKeys(context, left, right);
  if (keys) return keys;
  const [first, second, common] = adaptPair(context, left, right);
  const type = isNanoseconds(first) || isNanoseconds(second) ? timestampType(9) : common;
  return [represent(context, first, type), represent(context, second, type)];
}

export function comparison(context: BindContext, op: CompareOp, left: Expr, right: Expr): Expr {
  const keys = jsonKeys(context, left, right);
  if (keys) return fold(context, compare(op, ...keys));
  if (sameRepresentation(left.type, right.type)) return fold(context, compare(op, left, right));
  const [first, second, type] = adaptPair(context, left, right);
  const sides = [represent(context, first, type), represent(context, second, type)] as const;
  const test = fold(context, compare(op, ...sides));
  if (![first, second].some(isNanoseconds) || isNanoseconds(sides[0])) return test;

  // The coarser unit has the range for both, and nanoseconds are needed only to settle a tie in it.
  const fine = fold(context, compare(op, ...comparable(context, first, second)));
  if (op === '=' || op === 'same') return combine(context, 'and', [test, choose(context, [test], [fine, test])]);
  return choose(context, [fold(context, compare('=', ...sides))], [fine, test]);
}

/** Compares two rows of one width, the first difference deciding. */
export function rowComparison(block: Block, op: CompareOp, left: readonly Expr[], right: readonly Expr[]): Expr {
  const { context } = block.surroundings;
  if (left.length === 1) return comparison(context, op, left[0], right[0]);
  if (op === '=' || op === 'same' || op === '<>' || op === 'distinct') {
    const tests = left.map((expr, index) => comparison(context, op, expr, right[index]));
    return combine(context, op === '=' || op === 'same' ? 'and' : 'or', tests);
  }
  const [first, second] = [block.share(left[0]), block.share(right[0])];
  const rest = rowComparison(block, op, left.slice(1), right.slice(1));
  return combine(context, 'or', [
    comparison(context, op === '<' || op === '<=' ? '<' : '>', first, second),
    combine(context, 'and', [comparison(context, '=', first, second), rest]),
  ]);
}

function inConstants(context: BindContext, operand: Expr, constants: readonly Constant[], type: SqlType): Expr {
  const values = castConstants(context, constants, type);
  const build = (arg: Expr, list: typeof values): Expr =>
    fold(context, { kind: 'in', type: BOOLEAN, args: [arg], values: list });
  if (sameRepresentation(operand.type, type)) return build(operand, values);
  const isExact = ['INTEGER', 'DECIMAL', 'DATE', 'TIMESTAMP'].includes(operand.type.id) && type.id !== 'FLOAT';
  if (!isExact) return build(castTo(context, operand, type), values);

  // A value that the operand's type cannot hold equals none of its values.
  const own = unconstrained(operand.type);
  const kept = values.map((value) => convertExactly(value, type, own)).filter((value) => value !== undefined);
  return kept.length > 0 ? build(operand, kept) : build(castTo(context, operand, type), values);
}

export function inList(block: Block, operand: Expr, values: readonly Expr[], negate = false): Expr {
  const { context } = block.surroundings;
  if ([operand, ...values].some((expr) => holdsJson(expr.type))) {
    const isJson = [operand, ...values].some((expr) => expr.type.id === 'JSON');
    const common = isJson ? JSON_TYPE : comparedType([operand, ...values]);
    const [key, ...keys] = [operand, ...values].map((expr) => comparedWithJson(context, expr, common));
    return inList(block, key, keys, negate);
  }
  const type = comparedType([operand, ...values.filter(isConstant)]);
  const read = besideTimestamps(context, operand, type);
  if (read !== operand) return inList(block, read, values, negate);
  const isListed = (value: Expr): value is Constant =>
    values.length > 1 && isConstant(value) && !isFinerThan(value, type);
  const constants = values.filter(isListed);
  const others = values.filter((value) => !isListed(value));
  const shared = others.length > 0 && values.length > 1 ? block.share(operand) : operand;
  const tests = others.map((value) => comparison(context, '=', shared, value));
  if (constants.length > 0) tests.unshift(inConstants(context, shared, constants, type));
  return negated(context, combine(context, 'or', tests), negate);
}
