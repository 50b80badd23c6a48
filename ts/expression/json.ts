import { holdsJson } from '../core/types.js';
import { keyType, SORT_KEY } from '../functions/json/compare.js';
import type { Expr } from './expr.js';

/**
 * What stands for a value where it is compared, grouped or sorted. JSON values can be equal and yet differ in their
 * text, which is all that operators see.
 */
export function comparedForm(expr: Expr): Expr {
  if (!holdsJson(expr.type)) return expr;
  return { kind: 'call', name: SORT_KEY.names[0], type: keyType(expr.type), args: [expr] };
}
