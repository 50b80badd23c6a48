// DISTINCT over sliding frames. A row stands for its value in the frames that hold it and not the last row like it.
import type { Column } from '../../kernels/column.js';
import { WINDOW_PAIRS } from '../../kernels/layout/window.js';
import { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import { Vector, type Workspace } from '../../kernels/vector.js';
import type { WindowCall } from '../../plan/plan.js';
import type { Steps } from '../parallel/steps.js';
import { type CountedRows, linkRepeats } from './counted.js';
import { framePieces, type PreparedFrame } from './frames.js';
import { amongMarks, greatest, piecesTable, PLACES, placesColumn, type Span, valuesAt } from './places.js';
import { Position, type SortedRows } from './position.js';
import { eachBatch, wholeColumn } from './rows.js';
import { Aggregator, Results } from './states.js';
import { coverer, emptyTree, mergeLevels } from './tree.js';

interface Problem {
  readonly rows: SortedRows;
  readonly counted: CountedRows;
  readonly aggregator: Aggregator;
  readonly results: Results;
  /** What `linkRepeats` gives. */
  readonly previous: number;
  /** The frames of a cursor's rows, among the counted rows. */
  piecesAt(cursor: Cursor): Span[];
}

/** For each counted row and the end, the first frame whose edge has reached it; 0 if the edge ever moves back. */
function* firstFrames({ rows, counted, aggregator: { space }, piecesAt }: Problem, edge: keyof Span): Steps<number> {
  const edges = yield* wholeColumn(space, rows.count, (cursor) => piecesAt(cursor)[0][edge]);
  const firsts = space.scratch.values(Lane.I32, counted.count + 1);
  const rises = space.scratch.heap.kernels.windowInvert(edges.data, rows.count, firsts, counted.count);
  space.keep.free(edges.data);
  return rises ? firsts : 0;
}

/**
 * When frames only move forward, those that a row stands in are consecutive. It is added to the few nodes of a tree
 * over the frames that cover them, and the nodes are then merged down to the leaves.
 */
function* spreadOverFrames(problem: Problem, byStart: number, byEnd: number): Steps<void> {
  const { rows, counted, aggregator, results, previous } = problem;
  const { cursor, states } = aggregator;
  const tree = emptyTree(aggregator, rows.count);
  const start = greatest(
    cursor.column(placesColumn(byEnd + 4)),
    valuesAt(placesColumn(byStart), cursor.column(placesColumn(previous))),
  );
  const end = greatest(start, cursor.column(placesColumn(byStart + 4)));
  const own = aggregator.batchOfStates();
  const addresses = aggregator.addresses(cursor, () => own);
  const cover = coverer(aggregator, tree, [{ start, end }], own, 'down');
  yield* eachBatch(cursor, 0, counted.count, () => {
    aggregator.clear(own, cursor.count);
    states.update(addresses);
    cover();
  });
  yield* mergeLevels(aggregator, tree, 'down');
  yield* results.append(tree.address, rows.count);
  aggregator.space.keep.free(tree.address);
}

/** Reads every frame whole. */
function* scanFrames({ rows, counted, aggregator, results, previous, piecesAt }: Problem): Steps<void> {
  const { space, cursor, states, size } = aggregator;
  const { heap, kernels } = cursor;
  const frames = new Cursor(space);
  const pieces = piecesAt(frames);
  const table = piecesTable(pieces);
  const own = aggregator.batchOfStates();
  const [targets, places] = [0, 1].map(() => space.scratch.values(Lane.I32, counted.count + WINDOW_PAIRS));
  const next = space.scratch.allocate(4);
  const batch = new Cursor(space);
  const addresses = new Vector(cursor, PLACES, (out) => (out.data = targets + 4 * batch.first));
  for (let first = 0; first < rows.count; first += space.capacity) {
    frames.moveToRun(first, Math.min(space.capacity, rows.count - first));
    aggregator.clear(own, frames.count);
    for (heap.views.u32[next >>> 2] = 0; heap.views.u32[next >>> 2] < frames.count;) {
      const pairs = kernels.windowFirstsInFrames(
        previous,
        table(),
        pieces.length,
        own,
        size,
        targets,
        places,
        next,
        frames.count,
      );
      yield* eachBatch(batch, 0, pairs, () => {
        cursor.moveToRows(places + 4 * batch.first, batch.count);
        states.update(addresses);
      });
    }
    yield* results.append(own, frames.count);
  }
}

/** The result for every sorted row. */
export function* distinctResults(
  space: Workspace,
  rows: SortedRows,
  counted: CountedRows,
  call: WindowCall,
  frame: PreparedFrame,
): Steps<Column> {
  const aggregator = new Aggregator(space, counted, call);
  const problem: Problem = {
    rows,
    counted,
    aggregator,
    results: new Results(aggregator),
    previous: yield* linkRepeats(space.scratch, counted),
    piecesAt: (cursor) => framePieces(new Position(cursor, rows), frame).map((span) => amongMarks(counted.marks, span)),
  };
  const byStart = frame.exclude === 'none' ? yield* firstFrames(problem, 'start') : 0;
  const byEnd = byStart === 0 ? 0 : yield* firstFrames(problem, 'end');
  yield* byEnd === 0 ? scanFrames(problem) : spreadOverFrames(problem, byStart, byEnd);
  return problem.results.column();
}
