// Plans that find the rows of a table by key.
import type { TableEntry } from '../../catalog/entries.js';
import { BOOLEAN, sameType } from '../../core/types.js';
import { columnRef, compare, constant, type Expr } from '../../expression/expr.js';
import { readValues } from '../../kernels/values.js';
import { comparison } from '../../plan/bind/comparison.js';
import { FALSE } from '../../plan/bind/conversion.js';
import { filter } from '../../plan/bind/nodes.js';
import { scanRows, type TableRows } from '../../plan/bind/writes.js';
import type { JoinType, Plan, PlanColumn, QueryPlan } from '../../plan/plan.js';
import type { StatementContext } from '../context.js';
import type { HeldRows, Workbench } from './workbench.js';

/** Up to this many keys are written into the scan's filter, where the optimiser can answer them from an index. */
const FEW_KEYS = 64;

/** Where the columns with these ids stand in the table's rows. */
export function positionsOf({ columns }: TableEntry, ids: readonly number[]): number[] {
  return ids.map((id) => columns.findIndex((column) => column.id === id));
}

/** Of rows that start with the table's columns, those with these ids. */
export function keyOf(rows: QueryPlan, table: TableEntry, ids: readonly number[]): PlanColumn[] {
  return positionsOf(table, ids).map((at) => rows.columns[at]);
}

/** The table's rows, possibly without some that have none of the keys in the columns `ids`. */
export function scanNear(
  { context, execution }: Workbench,
  table: TableEntry,
  ids: readonly number[],
  keys: HeldRows,
): TableRows {
  const rows = scanRows(context, table);
  if (keys.count > FEW_KEYS) return rows;
  const conditions = keyOf(rows, table, ids).flatMap((column, at): Expr[] => {
    if (!sameType(column.type, keys.fields[at].type) && column.type.id !== 'TEXT') return [];
    const values = [...new Set(readValues(execution.heap, keys.columns[at], keys.count))].filter((one) => one !== null);
    if (values.length > 1) return [{ kind: 'in', type: BOOLEAN, args: [columnRef(column)], values }];
    return [values.length === 0 ? FALSE : compare('=', columnRef(column), constant(values[0], column.type))];
  });
  return { ...rows, plan: filter(rows.plan, conditions) };
}

/** Each side's `columns` are its key. A key with a NULL matches nothing. */
export function joinOnKeys(context: StatementContext, type: JoinType, left: QueryPlan, right: QueryPlan): Plan {
  const conditions = left.columns.map((column, at) =>
    comparison(context, '=', columnRef(column), columnRef(right.columns[at])),
  );
  return { kind: 'join', type, left: left.plan, right: right.plan, keys: [], conditions };
}

/** The rows, with their key as the columns. */
export function keyed(rows: QueryPlan, table: TableEntry, ids: readonly number[]): QueryPlan {
  return { plan: rows.plan, columns: keyOf(rows, table, ids) };
}
