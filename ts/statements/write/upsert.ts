// ON CONFLICT. The outcome is that of taking the rows one by one, but they are taken in rounds: each round has the
// rows that share no key with an earlier one that is still waiting.
import { type ColumnDefinition, type IndexDefinition, isUniqueOn, type TableEntry } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { didYouMean } from '../../core/names.js';
import { INTEGER } from '../../core/types.js';
import { columnRef, compare, isNull, junction } from '../../expression/expr.js';
import { measureRange } from '../../kernels/column.js';
import { errorAt } from '../../plan/bind/errors.js';
import { ascending, filter, newBinding, numberRows, project } from '../../plan/bind/nodes.js';
import { call, choose, integer } from '../../plan/bind/operations.js';
import { sameName } from '../../plan/bind/scope.js';
import { findColumns } from '../../plan/bind/targets.js';
import { bindConflictUpdate, type RowEdit } from '../../plan/bind/writes.js';
import type { Plan } from '../../plan/plan.js';
import { passThrough } from '../../plan/traverse.js';
import type * as ast from '../../sql/ast.js';
import { planEdit } from './edit.js';
import { joinOnKeys, keyed, keyOf, positionsOf, scanNear } from './matching.js';
import { beside, type HeldRows, pick, sequence, type Workbench } from './workbench.js';
import type { Writer } from './writer.js';

/** The unique indexes whose conflicts the clause handles. */
export function findArbiters(table: TableEntry, clause: ast.OnConflict): IndexDefinition[] {
  const unique = table.indexes.filter((index) => index.unique);
  const { constraint, columns } = clause;
  if (constraint) {
    const named = unique.filter((index) => sameName(index.name, constraint.name));
    if (named.length > 0) return named;
    const known = unique.map((index) => index.name);
    const message = `"${table.name}" has no key named "${constraint.name}"${didYouMean(constraint.name, known)}`;
    throw errorAt(constraint, 'NAME', message);
  }
  const ids = findColumns(table, columns).map((column) => column.id);
  const found = ids.length === 0 ? unique : unique.filter((index) => isUniqueOn(index, ids)).slice(0, 1);
  if (found.length > 0 || (ids.length === 0 && clause.action === 'nothing')) return found;
  const target = ids.length === 0 ? '' : ` on (${columns.map((column) => column.name).join(', ')})`;
  throw errorAt(clause, 'CONSTRAINT', `"${table.name}" has no primary key or unique index${target} to conflict with`);
}

/** A row's rank for an index is its number among the rows with its key, from 1. */
interface Ranking {
  /** The greatest rank for each index. */
  readonly most: readonly number[];
  /** The rows whose greatest rank compares so. */
  select(op: '=' | '>', rank: number): Promise<HeldRows>;
}

/** Rows here have the table's columns, and then their place among the statement's rows. */
export class Upsert {
  private readonly bench: Workbench;
  private readonly arbiters: readonly IndexDefinition[];
  private readonly updates: boolean;

  constructor(
    private readonly writer: Writer,
    private readonly node: ast.Insert,
    private readonly clause: ast.OnConflict,
    private readonly table: TableEntry,
    /** The columns that the statement gives values for. */
    private readonly targets: readonly ColumnDefinition[],
  ) {
    this.bench = writer.bench;
    this.arbiters = findArbiters(table, clause);
    this.updates = clause.action !== 'nothing';
  }

  /** Returns the rows that were inserted or updated. */
  async run(proposed: HeldRows): Promise<HeldRows[]> {
    const { count } = proposed;
    const places = { count, columns: [sequence(this.bench, 0n, count)], fields: [{ name: 'place', type: INTEGER }] };
    const written: HeldRows[] = [];
    for await (let rows of this.rounds(beside(proposed, places))) {
      const isFirst = written.length === 0;
      for (const index of this.updates ? this.arbiters : []) {
        const free = await this.withoutConflicts(rows, index);
        // The first round binds the clause even if no row needs it, so that a mistake in it always shows.
        if (free.count < rows.count || isFirst) written.push(await this.update(rows, index));
        rows = free;
      }
      written.push(await this.insert(rows));
    }
    return written;
  }

