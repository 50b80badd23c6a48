import type { Arena } from '../kernels/arena.js';
import { Lane } from '../kernels/shape.js';
import { NEVER, type Transaction } from './transaction.js';

/** The stamps of a row's creation and of its deletion. */
export interface Version {
  readonly created: number;
  readonly deleted: number;
}

/** The deletion stamp of a row that no transaction sees and no index lists: it only takes room. */
const GONE = 0;
const ALWAYS_THERE: Version = { created: 0, deleted: NEVER };
const NEVER_THERE: Version = { created: NEVER, deleted: GONE };

export function isVisible(transaction: Transaction, { created, deleted }: Version): boolean {
  return transaction.sees(created) && !transaction.sees(deleted);
}

/** Which transactions see which rows of a row group. While all rows have one version, it need hold no memory. */
export class VersionMap {
  /** Creations and deletions that carry the stamp of an open transaction. */
  pending = 0;
  /** Rows that no new transaction sees, and how many of those are gone. */
  dead = 0;
  gone = 0;
  /** An array of u32 stamps each. */
  private created = 0;
  private deleted = 0;
  private capacity = 0;
  /** The version of every row, while there are no arrays. */
  private common = ALWAYS_THERE;
  private lastCommit = 0;

  constructor(private readonly arena: Arena) {}

  /** Makes room for the stamps of `count` rows. */
  reserve(count: number): void {
    if (count <= this.capacity) return;
    const capacity = Math.ceil(Math.max(count, 2 * this.capacity) / 64) * 64;
    const { kernels } = this.arena.heap;
    const created = this.arena.allocate(8 * capacity);
    const deleted = created + 4 * capacity;
    this.stamp(created, 0, capacity, this.common.created);
    this.stamp(deleted, 0, capacity, this.common.deleted);
    kernels.copyBytes(created, this.created, 4 * this.capacity);
    kernels.copyBytes(deleted, this.deleted, 4 * this.capacity);
    this.release();
    this.created = created;
    this.deleted = deleted;
    this.capacity = capacity;
  }

  at(row: number): Version {
    if (this.capacity === 0) return this.common;
    const { u32 } = this.arena.heap.views;
    return { created: u32[(this.created >>> 2) + row], deleted: u32[(this.deleted >>> 2) + row] };
  }

  /** Rows for which no room was reserved are all of the group's. */
  create(first: number, count: number, transaction: Transaction): void {
    this.setCreation(first, count, transaction.stamp);
    if (this.capacity > 0) this.stamp(this.deleted, first, count, NEVER);
    this.pending += count;
  }

  /** Ends a creation: with the stamp of its commit, or with NEVER. */
  settleCreation(first: number, count: number, stamp: number): void {
    this.setCreation(first, count, stamp);
    this.pending -= count;
    if (stamp === NEVER) this.dead += count;
    else this.lastCommit = stamp;
  }

  /** Whether another transaction has deleted one of the rows, for which room has been reserved. */
  isContested(rows: Uint32Array, { stamp }: Transaction): boolean {
    const { u32 } = this.arena.heap.views;
    const stamps = this.deleted >>> 2;
    for (let at = 0; at < rows.length; at++) {
      const deleted = u32[stamps + rows[at]];
      if (deleted !== NEVER && deleted !== stamp) return true;
    }
    return false;
  }

