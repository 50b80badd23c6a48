import { columnRef, type Expr } from '../../expression/expr.js';
import { canFail } from '../../expression/properties.js';
import type * as ast from '../../sql/ast.js';
import type { Plan, QueryPlan } from '../plan.js';
import { sortKey } from './aggregates.js';
import { Block, EVERY_FEATURE, type Surroundings } from './block.js';
import { errorAt } from './errors.js';
import { bindCondition } from './expression.js';
import { bindFrom } from './from.js';
import { Grouping } from './grouping.js';
import { conjuncts, distinct, filter, firstRows, newBinding, project } from './nodes.js';
import { type Ordering, Outputs, sort } from './ordering.js';
import { bindSelectList } from './select-list.js';
import { planUnnests } from './unnest.js';
import { declareWindows, planWindows } from './windows.js';

/** Binds every clause first, since any of them may add an aggregate or a window, and then stacks the nodes. */
export function bindSelect(select: ast.Select, ordering: Ordering, surroundings: Surroundings): QueryPlan {
  const { context } = surroundings;
  const source = bindFrom(select.from, surroundings);
  const block = new Block(surroundings, source.scope, select.groupBy);
  declareWindows(block, select.windows);
  const items = bindSelectList(block, select);
  const where = select.where && bindCondition(select.where, block.clause('WHERE'));
  const grouping = new Grouping(block, items, select);
  const isGrouped = (): boolean =>
    select.groupBy.length + block.aggregates.size + block.groupings.length + grouping.keyTexts().size > 0 ||
    select.having !== undefined;
  const keys = isGrouped() ? grouping.keyTexts() : undefined;
  const having =
    select.having && bindCondition(select.having, block.clause('HAVING', ['A subquery', 'An aggregate'], keys));
  const qualify = select.qualify && bindQualify(select.qualify, block, keys);
  const outputs = new Outputs(items, block.clause('ORDER BY', EVERY_FEATURE, keys));
  const order = outputs.bindOrder(ordering);
  const distinctOn = select.distinctOn.map((node) => outputs.indexOf(node));

  let plan = where ? filterBy(block, source.plan, where) : source.plan;
  const grouped = isGrouped();
  const regroup = grouped ? grouping.regroup : (expr: Expr) => expr;
  if (grouped) plan = grouping.plan(plan);
  if (having) plan = filterBy(block, plan, regroup(having));
  plan = planWindows(block, plan, regroup);
  if (qualify) plan = filterBy(block, plan, regroup(qualify));
  plan = planUnnests(block, plan, regroup);
  const exprs = outputs.items.map(({ expr }) => (grouped ? grouping.regroupItem(expr) : expr));
  const bindings = exprs.map((expr, index) => newBinding(context, outputs.items[index].name, expr));
  const result = project(block.provide(plan, exprs), bindings);

  const columns = result.columns.slice(0, items.length);
  const sortKeys = order.map((key) => sortKey(columnRef(bindings[key.index]), key));
  plan = result.plan;
  if (select.distinct && bindings.length === items.length) {
    plan = distinct(result).plan;
  } else if (select.distinct || distinctOn.length > 0) {
    const partition = select.distinct ? columns : distinctOn.map((index) => bindings[index]);
    plan = firstRows(context, plan, partition.map(columnRef), sortKeys);
  }
  return { plan: sort(plan, sortKeys), columns };
}

function bindQualify(node: ast.Expression, block: Block, keys: ReadonlySet<string> | undefined): Expr {
  const condition = bindCondition(
    node,
    block.clause('QUALIFY', ['A subquery', 'An aggregate', 'A window function'], keys),
  );
  if (block.windows.size === 0) throw errorAt(node, 'SYNTAX', 'QUALIFY needs a window function, in it or in SELECT');
  return condition;
}

/** Conditions without subqueries go first, so that subqueries see fewer rows, unless one may rely on a guard. */
export function filterBy(block: Block, input: Plan, condition: Expr): Plan {
  const early: Expr[] = [];
  const late: Expr[] = [];
  for (const part of conjuncts(condition)) {
    (block.awaited(part).length > 0 || (late.length > 0 && canFail(part)) ? late : early).push(part);
  }
  return late.reduce((plan, part) => filter(block.provide(plan, [part]), [part]), filter(input, early));
}
