// Finding the rows that have the same keys as a batch: for unique indexes, upserts and foreign keys.
import { valueKey } from '../../core/value.js';
import { canonical } from '../../kernels/keys.js';
import { Lane } from '../../kernels/shape.js';
import { readValue } from '../../kernels/values.js';
import type { Frame, Vector } from '../../kernels/vector.js';
import { type RowList, RowReader } from '../row-list.js';
import { isCommitted, NEVER, type Transaction } from '../transaction.js';
import type { Version } from '../version-map.js';
import type { TreeIndex } from './tree-index.js';

/**
 * How a row stands for a transaction that wants to rely on its key:
 * - visible: it sees the row, and nobody else has deleted it;
 * - contested: it sees the row, but another transaction has deleted or updated it;
 * - unseen: another transaction, open or committed after the snapshot, has written it.
 */
export type Standing = 'visible' | 'contested' | 'unseen';

function standingOf(transaction: Transaction, { created, deleted }: Version): Standing | undefined {
  if (created === NEVER || transaction.sees(deleted)) return undefined;
  if (transaction.sees(created)) return deleted === NEVER ? 'visible' : 'contested';
  return isCommitted(deleted) ? undefined : 'unseen';
}

/** Hears of a row of the batch, and the id of a row of the table that has its key. */
export type MatchListener = (row: number, id: number, standing: Standing) => void;

/** A function that compares the keys of a batch's row with those of a stored row, for an index that has only hashes. */
function keyComparer(list: RowList, index: TreeIndex, keys: readonly Vector[]): (row: number, id: number) => boolean {
  const { space, heap } = keys[0].frame;
  const reader = new RowReader(space);
  const given = keys.map(canonical);
  const stored = keys.map((_, field) => canonical(reader.column(index.columns[field])));
  const keyAt = (vectors: Vector[], row: number): string =>
    valueKey(vectors.map((key) => readValue(heap, key.load(), row)));
  return (row, id) => {
    let same = false;
    reader.visitRows(list.locate([id])[0], () => (same = keyAt(stored, 0) === keyAt(given, row)));
    return same;
  };
}

/**
 * A function that reports, for the frame's current batch, the rows whose leading key columns equal `keys`. A key with a
 * NULL matches nothing. `ownId` names a row to leave out.
 */
export function keyMatcher(
  list: RowList,
  index: TreeIndex,
  transaction: Transaction,
  frame: Frame,
  keys: readonly Vector[],
): (listener: MatchListener, ownId?: (row: number) => number) => void {
  const { kernels, heap, space } = frame;
  const entriesOf = index.entries(frame, keys);
  const ends = frame.buffer(Lane.I32);
  let capacity = 2 * space.capacity + 2;
  let ids = space.scratch.allocate(8 * capacity);
  let isSame: ReturnType<typeof keyComparer> | undefined;
  return (listener, ownId) => {
    const entries = entriesOf();
    for (let row = 0; row < frame.count;) {
      const stop = kernels.treeMatch(index.address, entries, keys.length, row, ends, ids, capacity, frame.count);
      if (stop === row) ids = space.scratch.allocate(8 * (capacity *= 4));
      for (let at = 0; row < stop; row++) {
        for (const end = heap.views.u32[(ends >>> 2) + row]; at < end; at++) {
          const id = heap.views.f64[(ids >>> 3) + at];
          const standing = id === ownId?.(row) ? undefined : standingOf(transaction, list.versionOf(id));
          if (standing && (!index.isLossy || (isSame ??= keyComparer(list, index, keys))(row, id)))
            listener(row, id, standing);
        }
      }
    }
  };
}
