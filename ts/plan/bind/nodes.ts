// Shorthands for the plan nodes that many parts of the binder build.
import { INTEGER, type SqlType } from '../../core/types.js';
import { columnRef, compare, constant, type Expr } from '../../expression/expr.js';
import type { Binding, Branch, Plan, PlanColumn, QueryPlan, SortKey, WindowFrame } from '../plan.js';
import { outputColumns, passThrough } from '../traverse.js';
import type { BindContext } from './context.js';

export const DEFAULT_FRAME: WindowFrame = {
  unit: 'range',
  start: { kind: 'unboundedPreceding' },
  end: { kind: 'currentRow' },
  exclude: 'none',
};

export function oneRow(): Plan {
  return { kind: 'values', count: 1, columns: [] };
}

export function newColumn(context: BindContext, name: string, type: SqlType): PlanColumn {
  return { id: context.ids.next(), type, name };
}

export function newBinding(context: BindContext, name: string, expr: Expr): Binding {
  return { id: context.ids.next(), type: expr.type, name, expr };
}

export function renamed({ id, type }: PlanColumn, name: string): PlanColumn {
  return { id, type, name };
}

export function ascending(expr: Expr): SortKey {
  return { expr, descending: false, nullsFirst: false };
}

export function conjuncts(expr: Expr): Expr[] {
  return expr.kind === 'and' ? expr.args.flatMap(conjuncts) : [expr];
}

export function filter(input: Plan, conditions: readonly Expr[]): Plan {
  return conditions.length === 0 ? input : { kind: 'filter', input, conditions };
}

export function project(input: Plan, columns: readonly Binding[]): QueryPlan {
  return { plan: { kind: 'project', input, columns }, columns: columns.map((column) => renamed(column, column.name)) };
}

/** The input's columns, and more. */
export function extend(input: Plan, columns: readonly Binding[]): Plan {
  return { kind: 'project', input, columns: [...outputColumns(input).map(passThrough), ...columns] };
}

export function distinct({ plan, columns }: QueryPlan): QueryPlan {
  return { plan: { kind: 'aggregate', input: plan, keys: columns.map(passThrough), calls: [] }, columns };
}

export function branch({ plan, columns }: QueryPlan): Branch {
  return { plan, columns: columns.map((column) => column.id) };
}

/** The inputs have the same types. Names come from the first. */
export function unionAll(context: BindContext, inputs: readonly QueryPlan[]): QueryPlan {
  if (inputs.length === 1) return inputs[0];
  const columns = inputs[0].columns.map(({ name, type }) => newColumn(context, name, type));
  return { plan: { kind: 'union', branches: inputs.map(branch), columns }, columns };
}

/** Reads these columns of a With or Recursive, under new ids. */
export function reference(context: BindContext, relation: number, source: readonly PlanColumn[]): QueryPlan {
  const columns = source.map(({ id, name, type }) => ({ ...newColumn(context, name, type), from: id }));
  return { plan: { kind: 'reference', relation, columns }, columns: columns.map((one) => renamed(one, one.name)) };
}

export function numberRows(
  context: BindContext,
  input: Plan,
  partition: readonly Expr[],
  order: readonly SortKey[],
): { plan: Plan; number: PlanColumn } {
  const number = newColumn(context, 'row_number', INTEGER);
  const calls = [{ ...number, function: 'row_number', args: [], frame: DEFAULT_FRAME }];
  return { plan: { kind: 'window', input, partition, order, calls }, number };
}

/** Keeps the first row of each partition. */
export function firstRows(
  context: BindContext,
  input: Plan,
  partition: readonly Expr[],
  order: readonly SortKey[],
): Plan {
  const { plan, number } = numberRows(context, input, partition, order);
  return filter(plan, [compare('=', columnRef(number), constant(1n, INTEGER))]);
}
