// Frames that start with their partition. They end only where a step does: a row, a group of peers or a partition. So
// one pass, which merges each step into a running state, gives every result that there can be.
import type { Column } from '../../kernels/column.js';
import { Lane } from '../../kernels/shape.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import type { WindowCall } from '../../plan/plan.js';
import type { Steps } from '../../kernels/steps.js';
import type { CountedRows } from './counted.js';
import { filledBits, type Marks, marksOf, placeOfMark } from './marks.js';
import {
  isNonZero,
  lengthOf,
  marksBefore,
  ownPlaces,
  placesFrom,
  placesOfMarks,
  shifted,
  type Span,
  valuesAt,
} from './places.js';
import type { SortedRows } from './position.js';
import { eachBatch } from './rows.js';
import { Aggregator, Results } from './states.js';

/** Plain data. */
export interface RunningResults {
  readonly steps: Marks;
  /** The result of no rows, and then the result at the end of each step. */
  readonly results: Column;
}

function stepsOf(space: Workspace, rows: SortedRows, { frame }: WindowCall): Marks {
  if (frame.end.kind === 'unboundedFollowing') return rows.partitions;
  return frame.unit === 'rows' ? marksOf(space.keep, filledBits(space.keep, rows.count, true), rows.count) : rows.peers;
}

export function* prepareRunning(
  space: Workspace,
  rows: SortedRows,
  counted: CountedRows,
  call: WindowCall,
): Steps<RunningResults> {
  const { scratch, capacity } = space;
  const { heap } = scratch;
  const { kernels } = heap;
  const steps = stepsOf(space, rows, call);
  const aggregator = new Aggregator(space, counted, call);
  const { cursor, states, size } = aggregator;
  const results = new Results(aggregator);
  const parts = aggregator.batchOfStates();
  // The state before the first of a batch is the last of the batch before.
  const totals = scratch.allocateZeroed((capacity + 1) * size) + size;
  const [targets, sources] = [0, 1].map(() => scratch.values(Lane.I32, 2 * capacity));
  const firstCounted = (step: number): number => {
    const place = placeOfMark(heap, steps, step);
    return counted.marks ? kernels.windowMarksBeforeOne(counted.marks.index, place) : place;
  };

  let step = 0;
  const numbers = marksBefore(steps, shifted(placesOfMarks(counted.marks, ownPlaces(cursor)), 1));
  const addresses = placesFrom(cursor, [numbers], (out, count) =>
    kernels.windowStateAddresses(parts - (step + 1) * size, size, numbers.data, out, count),
  );
  yield* results.append(totals, 1);
  for (; step < steps.count; step += capacity) {
    const count = Math.min(capacity, steps.count - step);
    aggregator.clear(parts, count);
    yield* eachBatch(cursor, firstCounted(step), firstCounted(step + count), () =>
      count === 1 ? states.updateOne(parts) : states.update(addresses),
    );
    if (steps.count === rows.partitions.count) yield* results.append(parts, count);
    else {
      aggregator.clear(totals, count);
      states.merge(
        targets,
        sources,
        kernels.windowChain(
          totals,
          parts,
          size,
          steps.places + 4 * step,
          rows.partitions.bits,
          targets,
          sources,
          count,
        ),
      );
      yield* results.append(totals, count);
      kernels.copyBytes(totals - size, totals + (count - 1) * size, size);
    }
  }
  return { steps, results: results.column() };
}

export function compileRunning({ steps, results }: RunningResults, span: Span): Vector {
  const { frame } = span.end;
  const lengths = lengthOf(span);
  const hasRows = isNonZero(lengths);
  const numbers = marksBefore(steps, span.end);
  const slots = placesFrom(frame, [hasRows, numbers], (out, count) =>
    frame.kernels.blend(4, hasRows.data, numbers.data, lengths.data, out, count),
  );
  return valuesAt(results, slots);
}
