import type { TableEntry } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import { INT64_RANGE, INTEGER } from '../../core/types.js';
import { columnRef, constant, type Expr } from '../../expression/expr.js';
import { readValue } from '../../kernels/values.js';
import { castTo } from '../../plan/bind/conversion.js';
import { extend, newBinding, newColumn, project } from '../../plan/bind/nodes.js';
import { call, choose, coalesce, integer, testNull } from '../../plan/bind/operations.js';
import type { Plan, PlanColumn, QueryPlan, WindowFrame } from '../../plan/plan.js';
import { passThrough } from '../../plan/traverse.js';
import { type HeldRows, sequence, type Workbench } from './workbench.js';

const ROWS_SO_FAR: WindowFrame = {
  unit: 'rows',
  start: { kind: 'unboundedPreceding' },
  end: { kind: 'currentRow' },
  exclude: 'none',
};

function positionIn({ columns }: TableEntry): number {
  return columns.findIndex((column) => column.autoIncrement);
}

/** Takes the numbers up to `last`. */
function advance({ name, activity }: TableEntry, last: bigint): void {
  if (last > INT64_RANGE.max) throw new BodkinError('OVERFLOW', `"${name}" has run out of AUTO_INCREMENT values`);
  if (last >= activity.nextNumber) activity.nextNumber = last + 1n;
}

/** Makes sure that no number up to the greatest in these rows of the table is given out. */
export async function skipUsedNumbers(bench: Workbench, table: TableEntry, rows: QueryPlan): Promise<void> {
  const column = rows.columns[positionIn(table)];
  const calls = [{ ...newColumn(bench.context, 'max', column.type), function: 'max', args: [columnRef(column)] }];
  const result = await bench.compute({
    plan: { kind: 'aggregate', input: rows.plan, keys: [], calls },
    columns: calls,
  });
  const greatest = readValue(bench.execution.heap, result.columns[0], 0);
  if (typeof greatest === 'bigint') advance(table, greatest);
}

/** Numbers rows for the table that were given no value for its AUTO_INCREMENT column. */
export function numberAll(bench: Workbench, table: TableEntry, rows: HeldRows): HeldRows {
  const at = positionIn(table);
  const first = table.activity.nextNumber;
  advance(table, first + BigInt(rows.count) - 1n);
  return { ...rows, columns: rows.columns.with(at, sequence(bench, first, rows.count, rows.fields[at].type)) };
}

function running(input: Plan, column: PlanColumn, name: string, arg: Expr): Plan {
  const calls = [{ ...column, function: name, args: [arg], frame: ROWS_SO_FAR }];
  return { kind: 'window', input, partition: [], order: [], calls };
}

/**
 * Gives each NULL one more than the greatest number before it, in the table or among the rows. That is `blanks`, the
 * count of NULLs so far, plus the greater of the table's last number and `lead`: the most by which a given value has
 * exceeded `blanks`. Neither depends on the table, so its numbers are taken in one step that nobody can come between.
 */
export async function numberBlanks(bench: Workbench, table: TableEntry, rows: HeldRows): Promise<HeldRows> {
  const { context, execution } = bench;
  const at = positionIn(table);
  const source = bench.read(rows);
  const { shape, validity } = rows.columns[at];
  if (validity !== 0 && execution.heap.kernels.bitsCount(validity, rows.count) === 0)
    return numberAll(bench, table, rows);
  if (!shape.nullable || rows.count === 0) return skipUsedNumbers(bench, table, source).then(() => rows);

  const given = castTo(context, columnRef(source.columns[at]), INTEGER);
  const [blanks, lead] = ['blanks', 'lead'].map((name) => newColumn(context, name, INTEGER));
  const blank = choose(context, [testNull(given)], [integer(1), constant(null, INTEGER)]);
  const excess = newBinding(
    context,
    'excess',
    call(context, '-', call(context, 'greatest', given, integer(0)), columnRef(blanks)),
  );
  const plan = running(extend(running(source.plan, blanks, 'count', blank), [excess]), lead, 'max', columnRef(excess));
  const counted = await bench.compute({ plan, columns: [...source.columns, blanks, lead] });

  const last = table.activity.nextNumber - 1n;
  const [allBlanks, mostLead] = counted.columns
    .slice(-2)
    .map((one) => readValue(execution.heap, one, rows.count - 1) as bigint);
  advance(table, allBlanks + (mostLead > last ? mostLead : last));

  const { plan: input, columns } = bench.read(counted);
  const [blanksSoFar, leadSoFar] = columns.slice(-2).map(columnRef);
  const next = call(context, '+', blanksSoFar, call(context, 'greatest', leadSoFar, integer(last)));
  const { name, type } = columns[at];
  const value = castTo(context, coalesce(context, [columnRef(columns[at]), next]), type);
  return bench.compute(
    project(
      input,
      columns
        .slice(0, -2)
        .map(passThrough)
        .with(at, newBinding(context, name, value)),
    ),
  );
}
