import { jsonOfPlain } from '../core/json-values.js';
import { nameKey } from '../core/names.js';
import type { Field } from '../core/types.js';
import { openData } from '../formats/open.js';
import type { QueryPlan } from '../plan/plan.js';
import type { StatementContext } from './context.js';
import { findTable, type ObjectName, schemaFor } from './names.js';
import { changed, type Outcome } from './outcome.js';
import { createFromRows } from './schema/create.js';
import { insertByName } from './write/insert.js';

/** Objects with their values for JSON columns as text, since documents need not share one type. A string is such text. */
function withDocuments(data: unknown, columns: readonly Field[]): unknown {
  const names = new Set(columns.filter(({ type }) => type.id === 'JSON').map(({ name }) => nameKey(name)));
  if (names.size === 0 || !Array.isArray(data)) return data;
  const asText = ([key, value]: [string, unknown]): [string, unknown] => {
    const isKept = value === null || value === undefined || typeof value === 'string' || !names.has(nameKey(key));
    return [key, isKept ? value : jsonOfPlain(value)];
  };
  const isRow = (row: unknown): row is object => Object.prototype.toString.call(row) === '[object Object]';
  return data.map((row) => (isRow(row) ? Object.fromEntries(Object.entries(row).map(asText)) : row));
}

/** `db.insert`: appends rows from JavaScript by column name, creating the table if it is absent. */
export async function loadData(context: StatementContext, name: ObjectName, data: unknown): Promise<Outcome> {
  const target = context.catalog.find(name.schema, name.name);
  const table = await openData(context.engine.heap, withDocuments(data, target?.columns ?? []));
  const columns = table.fields.map((field, index) => ({ ...field, id: context.ids.next(), index }));
  const rows: QueryPlan = { plan: { kind: 'external', table, columns }, columns };
  const count = target
    ? await insertByName(context, findTable(context, name), rows)
    : await createFromRows(context, schemaFor(context, name, false), name.name, rows);
  return changed(count);
}
