import type { ColumnDefinition, TableEntry } from '../catalog/entries.js';
import { BodkinError } from '../core/errors.js';
import { didYouMean, nameKey } from '../core/names.js';
import { columnRef, constant } from '../expression/expr.js';
import type { Relation } from '../kernels/column.js';
import type { Heap } from '../kernels/heap.js';
import { Lane } from '../kernels/shape.js';
import type { Workspace } from '../kernels/vector.js';
import { bindQuery, bindRowsFor } from '../plan/bind/bind.js';
import { errorAt } from '../plan/bind/errors.js';
import { oneRow } from '../plan/bind/nodes.js';
import { castColumns } from '../plan/bind/set-operations.js';
import type { QueryPlan } from '../plan/plan.js';
import type * as ast from '../sql/ast.js';
import type { StatementContext } from './context.js';
import { checkDistinct, findTable, type ObjectName } from './names.js';
import { changed, type Outcome } from './outcome.js';

function notNullCheck({ kernels }: Heap, space: Workspace, table: TableEntry): (batch: Relation) => void {
  const present = space.scratch.values(Lane.Bit, space.capacity);
  return ({ columns, count }) => {
    columns.forEach(({ shape, data, validity }, index) => {
      if (!shape.nullable || !table.columns[index].notNull) return;
      if (shape.dictionary) kernels.changeLane(Lane.I32, Lane.Bit, data, present, count);
      const bits = shape.dictionary ? present : validity;
      if (bits !== 0 && kernels.bitsCount(bits, count) < count) {
        throw new BodkinError(
          'CONSTRAINT',
          `"${table.name}"."${table.columns[index].name}" is NOT NULL, and was given NULL`,
        );
      }
    });
  };
}

/** Appends a query's rows, whose columns go to `targets` and have their types. Returns how many there were. */
export function appendRows(
  context: StatementContext,
  table: TableEntry,
  targets: readonly ColumnDefinition[],
  rows: QueryPlan,
): Promise<number> {
  const { session, transaction } = context;
  session.catalogOf(table.schema).checkWritable(table);
  const query = context.optimize(rows);
  const sources = new Map(targets.map((target, index) => [target, columnRef(query.columns[index])]));
  const exprs = table.columns.map((column) => sources.get(column) ?? constant(null, column.type));
  return context.execute(query, async (execution) => {
    const stream = await execution.open(query.plan);
    return execution.withWorkspace(Infinity, async (space) => {
      const check = notNullCheck(execution.heap, space, table);
      const append = table.data.appender(transaction, space);
      let count = 0;
      for await (const batch of execution.iterate(stream, exprs)) {
        check(batch);
        append(batch);
        count += batch.count;
      }
      return count;
    });
  });
}

function findColumns(table: TableEntry, names: readonly ObjectName[]): ColumnDefinition[] {
  checkDistinct(names);
  const byName = new Map(table.columns.map((column) => [nameKey(column.name), column]));
  return names.map(({ name, at }) => {
    const column = byName.get(nameKey(name));
    if (column) return column;
    const hint = didYouMean(
      name,
      table.columns.map((other) => other.name),
    );
    throw new BodkinError('NAME', `The table "${table.name}" has no column "${name}"${hint}`, { position: at });
  });
}

/** Appends a query's rows, each of its columns to the table's column of the same name. */
export function appendByName(context: StatementContext, table: TableEntry, rows: QueryPlan): Promise<number> {
  const targets = findColumns(table, rows.columns);
  return appendRows(context, table, targets, castColumns(context, rows, targets));
}

export async function runInsert(context: StatementContext, node: ast.Insert): Promise<Outcome> {
  const { source, onConflict, returning, columns } = node;
  if (onConflict) throw errorAt(onConflict, 'UNSUPPORTED', 'ON CONFLICT is not supported');
  if (returning.length > 0) throw errorAt(returning[0].expression, 'UNSUPPORTED', 'RETURNING is not supported');
  const table = findTable(context, node.table);
  if (!source) return changed(await appendRows(context, table, [], { plan: oneRow(), columns: [] }));
  if (node.byName) {
    const query = { ...source, ctes: [...node.ctes, ...source.ctes], recursive: node.recursive || source.recursive };
    return changed(await appendByName(context, table, await bindQuery(query, context)));
  }
  const targets = columns.length > 0 ? findColumns(table, columns) : table.columns;
  return changed(await appendRows(context, table, targets, await bindRowsFor(source, targets, context, node)));
}
