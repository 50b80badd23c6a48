import { compileCompare } from '../../expression/comparison.js';
import { truthOf } from '../../expression/logic.js';
import { Arena } from '../../kernels/arena.js';
import type { Buffers, Column, Relation } from '../../kernels/column.js';
import { allocateColumn, copyRows } from '../../kernels/relation-builder.js';
import { Selection } from '../../kernels/selection.js';
import { Lane, laneWidth } from '../../kernels/shape.js';
import { type Frame, gatherInto, Vector } from '../../kernels/vector.js';
import { flatten } from '../../kernels/vectors.js';
import type { Direction } from './fields.js';
import { flatColumn, gathered } from './columns.js';
import { sortRows } from './keys.js';
import { runSteps } from '../../kernels/steps.js';

/** Rows beyond twice the limit that gather before they are sorted, so that a small limit does not sort too often. */
const SLACK_ROWS = 64;

/** Compares one key of a batch with that of the last row that is still in the running. */
class Threshold {
  private readonly key: Vector;
  private readonly repeated: number;
  private readonly before: () => number;
  private readonly notAfter: () => number;
  private readonly spare: number;
  private isNull = false;

  constructor(
    key: Vector,
    private readonly direction: Direction,
  ) {
    const { frame, shape } = (this.key = flatten(key));
    this.repeated = frame.buffer(shape.lane);
    this.spare = frame.buffer(Lane.Bit);
    const bound = new Vector(frame, { ...shape, nullable: false }, (out) => (out.data = this.repeated));
    this.before = truthOf(compileCompare(direction.descending ? '>' : '<', this.key, bound));
    this.notAfter = truthOf(compileCompare(direction.descending ? '>=' : '<=', this.key, bound));
  }

  /** `one` is a flat column of one row. */
  set(one: Column): void {
    const { kernels, space } = this.key.frame;
    this.isNull = one.validity !== 0 && kernels.bitsCount(one.validity, 1) === 0;
    kernels.repeat(laneWidth(one.shape.lane), one.data, this.repeated, space.capacity);
  }

  /** Of the rows in `tied`, adds to `ahead` those that this key puts first, and keeps those that it leaves tied. */
  decide(tied: number, ahead: number): void {
    const { kernels, count } = this.key.frame;
    const { spare, isNull } = this;
    const { validity } = this.key.load();
    const advance = (combine: typeof kernels.bitsAnd, bits: number): void => {
      combine(tied, bits, spare, count);
      kernels.bitsOr(ahead, spare, ahead, count);
    };
    if (!isNull) {
      if (validity !== 0 && this.direction.nullsFirst) advance(kernels.bitsAndNot, validity);
      kernels.bitsAnd(tied, this.notAfter(), tied, count);
      if (kernels.bitsCount(tied, count) === 0) return;
      advance(kernels.bitsAnd, this.before());
      kernels.bitsAndNot(tied, ahead, tied, count);
    } else {
      if (!this.direction.nullsFirst) advance(kernels.bitsAnd, validity || tied);
      kernels.bitsAndNot(tied, validity || tied, tied, count);
    }
  }
}

interface Store {
  readonly columns: Buffers[];
  readonly pool: number;
}

/**
 * Keeps the first `limit` of one thread's rows, in a stable order. Once it has that many, a row is not even decoded
 * unless its keys put it ahead of the last of them.
 */
export class TopRows {
  private readonly selection: Selection;
  private readonly selected: Vector[];
  private readonly thresholds: Threshold[];
  private readonly tied: number;
  private readonly ahead: number;
  /** The one in use, and the one that its best rows move to. */
  private readonly stores: Store[];
  private count = 0;
  private full = false;

  /** The first of `vectors` are the keys, one for each direction. */
  constructor(
    private readonly frame: Frame,
    private readonly vectors: readonly Vector[],
    private readonly directions: readonly Direction[],
    private readonly limit: number,
  ) {
    const { keep, capacity } = frame.space;
    this.selection = new Selection(frame);
    this.selected = vectors.map((vector) => this.selection.select(vector));
    this.thresholds = directions.map((direction, index) => new Threshold(vectors[index], direction));
    this.tied = frame.buffer(Lane.Bit);
    this.ahead = frame.buffer(Lane.Bit);
    const room = 2 * limit + SLACK_ROWS + capacity;
    this.stores = [0, 1].map(() => ({
      columns: vectors.map(({ shape }) => allocateColumn(keep, shape, room)),
      pool: keep.pool(),
    }));
  }

  /** Takes the frame's batch, whose rows come after all that came before. */
  add(): void {
    const count = this.selection.choose(this.full ? this.candidates() : 0);
    if (count === 0) return;
    const { keep } = this.frame.space;
    const [store] = this.stores;
    this.selected.forEach((vector, index) =>
      copyRows(keep, vector.shape.lane, store.columns[index], this.count, vector.load(), 0, count),
    );
    this.keepStrings(store, this.count, count);
    this.count += count;
    if (this.count >= 2 * this.limit + SLACK_ROWS) this.trim();
  }

  /** The rows that may be among the first, with those that tie in the order they came. */
  rows(): Relation {
    const columns = this.vectors.map(({ shape }, index) => ({
      shape: { ...shape, transient: false },
      ...this.stores[0].columns[index],
    }));
    return { count: this.count, columns };
  }

  private candidates(): number {
    const { kernels, count } = this.frame;
    kernels.bitsFill(this.tied, true, count);
    kernels.bitsFill(this.ahead, false, count);
    for (const threshold of this.thresholds) {
      threshold.decide(this.tied, this.ahead);
      if (kernels.bitsCount(this.tied, count) === 0) break;
    }
    return this.ahead;
  }

  private keepStrings({ columns, pool }: Store, first: number, count: number): void {
    this.vectors.forEach(({ shape }, index) => {
      if (shape.transient)
        this.frame.kernels.keepViews(columns[index].data + first * laneWidth(shape.lane), pool, count);
    });
  }

  private trim(): void {
    const { heap, kernels } = this.frame;
    const { count, limit } = this;
    const { columns } = this.rows();
    const target = this.stores[1];
    const arena = new Arena(heap);
    try {
      const keys = this.directions.map((direction, index) => ({ ...direction, column: columns[index] }));
      let order = runSteps(kernels, sortRows(arena, keys, count));
      if (order === 0) kernels.sequence32(0, 1, (order = arena.values(Lane.I32, limit)), limit);
      columns.forEach((column, index) =>
        gatherInto(kernels, column.shape.lane, column, order, limit, target.columns[index]),
      );
      kernels.resetPool(target.pool);
      this.keepStrings(target, 0, limit);
      this.stores.reverse();
      this.count = limit;
      this.full = true;
      kernels.sequence32(limit - 1, 0, order, 1);
      const kept = this.rows().columns;
      this.thresholds.forEach((threshold, index) =>
        threshold.set(flatColumn(arena, runSteps(kernels, gathered(arena, kept[index], order, 1)), 1)),
      );
    } finally {
      arena.release();
    }
  }
}
