// Puts a new definition in the place of a table's old one, and makes it true of the rows.
import { type ColumnDefinition, type TableEntry, uniqueIndexOn } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { type SqlType, typeName } from '../../core/types.js';
import { bindGenerations } from '../../plan/bind/generated.js';
import { scanRows } from '../../plan/bind/writes.js';
import type { TableData } from '../../storage/table-data.js';
import type { StatementContext } from '../context.js';
import { skipUsedNumbers } from '../write/auto-increment.js';
import { checkEveryReference, linksTo } from '../write/foreign-keys.js';
import { checkRows } from '../write/row-checks.js';
import { buildIndex } from '../write/unique.js';
import { withWorkbench } from '../write/workbench.js';
import { checkJsonRules } from './json-rules.js';

function broken(message: string): BodkinError {
  return new BodkinError('CONSTRAINT', message);
}

export function checkColumns(table: string, columns: readonly ColumnDefinition[]): void {
  if (columns.length === 0) throw broken(`The table "${table}" would have no columns`);
  if (columns.length > LIMITS.columns) {
    throw new BodkinError('LIMIT', `A table can have at most ${LIMITS.columns} columns`);
  }
  const [numbered, second] = columns.filter((column) => column.autoIncrement);
  if (!numbered) return;
  const { name, type } = numbered;
  if (second) throw broken(`Only one of "${name}" and "${second.name}" can be AUTO_INCREMENT`);
  if (numbered.default !== undefined) throw broken(`"${name}" cannot have both AUTO_INCREMENT and a DEFAULT`);
  if (type.id !== 'INTEGER' || type.huge) {
    throw new BodkinError('TYPE', `AUTO_INCREMENT needs an INTEGER, but "${name}" is ${typeName(type)}`);
  }
}

/** Empty data, for an entry that goes into the catalog at once. */
export function newData({ engine }: StatementContext, columns: readonly ColumnDefinition[]): TableData {
  const types: SqlType[] = [];
  for (const { id, type } of columns) types[id] = type;
  return engine.createData(types);
}

function checkStillReferable(context: StatementContext, table: TableEntry): void {
  const link = linksTo(context, table).find(({ key }) => !uniqueIndexOn(table, key.referenced));
  if (link)
    throw broken(`The foreign key "${link.key.name}" of "${link.child.name}" needs that key of "${table.name}"`);
}

/** Checks the rows against the rules that are new. */
function checkExistingRows(context: StatementContext, before: TableEntry, after: TableEntry): Promise<void> {
  const known = new Map(before.columns.map((column) => [column.id, column]));
  const columns = after.columns.map((one) => ({ ...one, notNull: one.notNull && !known.get(one.id)?.notNull }));
  const checks = after.checks.filter(({ name }) => !before.checks.some((check) => check.name === name));
  // The optimiser believes what a scanned table says of itself.
  const unproven = { ...after, columns: columns.map((column) => ({ ...column, notNull: false })), indexes: [] };
  return withWorkbench(context, async (bench) => {
    await checkRows(bench, { ...after, columns, checks }, scanRows(context, unproven));
    if (after.columns.some(({ id, autoIncrement }) => autoIncrement && !known.get(id)?.autoIncrement)) {
      await skipUsedNumbers(bench, after, scanRows(context, unproven));
    }
    for (const key of after.foreignKeys.filter((one) => !before.foreignKeys.includes(one))) {
      await checkEveryReference(bench, { child: after, key, parent: context.catalog.tableWithId(key.parent) });
    }
  });
}

/** Gives the table a new entry that says the same, which keeps other transactions from changing it or its rows. */
export function claimTable({ catalog }: StatementContext, table: TableEntry): TableEntry {
  const claimed = { ...table };
  catalog.drop(table);
  catalog.create(claimed);
  return claimed;
}

/** `after` has the same data as `before`, with any new columns already in it. */
export async function redefine(context: StatementContext, before: TableEntry, draft: TableEntry): Promise<TableEntry> {
  const { catalog, transaction } = context;
  const after = { ...draft };
  checkColumns(after.name, after.columns);
  checkJsonRules(after);
  await bindGenerations(after, context);
  catalog.drop(before);
  catalog.create(after);
  checkStillReferable(context, after);
  // A writer of the parent that cannot see the new foreign key would not keep it.
  for (const key of after.foreignKeys) {
    if (key.parent !== after.id && !before.foreignKeys.includes(key))
      claimTable(context, catalog.tableWithId(key.parent));
  }
  for (const index of before.indexes)
    if (!after.indexes.includes(index)) after.data.indexes.drop(transaction, index.id);
  for (const index of after.indexes) if (!before.indexes.includes(index)) await buildIndex(context, after, index);
  if (after.data.rowCount > 0) await checkExistingRows(context, before, after);
  return after;
}
