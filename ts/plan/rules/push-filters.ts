import { sameType } from '../../core/types.js';
import { type ColumnId, columnRef, type Expr } from '../../expression/expr.js';
import { isVolatile, isVolatileInJoin } from '../../expression/properties.js';
import { impliedByDisjunction } from '../analysis/disjunctions.js';
import {
  type Columns,
  equalColumns,
  FALSE,
  isSmall,
  readsAny,
  readsOnly,
  rejectsNulls,
  substitute,
  type Substitution,
  substitutionOf,
  TRUE,
  withoutRepeats,
} from '../analysis/expressions.js';
import type { Binding, Join, Plan, Union } from '../plan.js';
import { mapChildren, outputColumns, outputIds } from '../traverse.js';
import { bind, extended, filtered, joined, noRows, plainJoin } from './build.js';
import type { Rule, RuleContext } from './rule.js';

/**
 * Moves each condition as near to the scans as it can go. On the way, outer joins become inner, mark joins become semi
 * or anti, and each side of a join gains the filters that the join's conditions imply for it.
 */
export const pushFilters: Rule = {
  name: 'push-filters',
  apply: (plan, context) => new Pushdown(context).push(plan, NONE),
};

type Conditions = readonly Expr[];

const NONE: Conditions = [];

interface Split {
  readonly moved: Conditions;
  readonly kept: Conditions;
}

class Pushdown {
  constructor(private readonly context: RuleContext) {}

  /** The plan, filtered by `conditions`. `later` are conditions that its rows will meet further up. */
  push(plan: Plan, conditions: Conditions, later: Conditions = NONE): Plan {
    if (conditions[0] === FALSE) return noRows(outputColumns(plan));
    switch (plan.kind) {
      case 'filter':
        return this.push(plan.input, this.simplify([...plan.conditions, ...conditions]), later);
      case 'project':
        return this.pushThrough(plan, plan.columns, conditions, later);
      case 'aggregate':
        return this.pushThrough(plan, plan.keys, conditions, NONE);
      case 'join':
        return this.pushIntoJoin(plainJoin(plan), conditions, later);
      case 'union':
        return this.pushIntoUnion(plan, conditions);
      case 'with':
        return { ...plan, definition: this.push(plan.definition, NONE), body: this.push(plan.body, conditions) };
      case 'apply': {
        const { moved, kept } = this.split(conditions, plan, outputIds(plan.left), plan.use.kind !== 'inner');
        return keep({ ...plan, left: this.push(plan.left, moved), right: this.push(plan.right, NONE) }, kept);
      }
      default: {
        const passable = conditions.length > 0 && passableColumns(plan);
        const { moved, kept } = passable
          ? this.split(conditions, plan, passable, plan.kind !== 'unnest')
          : { moved: NONE, kept: conditions };
        const rewritten = mapChildren(plan, (child) => this.push(child, moved));
        return keep(rewritten, kept);
      }
    }
  }

  private simplify(conditions: Conditions): Conditions {
    return this.context.simplifier.conditions(conditions);
  }

  private isSafe(condition: Expr, plan: Plan): boolean {
    return !isVolatile(condition) && !this.context.estimator.mayFail(condition, plan);
  }

  /**
   * Takes out the conditions that read only `columns`. One that may fail must see no new rows, so it moves only
   * below a node that drops none, and only if all those before it move too.
   */
  private split(conditions: Conditions, plan: Plan, columns: Columns, dropsNoRows: boolean): Split {
    const moved: Expr[] = [];
    const kept: Expr[] = [];
    const varies = plan.kind === 'join' ? isVolatileInJoin : isVolatile;
    for (const condition of conditions) {
      const seesSameRows = dropsNoRows && kept.length === 0;
      const moves = readsOnly(condition, columns) && (seesSameRows ? !varies(condition) : this.isSafe(condition, plan));
      (moves ? moved : kept).push(condition);
    }
    return { moved, kept };
  }

  private pushThrough(
    plan: Extract<Plan, { input: Plan }>,
    bindings: readonly Binding[],
    conditions: Conditions,
    later: Conditions,
  ): Plan {
    if (conditions.length === 0 || bindings.length === 0) {
      return keep({ ...plan, input: this.push(plan.input, NONE, later) }, conditions);
    }
    const values = substitutionOf(bindings);
    const usable = (expr: Expr | undefined): boolean => expr !== undefined && isSmall(expr) && !isVolatile(expr);
    const { moved, kept } = this.split(conditions, plan, { has: (id) => usable(values.get(id)) }, true);
    const cut = moved.findIndex((condition) => isSmall(condition) && !isSmall(substitute(condition, values)));
    if (cut >= 0) return keep({ ...plan, input: this.push(plan.input, NONE, later) }, conditions);
    return keep({ ...plan, input: this.push(plan.input, this.rewritten(moved, values), later) }, kept);
  }

  private rewritten(conditions: Conditions, values: Substitution): Conditions {
    return this.simplify(conditions.map((condition) => substitute(condition, values)));
  }

  private pushIntoUnion(union: Union, conditions: Conditions): Plan {
    const { moved, kept } = this.split(conditions, union, outputIds(union), true);
    const branches = union.branches.map(({ plan, columns }) => {
      if (moved.length === 0) return { plan: this.push(plan, NONE), columns };
      const values = new Map(union.columns.map(({ id, type }, index) => [id, columnRef({ id: columns[index], type })]));
      return { plan: this.push(plan, this.rewritten(moved, values)), columns };
    });
    const alive = branches.filter(({ plan }) => !isEmpty(plan));
    return alive.length === 0 ? noRows(union.columns) : keep({ ...union, branches: alive }, kept);
  }

