import { type ColumnId, columnRef, constant, type Expr } from '../../expression/expr.js';
import { boundFunction } from '../../functions/registry.js';
import { coalesce, joinConditions } from '../analysis/expressions.js';
import { keepsRight } from '../analysis/properties.js';
import type { AggregateCall, Binding, IdSource, Join, JoinType, Plan, PlanColumn, Reference, Values } from '../plan.js';
import { outputColumns, passThrough } from '../traverse.js';

export const ONE_ROW: Values = { kind: 'values', count: 1, columns: [] };

export function noRows(columns: readonly PlanColumn[]): Values {
  return { kind: 'values', count: 0, columns: columns.map(({ id, type, name }) => ({ id, type, name, values: [] })) };
}

export function bind({ id, type, name }: PlanColumn, expr: Expr): Binding {
  return { id, type, name, expr };
}

/** A new column that holds `expr`. */
export function define(ids: IdSource, name: string, expr: Expr): Binding {
  return { id: ids.next(), type: expr.type, name, expr };
}

/** A new column like `column`. */
export function fresh(ids: IdSource, { type, name }: PlanColumn): PlanColumn {
  return { id: ids.next(), type, name };
}

export function passesThrough({ id, expr }: Binding): boolean {
  return expr.kind === 'column' && expr.id === id;
}

export function filtered(input: Plan, conditions: readonly Expr[]): Plan {
  if (conditions.length === 0) return input;
  if (input.kind !== 'filter') return { kind: 'filter', input, conditions };
  return { kind: 'filter', input: input.input, conditions: [...input.conditions, ...conditions] };
}

export function projected(input: Plan, columns: readonly Binding[]): Plan {
  return { kind: 'project', input, columns };
}

/** The input's columns, and `columns` too. */
export function extended(input: Plan, columns: readonly Binding[]): Plan {
  const added = columns.filter((column) => !passesThrough(column));
  return added.length === 0 ? input : projected(input, [...outputColumns(input).map(passThrough), ...added]);
}

export function grouped(input: Plan, keys: readonly Binding[], calls: readonly AggregateCall[] = []): Plan {
  return { kind: 'aggregate', input, keys, calls };
}

export function joined(type: JoinType, left: Plan, right: Plan, conditions: readonly Expr[], mark?: PlanColumn): Join {
  return { kind: 'join', type, left, right, keys: [], conditions, mark };
}

/** The type that gives the same rows once the sides are exchanged. Mark and single joins have none. */
export const MIRRORED_JOIN: Partial<Record<JoinType, JoinType>> = {
  inner: 'inner',
  full: 'full',
  left: 'right',
  right: 'left',
  semi: 'rightSemi',
  rightSemi: 'semi',
  anti: 'rightAnti',
  rightAnti: 'anti',
};

/** The form that rules work on: no keys, and never a type that keeps only the right side's rows. */
export function plainJoin(join: Join): Join {
  const mirror = keepsRight(join) && MIRRORED_JOIN[join.type];
  if (mirror) return joined(mirror, join.right, join.left, joinConditions(join));
  return join.keys.length === 0 ? join : { ...join, keys: [], conditions: joinConditions(join) };
}

/** Reads `columns` of a With's definition, under their own ids unless `ids` is given. */
export function reference(relation: number, columns: readonly PlanColumn[], ids?: IdSource): Reference {
  const read = columns.map(({ id, type, name }) => ({ id: ids?.next() ?? id, type, name, from: id }));
  return { kind: 'reference', relation, columns: read };
}

/** Maps each of `from` to the column at the same place in `to`. */
export function renaming(from: readonly PlanColumn[], to: readonly PlanColumn[]): Map<ColumnId, Expr> {
  return new Map(from.map((column, index) => [column.id, columnRef(to[index])]));
}

/** The call's result where its group may be missing, after an outer join. */
export function resultOrEmpty(call: AggregateCall): Expr {
  const { empty } = boundFunction('aggregate', call.function);
  return empty === undefined ? columnRef(call) : coalesce(columnRef(call), constant(empty, call.type));
}
