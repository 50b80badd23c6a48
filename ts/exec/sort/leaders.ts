// The rows that may be among the first few of their partition, as wasm/sort/leaders.ts finds them.
import type { Arena } from '../../kernels/arena.js';
import type { Kernels } from '../../kernels/heap.js';
import { Lane } from '../../kernels/shape.js';
import type { Workspace } from '../../kernels/vector.js';
import { BatchedWork } from '../parallel/batched-work.js';
import { type Steps, stretches } from '../../kernels/steps.js';
import { shareSteps } from '../parallel/share-steps.js';
import type { Scheduler } from '../scheduler.js';
import { type Field, writeFields } from './fields.js';
import { rowBitsFor } from './permutation.js';

/** A row that beats a partition's best so far costs time in proportion to the limit. */
const MOST_LEADERS = 16;
/** A thread's table must be small beside the rows. */
const ROWS_PER_WORD = 4;

export interface LeaderTask {
  readonly kind: 'leaders';
  /** The partition's fields, their bits in all, the order's fields, and the bits of a row number. */
  readonly keys: readonly [number, number, number, number];
  readonly limit: number;
  readonly count: number;
  /** Has a bit set for each row that is still in the running. */
  readonly bits: number;
}

function tableWords(partitionBits: number, limit: number): number {
  return 2 ** partitionBits * (limit + 1);
}

/** Judges rows by the best that this thread has seen. Its part is the address of its table. */
export class LeaderWork extends BatchedWork {
  private readonly kernels: Kernels;
  private readonly table: number;

  constructor(
    private readonly space: Workspace,
    private readonly task: LeaderTask,
  ) {
    super(task.count, space.capacity);
    const bytes = 4 * tableWords(task.keys[1], task.limit);
    this.kernels = space.keep.heap.kernels;
    this.table = space.keep.allocate(bytes);
    this.kernels.fillBytes(this.table, 0xff, bytes);
  }

  finish(): number {
    return this.table;
  }

  protected batch(first: number, count: number): void {
    const { keys, limit, bits } = this.task;
    this.kernels.sortFindLeaders(this.space.scratch.address, ...keys, this.table, limit, true, bits, first, count);
  }
}

/** Each thread had only some rows to judge by, so what is left is judged again by the best of all. */
function* judgeAgain(
  arena: Arena,
  { keys, limit, count, bits }: LeaderTask,
  [table, ...others]: number[],
): Steps<void> {
  for (const other of others) yield [['sortUniteLeaders', table, other, limit, 2 ** keys[1]]];
  yield stretches(count, (first, size) => [
    'sortFindLeaders',
    arena.address,
    ...keys,
    table,
    limit,
    false,
    bits,
    first,
    size,
  ]);
}

/**
 * Lists in the scheduler's arena, in their own order, some rows among which are all that fewer than `limit` rows of
 * their partition come before. Undefined if that would not leave out most rows.
 */
export async function leadingRows(
  scheduler: Scheduler,
  [partition, order]: readonly [Field[], Field[]],
  count: number,
  limit: number,
): Promise<{ rows: number; count: number } | undefined> {
  const { keep } = scheduler;
  const { kernels } = keep.heap;
  const partitionBits = partition.reduce((sum, field) => sum + field.bits, 0);
  if (limit > MOST_LEADERS || order.length === 0 || tableWords(partitionBits, limit) * ROWS_PER_WORD > count)
    return undefined;
  const bits = keep.values(Lane.Bit, count);
  kernels.bitsFill(bits, true, count);
  const keys = [writeFields(keep, partition), partitionBits, writeFields(keep, order), rowBitsFor(count)] as const;
  const task: LeaderTask = { kind: 'leaders', keys, limit, count, bits };
  const tables = (await scheduler.runTask(task, count)) as number[];
  await shareSteps(scheduler, count, judgeAgain(keep, task, tables));
  const kept = kernels.bitsCount(bits, count);
  if (kept > count / 2) return undefined;
  const rows = keep.values(Lane.I32, kept);
  kernels.bitsToRows(bits, rows, count);
  return { rows, count: kept };
}
