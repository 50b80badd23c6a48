// The plan of a change to stored rows, and its result.
import type { TableEntry } from '../../catalog/entries.js';
import { columnRef, columnsOf } from '../../expression/expr.js';
import { bindGenerations, withGenerated } from '../../plan/bind/generated.js';
import { newBinding, project } from '../../plan/bind/nodes.js';
import type { RowEdit } from '../../plan/bind/writes.js';
import type { Generation, QueryPlan } from '../../plan/plan.js';
import type { StatementContext } from '../context.js';
import { type Link, linksTo } from './foreign-keys.js';
import { keyOf } from './matching.js';
import { type HeldRows, pick } from './workbench.js';

/**
 * An optimised query. Its columns are the table's, if `wholeRows`: the new values of an update, or the old ones of a
 * delete. Then come the old key for each link, and the row's id.
 */
export interface PlannedEdit extends QueryPlan {
  readonly table: TableEntry;
  /** The ids of the columns that an update sets; undefined for a delete. */
  readonly assigned: ReadonlySet<number> | undefined;
  readonly wholeRows: boolean;
  /** The foreign keys whose parent keys the edit may take away. */
  readonly links: readonly Link[];
}

/** Those of the generated columns that follow from the assigned ones, whose ids are added to `changed`. */
function affected(generations: readonly Generation[], changed: Set<number>): Generation[] {
  return generations.filter(
    ({ index, expr }) => [index, ...columnsOf(expr)].some((id) => changed.has(id)) && changed.add(index),
  );
}

export async function planEdit(context: StatementContext, edit: RowEdit, returning = false): Promise<PlannedEdit> {
  const { table, assigned } = edit;
  const changed = assigned && new Set(assigned.keys());
  const generations = changed ? affected(await bindGenerations(table, context), changed) : [];
  const wholeRows = returning || assigned !== undefined;
  const links = linksTo(context, table).filter(({ key }) => !changed || key.referenced.some((id) => changed.has(id)));
  const row = (wholeRows ? table.columns : []).map(({ id, name }, at) =>
    newBinding(context, name, assigned?.get(id) ?? columnRef(edit.columns[at])),
  );
  const rest = [...links.flatMap(({ key }) => keyOf(edit, table, key.referenced)), edit.rowId].map((column) =>
    newBinding(context, column.name, columnRef(column)),
  );
  const query = context.optimize(withGenerated(context, table, generations, project(edit.plan, [...row, ...rest])));
  return { ...query, table, assigned: changed, wholeRows, links };
}

export interface EditedRows {
  /** No columns unless the plan has `wholeRows`. */
  readonly rows: HeldRows;
  readonly oldKeys: readonly HeldRows[];
  readonly rowIds: HeldRows;
}

export function splitEdit({ table, wholeRows, links }: PlannedEdit, result: HeldRows): EditedRows {
  let next = 0;
  const take = (count: number): HeldRows =>
    pick(
      result,
      Array.from({ length: count }, () => next++),
    );
  return {
    rows: take(wholeRows ? table.columns.length : 0),
    oldKeys: links.map(({ key }) => take(key.referenced.length)),
    rowIds: take(1),
  };
}
