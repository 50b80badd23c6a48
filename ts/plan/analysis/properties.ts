import { columnWithId } from '../../catalog/entries.js';
import type { ColumnId, Expr } from '../../expression/expr.js';
import { isVolatile } from '../../expression/properties.js';
import { boundFunction } from '../../functions/registry.js';
import type { Join, Plan, PlanColumn } from '../plan.js';
import { children, forEachExpression, outputIds } from '../traverse.js';
import { type Columns, equalitySides, isStrict, rejectsNulls } from './expressions.js';

export function findColumn<Column extends PlanColumn>(columns: readonly Column[], id: ColumnId): Column | undefined {
  for (const column of columns) if (column.id === id) return column;
  return undefined;
}

export function someNode(plan: Plan, test: (node: Plan) => boolean): boolean {
  if (test(plan)) return true;
  return 'input' in plan ? someNode(plan.input, test) : children(plan).some((child) => someNode(child, test));
}

/** Whether one of the node's own expressions passes the test. */
export function someExpression(plan: Plan, test: (expr: Expr) => boolean): boolean {
  let found = false;
  forEachExpression(plan, (expr) => (found ||= test(expr)));
  return found;
}

export function hasVolatile(plan: Plan): boolean {
  return someExpression(plan, isVolatile);
}

/** Whether the join is the mirror image of a left, semi or anti join. */
export function keepsRight({ type }: Join): boolean {
  return type === 'right' || type === 'rightSemi' || type === 'rightAnti';
}

/** Whether `expr`, over the rows of `plan`, is certain to have a value. */
export function neverNull(expr: Expr, plan: Plan): boolean {
  switch (expr.kind) {
    case 'column':
      return columnNeverNull(expr.id, plan);
    case 'constant':
      return expr.value !== null;
    case 'isNull':
      return true;
    case 'coalesce':
      return expr.args.some((arg) => neverNull(arg, plan));
    case 'cast':
      return !expr.lenient && neverNull(expr.args[0], plan);
    case 'compare':
      return !isStrict(expr) || expr.args.every((arg) => neverNull(arg, plan));
    default:
      return false;
  }
}

function columnNeverNull(id: ColumnId, plan: Plan): boolean {
  switch (plan.kind) {
    case 'scan': {
      const column = findColumn(plan.columns, id);
      return column !== undefined && !column.sub && columnWithId(plan.table, column.index)?.notNull === true;
    }
    case 'values':
      return findColumn(plan.columns, id)?.values.includes(null) === false;
    case 'series':
      return plan.column.id === id;
    case 'filter': {
      const column = new Set([id]);
      return plan.conditions.some((condition) => rejectsNulls(condition, column)) || columnNeverNull(id, plan.input);
    }
    case 'project':
    case 'aggregate': {
      const binding = findColumn(plan.kind === 'project' ? plan.columns : plan.keys, id);
      return binding !== undefined && neverNull(binding.expr, plan.input);
    }
    case 'join':
      if (outputIds(plan.left).has(id)) {
        return plan.type !== 'right' && plan.type !== 'full' && columnNeverNull(id, plan.left);
      }
      return plan.type !== 'left' && plan.type !== 'single' && plan.type !== 'full' && columnNeverNull(id, plan.right);
    case 'with':
      return columnNeverNull(id, plan.body);
    default:
      return 'input' in plan && columnNeverNull(id, plan.input);
  }
}

export function hasExactlyOneRow(plan: Plan): boolean {
  if (plan.kind === 'project') return hasExactlyOneRow(plan.input);
  return plan.kind === 'aggregate' ? plan.keys.length === 0 : plan.kind === 'values' && plan.count === 1;
}

/** Whether no two rows agree on all of `columns`. */
function isUniqueOn(plan: Plan, columns: readonly ColumnId[]): boolean {
  switch (plan.kind) {
    case 'values':
    case 'series':
      return plan.count <= 1;
    case 'aggregate':
      return plan.keys.every((key) => columns.includes(key.id));
    case 'project': {
      const sources = plan.columns.flatMap(({ id, expr }) =>
        expr.kind === 'column' && columns.includes(id) ? [expr.id] : [],
      );
      return isUniqueOn(plan.input, sources);
    }
    case 'limit':
      return plan.count <= 1 || isUniqueOn(plan.input, columns);
    case 'filter':
    case 'sort':
    case 'window':
      return isUniqueOn(plan.input, columns);
    default:
      return false;
  }
}

/** Whether a row of the columns `left` can match no more than one row of `right`. */
export function matchesAtMostOne(left: Columns, right: Plan, conditions: readonly Expr[]): boolean {
  const rightIds = outputIds(right);
  const fixed = conditions.flatMap((condition) => {
    const side = equalitySides(condition, left, rightIds)?.[1];
    return side?.kind === 'column' ? [side.id] : [];
  });
  return isUniqueOn(right, fixed);
}

/** Whether the node is an Aggregate whose result depends on the order of its input. */
export function aggregatesInOrder(plan: Plan): boolean {
  return plan.kind === 'aggregate' && plan.calls.some((call) => boundFunction('aggregate', call.function).ordered);
}
