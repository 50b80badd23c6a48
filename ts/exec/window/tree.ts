// A segment tree of aggregate states, laid out as wasm/window/states.ts says. Any frame is a few of its nodes.
import { WINDOW_FANOUT_BITS, WINDOW_FRAME_PAIRS, WINDOW_PAIRS } from '../../kernels/layout/window.js';
import { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import type { WindowCall } from '../../plan/plan.js';
import { BatchedWork } from '../parallel/batched-work.js';
import type { Steps } from '../../kernels/steps.js';
import { shareSteps } from '../parallel/share-steps.js';
import type { Scheduler } from '../scheduler.js';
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

/** How many of a level's nodes have a parent. */
function withParents(count: number): number {
  return (count >>> WINDOW_FANOUT_BITS) << WINDOW_FANOUT_BITS;
}

/** The levels above the leaves are a tree of their own. */
function aboveLeaves({ address, leaves }: Tree, size: number): Tree {
  return { address: address + leaves * size, leaves: leaves >>> WINDOW_FANOUT_BITS };
}

function levelSizes(leaves: number): number[] {
  const sizes = [];
  for (let size = leaves; size > 0; size >>>= WINDOW_FANOUT_BITS) sizes.push(size);
  return sizes;
}

/** The nodes of its first `unclearedLevels` hold anything, and the others are empty. */
export function createTree({ space, size }: Aggregator, leaves: number, unclearedLevels = 0): Tree {
  const bytesOf = (sizes: number[]): number => size * sizes.reduce((sum, level) => sum + level, 0);
  const sizes = levelSizes(leaves);
  const address = space.keep.allocate(bytesOf(sizes));
  const cleared = bytesOf(sizes.splice(unclearedLevels));
  space.keep.heap.kernels.fillBytes(address + bytesOf(sizes), 0, cleared);
  return { address, leaves };
}

/** Merges every node into its parent from the leaves up, or into its children from the top down. */
export function* mergeLevels(aggregator: Aggregator, tree: Tree, flow: Flow): Steps<void> {
  const { space, states, size } = aggregator;
  const cursor = new Cursor(space);
  let next = tree.address;
  const levels = levelSizes(tree.leaves).map((count) => {
    const children = next;
    next += count * size;
    return { children, parents: next, count: withParents(count) };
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

export interface LeafTask {
  readonly kind: 'leaves';
  readonly tree: Tree;
  readonly counted: CountedRows;
  readonly call: WindowCall;
}

/** Makes a tree's leaves and their parents, which are nearly all of its nodes. No batch splits a parent's children. */
export class LeafWork extends BatchedWork {
  private readonly aggregator: Aggregator;
  private readonly leaves: Vector;
  private readonly parents: number;

  constructor(
    space: Workspace,
    private readonly task: LeafTask,
  ) {
    super(task.tree.leaves, space.capacity);
    const { cursor, size } = (this.aggregator = new Aggregator(space, task.counted, task.call));
    this.leaves = this.aggregator.addresses(cursor, () => task.tree.address + cursor.first * size);
    this.parents = cursor.buffer(Lane.I32);
  }

  finish(): undefined {
    return undefined;
  }

  protected batch(first: number, count: number): void {
    const { aggregator, leaves, parents } = this;
    const { cursor, states, size } = aggregator;
    const { tree } = this.task;
    const above = aboveLeaves(tree, size).address;
    cursor.moveToRun(first, count);
    aggregator.clear(tree.address + first * size, count);
    states.update(leaves);
    if (withParents(count) === 0) return;
    aggregator.clear(above + (first >>> WINDOW_FANOUT_BITS) * size, count >>> WINDOW_FANOUT_BITS);
    cursor.kernels.windowParents(above, size, first, parents, count);
    states.merge(parents, leaves.load().data, withParents(count));
  }
}

/** A tree for `fillTree`. */
export function prepareTree(space: Workspace, counted: CountedRows, call: WindowCall): Tree {
  return createTree(new Aggregator(space, counted, call), counted.count, 2);
}

export async function fillTree(scheduler: Scheduler, task: LeafTask): Promise<void> {
  const { tree, counted, call } = task;
  await scheduler.runTask(task, tree.leaves);
  await scheduler.withWorkspace(tree.leaves, (space) => {
    const aggregator = new Aggregator(space, counted, call);
    return shareSteps(scheduler, tree.leaves, mergeLevels(aggregator, aboveLeaves(tree, aggregator.size), 'up'));
  });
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
