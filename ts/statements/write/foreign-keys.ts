// Checks of foreign keys. Each is a join of the keys that a statement touched with the other table.
import { columnsWithIds, type ForeignKeyDefinition, type TableEntry } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import { columnRef, isNull, not } from '../../expression/expr.js';
import { filter } from '../../plan/bind/nodes.js';
import { scanRows } from '../../plan/bind/writes.js';
import type { QueryPlan } from '../../plan/plan.js';
import { StatementContext } from '../context.js';
import { joinOnKeys, keyed, scanNear } from './matching.js';
import { describeRow } from './violations.js';
import { type HeldRows, withWorkbench, type Workbench } from './workbench.js';

/** A foreign key with the tables at both its ends, which may be the same. */
export interface Link {
  readonly child: TableEntry;
  readonly key: ForeignKeyDefinition;
  readonly parent: TableEntry;
}

export function linksTo({ catalog }: StatementContext, parent: TableEntry): Link[] {
  return catalog
    .tables()
    .flatMap((child) => child.foreignKeys.flatMap((key) => (key.parent === parent.id ? { child, key, parent } : [])));
}

export function linksFrom({ catalog }: StatementContext, child: TableEntry): Link[] {
  return child.foreignKeys.map((key) => ({ child, key, parent: catalog.tableWithId(key.parent) }));
}

function firstOf(bench: Workbench, { plan, columns }: QueryPlan): Promise<HeldRows> {
  return bench.compute({ plan: { kind: 'limit', input: plan, offset: 0, count: 1 }, columns });
}

/** The keys without a NULL that are not among the parent's rows. */
function lacking({ context }: Workbench, { key, parent }: Link, keys: QueryPlan, parentRows: QueryPlan): QueryPlan {
  const { plan, columns } = keys;
  const whole = filter(
    plan,
    columns.map((column) => not(isNull(columnRef(column)))),
  );
  return {
    plan: joinOnKeys(context, 'anti', { plan: whole, columns }, keyed(parentRows, parent, key.referenced)),
    columns,
  };
}

function missingKeys(bench: Workbench, link: Link, keys: HeldRows): Promise<HeldRows> {
  return bench.compute(lacking(bench, link, bench.read(keys), scanNear(bench, link.parent, link.key.referenced, keys)));
}

/** One of the keys that a row of the child has now, if any. */
async function keyInUse(bench: Workbench, { child, key }: Link, keys: HeldRows): Promise<HeldRows> {
  if (keys.count === 0) return keys;
  const rows = keyed(scanNear(bench, child, key.columns, keys), child, key.columns);
  return firstOf(bench, { plan: joinOnKeys(bench.context, 'semi', rows, bench.read(keys)), columns: rows.columns });
}

function firstOrphan(bench: Workbench, link: Link): Promise<HeldRows> {
  const { context } = bench;
  const keys = keyed(scanRows(context, link.child), link.child, link.key.columns);
  return firstOf(bench, lacking(bench, link, keys, scanRows(context, link.parent)));
}

/** The first of the child's keys, under the parent's names. */
function describeKey({ execution }: Workbench, { key, parent }: Link, keys: HeldRows): string {
  const fields = columnsWithIds(parent, key.referenced).map(({ name }, at) => ({ name, type: keys.fields[at].type }));
  return describeRow(execution.heap, fields, keys);
}

/** Throws if `found` has a key. `cause` puts the key into words. */
function refuse(bench: Workbench, link: Link, found: HeldRows, cause: (key: string) => string): void {
  if (found.count === 0) return;
  const { child, key } = link;
  const value = describeKey(bench, link, found);
  throw new BodkinError('CONSTRAINT', `The foreign key "${key.name}" of "${child.name}" is violated: ${cause(value)}`);
}

function refuseOrphan(bench: Workbench, link: Link, found: HeldRows): void {
  refuse(bench, link, found, (key) => `"${link.parent.name}" has no row with ${key}`);
}

export async function checkEveryReference(bench: Workbench, link: Link): Promise<void> {
  refuseOrphan(bench, link, await firstOrphan(bench, link));
}

/** For keys that the statement wrote to the child. An action may have removed their rows since. */
export async function checkReferences(bench: Workbench, link: Link, keys: HeldRows): Promise<void> {
  refuseOrphan(bench, link, await keyInUse(bench, link, await missingKeys(bench, link, keys)));
  guardCommit(bench.context, link, 'child');
}

/** For keys that the statement took from rows of the parent. Unless `restrict`, another row may have taken them over. */
export async function checkRemovedKeys(bench: Workbench, link: Link, keys: HeldRows, restrict: boolean): Promise<void> {
  const used = await keyInUse(bench, link, restrict ? keys : await missingKeys(bench, link, keys));
  refuse(bench, link, used, (key) => `it still refers to the row of "${link.parent.name}" with ${key}`);
}

async function checkAgainstOthers(context: StatementContext, childId: number, parentId: number): Promise<void> {
  const child = context.catalog.tables().find(({ id }) => id === childId);
  for (const link of child ? linksFrom(context, child) : []) {
    if (link.parent.id !== parentId) continue;
    await withWorkbench(context, async (bench) => {
      const orphan = await firstOrphan(bench, link);
      if (orphan.count === 0) return;
      const key = describeKey(bench, link, orphan);
      throw new BodkinError(
        'CONFLICT',
        `The transaction was rolled back: with another that committed first, it would break the foreign key ` +
          `"${link.key.name}" of "${link.child.name}" for ${key}`,
      );
    });
  }
}

/**
 * A statement's checks see its snapshot, in which a parent that another transaction deletes still exists, and a child
 * that another inserts does not. So if the other side has committed such a change since, the commit checks again.
 */
export function guardCommit(context: StatementContext, { child, parent }: Link, side: 'child' | 'parent'): void {
  const { session, transaction } = context;
  const { snapshot } = transaction;
  const check = async (): Promise<void> => {
    if ((side === 'child' ? parent.activity.lastKeyRemoval : child.activity.lastReference) <= snapshot) return;
    await checkAgainstOthers(new StatementContext(session, transaction, new Map(), {}), child.id, parent.id);
  };
  session.checkAtCommit(transaction, `${side} ${child.id} ${parent.id}`, check, (stamp) => {
    if (side === 'child') child.activity.lastReference = stamp;
    else parent.activity.lastKeyRemoval = stamp;
  });
}
