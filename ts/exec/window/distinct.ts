// DISTINCT over moving frames. A value stays for some consecutive frames. Each stay is added to the few nodes of a
// tree over the frames that cover it, and the nodes are then merged down to the leaves.
import type { Column } from '../../kernels/column.js';
import { WINDOW_PAIRS } from '../../kernels/layout/window.js';
import { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import { Vector, type Workspace } from '../../kernels/vector.js';
import type { WindowCall } from '../../plan/plan.js';
import type { Steps } from '../../kernels/steps.js';
import type { CountedRows } from './counted.js';
import { piecesTable, PLACES } from './places.js';
import { eachBatch } from './rows.js';
import { Aggregator, Results } from './states.js';
import { emptyTally, numberValues, type PiecesAt } from './tally.js';
import { coverer, createTree, mergeLevels, type Tree } from './tree.js';

/** A function that adds some stays to the tree. They are in three lists, of `room` each, as `windowStays` writes them. */
function spreader(aggregator: Aggregator, tree: Tree, stays: number, room: number): (count: number) => Steps<void> {
  const { space, cursor, states } = aggregator;
  const batch = new Cursor(space);
  const list = (index: number): number => stays + 4 * (index * room + batch.first);
  const [start, end] = [1, 2].map((index) => new Vector(cursor, PLACES, (out) => (out.data = list(index))));
  const own = aggregator.batchOfStates();
  const addresses = aggregator.addresses(cursor, () => own);
  const cover = coverer(aggregator, tree, [{ start, end }], own, 'down');
  return (count) =>
    eachBatch(batch, 0, count, () => {
      cursor.moveToRows(list(0), batch.count);
      aggregator.clear(own, batch.count);
      states.update(addresses);
      cover();
    });
}

/** The result for each of `count` frames. */
export function* distinctResults(
  space: Workspace,
  count: number,
  counted: CountedRows,
  call: WindowCall,
  piecesAt: PiecesAt,
): Steps<Column> {
  const { scratch, capacity } = space;
  const aggregator = new Aggregator(space, counted, call);
  const numbering = yield* numberValues(scratch, counted);
  const tally = emptyTally(scratch, numbering);
  const tree = createTree(aggregator, count);
  const room = numbering.values + WINDOW_PAIRS;
  const stays = scratch.values(Lane.I32, 3 * room + capacity);
  const spread = spreader(aggregator, tree, stays, room);
  const frames = new Cursor(space);
  const { heap, kernels } = frames;
  const pieces = piecesAt(frames);
  const table = piecesTable(pieces);
  const next = scratch.allocate(4);
  for (let first = 0; first < count; first += capacity) {
    frames.moveToRun(first, Math.min(capacity, count - first));
    for (heap.views.u32[next >>> 2] = 0; heap.views.u32[next >>> 2] < frames.count; yield []) {
      yield* spread(kernels.windowStays(tally, table(), pieces.length, first, next, stays, frames.count));
    }
  }
  yield* spread(kernels.windowLastStays(tally, count, stays));
  yield* mergeLevels(aggregator, tree, 'down');
  const results = new Results(aggregator);
  yield* results.append(tree.address, count);
  space.keep.free(tree.address);
  return results.column();
}
