import { BOOLEAN, rangeContains, typeRange } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { type Expr, exprKey, junction } from '../../expression/expr.js';
import { canFail, isVolatile } from '../../expression/properties.js';
import { operands } from './expressions.js';

/** Turns `(a AND b) OR (a AND c)` into `a AND (b OR c)`, if the terms have anything in common. */
export function factorDisjunction(terms: readonly Expr[]): Expr | undefined {
  if (terms.length < 2) return undefined;
  const conjuncts = terms.map((term) => operands('and', term));
  let common = conjuncts[0].filter((conjunct) => !canFail(conjunct) && !isVolatile(conjunct));
  for (let index = 1; index < terms.length && common.length > 0; index++) {
    const present = new Set(conjuncts[index].map(exprKey));
    common = common.filter((conjunct) => present.has(exprKey(conjunct)));
  }
  if (common.length === 0) return undefined;
  const taken = new Set(common.map(exprKey));
  const rest = conjuncts.map((term) => term.filter((conjunct) => !taken.has(exprKey(conjunct))));
  const remainders = rest.map((term) => junction('and', term));
  return junction('and', [...common, junction('or', remainders)]);
}

/** The values that a term compares its first argument with, if it is an equality or a list. */
function listedValues(term: Expr): readonly Value[] | undefined {
  if (term.kind === 'in') return term.values;
  if (term.kind !== 'compare' || term.op !== '=' || term.args[1].kind !== 'constant') return undefined;
  const { value } = term.args[1];
  const bounds = typeRange(term.args[0].type);
  return typeof value === 'bigint' && bounds && !rangeContains(bounds, { min: value, max: value })
    ? undefined
    : [value];
}

/** Gathers the ORed equalities on each expression into one list, in the place of the first. */
export function mergeEqualities(terms: readonly Expr[]): Expr[] {
  const lists = new Map<string, { readonly position: number; readonly values: Value[] }>();
  const merged: Expr[] = [];
  for (const term of terms) {
    const values = listedValues(term);
    if (!values || !('args' in term) || isVolatile(term)) {
      merged.push(term);
      continue;
    }
    const key = exprKey(term.args[0]);
    const list = lists.get(key);
    if (list) {
      for (const value of values) list.values.push(value);
      merged[list.position] = { kind: 'in', type: BOOLEAN, args: [term.args[0]], values: list.values };
    } else {
      lists.set(key, { position: merged.length, values: [...values] });
      merged.push(term);
    }
  }
  return merged;
}

/** A weaker condition that an OR implies, made of the parts that are `usable`, if every term has one. */
export function impliedByDisjunction(condition: Expr, usable: (part: Expr) => boolean): Expr | undefined {
  if (condition.kind !== 'or') return undefined;
  const terms: Expr[] = [];
  for (const term of condition.args) {
    const parts = operands('and', term).flatMap((part) =>
      usable(part) ? [part] : (impliedByDisjunction(part, usable) ?? []),
    );
    if (parts.length === 0) return undefined;
    terms.push(junction('and', parts));
  }
  return junction('or', terms);
}
