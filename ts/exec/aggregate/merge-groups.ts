// A group belongs to the first table that has its key. No table is changed and a table has each key once, so the
// groups of one table can be merged into those before it by all threads at once.
import type { AggregateStates } from '../../expression/aggregate-states.js';
import { Lane } from '../../kernels/shape.js';
import type { Workspace } from '../../kernels/vector.js';
import type { Team } from '../operator.js';
import { BatchedWork } from '../parallel/batched-work.js';
import type { GroupList, GroupRows } from './group-table.js';
import type { PartitionSequel } from './merge-partitions.js';

export interface MergeSequel extends GroupRows {
  readonly kind: 'merge';
  /** The tables before that of the rows. */
  readonly tables: readonly number[];
}

/** A merge takes as long for a group as a plain pipeline does for this many rows. */
const ROWS_PER_GROUP = 8;

/** Its part lists the groups that no earlier table has. Each unit leaves them at the start of its own rows. */
export class MergeWork extends BatchedWork {
  private readonly left: { readonly rows: number; count: number }[] = [];
  private readonly targets: number;
  private readonly sources: number;

  constructor(
    private readonly space: Workspace,
    private readonly states: AggregateStates,
    private readonly sequel: MergeSequel,
  ) {
    super(sequel.count, space.capacity);
    this.targets = space.scratch.values(Lane.I32, space.capacity);
    this.sources = space.scratch.values(Lane.I32, space.capacity);
  }

  protected batch(first: number, count: number): void {
    const { kernels } = this.space.scratch.heap;
    const { targets, sources } = this;
    const rows = this.sequel.rows + 4 * first;
    if (first === this.first) this.left.push({ rows, count: 0 });
    const left = this.left[this.left.length - 1];
    kernels.fillBytes(targets, 0, 4 * count);
    for (const table of this.sequel.tables) kernels.groupsLookUp(table, rows, targets, sources, count);
    const found = kernels.groupsSeparate(rows, targets, sources, left.rows + 4 * left.count, count);
    if (found > 0) this.states.merge(targets, sources, found);
    left.count += count - found;
  }

  finish(): GroupRows[] {
    return this.left;
  }
}

function inOrder(parts: unknown[]): GroupRows[] {
  return (parts as GroupRows[][]).flat().sort((a, b) => a.rows - b.rows);
}

async function mergeTables(team: Team<MergeSequel>, parts: readonly GroupList[]): Promise<GroupRows[]> {
  const lists: GroupRows[][] = [[parts[0]]];
  for (let part = 1; part < parts.length; part++) {
    const { rows, count } = parts[part];
    const tables = parts.slice(0, part).map(({ table }) => table);
    lists.push(inOrder(await team({ kind: 'merge', rows, count, tables }, ROWS_PER_GROUP * count)));
  }
  return lists.flat();
}

function joined({ scratch }: Workspace, all: readonly GroupRows[]): GroupRows {
  const lists = all.filter((list) => list.count > 0);
  if (lists.length === 1) return lists[0];
  const count = lists.reduce((sum, list) => sum + list.count, 0);
  const rows = scratch.values(Lane.I32, count);
  let at = rows;
  for (const list of lists) {
    scratch.heap.kernels.copyBytes(at, list.rows, 4 * list.count);
    at += 4 * list.count;
  }
  return { rows, count };
}

/** Lists each group once, with the states of all threads. */
export async function mergeGroups(
  space: Workspace,
  team: Team<MergeSequel | PartitionSequel>,
  parts: readonly GroupList[],
): Promise<GroupRows> {
  const { keep } = space;
  if (!parts.some((part) => part.isPartitioned)) {
    const lists = await mergeTables(team, parts);
    for (const { slots } of parts) keep.free(slots);
    return joined(space, lists);
  }
  const tables = parts.map(({ table }) => table);
  for (const table of tables) keep.heap.kernels.groupsPartition(table);
  const lists = inOrder(await team({ kind: 'partitions', tables }, Number.MAX_SAFE_INTEGER));
  const all = joined(space, lists);
  for (const { rows } of lists) if (rows !== all.rows) keep.free(rows);
  return all;
}
