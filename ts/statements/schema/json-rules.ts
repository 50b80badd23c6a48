// What JSON columns and generated columns may not be.
import { type ColumnDefinition, columnsWithIds, type TableDefinition } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import { holdsJson } from '../../core/types.js';

function broken(message: string): BodkinError {
  return new BodkinError('CONSTRAINT', message);
}

/** `role` is "a primary key" or the like. */
export function refuseJsonKey(columns: readonly ColumnDefinition[], role: string): void {
  const column = columns.find(({ type }) => holdsJson(type));
  if (!column) return;
  throw broken(
    `The JSON column "${column.name}" cannot be part of ${role}; use a column generated from one of its paths`,
  );
}

export function checkJsonRules(table: TableDefinition): void {
  for (const { name, type, generated, autoIncrement, default: initial } of table.columns) {
    if (type.id === 'JSON' && initial !== undefined && !/^null$/i.test(initial)) {
      throw broken(`The JSON column "${name}" cannot have a default value`);
    }
    if (generated && (autoIncrement || initial !== undefined)) {
      throw broken(`The generated column "${name}" cannot have ${autoIncrement ? 'AUTO_INCREMENT' : 'a DEFAULT'}`);
    }
  }
  for (const { columns: ids, unique, constraint } of table.indexes) {
    if (unique)
      refuseJsonKey(columnsWithIds(table, ids), constraint === 'primary key' ? 'a primary key' : 'a unique key');
  }
  for (const { name, columns, onDelete, onUpdate } of table.foreignKeys) {
    const generated = columnsWithIds(table, columns).find((column) => column.generated);
    if (generated && (onUpdate === 'cascade' || [onDelete, onUpdate].some((action) => action.startsWith('set')))) {
      throw broken(`The foreign key "${name}" cannot change the generated column "${generated.name}"`);
    }
  }
}
