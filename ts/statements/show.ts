// SHOW and DESCRIBE.
import { type SqlType, typeName } from '../core/types.js';
import { FAMILIES } from '../functions/families.js';
import { bindQuery } from '../plan/bind/bind.js';
import { errorAt } from '../plan/bind/errors.js';
import type * as ast from '../sql/ast.js';
import { parseScript } from '../sql/parser.js';
import type { StatementContext } from './context.js';
import { findEntry, schemaFor } from './names.js';
import { type Outcome, textRows } from './outcome.js';

/** The type under DuckDB's name, which clients of DESCRIBE depend on. */
function describedType(type: SqlType): string {
  switch (type.id) {
    case 'NULL':
    case 'INTEGER':
      return type.id === 'INTEGER' && type.huge ? 'HUGEINT' : 'BIGINT';
    case 'FLOAT':
      return 'DOUBLE';
    case 'TEXT':
      return 'VARCHAR';
    case 'TIMESTAMP':
      return 'TIMESTAMP';
    case 'LIST':
      return `${describedType(type.element)}[]`;
    case 'STRUCT':
      return typeName(type, describedType);
    default:
      return typeName(type);
  }
}

interface Described {
  readonly name: string;
  readonly type: SqlType;
  readonly notNull?: boolean;
}

async function columnsOf(context: StatementContext, target: ast.Describe['target']): Promise<readonly Described[]> {
  if (target.kind === 'query') return (await bindQuery(target, context)).columns;
  const entry = findEntry(context, target, 'table');
  if (entry.kind === 'table') return entry.columns;
  const { columns } = await bindQuery(parseScript(entry.sql)[0] as ast.Query, context);
  return columns.map(({ name, type }, index) => ({ name: entry.columnNames[index] ?? name, type }));
}

export async function runDescribe(context: StatementContext, { target }: ast.Describe): Promise<Outcome> {
  const columns = await columnsOf(context, target);
  const rows = columns.map(({ name, type, notNull }) => [
    name,
    describedType(type),
    notNull ? 'NO' : 'YES',
    null,
    null,
    null,
  ]);
  return textRows(context.engine.heap, ['column_name', 'column_type', 'null', 'key', 'default', 'extra'], rows);
}

export function runShow(context: StatementContext, node: ast.Show): Outcome {
  const { heap } = context.engine;
  const { subject } = node;
  if (subject === 'schemas') throw errorAt(node, 'UNSUPPORTED', 'SHOW SCHEMAS is not supported');
  if (subject === 'functions') {
    const rows = Object.values(FAMILIES)
      .flat()
      .flatMap(({ names, kind, doc }) => names.map((name) => [name, kind, doc]))
      .sort(([a], [b]) => (a < b ? -1 : 1));
    return textRows(heap, ['function_name', 'function_type', 'description'], rows);
  }
  const schema = node.schema && schemaFor({ ...node.schema, schema: node.schema.name }, false);
  const names = context.catalog
    .entries()
    .filter((entry) => (subject === 'tables' || entry.kind === 'view') && (!schema || entry.schema === schema))
    .map((entry) => entry.name);
  return textRows(
    heap,
    [subject === 'tables' ? 'table_name' : 'view_name'],
    names.sort().map((name) => [name]),
  );
}
