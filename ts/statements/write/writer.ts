import { applyEncoding, type TableEntry } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { withFetched } from '../../exec/fetching.js';
import type { Stream } from '../../exec/stream.js';
import { columnRef } from '../../expression/expr.js';
import { actionFor, bindAction, changedKeys, type Removal } from './actions.js';
import { skipUsedNumbers } from './auto-increment.js';
import { type PlannedEdit, planEdit, splitEdit } from './edit.js';
import { checkReferences, checkRemovedKeys, guardCommit, linksFrom } from './foreign-keys.js';
import { positionsOf } from './matching.js';
import { checkedBatches, type CheckedRows, planChecks } from './row-checks.js';
import { checkUnique } from './unique.js';
import { type HeldRows, pick, type Workbench } from './workbench.js';

/**
 * The changes of rows that one statement makes. NOT NULL and CHECK are tested as rows are stored. Keys are judged by
 * `finish`, once the statement and the actions of foreign keys have done everything.
 */
export class Writer {
  private readonly appendedTo = new Set<TableEntry>();
  /** `depth` counts the updates of keys that led to the removal. */
  private readonly removals: (Removal & { readonly depth: number })[] = [];
  private readonly checks: (() => Promise<void>)[] = [];

  constructor(readonly bench: Workbench) {}

  /** Stores rows as they are computed, and counts them. Their foreign keys are not checked. */
  async append(rows: CheckedRows): Promise<number> {
    const { context, execution } = this.bench;
    const { table } = rows;
    context.catalog.beginWrite(table);
    applyEncoding(table);
    this.appendedTo.add(table);
    return withFetched(execution, await execution.open(rows.plan), (stream) => this.store(rows, stream));
  }

  /** Stores rows that have the table's columns. For an update, `assigned` has the ids of those that may be new. */
  async insert(table: TableEntry, rows: HeldRows, assigned?: ReadonlySet<number>): Promise<void> {
    const { bench } = this;
    if (rows.count === 0) return;
    await this.append(await planChecks(bench.context, table, bench.read(rows)));
    for (const link of linksFrom(bench.context, table)) {
      const { columns } = link.key;
      if (assigned && !columns.some((id) => assigned.has(id))) continue;
      this.checks.push(() => checkReferences(bench, link, pick(rows, positionsOf(table, columns))));
    }
  }

  /** Deletes or updates rows, and returns them. */
  async edit(edit: PlannedEdit, depth = 0): Promise<HeldRows> {
    const { bench } = this;
    const { table, assigned } = edit;
    const { rows, oldKeys, rowIds } = splitEdit(edit, await bench.run(edit));
    if (rows.count === 0) return rows;
    bench.context.catalog.beginWrite(table);
    table.data.delete(bench.context.transaction, rowIds.columns[0], rowIds.count);
    if (assigned) {
      const setsNumbers = table.columns.some(({ id, autoIncrement }) => autoIncrement && assigned.has(id));
      if (setsNumbers) await skipUsedNumbers(bench, table, bench.read(rows));
      await this.insert(table, rows, assigned);
    }
    for (const [at, link] of edit.links.entries()) {
      const keys = oldKeys[at];
      const replacements = assigned && pick(rows, positionsOf(table, link.key.referenced));
      const removal = replacements ? await changedKeys(bench, link, keys, replacements) : { link, keys };
      if (removal.keys.count > 0) this.removals.push({ ...removal, depth: assigned ? depth + 1 : depth });
    }
    return rows;
  }

  async finish(): Promise<void> {
    const { context } = this.bench;
    // An action adds removals of its own as this goes.
    for (const removal of this.removals) await this.act(removal, removal.depth);
    for (const table of this.appendedTo) await checkUnique(context, table);
    for (const check of this.checks) await check();
  }

  private async store(rows: CheckedRows, stream: Stream): Promise<number> {
    const { context, execution } = this.bench;
    const { table } = rows;
    const ids = table.columns.map((column) => column.id);
    const loaded = await this.loadLarge(rows, ids, stream);
    return execution.withWorkspace(Infinity, async (space) => {
      const append = table.data.appender(context.transaction, space, ids);
      let { count } = loaded;
      for await (const batch of checkedBatches(this.bench, rows, loaded.rest)) {
        append(batch);
        count += batch.count;
      }
      return count;
    });
  }

  /** Stores what it can of a large stream as whole row groups, on all threads. */
  private async loadLarge(rows: CheckedRows, ids: number[], stream: Stream): Promise<{ count: number; rest: Stream }> {
    const { execution } = this.bench;
    const { parallelRows, profile } = execution.runtime;
    const table = rows.table.data;
    if (stream.serial || profile || stream.sourceRows < Math.min(parallelRows, 2 * table.groupSize)) {
      return { count: 0, rest: stream };
    }
    const { loadInWaves } = await import('../../exec/load/load.js');
    const required = rows.rules.map((rule) => rule.witness);
    return loadInWaves(execution, { table, ids, stream, exprs: rows.columns.map(columnRef), required });
  }

  private async act(removal: Removal, depth: number): Promise<void> {
    const { bench } = this;
    const { link, keys } = removal;
    const action = actionFor(removal);
    guardCommit(bench.context, link, 'parent');
    if (action === 'restrict' || action === 'no action') {
      this.checks.push(() => checkRemovedKeys(bench, link, keys, action === 'restrict'));
    } else if (depth > LIMITS.writeRounds) {
      throw new BodkinError(
        'LIMIT',
        `The foreign key "${link.key.name}" cascades over ${LIMITS.writeRounds} updates deep`,
      );
    } else await this.edit(await planEdit(bench.context, await bindAction(bench, removal)), depth);
  }
}
