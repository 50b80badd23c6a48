import { columnsWithIds, type IndexDefinition, type TableEntry } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import type { Duplicate } from '../../storage/index/table-indexes.js';
import type { StatementContext } from '../context.js';
import { describeValues } from './violations.js';

const TITLES = { 'primary key': 'primary key', unique: 'unique constraint', index: 'unique index' };

export function duplicateError(table: TableEntry, { index: id, key, isConflict }: Duplicate): BodkinError {
  const [index] = table.indexes.filter((other) => other.id === id);
  const rule = `${TITLES[index.constraint ?? 'index']} "${index.name}" of "${table.name}"`;
  const value = describeValues(columnsWithIds(table, index.columns), key);
  return isConflict
    ? new BodkinError('CONFLICT', `Another transaction has written or changed a row with ${value}, in the ${rule}`)
    : new BodkinError('CONSTRAINT', `The ${rule} is violated: duplicate key ${value}`);
}

/** Judges the rows that the statement has appended. */
export async function checkUnique({ transaction, pacer }: StatementContext, table: TableEntry): Promise<void> {
  const ids = table.indexes.flatMap(({ id, unique }) => (unique ? id : []));
  const duplicate = await table.data.findNewDuplicate(transaction, ids, pacer);
  if (duplicate) throw duplicateError(table, duplicate);
}

export async function buildIndex(context: StatementContext, table: TableEntry, index: IndexDefinition): Promise<void> {
  const { transaction, pacer } = context;
  const { indexes } = table.data;
  await indexes.create(transaction, index, pacer);
  const duplicate = index.unique && (await indexes.findDuplicate(transaction, index.id, pacer));
  if (duplicate) throw duplicateError(table, duplicate);
}
