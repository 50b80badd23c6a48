// NOT NULL and CHECK, which each row passes or fails by itself.
import type { TableEntry } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import { BOOLEAN } from '../../core/types.js';
import type { Stream } from '../../exec/stream.js';
import { columnRef, columnsOf, constant, type Expr, not } from '../../expression/expr.js';
import { countPresent, type Relation } from '../../kernels/column.js';
import type { Heap } from '../../kernels/heap.js';
import { readValues } from '../../kernels/values.js';
import { TRUE } from '../../plan/bind/conversion.js';
import { newBinding, project, renamed } from '../../plan/bind/nodes.js';
import { bindCheck } from '../../plan/bind/stored.js';
import type { PlanColumn, QueryPlan } from '../../plan/plan.js';
import { passThrough } from '../../plan/traverse.js';
import type { StatementContext } from '../context.js';
import { describeRow } from './violations.js';
import { optimized, type Workbench } from './workbench.js';

interface Rule {
  /** The position of a column that is NULL in the rows that break the rule. */
  readonly witness: number;
  /** The positions of the columns that show such a row. */
  readonly shown: readonly number[];
  readonly message: string;
}

/** An optimised query of rows for a table. Further columns may follow the table's. */
export interface CheckedRows extends QueryPlan {
  readonly table: TableEntry;
  readonly rules: readonly Rule[];
}

function notNullRules(table: TableEntry): Rule[] {
  return table.columns.flatMap(({ name, notNull }, witness) =>
    notNull ? { witness, shown: [], message: `"${table.name}"."${name}" is NOT NULL, and was given NULL` } : [],
  );
}

/** `rows` has the types of the table's columns, in order. */
export async function planChecks(context: StatementContext, table: TableEntry, rows: QueryPlan): Promise<CheckedRows> {
  const rules = notNullRules(table);
  const row: PlanColumn[] = rows.columns.map((column, at) => renamed(column, table.columns[at].name));
  const bindings = row.map(passThrough);
  for (const check of table.checks) {
    const condition = await bindCheck(check, row, context);
    const read = columnsOf(condition);
    const shown = row.flatMap(({ id }, at) => (read.has(id) ? at : []));
    const message = `The constraint "${check.name}" of "${table.name}", CHECK (${check.sql}), is violated`;
    rules.push({ witness: bindings.length, shown, message });
    const witness: Expr = { kind: 'case', type: BOOLEAN, args: [not(condition), constant(null, BOOLEAN), TRUE] };
    bindings.push(newBinding(context, check.name, witness));
  }
  return { ...optimized(context, table.checks.length > 0 ? project(rows.plan, bindings) : rows), table, rules };
}

function violation(heap: Heap, table: TableEntry, { witness, shown, message }: Rule, batch: Relation): BodkinError {
  if (shown.length === 0) return new BodkinError('CONSTRAINT', message);
  const row = readValues(heap, batch.columns[witness], batch.count).indexOf(null);
  const fields = shown.map((at) => table.columns[at]);
  const values = describeRow(heap, fields, { ...batch, columns: shown.map((at) => batch.columns[at]) }, row);
  return new BodkinError('CONSTRAINT', `${message} by ${values}`);
}

/** The rows of `stream`, which is their plan's, batch by batch and with only the table's columns. A broken rule throws. */
export async function* checkedBatches(
  { execution }: Workbench,
  rows: CheckedRows,
  stream: Stream,
): AsyncGenerator<Relation> {
  const { heap, keep } = execution;
  const { table, rules } = rows;
  for await (const batch of execution.iterate(stream, rows.columns.map(columnRef))) {
    const { count, columns } = batch;
    const broken = rules.find(({ witness }) => countPresent(keep, columns[witness], count) < count);
    if (broken) throw violation(heap, table, broken, batch);
    yield { count, columns: columns.slice(0, table.columns.length) };
  }
}

/** Checks rows that are already stored. */
export async function checkRows(bench: Workbench, table: TableEntry, rows: QueryPlan): Promise<void> {
  if (table.checks.length === 0 && !table.columns.some((column) => column.notNull)) return;
  const checked = await planChecks(bench.context, table, rows);
  const batches = checkedBatches(bench, checked, await bench.execution.open(checked.plan));
  while (!(await batches.next()).done);
}
