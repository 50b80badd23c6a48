import { BodkinError } from '../../core/errors.js';
import { sameType } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import {
  argsOf,
  type Case,
  type Coalesce,
  compare,
  type Compare,
  constant,
  type Expr,
  type InList,
  type Junction,
  junction,
  mapArgs,
  mirrored,
  not,
  OPPOSITE,
} from '../../expression/expr.js';
import { isVolatile } from '../../expression/properties.js';
import { uncastComparison, uncastList } from './cast-comparisons.js';
import { factorDisjunction, mergeEqualities } from './disjunctions.js';
import { FALSE, isStrict, operands, TRUE } from './expressions.js';

function isConstant(expr: Expr, value: Value): boolean {
  return expr.kind === 'constant' && expr.value === value;
}

function readsNothing(expr: Expr): boolean {
  return expr.kind !== 'column' && argsOf(expr).every(readsNothing);
}

/** Folds constants and brings expressions into the forms that other rules and the scans look for. */
export class Simplifier {
  private readonly done = new Map<Expr, Expr>();

  constructor(private readonly evaluate: (expr: Expr) => Value) {}

  readonly value = (expr: Expr): Expr => {
    if (expr.kind === 'column' || expr.kind === 'constant') return expr;
    let simple = this.done.get(expr);
    if (!simple) {
      simple = this.fold(expr) ?? this.rewrite(expr);
      this.done.set(expr, simple).set(simple, simple);
    }
    return simple;
  };

  /** Simplifies conditions, where NULL is as good as FALSE. Those that no row can pass become the one FALSE. */
  conditions(conditions: readonly Expr[]): readonly Expr[] {
    const simple: Expr[] = [];
    for (const condition of conditions) {
      for (const conjunct of operands('and', this.truth(this.value(condition)))) {
        if (conjunct.kind !== 'constant') simple.push(conjunct);
        else if (conjunct.value !== true) return [FALSE];
      }
    }
    const same = simple.length === conditions.length && simple.every((each, index) => each === conditions[index]);
    return same ? conditions : simple;
  }

  private truth(expr: Expr): Expr {
    if (isConstant(expr, null)) return FALSE;
    if (expr.kind === 'compare' && expr.op === 'same' && isConstant(expr.args[1], true))
      return this.truth(expr.args[0]);
    return expr.kind === 'and' || expr.kind === 'or' ? this.value(mapArgs(expr, (arg) => this.truth(arg))) : expr;
  }

  /** An expression that fails is left as it is: the error belongs to the rows that reach it, if any do. */
  private fold(expr: Expr): Expr | undefined {
    if (!readsNothing(expr) || isVolatile(expr)) return undefined;
    try {
      return constant(this.evaluate(expr), expr.type);
    } catch (error) {
      if (error instanceof BodkinError && error.code !== 'INTERNAL') return undefined;
      throw error;
    }
  }

  private rewrite(original: Expr): Expr {
    if (original.kind === 'and' || original.kind === 'or') return this.junction(original);
    const expr = mapArgs(original, this.value);
    if (argsOf(expr).some((arg) => isConstant(arg, null)) && isStrict(expr)) return constant(null, expr.type);
    switch (expr.kind) {
      case 'cast':
        return sameType(expr.type, expr.args[0].type) ? expr.args[0] : expr;
      case 'compare':
        return simplifyComparison(expr);
      case 'in':
        return simplifyList(expr);
      case 'not':
        return this.negation(expr.args[0]) ?? expr;
      case 'case':
        return simplifyCase(expr);
      case 'coalesce':
        return simplifyCoalesce(expr);
      default:
        return expr;
    }
  }

  private negation(expr: Expr): Expr | undefined {
    switch (expr.kind) {
      case 'constant':
        return expr.value ? FALSE : TRUE;
      case 'not':
        return expr.args[0];
      case 'compare':
        return { ...expr, op: OPPOSITE[expr.op] };
      case 'and':
      case 'or':
        return this.value(junction(expr.kind === 'and' ? 'or' : 'and', expr.args.map(not)));
      default:
        return undefined;
    }
  }

  private junction(expr: Junction): Expr {
    const { kind } = expr;
    const decisive = kind === 'or';
    const args = operands(kind, expr)
      .flatMap((arg) => operands(kind, this.value(arg)))
      .filter((arg) => !isConstant(arg, !decisive));
    if (args.some((arg) => isConstant(arg, decisive))) return decisive ? TRUE : FALSE;
    if (kind === 'and') return junction(kind, args);
    const factored = factorDisjunction(args);
    return factored ? this.value(factored) : junction(kind, mergeEqualities(args));
  }
}

function simplifyComparison(expr: Compare): Expr {
  const [left, right] = expr.args;
  const swap = left.kind === 'constant' && right.kind !== 'constant';
  return uncastComparison(swap ? compare(mirrored(expr.op), right, left) : expr);
}

function simplifyList(original: InList): Expr {
  const { args, values } = uncastList(original);
  if (values.length === 1 && values[0] !== null) return compare('=', args[0], constant(values[0], args[0].type));
  return args === original.args ? original : { ...original, args, values };
}

function simplifyCase(expr: Case): Expr {
  const args: Expr[] = [];
  let otherwise = expr.args[expr.args.length - 1];
  for (let index = 0; index + 1 < expr.args.length; index += 2) {
    const condition = expr.args[index];
    if (condition.kind !== 'constant') {
      args.push(condition, expr.args[index + 1]);
    } else if (condition.value === true) {
      otherwise = expr.args[index + 1];
      break;
    }
  }
  if (args.length === 0) return sameType(otherwise.type, expr.type) ? otherwise : expr;
  return args.length + 1 === expr.args.length ? expr : { ...expr, args: [...args, otherwise] };
}

function simplifyCoalesce(expr: Coalesce): Expr {
  const present = expr.args.filter((arg) => !isConstant(arg, null));
  const last = present.findIndex((arg) => arg.kind === 'constant');
  const args = last < 0 ? present : present.slice(0, last + 1);
  if (args.length === 0) return constant(null, expr.type);
  if (args.length === 1) return sameType(args[0].type, expr.type) ? args[0] : expr;
  return args.length === expr.args.length ? expr : { ...expr, args };
}
