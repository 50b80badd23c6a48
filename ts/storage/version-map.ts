import type { Arena } from '../kernels/arena.js';
import { Lane } from '../kernels/shape.js';
import { NEVER, type Transaction } from './transaction.js';

/** Which transactions see which rows of a row group. While every one sees all of them, it holds no memory. */
export class VersionMap {
  /** A stamp per row for its creation, and one for its deletion. */
  private created = 0;
  private deleted = 0;
  private capacity = 0;
  /** Rows that carry the stamp of an open transaction. */
  private pending = 0;
  /** Rows that no new transaction sees. */
  private dead = 0;
  private lastCommit = 0;

  constructor(private readonly arena: Arena) {}

  /** Makes room for stamps, which for the `known` rows so far are kept. */
  reserve(known: number, count: number): void {
    if (count <= this.capacity) return;
    const capacity = Math.ceil(Math.max(count, 2 * this.capacity) / 64) * 64;
    const { kernels } = this.arena.heap;
    const created = this.arena.allocate(8 * capacity);
    const deleted = created + 4 * capacity;
    kernels.fillBytes(created, 0, 4 * capacity);
    kernels.fillBytes(deleted, 0xff, 4 * capacity);
    if (this.created !== 0) {
      kernels.copyBytes(created, this.created, 4 * known);
      kernels.copyBytes(deleted, this.deleted, 4 * known);
    }
    this.release();
    Object.assign(this, { created, deleted, capacity });
  }

  create(first: number, count: number, transaction: Transaction): void {
    this.stamp(this.created, first, count, transaction.stamp);
    this.pending += count;
  }

  /** Ends a creation: with the stamp of its commit, or with NEVER. */
  settle(first: number, count: number, stamp: number): void {
    this.stamp(this.created, first, count, stamp);
    this.pending -= count;
    if (stamp === NEVER) this.dead += count;
    else this.lastCommit = stamp;
  }

  /** Forgets the rows at the end that were never created, and returns how many rows are left. */
  trim(count: number): number {
    if (this.dead === 0) return count;
    const { u32 } = this.arena.heap.views;
    let left = count;
    while (left > 0 && u32[(this.created >>> 2) + left - 1] === NEVER) left--;
    this.dead -= count - left;
    return left;
  }

  /** Whether a transaction with this snapshot sees every row. */
  isWhole(snapshot: number): boolean {
    return this.pending === 0 && this.dead === 0 && this.lastCommit <= snapshot;
  }

  /** A new bitmap of the rows that the transaction sees, or 0 if it sees all. */
  visibleRows(transaction: Transaction, count: number, into: Arena): number {
    if (this.isWhole(transaction.snapshot)) return 0;
    const bits = into.values(Lane.Bit, count);
    into.heap.kernels.visibleRows(this.created, this.deleted, transaction.snapshot, transaction.stamp, bits, count);
    return bits;
  }

  release(): void {
    this.arena.free(this.created);
    this.created = this.deleted = this.capacity = 0;
  }

  private stamp(stamps: number, first: number, count: number, stamp: number): void {
    const start = (stamps >>> 2) + first;
    this.arena.heap.views.u32.fill(stamp, start, start + count);
  }
}
