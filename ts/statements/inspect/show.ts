// SHOW and DESCRIBE.
import { INFORMATION_SCHEMA, SYSTEM_SCHEMA, TEMP_SCHEMA } from '../../catalog/catalog.js';
import { type ColumnDefinition, columnsWithIds, type IndexDefinition } from '../../catalog/entries.js';
import { routineHeading, routineKind } from '../../catalog/routines.js';
import { BOOLEAN, type Field, TEXT } from '../../core/types.js';
import { FAMILIES } from '../../functions/families.js';
import { bindQuery, bindViewQuery } from '../../plan/bind/bind.js';
import { errorAt } from '../../plan/bind/errors.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { PACKAGE_FUNCTIONS } from '../functions.js';
import { findEntry, findSchema, findTable } from '../names.js';
import { type Outcome, textRows, valueRows } from '../outcome.js';
import { LOG_TABLE } from '../system/log-table.js';
import { createStatement, describedType } from './definitions.js';
import { LISTING_NAMES } from './information-schema.js';

interface Described {
  readonly columns: readonly (Field & Partial<ColumnDefinition>)[];
  readonly indexes?: readonly IndexDefinition[];
}

async function describe(context: StatementContext, target: ast.Describe['target']): Promise<Described> {
  if (target.kind === 'query') return bindQuery(target, context);
  const entry = findEntry(context, target, 'table');
  return entry.kind === 'view' ? bindViewQuery(target, entry, context) : entry;
}

export async function runDescribe(context: StatementContext, { target }: ast.Describe): Promise<Outcome> {
  const { columns, indexes = [] } = await describe(context, target);
  const rows = columns.map((column) => {
    const keys = indexes.filter((index) => index.columns.some((id) => id === column.id)).map((key) => key.constraint);
    const key = keys.includes('primary key') ? 'PRI' : keys.includes('unique') ? 'UNI' : null;
    const generated = column.generated && `${column.generated.stored ? 'STORED' : 'VIRTUAL'} GENERATED`;
    const extra = column.autoIncrement ? 'auto_increment' : (generated ?? null);
    return [column.name, describedType(column.type), column.notNull ? 'NO' : 'YES', key, column.default ?? null, extra];
  });
  return textRows(context.engine.heap, ['column_name', 'column_type', 'null', 'key', 'default', 'extra'], rows);
}

function sortedNames({ engine }: StatementContext, heading: string, names: readonly string[]): Outcome {
  const rows = names.toSorted().map((name) => [name]);
  return textRows(engine.heap, [heading], rows);
}

export function runShow(context: StatementContext, node: ast.Show): Outcome {
  const { catalog, engine } = context;
  const { subject } = node;
  if (subject === 'schemas') return sortedNames(context, 'schema_name', catalog.schemas());
  if (subject === 'functions') {
    const rows = Object.values(FAMILIES)
      .flat()
      .flatMap(({ names, kind, doc }) => names.map((name) => [name, kind, doc]))
      .concat(Object.entries(PACKAGE_FUNCTIONS).map(([name, doc]) => [name, 'scalar', doc]))
      .concat([...engine.functions.values()].map(({ name, heading }) => [name, 'application', heading]))
      .concat(catalog.routines().map((entry) => [entry.name, `stored ${routineKind(entry)}`, routineHeading(entry)]))
      .sort(([a], [b]) => (a < b ? -1 : 1));
    return textRows(engine.heap, ['function_name', 'function_type', 'description'], rows);
  }
  const schemas = node.schema ? [findSchema(context, node.schema)] : [catalog.currentSchema, TEMP_SCHEMA];
  const names = catalog
    .entries()
    .filter((entry) => (subject === 'tables' || entry.kind === 'view') && schemas.includes(entry.schema))
    .map((entry) => entry.name);
  if (schemas.includes(INFORMATION_SCHEMA)) names.push(...LISTING_NAMES);
  if (schemas.includes(SYSTEM_SCHEMA) && subject === 'tables') names.push(LOG_TABLE);
  return sortedNames(context, subject === 'tables' ? 'table_name' : 'view_name', names);
}

export function runShowIndexes(context: StatementContext, node: ast.ShowTable): Outcome {
  const table = findTable(context, node.table);
  const rows = table.indexes.map(({ name, columns, kind, unique }) => {
    const names = columnsWithIds(table, columns).map((column) => column.name);
    return [table.name, name, names.join(', '), kind.toUpperCase(), unique];
  });
  const texts = ['table_name', 'index_name', 'column_name', 'index_type'].map((name) => ({ name, type: TEXT }));
  return valueRows(context.engine.heap, [...texts, { name: 'is_unique', type: BOOLEAN }], rows);
}

export function runShowCreate(context: StatementContext, node: ast.ShowTable): Outcome {
  const entry = findEntry(context, node.table, 'table');
  if (entry.kind === 'listing') throw errorAt(node.table, 'TYPE', `"${entry.name}" is built in, and has no definition`);
  const row = [entry.name, createStatement(context.catalog, entry)];
  return textRows(context.engine.heap, ['table_name', 'create_statement'], [row]);
}
