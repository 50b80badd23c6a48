// One thread's share in reading a CSV file. A segment is some whole lines, on the guess that they start a row.
import { BodkinError } from '../../core/errors.js';
import { Arena } from '../../kernels/arena.js';
import type { Relation } from '../../kernels/column.js';
import { RelationBuilder } from '../../kernels/relation-builder.js';
import { shapeOf } from '../../kernels/shape.js';
import type { Workspace } from '../../kernels/vector.js';
import type { Block } from '../codecs.js';
import { Batches, type Reject } from './batches.js';
import type { CsvColumn } from './column-types.js';
import { Converter } from './converter.js';
import type { Layout } from './layout.js';
import type { CsvOptions } from './options.js';
import { writeRules } from './rules.js';
import { type Expectation, type Profile, Surveyor } from './survey.js';

/** To survey the cells, starting from what is known of each column; or to convert some columns. */
export type Purpose = { readonly expectations: readonly Expectation[] } | { readonly columns: readonly CsvColumn[] };

export interface CsvTask {
  readonly kind: 'csv';
  readonly layout: Layout;
  readonly options: CsvOptions;
  readonly purpose: Purpose;
  readonly segments: readonly Block[];
}

export interface SegmentResult {
  readonly lines: number;
  readonly rows: number;
  readonly profiles: readonly Profile[];
  /** They lie in the job's arena. */
  readonly pieces: readonly Relation[];
}

/** Only the coordinator knows the numbers of lines, so it reads any segment again that has something to report. */
const giveUp: Reject = ({ code, reason }) => {
  throw new BodkinError(code, reason);
};

export class SegmentWork {
  readonly units: number;
  private readonly results = new Map<number, SegmentResult>();
  private unit = 0;

  constructor(
    private readonly space: Workspace,
    private readonly task: CsvTask,
  ) {
    this.units = task.segments.length;
  }

  start(unit: number): void {
    this.unit = unit;
  }

  step(): boolean {
    const { heap } = this.space.scratch;
    const { layout, options, purpose, segments } = this.task;
    const { address, length } = segments[this.unit];
    const arena = new Arena(heap);
    try {
      const batches = new Batches(arena, layout, options, giveUp);
      const counts = batches.feed(heap.views.u8.subarray(address, address + length));
      const result =
        'columns' in purpose
          ? this.convert(arena, batches, counts, purpose.columns)
          : this.survey(arena, batches, counts, purpose.expectations);
      if (result && batches.isBetweenRows)
        this.results.set(this.unit, { ...result, lines: batches.nextLine - layout.firstLine });
    } catch (error) {
      if (!(error instanceof BodkinError)) throw error;
    } finally {
      arena.release();
    }
    return false;
  }

  finish(): ReadonlyMap<number, SegmentResult> {
    return this.results;
  }

  private survey(
    arena: Arena,
    batches: Batches,
    counts: Iterable<number>,
    expectations: readonly Expectation[],
  ): Omit<SegmentResult, 'lines'> | undefined {
    const surveyor = new Surveyor(arena, batches, this.task.options, expectations);
    for (const count of counts) surveyor.add(count);
    return surveyor.total ? undefined : { rows: surveyor.rows, profiles: surveyor.profiles(), pieces: [] };
  }

  private convert(
    arena: Arena,
    batches: Batches,
    counts: Iterable<number>,
    columns: readonly CsvColumn[],
  ): Omit<SegmentResult, 'lines'> {
    const converter = new Converter(arena, writeRules(arena, this.task.options), batches, columns, giveUp);
    const shapes = columns.map(({ type }) => shapeOf(type));
    const builder = new RelationBuilder(this.space.keep, shapes);
    for (const count of counts) builder.append(converter.convert(count).columns, count);
    const pieces = builder.pieces.map(({ block, count }) => ({
      count,
      columns: block.map(({ data, validity }, at) => {
        const hasNulls = arena.heap.kernels.bitsCount(validity, count) < count;
        return { shape: shapes[at], data, validity: hasNulls ? validity : 0 };
      }),
    }));
    return { rows: builder.count, profiles: [], pieces };
  }
}
