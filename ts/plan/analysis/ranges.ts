import { type Range, rangeContains, typeRange } from '../../core/types.js';
import { argsOf, type Call, type ColumnId, columnRef, type Expr, mapArgs, scalarOf } from '../../expression/expr.js';
import { canFail } from '../../expression/properties.js';
import { scaled, scaleFactor } from '../../functions/arithmetic/ranges.js';
import type { BoundedArgument, CallFacts } from '../../functions/declaration.js';

/** Gives bounds on a column's values, where they are narrower than its type's. */
export type RangeLookup = (id: ColumnId) => { readonly range: Range | undefined };

/** Bounds on the values of exact arithmetic. There are none when any step might overflow or is not understood. */
export function rangeOf(expr: Expr, lookup: RangeLookup): Range | undefined {
  const bounds = typeRange(expr.type);
  if (!bounds) return undefined;
  if (expr.kind === 'column') return lookup(expr.id).range ?? bounds;
  let range: Range | undefined;
  if (expr.kind === 'constant' && typeof expr.value === 'bigint') range = { min: expr.value, max: expr.value };
  if (expr.kind === 'cast') range = scaled(rangeOf(expr.args[0], lookup), scaleFactor(expr.args[0].type, expr.type));
  if (expr.kind === 'call') range = callRange(expr, lookup);
  if (!range || (expr.type.id === 'INTEGER' && expr.type.unsigned && range.min < 0n)) return undefined;
  return rangeContains(bounds, range) ? range : undefined;
}

function factsOf({ args, type }: Call, lookup: RangeLookup): CallFacts {
  const bounded = (arg: Expr): BoundedArgument => ({ ...arg, range: rangeOf(arg, lookup) });
  return { args: args.map(bounded), type };
}

function callRange(call: Call, lookup: RangeLookup): Range | undefined {
  return scalarOf(call).range?.(factsOf(call, lookup));
}

/** `canFail`, less what the types and ranges of the arguments rule out. */
export function mayFail(expr: Expr, lookup: RangeLookup): boolean {
  if (!canFail(expr) || rangeOf(expr, lookup)) return false;
  if (argsOf(expr).some((arg) => mayFail(arg, lookup))) return true;
  if (expr.kind === 'call') {
    const { canFail: fails = false } = scalarOf(expr);
    return typeof fails === 'boolean' ? fails : fails(factsOf(expr, lookup));
  }
  return canFail(mapArgs(expr, (arg) => (arg.kind === 'constant' ? arg : columnRef({ id: 0, type: arg.type }))));
}
