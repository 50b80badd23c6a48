// The definition of system.logs.
import { TableActivity } from '../../catalog/activity.js';
import { SYSTEM_SCHEMA } from '../../catalog/catalog.js';
import type { ColumnDefinition, IndexDefinition, TableEntry } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import { INTEGER, sameType, TEXT, timestampType } from '../../core/types.js';
import type { Engine } from '../engine.js';
import type { Session } from '../session.js';

export const LOG_TABLE = 'logs';

const COLUMNS: readonly ColumnDefinition[] = [
  { id: 0, name: 'id', type: INTEGER, notNull: true, autoIncrement: true },
  { id: 1, name: 'timestamp', type: timestampType(9), notNull: true },
  { id: 2, name: 'level', type: TEXT, notNull: true },
  { id: 3, name: 'target', type: TEXT, notNull: true },
  { id: 4, name: 'message', type: TEXT, notNull: true },
  { id: 5, name: 'json_fields', type: TEXT, notNull: false },
];

function newTable(engine: Engine): TableEntry {
  const id = engine.nextId();
  const key: IndexDefinition = {
    id: engine.nextId(),
    name: 'logs_pkey',
    kind: 'btree',
    unique: true,
    columns: [0],
    constraint: 'primary key',
  };
  const data = engine.createData(COLUMNS.map(({ type }) => type));
  data.indexes.restore(key);
  const rules = { indexes: [key], checks: [], foreignKeys: [] };
  return {
    kind: 'table',
    id,
    schema: SYSTEM_SCHEMA,
    name: LOG_TABLE,
    columns: COLUMNS,
    ...rules,
    data,
    activity: new TableActivity(),
  };
}

/** Creates the table, or checks the one that a file has. */
export function prepareLogTable(session: Session): Promise<void> {
  const { engine } = session;
  return session.atomically(async (transaction) => {
    const found = engine.catalog.find(transaction, SYSTEM_SCHEMA, LOG_TABLE);
    if (!found) return engine.readOnly ? undefined : engine.catalog.create(transaction, newTable(engine));
    const columns = found.kind === 'table' ? found.columns : [];
    const isThere = ({ name, type }: ColumnDefinition, at: number): boolean =>
      columns[at].name === name && sameType(columns[at].type, type);
    if (columns.length !== COLUMNS.length || !COLUMNS.every(isThere)) {
      throw new BodkinError('CORRUPT', 'The table system.logs does not have the columns that it should');
    }
  });
}
