import { BOOLEAN, type SqlType, typeName } from '../core/types.js';
import { type Value, valueKey } from '../core/value.js';
import type { ScalarFunction } from '../functions/declaration.js';
import { boundFunction } from '../functions/registry.js';

/** Names a column throughout one statement's plan, wherever rules move it. */
export type ColumnId = number;

/** A bound, typed scalar expression. It is plain data, so it can be sent to a worker, and is never changed in place. */
export type Expr = ColumnRef | Constant | Cast | Call | Compare | Junction | Not | IsNull | InList | Case | Coalesce;

export interface ColumnRef {
  readonly kind: 'column';
  readonly type: SqlType;
  readonly id: ColumnId;
}

export interface Constant {
  readonly kind: 'constant';
  readonly type: SqlType;
  readonly value: Value;
}

interface Operation {
  readonly type: SqlType;
  readonly args: readonly Expr[];
}

/** Converts `args[0]`. A lenient cast gives NULL where a strict one fails. */
export interface Cast extends Operation {
  readonly kind: 'cast';
  readonly lenient: boolean;
}

/** A scalar function or arithmetic operator, by its first name in the registry. Arguments have the signature's types. */
export interface Call extends Operation {
  readonly kind: 'call';
  readonly name: string;
  /** For a function that is not in the registry. This is not plain data, so only the coordinator can make the call. */
  readonly declaration?: ScalarFunction;
}

/** 'same' is IS NOT DISTINCT FROM and 'distinct' its opposite. */
export type CompareOp = '=' | '<>' | '<' | '<=' | '>' | '>=' | 'same' | 'distinct';

/** Both arguments have one representation: the same type id, and the same scale or unit. */
export interface Compare extends Operation {
  readonly kind: 'compare';
  readonly op: CompareOp;
}

/** Any number of BOOLEAN arguments. One that can fail runs only on rows that those before it left undecided. */
export interface Junction extends Operation {
  readonly kind: 'and' | 'or';
}

export interface Not extends Operation {
  readonly kind: 'not';
}

export interface IsNull extends Operation {
  readonly kind: 'isNull';
}

/** `args[0] IN (values)`. The values have the argument's type, and may include NULL. */
export interface InList extends Operation {
  readonly kind: 'in';
  readonly values: readonly Value[];
}

/** Arguments are condition, result, condition, result, …, and always a last result for ELSE. Results are lazy. */
export interface Case extends Operation {
  readonly kind: 'case';
}

/** The first argument that is not NULL. Later ones are lazy. */
export interface Coalesce extends Operation {
  readonly kind: 'coalesce';
}

export function scalarOf({ name, declaration }: Call): ScalarFunction {
  return declaration ?? boundFunction('scalar', name);
}

export function columnRef(column: { readonly id: ColumnId; readonly type: SqlType }): ColumnRef {
  return { kind: 'column', type: column.type, id: column.id };
}

export function constant(value: Value, type: SqlType): Constant {
  return { kind: 'constant', type, value };
}

export function compare(op: CompareOp, left: Expr, right: Expr): Compare {
  return { kind: 'compare', type: BOOLEAN, op, args: [left, right] };
}

export function junction(kind: 'and' | 'or', args: readonly Expr[]): Expr {
  if (args.length === 0) return constant(kind === 'and', BOOLEAN);
  return args.length === 1 ? args[0] : { kind, type: BOOLEAN, args };
}

export function not(arg: Expr): Not {
  return { kind: 'not', type: BOOLEAN, args: [arg] };
}

export function isNull(arg: Expr): IsNull {
  return { kind: 'isNull', type: BOOLEAN, args: [arg] };
}

/** The operator that gives the opposite answer, and NULL for the same rows. */
export const OPPOSITE: Readonly<Record<CompareOp, CompareOp>> = {
  '=': '<>',
  '<>': '=',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  same: 'distinct',
  distinct: 'same',
};

/** The operator that gives the same answer with its arguments exchanged. */
export function mirrored(op: CompareOp): CompareOp {
  return op === '<' ? '>' : op === '>' ? '<' : op === '<=' ? '>=' : op === '>=' ? '<=' : op;
}

export function argsOf(expr: Expr): readonly Expr[] {
  return 'args' in expr ? expr.args : [];
}

/** The expression with each argument replaced; the same object when none changes. */
export function mapArgs(expr: Expr, replace: (arg: Expr) => Expr): Expr {
  if (!('args' in expr)) return expr;
  const args = expr.args.map((arg) => replace(arg));
  return args.every((arg, index) => arg === expr.args[index]) ? expr : { ...expr, args };
}

export function columnsOf(expr: Expr, found = new Set<ColumnId>()): Set<ColumnId> {
  if (expr.kind === 'column') found.add(expr.id);
  for (const arg of argsOf(expr)) columnsOf(arg, found);
  return found;
}

const keys = new WeakMap<Expr, string>();

/** Text that is equal for two expressions exactly when they are written the same. */
export function exprKey(expr: Expr): string {
  if (expr.kind === 'column') return `#${expr.id}`;
  if (expr.kind === 'constant') return `${valueKey(expr.value)}:${typeName(expr.type)}`;
  let key = keys.get(expr);
  if (key === undefined) keys.set(expr, (key = `${operationKey(expr)}(${expr.args.map(exprKey).join()})`));
  return key;
}

function operationKey(expr: Exclude<Expr, ColumnRef | Constant>): string {
  switch (expr.kind) {
    case 'cast':
      return `${expr.lenient ? 'try' : 'cast'}:${typeName(expr.type)}`;
    case 'call':
      return `${expr.name}:${typeName(expr.type)}`;
    case 'compare':
      return expr.op;
    case 'in':
      return `in${valueKey(expr.values)}`;
    default:
      return expr.kind;
  }
}
