import type { ViewEntry } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { TEXT } from '../../core/types.js';
import type * as ast from '../../sql/ast.js';
import { parseScript } from '../../sql/parser.js';
import type { QueryPlan } from '../plan.js';
import type { CommonTable, Surroundings } from './block.js';
import { errorAt, type Located, placed, withoutPlace } from './errors.js';
import { generationsIn } from './generated.js';
import { bindJoin, joinSources } from './joins.js';
import { bindJsonTable } from './json-tables.js';
import { tableColumns } from './naming.js';
import { newColumn, oneRow, reference, renamed } from './nodes.js';
import { text } from './operations.js';
import { bindQueryIn } from './query.js';
import { EMPTY_SCOPE, sameName, Scope, type Source } from './scope.js';
import { bindTableFunction, scanExternal } from './table-functions.js';
import { missingTable } from './targets.js';

/** A name that is no table but ends like this is a file. */
const FILE_NAME = /\.(csv|tsv|parquet|arrow|arrows|feather|ipc|json|jsonl|ndjson)(\.gz|\.zst)?$/i;

export function bindFrom(tables: readonly ast.TableReference[], surroundings: Surroundings): Source {
  if (tables.length === 0) return { plan: oneRow(), scope: EMPTY_SCOPE };
  return tables
    .slice(1)
    .reduce((left, table) => joinSources(left, table, undefined, surroundings), bindTable(tables[0], surroundings));
}

export function bindTable(node: ast.TableReference, surroundings: Surroundings): Source {
  switch (node.kind) {
    case 'join':
      return bindJoin(node, surroundings);
    case 'table':
      return bindNamedTable(node, surroundings);
    case 'file':
      return bindFile(node, node.path, surroundings);
    case 'derived':
      return aliased(bindQueryIn(node.query, surroundings), node.alias);
    case 'jsonTable':
      return aliased(bindJsonTable(node, surroundings), node.alias, 'json_table');
    case 'function':
      try {
        return bindTableFunction(node, surroundings);
      } catch (error) {
        throw placed(error, node);
      }
  }
}

/** The rows as an item of FROM, under the alias if there is one and otherwise under the given name. */
export function aliased(rows: QueryPlan, alias: ast.TableAlias | undefined, name?: string, schema?: string): Source {
  const columns = tableColumns(rows.columns, alias?.columns ?? []);
  return { plan: rows.plan, scope: alias ? Scope.of(columns, alias.name) : Scope.of(columns, name, schema) };
}

function bindFile(node: ast.FileTable | ast.NamedTable, path: string, surroundings: Surroundings): Source {
  const table = surroundings.sources.get(node, undefined, [text(path)], new Map());
  return aliased(scanExternal(surroundings.context, table), node.alias, path.replace(/^.*[/\\]/, '').split('.')[0]);
}

function commonTables({ ctes }: Surroundings): CommonTable[] {
  const tables: CommonTable[] = [];
  for (let table = ctes; table; table = table.previous) tables.push(table);
  return tables;
}

function bindNamedTable(node: ast.NamedTable, surroundings: Surroundings): Source {
  const { context } = surroundings;
  const { schema, name, alias } = node;
  const ctes = schema === undefined ? commonTables(surroundings) : [];
  const cte = ctes.find((table) => table.columns && sameName(table.name, name));
  if (cte?.columns) {
    cte.used = true;
    return aliased(reference(context, cte.relation, cte.columns), alias, cte.name);
  }
  const entry = context.catalog.find(schema, name, surroundings.views.at(-1)?.path);
  if (entry?.kind === 'view') return aliased(bindView(node, entry, surroundings), alias, entry.name, entry.schema);
  if (entry?.kind === 'listing') {
    const columns = entry.columns.map((column) => ({ ...column, id: context.ids.next() }));
    return aliased({ plan: { kind: 'values', count: entry.count, columns }, columns }, alias, entry.name, entry.schema);
  }
  if (entry) {
    const columns = entry.columns.map(({ id, name, type }) => ({ ...newColumn(context, name, type), index: id }));
    const generations = generationsIn(entry, context);
    return aliased(
      { plan: { kind: 'scan', table: entry, columns, generations }, columns },
      alias,
      entry.name,
      entry.schema,
    );
  }
  if (schema === undefined && sameName(name, 'dual')) {
    const columns = [{ ...newColumn(context, 'dummy', TEXT), values: ['X'] }];
    return aliased({ plan: { kind: 'values', count: 1, columns }, columns }, alias, 'dual');
  }
  const written = schema === undefined ? name : `${schema}.${name}`;
  if (FILE_NAME.test(written)) return bindFile(node, written, surroundings);
  if (ctes.some((table) => sameName(table.name, name))) {
    throw errorAt(node, 'NAME', `The recursive CTE "${name}" can read itself only after its last UNION`);
  }
  const names = ctes.map((table) => table.name);
  throw errorAt(node, 'NAME', `Table "${written}" does not exist${missingTable(context.catalog, node, names)}`);
}

export function bindView(node: Located, view: ViewEntry, surroundings: Surroundings): QueryPlan {
  const { context, sources, views } = surroundings;
  if (views.some((other) => other.schema === view.schema && other.name === view.name)) {
    throw errorAt(node, 'NAME', `View "${view.name}" is defined in terms of itself`);
  }
  if (views.length >= LIMITS.nesting) throw errorAt(node, 'LIMIT', `Views are nested over ${LIMITS.nesting} deep`);
  try {
    const query = parseScript(view.sql)[0] as ast.Query;
    const inside = { context, sources, views: [...views, view], ctes: undefined, outer: undefined };
    const { plan, columns } = bindQueryIn(query, inside);
    return { plan, columns: columns.map((column, index) => renamed(column, view.columnNames[index] ?? column.name)) };
  } catch (error) {
    if (!(error instanceof BodkinError) || views.length > 0) throw error;
    throw errorAt(node, error.code, `In view "${view.name}": ${withoutPlace(error)}`);
  }
}
