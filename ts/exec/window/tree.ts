// A segment tree of aggregate states, laid out as wasm/window/states.ts says. Any frame is a few of its nodes.
import { WINDOW_FANOUT_BITS, WINDOW_FRAME_PAIRS, WINDOW_PAIRS } from '../../kernels/layout/window.js';
import { Cursor } from '../../kernels/selection.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import type { WindowCall } from '../../plan/plan.js';
import type { Steps } from '../parallel/steps.js';
import type { CountedRows } from './counted.js';
import { piecesTable, placesFrom, type Span } from './places.js';
import { eachBatch } from './rows.js';
import { Aggregator } from './states.js';

const PAIRS_HEADER = 16;
const PAIR_LIST_BYTES = 4 * (WINDOW_PAIRS + WINDOW_FRAME_PAIRS);

/** Plain data. */
export interface Tree {
  readonly address: number;
  readonly leaves: number;
}

/** 'up' merges rows into the nodes above them, and nodes into frames; 'down' is the other way. */
export type Flow = 'up' | 'down';

function levelSizes(leaves: number): number[] {
  const sizes = [];
  for (let size = leaves; size > 0; size >>>= WINDOW_FANOUT_BITS) sizes.push(size);
  return sizes;
}

export function emptyTree({ space, size }: Aggregator, leaves: number): Tree {
  const nodes = levelSizes(leaves).reduce((sum, level) => sum + level, 0);
  return { address: space.keep.allocateZeroed(nodes * size), leaves };
}

/** Merges every node into its parent from the leaves up, or into its children from the top down. */
export function* mergeLevels(aggregator: Aggregator, tree: Tree, flow: Flow): Steps<void> {
  const { space, states, size } = aggregator;
  const cursor = new Cursor(space);
  let next = tree.address;
  const levels = levelSizes(tree.leaves).map((count) => {
    const children = next;
    next += count * size;
    return { children, parents: next, count: (count >>> WINDOW_FANOUT_BITS) << WINDOW_FANOUT_BITS };
  });
  let level = levels[0];
  const children = aggregator.addresses(cursor, () => level.children + cursor.first * size);
  const parents = placesFrom(cursor, [], (out, count) =>
    cursor.kernels.windowParents(level.parents, size, cursor.first, out, count),
  );
  const [targets, sources] = flow === 'up' ? [parents, children] : [children, parents];
  for (level of flow === 'up' ? levels : levels.toReversed()) {
    yield* eachBatch(cursor, 0, level.count, () =>
      states.merge(targets.load().data, sources.load().data, cursor.count),
    );
  }
}

/** A function that merges a batch's `states` with the nodes that cover each one's `pieces`. */
export function coverer(
  aggregator: Aggregator,
  tree: Tree,
  pieces: readonly Span[],
  states: number,
  flow: Flow,
): () => void {
  const { frame } = pieces[0].start;
  const table = piecesTable(pieces);
  const pairs = aggregator.space.scratch.allocate(PAIRS_HEADER + 2 * PAIR_LIST_BYTES);
  const own = pairs + PAIRS_HEADER;
  const nodes = own + PAIR_LIST_BYTES;
  const [targets, sources] = flow === 'up' ? [own, nodes] : [nodes, own];
  return () => {
    const spans = table();
    for (let done = 0; done < frame.count;) {
      done = frame.kernels.windowCover(
        tree.address,
        tree.leaves,
        aggregator.size,
        spans,
        pieces.length,
        states,
        pairs,
        done,
        frame.count,
      );
      aggregator.states.merge(targets, sources, frame.heap.views.u32[pairs >>> 2]);
    }
  };
}

export function* prepareTree(space: Workspace, counted: CountedRows, call: WindowCall): Steps<Tree> {
  const aggregator = new Aggregator(space, counted, call);
  const { cursor, states, size } = aggregator;
  const tree = emptyTree(aggregator, counted.count);
  const leaves = aggregator.addresses(cursor, () => tree.address + cursor.first * size);
  yield* eachBatch(cursor, 0, counted.count, () => states.update(leaves));
  yield* mergeLevels(aggregator, tree, 'up');
  return tree;
}

/** `pieces` are among the counted rows. */
export function compileTree(tree: Tree, counted: CountedRows, call: WindowCall, pieces: readonly Span[]): Vector {
  const { frame } = pieces[0].start;
  const aggregator = new Aggregator(frame.space, counted, call);
  const states = aggregator.batchOfStates();
  const cover = coverer(aggregator, tree, pieces, states, 'up');
  return aggregator.finish(
    aggregator.addresses(frame, () => {
      aggregator.clear(states, frame.count);
      cover();
      return states;
    }),
  );
}