  private pushIntoJoin(original: Join, conditions: Conditions, later: Conditions): Plan {
    const { left, right, mark } = original;
    const test = mark && conditions.find((condition) => testedMark(condition) === mark.id);
    if (mark && test) {
      const matched = test.kind === 'column';
      const join = joined(matched ? 'semi' : 'anti', left, right, original.conditions);
      return this.push(extended(join, [bind(mark, matched ? TRUE : FALSE)]), conditions, later);
    }
    const join = tightened({ ...original, conditions: this.simplify(original.conditions) }, [...conditions, ...later]);
    if (join.type === 'inner') return this.pushIntoInner(join, conditions, later);
    if (join.type !== 'full') return this.pushIntoSided(join, conditions, later);
    return keep({ ...join, left: this.push(join.left, NONE), right: this.push(join.right, NONE) }, conditions);
  }

  private pushIntoInner(join: Join, conditions: Conditions, later: Conditions): Plan {
    const outside = this.split(conditions, join, outputIds(join), true);
    const all = [...join.conditions, ...outside.moved];
    if (all.includes(FALSE)) return noRows(outputColumns(join));
    const toLeft = this.split(all, join, outputIds(join.left), false);
    const toRight = this.split(toLeft.kept, join, outputIds(join.right), false);
    const above = [...toRight.kept, ...later];
    const left = this.push(join.left, [...toLeft.moved, ...this.implied(all, join, join.left)], above);
    const right = this.push(join.right, [...toRight.moved, ...this.implied(all, join, join.right)], above);
    return keep(joined('inner', left, right, toRight.kept), outside.kept);
  }

  /** Left, single, mark, semi and anti joins, whose output follows the left side. */
  private pushIntoSided(join: Join, conditions: Conditions, later: Conditions): Plan {
    const [leftIds, semi] = [outputIds(join.left), join.type === 'semi'];
    const outside = this.split(conditions, join, leftIds, !semi && join.type !== 'anti');
    const toRight = this.split(join.conditions, join, outputIds(join.right), false);
    const toLeft = semi ? this.split(toRight.kept, join, leftIds, false) : { moved: NONE, kept: toRight.kept };
    const known = [...join.conditions, ...outside.moved];
    const forLeft = [...outside.moved, ...toLeft.moved, ...this.implied(semi ? known : outside.kept, join, join.left)];
    const left = this.push(join.left, forLeft, [...outside.kept, ...later]);
    const right = this.push(join.right, [...toRight.moved, ...this.implied(known, join, join.right)], toLeft.kept);
    return keep(joined(join.type, left, right, toLeft.kept, join.mark), outside.kept);
  }

  /** Further conditions on one side of a join that follow from `conditions`. */
  private implied(conditions: Conditions, join: Join, side: Plan): Conditions {
    const ids = outputIds(side);
    const foreign = conditions.filter((condition) => !readsOnly(condition, ids));
    const found = acrossEqualities(conditions, foreign, ids);
    const usable = (part: Expr): boolean => readsAny(part, ids) && readsOnly(part, ids) && this.isSafe(part, join);
    for (const condition of foreign) {
      const weaker = impliedByDisjunction(condition, usable);
      if (weaker) found.push(weaker);
    }
    return this.simplify(found);
  }
}

function keep(plan: Plan, conditions: Conditions): Plan {
  return filtered(plan, conditions.some(isVolatile) ? conditions : withoutRepeats(conditions));
}

function isEmpty(plan: Plan): boolean {
  return plan.kind === 'project' ? isEmpty(plan.input) : plan.kind === 'values' && plan.count === 0;
}

/** The columns on which a filter gives the same result below the node as above it. */
function passableColumns(plan: Plan): Columns | undefined {
  if (plan.kind === 'unnest' || (plan.kind === 'sort' && plan.limit === undefined)) return outputIds(plan.input);
  if (plan.kind !== 'window') return undefined;
  const input = outputIds(plan.input);
  return new Set(plan.partition.flatMap((key) => (key.kind === 'column' && input.has(key.id) ? [key.id] : [])));
}

function testedMark(condition: Expr): ColumnId | undefined {
  const tested = condition.kind === 'not' ? condition.args[0] : condition;
  return tested.kind === 'column' ? tested.id : undefined;
}

/** The outer join without the padded rows that `conditions` would drop. */
function tightened(join: Join, conditions: Conditions): Join {
  if (join.type !== 'left' && join.type !== 'full') return join;
  const needs = (side: Plan): boolean => conditions.some((condition) => rejectsNulls(condition, outputIds(side)));
  const padsLeft = join.type === 'full' && !needs(join.left);
  const padsRight = !needs(join.right);
  return plainJoin({ ...join, type: padsLeft ? (padsRight ? 'full' : 'right') : padsRight ? 'left' : 'inner' });
}

/** Copies each of `tests` that compares a column with constants onto the columns among `targets` that equal it. */
function acrossEqualities(conditions: Conditions, tests: Conditions, targets: Columns): Expr[] {
  const copies: Expr[] = [];
  let classes: ReturnType<typeof equalColumns> | undefined;
  for (const test of tests) {
    if (test.kind !== 'in' && !(test.kind === 'compare' && test.args[1].kind === 'constant')) continue;
    const [column, ...rest] = test.args;
    if (column.kind !== 'column') continue;
    for (const equal of (classes ??= equalColumns(conditions)).get(column.id) ?? []) {
      if (targets.has(equal.id) && sameType(equal.type, column.type)) copies.push({ ...test, args: [equal, ...rest] });
    }
  }
  return copies;
}
