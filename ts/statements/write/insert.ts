import type { ColumnDefinition, TableEntry } from '../../catalog/entries.js';
import { columnRef } from '../../expression/expr.js';
import { bindQuery, bindRowsFor, type TargetField } from '../../plan/bind/bind.js';
import { bindGenerations, generatedError, withGenerated } from '../../plan/bind/generated.js';
import { newBinding, oneRow, project } from '../../plan/bind/nodes.js';
import { castColumns } from '../../plan/bind/set-operations.js';
import { bindDefault } from '../../plan/bind/stored.js';
import { findColumns } from '../../plan/bind/targets.js';
import type { Binding, QueryPlan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { findTable } from '../names.js';
import { changed } from '../outcome.js';
import { numberAll, numberBlanks } from './auto-increment.js';
import { planChecks } from './row-checks.js';
import { findArbiters, Upsert } from './upsert.js';
import { countRows, type PlannedWrite, planReturning, runWrite } from './write.js';

/** A query whose columns go to `targets`, and have their types. */
interface GivenRows {
  readonly targets: readonly ColumnDefinition[];
  readonly rows: QueryPlan;
}

/** The rows with all of the table's columns, in order. */
async function withDefaults(
  context: StatementContext,
  table: TableEntry,
  { targets, rows }: GivenRows,
): Promise<QueryPlan> {
  if (table.columns.every((column, at) => column === targets[at])) return rows;
  const given = new Map(targets.map((target, at) => [target, columnRef(rows.columns[at])]));
  const bindings: Binding[] = [];
  for (const column of table.columns) {
    bindings.push(newBinding(context, column.name, given.get(column) ?? (await bindDefault(column, context))));
  }
  return project(rows.plan, bindings);
}

/** Rows go straight into the table, however many there are. */
async function planStreamed(context: StatementContext, table: TableEntry, rows: QueryPlan): Promise<PlannedWrite> {
  const query = await planChecks(context, table, rows);
  return { title: `Insert into ${table.name}`, query, run: async (writer) => changed(await writer.append(query)) };
}

async function planRows(
  context: StatementContext,
  table: TableEntry,
  given: GivenRows,
  node?: ast.Insert,
): Promise<PlannedWrite> {
  const generations = await bindGenerations(table, context);
  const rows = withGenerated(context, table, generations, await withDefaults(context, table, given));
  const report = node ? await planReturning(context, node, table) : countRows;
  const numbered = table.columns.find((column) => column.autoIncrement);
  const clause = node?.onConflict;
  if (!numbered && !clause && report === countRows && table.foreignKeys.length === 0) {
    return planStreamed(context, table, rows);
  }
  const keys = clause ? findArbiters(table, clause).map((index) => index.name) : [];
  const query = context.optimize(rows);
  return {
    title: `Insert into ${table.name}${keys.length > 0 ? `, on conflict with ${keys.join(' or ')} do ${clause?.action}` : ''}`,
    query,
    async run(writer) {
      const { bench } = writer;
      let held = await bench.run(query);
      if (numbered) held = await (given.targets.includes(numbered) ? numberBlanks : numberAll)(bench, table, held);
      if (node && clause) return report(writer, await new Upsert(writer, node, clause, table, given.targets).run(held));
      await writer.insert(table, held);
      return report(writer, [held]);
    },
  };
}

/** A generated column may be a target only of VALUES that give it DEFAULT. */
function refuseGenerated(targets: readonly ColumnDefinition[], values?: ast.Values): void {
  const isGiven = (at: number): boolean => values?.rows.some((row) => row[at] && row[at].kind !== 'default') ?? true;
  const given = targets.find((target, at) => target.generated && isGiven(at));
  if (given) throw generatedError(given);
}

function byName(context: StatementContext, table: TableEntry, rows: QueryPlan): GivenRows {
  const targets = findColumns(table, rows.columns);
  refuseGenerated(targets);
  return { targets, rows: castColumns(context, rows, targets) };
}

async function bindSource(context: StatementContext, table: TableEntry, node: ast.Insert): Promise<GivenRows> {
  const { source, columns } = node;
  if (!source) return { targets: [], rows: { plan: oneRow(), columns: [] } };
  if (node.byName) {
    const query = { ...source, ctes: [...node.ctes, ...source.ctes], recursive: node.recursive || source.recursive };
    return byName(context, table, await bindQuery(query, context));
  }
  const values = source.body.kind === 'values' ? source.body : undefined;
  const hasAll = (values?.literals?.width ?? values?.rows[0].length) === table.columns.length;
  const targets =
    columns.length > 0 ? findColumns(table, columns) : table.columns.filter(({ generated }) => hasAll || !generated);
  refuseGenerated(targets, values);
  const fields: TargetField[] = [];
  for (const target of targets) {
    const { name, type } = target;
    fields.push({ name, type, default: target.default === undefined ? undefined : await bindDefault(target, context) });
  }
  return { targets, rows: await bindRowsFor(source, fields, context, node) };
}

export async function planInsert(context: StatementContext, node: ast.Insert): Promise<PlannedWrite> {
  const table = findTable(context, node.table);
  context.catalog.checkWritable(table.schema);
  return planRows(context, table, await bindSource(context, table, node), node);
}

/** Inserts a query's rows, each of its columns into the table's column of the same name. Returns how many. */
export async function insertByName(context: StatementContext, table: TableEntry, rows: QueryPlan): Promise<number> {
  return (await runWrite(context, await planRows(context, table, byName(context, table, rows)))).changes;
}

/** Gives a new table its rows, which have its columns. They get no AUTO_INCREMENT values or foreign key checks. */
export async function fillTable(context: StatementContext, table: TableEntry, rows: QueryPlan): Promise<number> {
  return (await runWrite(context, await planStreamed(context, table, rows))).changes;
}
