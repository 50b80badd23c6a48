// ALTER TABLE. Each action gives the table a new entry, which the next one starts from.
import type { ColumnDefinition, TableEntry } from '../../catalog/entries.js';
import { sameType, type SqlType } from '../../core/types.js';
import { columnRef, type Expr } from '../../expression/expr.js';
import { isVolatile } from '../../expression/properties.js';
import { bindScalar, bindType } from '../../plan/bind/bind.js';
import { castTo, NULL } from '../../plan/bind/conversion.js';
import { errorAt } from '../../plan/bind/errors.js';
import { bindGenerations, withGenerated } from '../../plan/bind/generated.js';
import { newBinding, numberRows, project } from '../../plan/bind/nodes.js';
import { sameName } from '../../plan/bind/scope.js';
import { bindDefault } from '../../plan/bind/stored.js';
import { findColumns } from '../../plan/bind/targets.js';
import { scanRows } from '../../plan/bind/writes.js';
import type { QueryPlan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast.js';
import { renameColumns } from '../../sql/text.js';
import type { StatementContext } from '../context.js';
import { findTable } from '../names.js';
import { NOTHING, type Outcome } from '../outcome.js';
import { linksFrom, linksTo } from '../write/foreign-keys.js';
import { fillTable } from '../write/insert.js';
import {
  checkedColumns,
  declareColumn,
  declareDefault,
  primaryKeyOf,
  withConstraints,
  withIndex,
  withoutConstraint,
  withoutIndex,
} from './constraints.js';
import { withOptions } from './options.js';
import { checkColumns, claimTable, newData, redefine } from './redefine.js';

type Action<Kind> = ast.AlterAction & { readonly kind: Kind };

function hasColumn({ columns }: TableEntry, { name }: ast.Name): boolean {
  return columns.some((column) => sameName(column.name, name));
}

function refuseTakenName(table: TableEntry, name: ast.Name): void {
  if (hasColumn(table, name)) throw errorAt(name, 'CONSTRAINT', `"${table.name}" already has a column "${name.name}"`);
}

/** The table with `column` in the place of the one that has its id, or else at the end. */
function withColumn(table: TableEntry, column: ColumnDefinition): TableEntry {
  const at = table.columns.findIndex(({ id }) => id === column.id);
  return { ...table, columns: at < 0 ? [...table.columns, column] : table.columns.with(at, column) };
}

/**
 * Copies the rows into new data, in which `column` has `value`. `rows` reads the table's present columns. Older
 * snapshots keep the old data.
 */
async function rewrite(
  context: StatementContext,
  table: TableEntry,
  column: ColumnDefinition,
  rows: QueryPlan,
  value: Expr,
): Promise<TableEntry> {
  const { columns } = withColumn(table, column);
  checkColumns(table.name, columns);
  const bindings = columns.map(({ id, name }, at) =>
    newBinding(context, name, id === column.id ? castTo(context, value, column.type) : columnRef(rows.columns[at])),
  );
  context.catalog.drop(table);
  // AUTO_INCREMENT is left for the last step, which then finds the column's greatest value.
  const bare = {
    ...withColumn(table, { ...column, autoIncrement: false }),
    indexes: [],
    data: newData(context, columns),
  };
  context.catalog.create(bare);
  const generations = await bindGenerations(bare, context);
  await fillTable(context, bare, withGenerated(context, bare, generations, project(rows.plan, bindings)));
  return redefine(context, bare, { ...bare, columns, indexes: table.indexes });
}

/** Only a value that differs from row to row needs the table to be copied. */
async function addColumn(
  context: StatementContext,
  unclaimed: TableEntry,
  node: ast.ColumnDeclaration,
): Promise<TableEntry> {
  refuseTakenName(unclaimed, node);
  const table = claimTable(context, unclaimed);
  const declared = await declareColumn(context, node, 0);
  const value = await bindDefault(declared, context);
  const varies = declared.autoIncrement || declared.generated || isVolatile(value);
  const id = table.data.addColumn(context.transaction, declared.type, varies ? null : context.evaluate(value));
  const column = { ...declared, id };
  if (!varies) return redefine(context, table, withColumn(table, column));
  const rows = scanRows(context, table);
  if (!column.autoIncrement) return rewrite(context, table, column, rows, value);
  const { plan, number } = numberRows(context, rows.plan, [], []);
  return rewrite(context, table, column, { ...rows, plan }, columnRef(number));
}

/** What concerns the column alone goes with it. What concerns others too keeps it from going. */
async function dropColumn(context: StatementContext, table: TableEntry, name: ast.Name): Promise<TableEntry> {
  const [{ id }] = findColumns(table, [name]);
  const stays = (rule: { readonly name: string }, ids: readonly number[]): boolean => {
    if (!ids.includes(id)) return true;
    if (ids.length === 1 && rule !== primaryKeyOf(table)) return false;
    throw errorAt(name, 'CONSTRAINT', `Cannot drop the column "${name.name}": "${rule.name}" depends on it`);
  };
  for (const other of table.columns) {
    const read = other.generated ? checkedColumns(table, other.generated.sql).map((column) => column.id) : [];
    stays(other, other.id === id ? [] : [other.id, ...read]);
  }
  const after = await redefine(context, table, {
    ...table,
    columns: table.columns.filter((column) => column.id !== id),
    indexes: table.indexes.filter((index) => stays(index, index.columns)),
    checks: table.checks.filter((check) =>
      stays(
        check,
        checkedColumns(table, check.sql).map((column) => column.id),
      ),
    ),
    foreignKeys: table.foreignKeys.filter((key) => stays(key, key.columns)),
  });
  table.data.dropColumn(context.transaction, id);
  return after;
}

function renameColumn(table: TableEntry, { column: name, to }: Action<'renameColumn'>): TableEntry {
  const [column] = findColumns(table, [name]);
  if (!sameName(column.name, to.name)) refuseTakenName(table, to);
  const renamed = <Stored extends { readonly sql: string }>(stored: Stored): Stored => ({
    ...stored,
    sql: renameColumns(stored.sql, ([first]) =>
      sameName(first, column.name) ? { parts: 1, name: to.name } : undefined,
    ),
  });
  const { columns } = withColumn(table, { ...column, name: to.name });
  return {
    ...table,
    columns: columns.map((one) => (one.generated ? { ...one, generated: renamed(one.generated) } : one)),
    checks: table.checks.map(renamed),
  };
}

function renameTable({ catalog }: StatementContext, table: TableEntry, to: ast.Name): TableEntry {
  const existing = catalog.find(table.schema, to.name);
  if (!existing || existing === table) return { ...table, name: to.name };
  throw errorAt(to, 'CONSTRAINT', `A ${existing.kind} named "${existing.name}" already exists`);
}

/** Whether a cast that succeeds gives the same value. */
function keepsValues(from: SqlType, to: SqlType): boolean {
  return from.id === to.id && (from.id === 'TEXT' || from.id === 'INTEGER');
}

async function changeColumn(
  context: StatementContext,
  table: TableEntry,
  name: ast.Name,
  column: ColumnDefinition,
  using?: ast.Expression,
): Promise<TableEntry> {
  const at = table.columns.findIndex(({ id }) => id === column.id);
  const { type, generated } = table.columns[at];
  const isRecomputed =
    using !== undefined || (column.generated !== undefined && column.generated.sql !== generated?.sql);
  context.evaluate(await bindDefault(column, context));
  if (!isRecomputed && sameType(type, column.type)) return redefine(context, table, withColumn(table, column));
  const link =
    linksFrom(context, table).find(({ key }) => key.columns.includes(column.id)) ??
    linksTo(context, table).find(({ key }) => key.referenced.includes(column.id));
  if (link && (isRecomputed || !keepsValues(type, column.type))) {
    throw errorAt(
      name,
      'CONSTRAINT',
      `Cannot convert "${column.name}": the foreign key "${link.key.name}" depends on it`,
    );
  }
  const rows = scanRows(context, table);
  const options = { clause: 'USING', columns: rows.columns, table: table.name };
  const value = using ? await bindScalar(using, context, options) : columnRef(rows.columns[at]);
  return rewrite(context, table, column, rows, column.generated ? NULL : value);
}

function isInPrimaryKey(table: TableEntry, { id }: ColumnDefinition): boolean {
  return primaryKeyOf(table)?.columns.includes(id) ?? false;
}

async function alterColumn(
  context: StatementContext,
  table: TableEntry,
  action: Action<'modifyColumn' | 'setType' | 'setDefault' | 'setNotNull'>,
): Promise<TableEntry> {
  const [column] = findColumns(table, [action.column]);
  const change = (parts: Partial<ColumnDefinition>, using?: ast.Expression): Promise<TableEntry> =>
    changeColumn(context, table, action.column, { ...column, ...parts }, using);
  switch (action.kind) {
    case 'modifyColumn': {
      const declared = await declareColumn(context, action.column, column.id);
      const notNull = declared.notNull || isInPrimaryKey(table, column);
      return change({ default: undefined, ...declared, name: column.name, notNull });
    }
    case 'setType':
      return change({ type: bindType(action.type) }, action.using);
    case 'setDefault':
      return change({ default: action.default && (await declareDefault(context, action.default, column.type)) });
    case 'setNotNull':
      if (action.notNull || !(column.autoIncrement || isInPrimaryKey(table, column)))
        return change({ notNull: action.notNull });
      throw errorAt(
        action.column,
        'CONSTRAINT',
        `"${column.name}" is a primary key or AUTO_INCREMENT, so it must be NOT NULL`,
      );
  }
}

async function constrain(
  context: StatementContext,
  table: TableEntry,
  constraints: readonly ast.Constraint[],
): Promise<TableEntry> {
  return constraints.length === 0
    ? table
    : redefine(context, table, await withConstraints(context, table, constraints));
}

/** Turning semi-structured encoding on encodes the rows that are there too. */
async function setOptions(
  context: StatementContext,
  before: TableEntry,
  options: readonly ast.TableOption[],
): Promise<TableEntry> {
  const table = await redefine(context, before, withOptions(context, before, options));
  const at = table.columns.findIndex(({ type }) => type.id === 'JSON');
  if (before.semistructured?.enabled || !table.semistructured?.enabled || at < 0) return table;
  const rows = scanRows(context, table);
  return rewrite(context, table, table.columns[at], rows, columnRef(rows.columns[at]));
}

async function alter(context: StatementContext, table: TableEntry, action: ast.AlterAction): Promise<TableEntry> {
  switch (action.kind) {
    case 'addColumn':
      if (action.ifNotExists && hasColumn(table, action.column)) return table;
      return constrain(context, await addColumn(context, table, action.column), action.column.constraints);
    case 'dropColumn':
      return action.ifExists && !hasColumn(table, action.column) ? table : dropColumn(context, table, action.column);
    case 'renameColumn':
      return redefine(context, table, renameColumn(table, action));
    case 'modifyColumn':
      return constrain(context, await alterColumn(context, table, action), action.column.constraints);
    case 'setType':
    case 'setDefault':
    case 'setNotNull':
      return alterColumn(context, table, action);
    case 'addConstraint':
      return constrain(context, table, [action.constraint]);
    case 'addIndex':
      return redefine(context, table, withIndex(context, table, action.index));
    case 'dropConstraint':
      return redefine(context, table, withoutConstraint(table, action.name, action.ifExists));
    case 'dropIndex':
      if (action.ifExists && !table.indexes.some(({ name }) => sameName(name, action.name.name))) return table;
      return redefine(context, table, withoutIndex(table, action.name));
    case 'setOptions':
      return setOptions(context, table, action.options);
    case 'renameTable':
      return redefine(context, table, renameTable(context, table, action.to));
  }
}

export async function runAlterTable(context: StatementContext, node: ast.AlterTable): Promise<Outcome> {
  if (node.ifExists && !context.catalog.find(node.table.schema, node.table.name)) return NOTHING;
  let table = findTable(context, node.table);
  for (const action of node.actions) table = await alter(context, table, action);
  return NOTHING;
}
