import { INTEGER, JSON_TYPE, type SqlType, typeRange } from '../../core/types.js';
import {
  columnRef,
  compare,
  type CompareOp,
  constant,
  type Expr,
  exprKey,
  isNull,
  junction,
  mapArgs,
} from '../../expression/expr.js';
import { jsonArgument, type ScalarComparison, scalarComparison } from '../../expression/json.js';
import { convertExactly } from '../../functions/coercion.js';
import { UNQUOTE } from '../../functions/json/read.js';
import { substitute } from '../analysis/expressions.js';
import type { Simplifier } from '../analysis/simplifier.js';
import type { Filter, Scan } from '../plan.js';
import { transformUp } from '../traverse.js';
import type { Rule } from './rule.js';

const NUMBERS: readonly SqlType['id'][] = ['INTEGER', 'DECIMAL', 'FLOAT'];
/** Below this, a number is less than a half from its FLOAT. */
const EXACT_FLOATS = 2 ** 50;

/** Has a filter read a generated column, and so its indexes, where it spells out the column's expression. */
export const useGenerated: Rule = {
  name: 'use-generated',
  needs: 'scan',
  apply: (plan, { simplifier }) =>
    transformUp(plan, (node) =>
      node.kind === 'filter' && node.input.kind === 'scan' && node.input.generations?.length
        ? rewrite(node, node.input, simplifier)
        : node,
    ),
};

/** Expressions that have the value of `expr` in each row where both have one. A stored row has passed its casts. */
function spellings(expr: Expr): Expr[] {
  if (expr.kind !== 'cast' || expr.lenient) return [expr];
  const [arg] = expr.args;
  if (arg.type.id === expr.type.id && (arg.type.id === 'TEXT' || arg.type.id === 'INTEGER'))
    return [expr, ...spellings(arg)];
  return [expr, { ...expr, lenient: true }];
}

/** The JSON value that a column is converted from, by at most unquoting and one cast. */
function sourceOf(expr: Expr): Expr | undefined {
  const converted = expr.kind === 'cast' && !expr.lenient && expr.type.id !== 'JSON' ? expr.args[0] : expr;
  return converted.type.id === 'JSON' ? converted : jsonArgument(converted, UNQUOTE);
}

/**
 * What comparisons of a JSON value say of a column that is converted from it. They cannot be replaced: as JSON, "1"
 * is greater than 2 and null is less, while their column holds 1 and NULL.
 */
function implied(column: Expr, tests: readonly ScalarComparison[], convert: (scalar: string) => Expr): Expr[] {
  const { type } = column;
  const isNumeric = NUMBERS.includes(type.id);
  const bound = (...ops: string[]): Expr | undefined =>
    tests
      .filter(({ op, isNumber }) => ops.includes(op) && (isNumber ? isNumeric : op === '='))
      .map(({ scalar }) => convert(scalar))
      .find((value) => value.kind === 'constant' && value.value !== null);
  const [equal, low, high] = [bound('='), bound('>', '>='), bound('<', '<=')];
  if (equal) return [compare('=', column, equal)];
  if (low && high) return [compare('>=', column, low), compare('<=', column, high)];
  if (high) return [junction('or', [compare('<=', column, high), isNull(column)])];
  return low ? [compare('>=', column, constant(typeRange(type)?.min ?? -Infinity, type))] : [];
}

/** What a comparison of a JSON value as a FLOAT says of an exact column that is converted, and so rounded, from it. */
function impliedByFloat(column: Expr, key: string, condition: Expr): Expr[] {
  if (condition.kind !== 'compare' || (column.type.id !== 'INTEGER' && column.type.id !== 'DECIMAL')) return [];
  const [own, other] = condition.args;
  const isOwn = own.kind === 'cast' && own.type.id === 'FLOAT' && exprKey(own.args[0]) === key;
  if (!isOwn || other.kind !== 'constant' || typeof other.value !== 'number' || !(Math.abs(other.value) < EXACT_FLOATS))
    return [];
  const slack = column.type.id === 'INTEGER' ? 0 : 1;
  const bound = (op: CompareOp, whole: number): Expr[] => {
    const value = convertExactly(BigInt(whole), INTEGER, column.type);
    return value === undefined ? [] : [compare(op, column, constant(value, column.type))];
  };
  return [
    ...(['=', '>', '>='].includes(condition.op) ? bound('>=', Math.floor(other.value) - slack) : []),
    ...(['=', '<', '<='].includes(condition.op) ? bound('<=', Math.ceil(other.value) + slack) : []),
  ];
}

function replaced(expr: Expr, replacements: ReadonlyMap<string, Expr>): Expr {
  if (!('args' in expr)) return expr;
  return replacements.get(exprKey(expr)) ?? mapArgs(expr, (arg) => replaced(arg, replacements));
}

function rewrite(filter: Filter, { table, columns, generations = [] }: Scan, simplifier: Simplifier): Filter {
  const stored = new Map(columns.map((column) => [column.index, columnRef(column)]));
  const comparisons = filter.conditions.flatMap((condition) => scalarComparison(condition) ?? []);
  const replacements = new Map<string, Expr>();
  const hints: Expr[] = [];
  for (const generation of generations) {
    const column = stored.get(generation.index) as Expr;
    const expr = simplifier.value(substitute(generation.expr, stored));
    for (const spelling of spellings(expr)) replacements.set(exprKey(spelling), column);
    const source = sourceOf(expr);
    if (!source || !table.indexes.some((index) => index.columns.includes(generation.index))) continue;
    const key = exprKey(source);
    const convert = (scalar: string): Expr =>
      simplifier.value(replaced(expr, new Map([[key, constant(scalar, JSON_TYPE)]])));
    const tests = comparisons.filter(({ value }) => exprKey(value) === key);
    hints.push(
      ...implied(column, tests, convert),
      ...filter.conditions.flatMap((one) => impliedByFloat(column, key, one)),
    );
  }
  return {
    ...filter,
    conditions: [...hints, ...filter.conditions.map((condition) => replaced(condition, replacements))],
  };
}