  /** Deletes those of the rows that are not deleted yet. It moves them to the front of `rows`, and gives that part. */
  delete(rows: Uint32Array, { stamp }: Transaction): Uint32Array {
    const { u32 } = this.arena.heap.views;
    const stamps = this.deleted >>> 2;
    let count = 0;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (u32[stamps + row] !== NEVER) continue;
      u32[stamps + row] = stamp;
      rows[count++] = row;
    }
    this.pending += count;
    return count === rows.length ? rows : rows.subarray(0, count);
  }

  /** Ends deletions: with the stamp of their commit, or with NEVER. */
  settleDeletion(rows: Uint32Array, stamp: number): void {
    this.setDeletion(rows, stamp);
    this.pending -= rows.length;
    if (stamp !== NEVER) this.dead += rows.length;
  }

  isGone(row: number): boolean {
    return this.gone > 0 && this.at(row).deleted === GONE;
  }

  /** Without arrays, the rows go all together. */
  markGone(rows: Uint32Array): void {
    if (this.capacity === 0) this.common = NEVER_THERE;
    else this.setDeletion(rows, GONE);
    this.gone += rows.length;
  }

  /** While a table is restored from its file: says whether a row is there for everyone, or gone. */
  restore(row: number, isPresent: boolean): void {
    if (this.isGone(row) !== isPresent) return;
    this.arena.heap.views.u32[(this.deleted >>> 2) + row] = isPresent ? NEVER : GONE;
    this.dead += isPresent ? -1 : 1;
    this.gone += isPresent ? -1 : 1;
  }

  /** Forgets the gone rows at the end that were never created, and returns how many are left: `least` or more. */
  trim(count: number, least: number): number {
    let left = count;
    while (left > least && this.at(left - 1).created === NEVER && this.isGone(left - 1)) left--;
    this.dead -= count - left;
    this.gone -= count - left;
    return left;
  }

  /** Whether a transaction with this snapshot sees every row. */
  isWhole(snapshot: number): boolean {
    return this.pending === 0 && this.dead === 0 && this.lastCommit <= snapshot;
  }

  /** A new bitmap of the rows that the transaction sees, or 0 if it sees all. */
  visibleRows(transaction: Transaction, count: number, into: Arena): number {
    if (this.isWhole(transaction.snapshot)) return 0;
    if (this.capacity === 0 && isVisible(transaction, this.common)) return 0;
    const { kernels } = into.heap;
    const bits = into.values(Lane.Bit, count);
    if (this.capacity === 0) kernels.bitsFill(bits, false, count);
    else kernels.visibleRows(this.created, this.deleted, transaction.snapshot, transaction.stamp, bits, count);
    return bits;
  }

  /** Lists in `rows`, which has room for all, those that are not gone. */
  listPresent(count: number, rows: number): void {
    const { kernels } = this.arena.heap;
    if (this.gone === 0) return kernels.sequence32(0, 1, rows, count);
    if (this.gone === count) return;
    const bits = this.arena.values(Lane.Bit, count);
    kernels.changeLane(Lane.I32, Lane.Bit, this.deleted, bits, count);
    kernels.bitsToRows(bits, rows, count);
    this.arena.free(bits);
  }

  /** Takes over, from row `first` on, the stamps of the listed rows of a map with none pending: all that are not gone. */
  inherit(first: number, source: VersionMap, rows: number, count: number): void {
    const { kernels } = this.arena.heap;
    if (source.capacity === 0) this.setCreation(first, count, source.common.created);
    else {
      kernels.gather(4, source.created, rows, this.created + 4 * first, count);
      kernels.gather(4, source.deleted, rows, this.deleted + 4 * first, count);
    }
    this.dead += source.dead - source.gone;
    this.lastCommit = Math.max(this.lastCommit, source.lastCommit);
  }

  /** A clean-up that frees the map, if every row is still there by the time all transactions see its last commit. */
  releaseLater(): () => void {
    const { lastCommit } = this;
    return () => {
      if (this.isWhole(lastCommit)) this.release();
    };
  }

  release(): void {
    this.arena.free(this.created);
    this.created = this.deleted = this.capacity = 0;
    this.common = ALWAYS_THERE;
  }

  private setCreation(first: number, count: number, stamp: number): void {
    if (this.capacity === 0) this.common = { created: stamp, deleted: NEVER };
    else this.stamp(this.created, first, count, stamp);
  }

  private setDeletion(rows: Uint32Array, stamp: number): void {
    const { u32 } = this.arena.heap.views;
    const stamps = this.deleted >>> 2;
    for (let at = 0; at < rows.length; at++) u32[stamps + rows[at]] = stamp;
  }

  private stamp(stamps: number, first: number, count: number, stamp: number): void {
    const start = (stamps >>> 2) + first;
    this.arena.heap.views.u32.fill(stamp, start, start + count);
  }
}
