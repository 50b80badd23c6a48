// The forms that JSON takes in bound expressions.
import { holdsJson } from '../core/types.js';
import { keyType, SORT_KEY } from '../functions/json/compare.js';
import * as layout from '../kernels/layout/json.js';
import type { ScalarFunction } from '../functions/declaration.js';
import { type CompareOp, type Expr, mirrored } from './expr.js';

/**
 * What stands for a value where it is compared, grouped or sorted. JSON values can be equal and yet differ in their
 * text, which is all that operators see.
 */
export function comparedForm(expr: Expr): Expr {
  if (!holdsJson(expr.type)) return expr;
  return { kind: 'call', name: SORT_KEY.names[0], type: keyType(expr.type), args: [expr] };
}

/** The first argument, if the expression is a call of that function on JSON. */
export function jsonArgument(expr: Expr, { names }: ScalarFunction): Expr | undefined {
  return expr.kind === 'call' && expr.name === names[0] && expr.args[0].type.id === 'JSON' ? expr.args[0] : undefined;
}

/** The text of the string or the number that has this key, where that is simple to tell. */
function scalarOf(key: Uint8Array): string | undefined {
  const [tag] = key;
  if (tag === layout.KEY_ZERO) return '0';
  if (tag === layout.KEY_STRING) {
    const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(key.subarray(1, -1));
    return key.includes(1) || text.includes('\ufffd') ? undefined : JSON.stringify(text);
  }
  if (tag !== layout.KEY_POSITIVE && tag !== layout.KEY_NEGATIVE) return undefined;
  const bytes = key.subarray(1, -1).map((byte) => (tag === layout.KEY_NEGATIVE ? ~byte : byte));
  const exponent = bytes[0] - layout.KEY_EXPONENT_BIAS;
  if (Math.abs(exponent) > layout.KEY_SMALL_EXPONENT) return undefined;
  const digits =
    '0'.repeat(Math.max(1 - exponent, 0)) + new TextDecoder().decode(bytes.subarray(1)).padEnd(exponent, '0');
  const point = Math.max(exponent, 1);
  const fraction = digits.length > point ? `.${digits.slice(point)}` : '';
  return `${tag === layout.KEY_NEGATIVE ? '-' : ''}${digits.slice(0, point)}${fraction}`;
}

/** A comparison of a JSON value with a constant string or number, which is given as JSON text without an exponent. */
export interface ScalarComparison {
  readonly value: Expr;
  readonly op: CompareOp;
  readonly scalar: string;
  readonly isNumber: boolean;
}

export function scalarComparison(expr: Expr): ScalarComparison | undefined {
  if (expr.kind !== 'compare') return undefined;
  const [own, other] = expr.args[0].kind === 'constant' ? expr.args.toReversed() : expr.args;
  const value = jsonArgument(own, SORT_KEY);
  const scalar = value && other.kind === 'constant' && other.value instanceof Uint8Array && scalarOf(other.value);
  if (!scalar) return undefined;
  return { value, op: own === expr.args[0] ? expr.op : mirrored(expr.op), scalar, isNumber: scalar[0] !== '"' };
}