  /** Each round is written before the next is asked for. With DO NOTHING, its rows conflict with no stored row. */
  private async *rounds(all: HeldRows): AsyncGenerator<HeldRows> {
    let rows = all;
    for (let round = 1; ; round++) {
      if (!this.updates) for (const index of this.arbiters) rows = await this.withoutConflicts(rows, index);
      if (rows.count < 2) return yield rows;
      const { most, select } = await this.rank(rows);
      const clashes = most.filter((rank) => rank > 1).length;
      const needed = this.updates ? Math.max(...most) : 1;
      if (round - 1 + needed > LIMITS.writeRounds) {
        const message = `Over ${LIMITS.writeRounds} rows of the INSERT conflict with each other; group them by key first`;
        throw new BodkinError('LIMIT', message);
      }
      if (clashes === 0) return yield rows;
      if (clashes === 1) {
        // As is usual, only one index has repeated keys. A row's rank there is its round.
        for (let rank = 1; rank <= needed; rank++) yield await select('=', rank);
        return;
      }
      yield await select('=', 1);
      rows = await select('>', 1);
    }
  }

  private async rank(rows: HeldRows): Promise<Ranking> {
    const { bench, table } = this;
    const { context } = bench;
    const source = bench.read(rows);
    const order = source.columns.slice(-1).map((place) => ascending(columnRef(place)));
    let { plan } = source;
    const ranks = this.arbiters.map((index) => {
      const key = keyOf(source, table, index.columns).map(columnRef);
      const numbered = numberRows(context, plan, key, order);
      plan = numbered.plan;
      const rank = choose(context, [junction('or', key.map(isNull))], [integer(1), columnRef(numbered.number)]);
      return newBinding(context, 'rank', rank);
    });
    const ranked = await bench.compute(project(plan, [...source.columns.map(passThrough), ...ranks]));
    const width = rows.columns.length;
    return {
      most: ranked.columns
        .slice(width)
        .map((rank) => Number(measureRange(bench.execution.keep, rank, rows.count)?.max)),
      select(op, rank) {
        const { plan: all, columns } = bench.read(ranked);
        const greatest = call(context, 'greatest', integer(1), ...columns.slice(width).map(columnRef));
        return bench.compute({
          plan: filter(all, [compare(op, greatest, integer(rank))]),
          columns: columns.slice(0, width),
        });
      },
    };
  }

  private withoutConflicts(rows: HeldRows, { columns: ids }: IndexDefinition): Promise<HeldRows> {
    const { bench, table } = this;
    const source = bench.read(rows);
    const stored = scanNear(bench, table, ids, pick(rows, positionsOf(table, ids)));
    const plan = joinOnKeys(bench.context, 'anti', keyed(source, table, ids), keyed(stored, table, ids));
    return bench.compute({ plan, columns: source.columns });
  }

  private async update(rows: HeldRows, { columns: ids }: IndexDefinition): Promise<HeldRows> {
    const { bench, table, clause } = this;
    const { context } = bench;
    const source = bench.read(rows);
    const stored = scanNear(bench, table, ids, pick(rows, positionsOf(table, ids)));
    const pairs = {
      ...stored,
      plan: joinOnKeys(context, 'inner', keyed(stored, table, ids), keyed(source, table, ids)),
    };
    const excluded = source.columns.slice(0, -1).map((column, at) => ({ ...column, name: table.columns[at].name }));
    let edit: RowEdit;
    if (clause.action === 'update') edit = await bindConflictUpdate(this.node, clause, pairs, excluded, context);
    else {
      const given = this.targets.map(({ id }) => [id, columnRef(keyOf(source, table, [id])[0])] as const);
      edit = { ...pairs, assigned: new Map(given) };
    }
    return this.writer.edit(await planEdit(context, edit));
  }

  /** Joins and windows have shuffled the rows. */
  private async insert(rows: HeldRows): Promise<HeldRows> {
    const { plan: input, columns } = this.bench.read(rows);
    const keys = columns.slice(-1).map((place) => ascending(columnRef(place)));
    const plan: Plan = rows.count < 2 ? input : { kind: 'sort', input, keys };
    const ordered = await this.bench.compute({ plan, columns: columns.slice(0, -1) });
    await this.writer.insert(this.table, ordered);
    return ordered;
  }
}
