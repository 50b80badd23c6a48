// Quantiles over moving frames, from a wavelet matrix of the rows that the frames of a batch reach.
import { internalError } from '../../core/errors.js';
import { boundFunction } from '../../functions/registry.js';
import { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import { Lane, laneWidth } from '../../kernels/shape.js';
import type { Frame, Vector } from '../../kernels/vector.js';
import type { WindowCall } from '../../plan/plan.js';
import { ASCENDING, bitsFor } from '../sort/fields.js';
import { sortRows } from '../sort/keys.js';
import { runSteps } from '../../kernels/steps.js';
import { lengthOf, piecesTable, placesFrom, type Span, valuesInFrames } from './places.js';
import type { Position } from './position.js';
import { columnOf, type Rows } from './rows.js';
import { distinctSelector, type Numbering, type RankSelector } from './tally.js';

/** Finds the nth least value in frames. Each thread ranks a stretch of the rows, which is small if the frames are. */
export class Selector implements RankSelector {
  readonly counts: Vector;
  private first = 0;
  private size = 0;
  private levels = 0;
  private matrix = 0;
  /** The stretch's rows, from 0, in the order of their values. */
  private order = 0;
  private readonly work: number;
  private readonly table: () => number;
  private checkedAt = -1;

  constructor(
    private readonly frame: Frame,
    private readonly values: Column,
    private readonly count: number,
    private readonly pieces: readonly Span[],
  ) {
    this.work = frame.space.scratch.allocate(frame.space.capacity * (4 + 8 * pieces.length));
    this.table = piecesTable(pieces);
    this.counts = lengthOf(...pieces);
  }

  select(nths: number, out: number): void {
    const { kernels, count, tick } = this.frame;
    if (this.checkedAt !== tick) this.reachFrames();
    this.checkedAt = tick;
    const { matrix, first, size, levels, order, pieces, work } = this;
    kernels.windowSelectRanks(matrix, first, size, levels, this.table(), pieces.length, nths, work, out, count);
    kernels.gather(4, order, out, out, count);
    kernels.offsetRows(out, first, out, count);
  }

  private extremes(edges: Vector): number[] {
    const { heap, kernels, count } = this.frame;
    kernels.measureRange(Lane.I32, edges.load().data, 0, this.work, count);
    return [0, 2].map((word) => heap.views.u32[(this.work >>> 2) + word]);
  }

  /** A new stretch has room for frames to move or grow by their width, so ranking costs little per row. */
  private reachFrames(): void {
    const { pieces, frame } = this;
    const [low] = this.extremes(pieces[0].start);
    const [, high] = this.extremes(pieces[pieces.length - 1].end);
    if (this.matrix !== 0 && low >= this.first && high <= this.first + this.size) return;
    const room = Math.max(0, high - low - frame.count);
    const first = low < this.first ? Math.max(0, low - room) : low;
    this.first = Math.max(0, Math.min(first, this.count - 1));
    this.size = Math.max(1, Math.min(this.count, high + room) - this.first);
    this.build();
  }

  private build(): void {
    const { heap, kernels, space } = this.frame;
    const { first, size, values } = this;
    const levels = (this.levels = bitsFor(size - 1));
    space.scratch.free(this.matrix);
    space.scratch.free(this.order);
    this.matrix = space.scratch.allocate(levels * (Math.floor(size / 32) + 1) * 8);
    this.order = space.scratch.values(Lane.I32, size);
    const arena = new Arena(heap);
    try {
      const column = { ...values, data: values.data + first * laneWidth(values.shape.lane) };
      const order = runSteps(kernels, sortRows(arena, [{ ...ASCENDING, column }], size));
      const [ranks, spare] = [0, 1].map(() => arena.values(Lane.I32, size + 1));
      kernels.sequence32(0, 1, spare, size);
      kernels.copyBytes(this.order, order || spare, 4 * size);
      kernels.scatter(4, spare, this.order, ranks, size);
      kernels.windowBuildWavelet(ranks, spare, size, levels, this.matrix);
    } finally {
      arena.release();
    }
  }
}

/** Whether the call can be computed by `compileRanked`. */
export function isRanked(rows: Rows, call: WindowCall): boolean {
  const [arg] = call.args;
  return (
    !!boundFunction('aggregate', call.function).fromRanks &&
    arg.kind === 'column' &&
    columnOf(rows, arg).shape.lane !== Lane.Bit
  );
}

/** `pieces` are among the counted rows. */
export function compileRanked(
  position: Position,
  counted: Rows,
  call: WindowCall,
  pieces: readonly Span[],
  distinct?: Numbering,
): Vector {
  const { fromRanks } = boundFunction('aggregate', call.function);
  if (!fromRanks) throw internalError(`${call.function} cannot be computed from ranks`);
  const { cursor, scope } = position;
  const values = columnOf(counted, call.args[0]);
  const selector = distinct ? distinctSelector(distinct, pieces) : new Selector(cursor, values, counted.count, pieces);
  const { counts } = selector;
  const nth = (nths: Vector): Vector => {
    const places = placesFrom(cursor, [nths], (out) => selector.select(nths.data, out));
    return valuesInFrames(values, places, pieces);
  };
  const chosen = cursor.buffer(Lane.I32);
  const read = (nths: number, out: number): void => {
    const { kernels, count } = cursor;
    const { dictionary, lane } = values.shape;
    selector.select(nths, chosen);
    kernels.gather(laneWidth(lane), values.data, chosen, dictionary ? chosen : out, count);
    if (dictionary) kernels.gather(laneWidth(dictionary.shape.lane), dictionary.values, chosen, out, count);
  };
  const args = call.args.map((arg) => scope.flat(arg));
  return fromRanks({ frame: cursor, args, type: call.type, counts, nth, read });
}
