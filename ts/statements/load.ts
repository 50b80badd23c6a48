import { openData } from '../formats/open.js';
import type { QueryPlan } from '../plan/plan.js';
import type { StatementContext } from './context.js';
import { findTable, type ObjectName, schemaFor } from './names.js';
import { changed, type Outcome } from './outcome.js';
import { createFromRows } from './schema/create.js';
import { insertByName } from './write/insert.js';

/** `db.insert`: appends rows from JavaScript by column name, creating the table if it is absent. */
export async function loadData(context: StatementContext, name: ObjectName, data: unknown): Promise<Outcome> {
  const table = await openData(context.engine.heap, data);
  const columns = table.fields.map((field, index) => ({ ...field, id: context.ids.next(), index }));
  const rows: QueryPlan = { plan: { kind: 'external', table, columns }, columns };
  const count = context.catalog.find(name.schema, name.name)
    ? await insertByName(context, findTable(context, name), rows)
    : await createFromRows(context, schemaFor(context, name, false), name.name, rows);
  return changed(count);
}
