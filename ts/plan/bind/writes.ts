// UPDATE, DELETE, DO UPDATE and RETURNING.
import type { ColumnDefinition, TableEntry } from '../../catalog/entries.js';
import { INTEGER } from '../../core/types.js';
import { columnRef, type Expr } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import { ROW_ID } from '../../storage/table-data.js';
import type { Generation, Plan, PlanColumn, QueryPlan } from '../plan.js';
import { passThrough } from '../traverse.js';
import { outermost } from './bind.js';
import { Block, type Surroundings } from './block.js';
import type { BindContext } from './context.js';
import { castTo } from './conversion.js';
import { errorAt, placed } from './errors.js';
import { bindCondition, bindExpression } from './expression.js';
import { bindGenerations, generatedError } from './generated.js';
import { joinSources } from './joins.js';
import { firstRows, newBinding, newColumn, project } from './nodes.js';
import { withCommonTables } from './query.js';
import { Scope, type Source } from './scope.js';
import { filterBy } from './select.js';
import { bindSelectList } from './select-list.js';
import { bindDefault } from './stored.js';
import { findColumns } from './targets.js';

type Write = ast.Insert | ast.Update | ast.Delete;

/** Stored rows. The plan may output more than the table's columns, in order, and the row's id. */
export interface TableRows extends QueryPlan {
  readonly table: TableEntry;
  readonly rowId: PlanColumn;
}

/** Rows to delete or, with `assigned`, to update: it has the new values by column id. No row comes twice. */
export interface RowEdit extends TableRows {
  readonly assigned?: ReadonlyMap<number, Expr>;
}

export function scanRows(context: BindContext, table: TableEntry, generations?: readonly Generation[]): TableRows {
  const columns = table.columns.map(({ id, name, type }) => ({ ...newColumn(context, name, type), index: id }));
  const rowId = { ...newColumn(context, 'rowid', INTEGER), index: ROW_ID };
  return { table, plan: { kind: 'scan', table, columns: [...columns, rowId], generations }, columns, rowId };
}

function targetScope({ alias }: Write, table: TableEntry, columns: readonly PlanColumn[]): Scope {
  return alias ? Scope.of(columns, alias.name) : Scope.of(columns, table.name, table.schema);
}

/** Binds a part of the statement in sight of its WITH. */
function bindPart(node: Write, context: BindContext, bind: (inner: Surroundings) => QueryPlan): Promise<QueryPlan> {
  const surroundings = outermost(context);
  return surroundings.sources.run(() => withCommonTables(node, surroundings, bind));
}

interface EditClauses {
  readonly assignments?: readonly ast.Assignment[];
  readonly where?: ast.Expression;
  /** Whether the source may have a row of the table twice. */
  readonly repeats: boolean;
}

async function bindEdit(
  node: Write,
  rows: TableRows,
  context: BindContext,
  { assignments, where, repeats }: EditClauses,
  bindSource: (inner: Surroundings) => Source,
): Promise<RowEdit> {
  const values = assignments?.map(({ value }) => value) ?? [];
  const targets = findColumns(rows.table, assignments?.map(({ column }) => column) ?? []);
  const defaults = new Map<ColumnDefinition, Expr>();
  for (const [index, target] of targets.entries()) {
    if (values[index].kind === 'default') defaults.set(target, await bindDefault(target, context));
    else if (target.generated) throw placed(generatedError(target), values[index]);
  }
  const { plan, columns } = await bindPart(node, context, (inner) => {
    const source = bindSource(inner);
    const block = new Block(inner, source.scope);
    let chosen: Plan = source.plan;
    if (where) chosen = filterBy(block, chosen, bindCondition(where, block.clause('WHERE')));
    if (repeats) chosen = firstRows(context, chosen, [columnRef(rows.rowId)], []);
    const exprs = targets.map((target, index) => defaults.get(target) ?? bindValue(values[index], target, block));
    const bindings = exprs.map((expr, index) => newBinding(context, targets[index].name, expr));
    return project(block.provide(chosen, exprs), [...bindings, ...[rows.rowId, ...rows.columns].map(passThrough)]);
  });
  const assigned = assignments && new Map(targets.map(({ id }, index) => [id, columnRef(columns[index])]));
  return { ...rows, plan, assigned };
}

function bindValue(node: ast.Expression, { type }: ColumnDefinition, block: Block): Expr {
  const clause = block.clause('SET');
  try {
    return castTo(clause.context, bindExpression(node, clause), type);
  } catch (error) {
    throw placed(error, node);
  }
}

export async function bindUpdateOrDelete(
  node: ast.Update | ast.Delete,
  table: TableEntry,
  context: BindContext,
): Promise<RowEdit> {
  const rows = scanRows(context, table, await bindGenerations(table, context));
  const [others, assignments] = node.kind === 'update' ? [node.from, node.assignments] : [node.using, undefined];
  const target: Source = { plan: rows.plan, scope: targetScope(node, table, rows.columns) };
  return bindEdit(node, rows, context, { assignments, where: node.where, repeats: others.length > 0 }, (inner) =>
    others.reduce((left, other) => joinSources(left, other, undefined, inner), target),
  );
}

/** DO UPDATE. The plan of `rows` also has, beside each, the row that it kept out, as the columns `excluded`. */
export function bindConflictUpdate(
  node: ast.Insert,
  { assignments, where }: ast.OnConflict,
  rows: TableRows,
  excluded: readonly PlanColumn[],
  context: BindContext,
): Promise<RowEdit> {
  const qualifiedOnly = Scope.of(excluded, 'excluded').columns.map((column) => ({ ...column, merged: true }));
  const scope = targetScope(node, rows.table, rows.columns).concat(new Scope(qualifiedOnly));
  return bindEdit(node, rows, context, { assignments, where, repeats: false }, () => ({ plan: rows.plan, scope }));
}

/** The statement's RETURNING, over rows that have the table's columns. */
export function bindReturning(
  node: Write,
  table: TableEntry,
  rows: QueryPlan,
  context: BindContext,
): Promise<QueryPlan> {
  return bindPart(node, context, (inner) => {
    const block = new Block(inner, targetScope(node, table, rows.columns));
    const items = bindSelectList(block, { items: node.returning, at: node.at });
    const feature = items.flatMap(({ features }) => [...features]).find((one) => one !== 'A subquery');
    if (feature) throw errorAt(node.returning[0].expression, 'SYNTAX', `${feature} is not allowed in RETURNING`);
    const exprs = items.map(({ expr }) => expr);
    const bindings = items.map(({ name, expr }) => newBinding(context, name, expr));
    return project(block.provide(rows.plan, exprs), bindings);
  });
}
