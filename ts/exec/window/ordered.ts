// Calls with an ORDER BY of their own, by which each frame's rows are taken.
import type { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import type { Workspace } from '../../kernels/vector.js';
import type { SortKey, WindowCall } from '../../plan/plan.js';
import type { Steps } from '../../kernels/steps.js';
import { gathered } from '../sort/columns.js';
import type { KeyColumn } from '../sort/fields.js';
import { sortRows } from '../sort/keys.js';
import type { CountedRows } from './counted.js';
import type { Marks } from './marks.js';
import { columnOf, eachBatch, type Rows } from './rows.js';
import { Aggregator, Results, statesAtOnce } from './states.js';
import { numberValues, type PiecesAt } from './tally.js';

/** The marked rows in the stable order of some keys, and where each of them is in that order. It is plain data. */
export interface Ranking {
  readonly count: number;
  readonly order: number;
  readonly ranks: number;
}

export function* rankRows(arena: Arena, rows: Rows, keys: readonly SortKey[], marks?: Marks): Steps<Ranking> {
  const { kernels } = arena.heap;
  const { count } = marks ?? rows;
  const columns: KeyColumn[] = [];
  for (const key of keys) {
    columns.push({ ...key, column: yield* gathered(arena, columnOf(rows, key.expr), marks?.places ?? 0, count) });
  }
  const [places, ranks] = [0, 1].map(() => arena.values(Lane.I32, count));
  kernels.sequence32(0, 1, places, count);
  const order = (yield* sortRows(arena, columns, count)) || places;
  kernels.scatter(4, places, order, ranks, count);
  return { count, order, ranks };
}

/** Keeps the first of `places` that has each of the `numbers`, and returns how many that leaves. */
function dropRepeats(places: Uint32Array, numbers: Uint32Array): number {
  const seen = new Set<number>();
  let kept = 0;
  for (const place of places) if (seen.add(numbers[place]).size > kept) places[kept++] = place;
  return kept;
}

/** The aggregate of each of `count` frames, every one of which is sorted and read whole. */
export function* orderedResults(
  space: Workspace,
  count: number,
  counted: CountedRows,
  call: WindowCall,
  { order, ranks }: Ranking,
  piecesAt: PiecesAt,
): Steps<Column> {
  const aggregator = new Aggregator(space, counted, call);
  const results = new Results(aggregator);
  const [frames, batch] = [new Cursor(space), new Cursor(space)];
  const { heap, kernels } = frames;
  const pieces = piecesAt(frames);
  const numbers = call.distinct ? (yield* numberValues(space.scratch, counted)).numbers : 0;
  const places = space.scratch.values(Lane.I32, counted.count + space.capacity);
  const own = aggregator.batchOfStates();
  const words = (address: number, size: number): Uint32Array =>
    heap.views.u32.subarray(address >>> 2, (address >>> 2) + size);

  function listPlaces(frame: number): number {
    let size = 0;
    for (const piece of pieces) {
      const [start, end] = [piece.start, piece.end].map((edge) => words(edge.load().data, frames.count)[frame]);
      kernels.copyBytes(places + 4 * size, ranks + 4 * start, 4 * (end - start));
      size += end - start;
    }
    words(places, size).sort();
    kernels.gather(4, order, places, places, size);
    return numbers === 0 ? size : dropRepeats(words(places, size), words(numbers, counted.count));
  }

  for (let first = 0, step = statesAtOnce(space, call); first < count; first += step) {
    frames.moveToRun(first, Math.min(step, count - first));
    aggregator.clear(own, frames.count);
    for (let frame = 0; frame < frames.count; frame++) {
      yield* eachBatch(batch, 0, listPlaces(frame), () => {
        aggregator.cursor.moveToRows(places + 4 * batch.first, batch.count);
        aggregator.states.updateOne(own + frame * aggregator.size);
      });
    }
    yield* results.append(own, frames.count);
  }
  return results.column();
}
