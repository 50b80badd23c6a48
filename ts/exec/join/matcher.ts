import type { ColumnId, Expr } from '../../expression/expr.js';
import { truthOf } from '../../expression/logic.js';
import { Scope } from '../../expression/scope.js';
import type { Column } from '../../kernels/column.js';
import { Cursor, Selection } from '../../kernels/selection.js';
import { Lane, laneWidth } from '../../kernels/shape.js';
import type { Frame, Vector } from '../../kernels/vector.js';
import { reshape } from '../../kernels/vectors.js';
import type { JoinTable } from './join-table.js';
import { fieldValues, keyWords } from './key-words.js';
import { Spans } from './spans.js';

/** What it takes to find the matches of a probe row. */
export interface MatchSpec {
  readonly table: JoinTable;
  readonly keys: readonly Expr[];
  readonly conditions: readonly Expr[];
  readonly build: ReadonlyMap<ColumnId, Column>;
}

/** A frame of rows that each join a row of the probe's batch to a row of the build side. */
export class Pairs {
  readonly scope: Scope;
  private readonly probe: Selection;
  private readonly build: Cursor;

  /** `adapt` may change how the probe's columns appear. */
  constructor(input: Scope, build: MatchSpec['build'], adapt = (vector: Vector): Vector => vector) {
    this.probe = new Selection(input.frame);
    this.build = new Cursor(input.frame.space);
    const provide = (id: ColumnId): Vector | undefined => {
      const column = build.get(id);
      if (column) return reshape(this.build.column(column), column.shape, this.probe);
      const vector = input.find(id);
      return vector && adapt(this.probe.select(vector));
    };
    this.scope = new Scope(this.probe, provide, input.expectedRows);
  }

  /** `probeRows` is 0 for all the rows of the probe's batch. */
  moveTo(probeRows: number, buildRows: number, count: number): void {
    if (probeRows === 0) this.probe.moveToRun(0, count);
    else this.probe.moveToRows(probeRows, count);
    this.build.moveToRows(buildRows, count);
  }
}

/** Finds the pairs of rows that match, for one probe batch after another. */
export class Matcher {
  /** The probe rows whose key has a bucket, and those buckets. */
  readonly foundRows: number;
  readonly foundBuckets: number;
  found = 0;
  /** The current pairs. */
  readonly probeRows: number;
  readonly buildRows: number;
  count = 0;
  private readonly frame: Frame;
  private readonly table: JoinTable;
  private readonly find: () => number;
  private readonly pairs: Pairs;
  private readonly conditions: (() => number)[];
  private readonly spans: Spans | undefined;
  /** The conditions that are left once the spans are cut, and those that the current batch's pairs must pass. */
  private readonly undecided: (() => number)[];
  private tests: (() => number)[];
  private readonly passing: number;
  private readonly progress: number;

  constructor(input: Scope, { table, keys, conditions, build }: MatchSpec) {
    const frame = (this.frame = input.frame);
    this.table = table;
    this.foundRows = frame.buffer(Lane.I32);
    this.foundBuckets = frame.buffer(Lane.I32);
    this.probeRows = this.isUnique ? this.foundRows : frame.buffer(Lane.I32);
    this.buildRows = this.isUnique ? this.foundBuckets : frame.buffer(Lane.I32);
    this.passing = conditions.length > 0 ? frame.buffer(Lane.I32) : 0;
    this.progress = frame.space.scratch.allocate(8);
    this.find = this.compileFind(keys.map((key) => input.compile(key)));
    this.pairs = new Pairs(input, build);
    this.conditions = conditions.map((condition) => truthOf(this.pairs.scope.compile(condition)));
    this.tests = this.undecided = this.conditions.filter((_, index) => !table.ranges?.decided.includes(index));
    this.spans = table.ranges && new Spans(input, table.starts, table.ranges);
  }

  /** Whether a probe row has at most one pair, so that a batch's pairs come at once and in its order. */
  get isUnique(): boolean {
    return this.table.fanOut <= 1;
  }

  /** Whether the current pairs are exactly the probe batch's rows. */
  get coversBatch(): boolean {
    return this.isUnique && this.count === this.frame.count;
  }

  /** Looks up the keys of a new probe batch. */
  open(): void {
    this.found = this.find();
    const isCut = this.spans?.open(this.foundRows, this.foundBuckets, this.found);
    this.tests = isCut ? this.undecided : this.conditions;
    this.frame.heap.views.f64[this.progress >>> 3] = 0;
  }

  /** Moves to more pairs, perhaps none. False when there are no more. With `settled`, a row needs one pair: none if its bit is set. */
  next(settled = 0): boolean {
    const { kernels, heap, space } = this.frame;
    const { probeRows, buildRows, foundRows: rows, foundBuckets: buckets, found, progress, spans } = this;
    const { starts, members } = this.table;
    const output = [progress, probeRows, buildRows, space.capacity] as const;
    const { u32 } = heap.views;
    if (u32[progress >>> 2] >= found) return false;
    if (this.isUnique) {
      u32[progress >>> 2] = this.count = found;
      if (members !== 0) kernels.gather(4, members, buildRows, buildRows, found);
    } else if (spans) {
      const once = settled !== 0 && this.tests.length === 0;
      this.count = kernels.joinExpandSpans(spans.rungs, members, rows, spans.address, found, settled, once, ...output);
    } else this.count = kernels.joinExpand(starts, members, rows, buckets, found, settled, ...output);
    this.applyConditions();
    return true;
  }

  private applyConditions(): void {
    const { kernels } = this.frame;
    const { probeRows, buildRows, passing } = this;
    for (const truth of this.tests) {
      if (this.count === 0) return;
      this.pairs.moveTo(this.coversBatch ? 0 : probeRows, buildRows, this.count);
      this.count = kernels.bitsToRows(truth(), passing, this.count);
      kernels.gather(4, probeRows, passing, probeRows, this.count);
      kernels.gather(4, buildRows, passing, buildRows, this.count);
    }
  }

  private compileFind(keys: readonly Vector[]): () => number {
    const { frame, foundRows: rows, foundBuckets: buckets } = this;
    const { kernels } = frame;
    const { layout, index } = this.table;
    if ('slots' in index) {
      const words = keyWords(frame, layout, keys, 8);
      return () => kernels.joinFindHashed(index.slots, index.bits, words(), rows, buckets, frame.count);
    }
    const { set, counts, size } = index;
    const [field] = layout.kind === 'packed' && keys.length === 1 ? layout.fields : [];
    const { nullable, lane } = keys[0]?.shape ?? {};
    if (field && !field.nullsMatch && !nullable && lane !== Lane.I128) {
      // One plain key is its own word, once the least is taken off.
      const values = fieldValues(field, keys[0]);
      const width = laneWidth(values.shape.lane);
      return () =>
        kernels.joinFindDense(set, counts, size, width, values.load().data, field.least, rows, buckets, frame.count);
    }
    const words = keyWords(frame, layout, keys, 4);
    return () => kernels.joinFindDense(set, counts, size, 4, words(), 0n, rows, buckets, frame.count);
  }
}
