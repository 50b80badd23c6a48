// Equal keys lie in the same partition of every table, and the slots for one partition fit in the cache.
import type { AggregateStates } from '../../expression/aggregate-states.js';
import * as layout from '../../kernels/layout/groups.js';
import { Lane } from '../../kernels/shape.js';
import type { Workspace } from '../../kernels/vector.js';
import type { Work } from '../parallel/work.js';
import type { GroupRows } from './group-table.js';

export interface PartitionSequel {
  readonly kind: 'partitions';
  readonly tables: readonly number[];
}

/** A list of one table's entries. The groups that stay are listed over its start. */
interface Entries {
  readonly rows: number;
  readonly size: number;
  read: number;
  count: number;
}

/** Merges the rows of each key into the first of them. Its part lists those. */
export class PartitionWork implements Work {
  readonly units = 2 ** layout.PARTITION_BITS;
  private readonly lists: Entries[] = [];
  private readonly targets: number;
  private readonly sources: number;
  private next = 0;
  private slots = 0;
  private bits = 0;

  constructor(
    private readonly space: Workspace,
    private readonly states: AggregateStates,
    private readonly sequel: PartitionSequel,
  ) {
    this.targets = space.scratch.values(Lane.I32, space.capacity);
    this.sources = space.scratch.values(Lane.I32, space.capacity);
  }

  start(unit: number): void {
    const { scratch } = this.space;
    const { u32 } = scratch.heap.views;
    let total = 0;
    for (const table of this.sequel.tables) {
      const partition = u32[(table + layout.GROUPS_PARTITIONS) >>> 2] + unit * layout.PARTITION_BYTES;
      const size = u32[(partition + layout.PARTITION_COUNT) >>> 2];
      if (size > 0)
        this.lists.push({ rows: u32[(partition + layout.PARTITION_ENTRIES) >>> 2], size, read: 0, count: 0 });
      total += size;
    }
    const bits = Math.max(4, Math.ceil(Math.log2(2 * total + 1)));
    if (bits > this.bits) {
      scratch.free(this.slots);
      this.slots = scratch.allocate(8 * 2 ** bits);
      this.bits = bits;
    }
    scratch.heap.kernels.fillBytes(this.slots, 0, 8 * 2 ** this.bits);
  }

  step(): boolean {
    const list = this.lists[this.next];
    if (!list) return false;
    const { scratch, capacity } = this.space;
    const { slots, bits, targets, sources } = this;
    const size = Math.min(capacity, list.size - list.read);
    const [entries, left] = [list.rows + 8 * list.read, list.rows + 4 * list.count];
    const [table] = this.sequel.tables;
    const found = scratch.heap.kernels.groupsAbsorb(table, slots, bits, entries, targets, sources, left, size);
    if (found > 0) this.states.merge(targets, sources, found);
    list.count += size - found;
    if ((list.read += size) === list.size) this.next++;
    return true;
  }

  finish(): GroupRows[] {
    this.space.scratch.free(this.slots);
    return this.lists.map(({ rows, count }) => ({ rows, count }));
  }
}
