import { TEXT, typeName } from '../../core/types.js';
import { compileCast } from '../../functions/cast/cast.js';
import type { Arena } from '../../kernels/arena.js';
import type { Column, Relation } from '../../kernels/column.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { type Frame, gatherInto, Vector } from '../../kernels/vector.js';
import { inLane } from '../../kernels/vectors.js';
import { castFrame } from '../cast-columns.js';
import type { Batches, Reject } from './batches.js';
import type { CsvColumn } from './column-types.js';

interface Conversion {
  readonly column: CsvColumn;
  /** A bit for each cell that is not NULL. */
  readonly present: number;
  readonly result: Vector;
}

/** Turns batches of cells into columns, through the same kernels as CAST. */
export class Converter {
  private readonly frame: Frame;
  private readonly conversions: readonly Conversion[];
  private readonly pool: number;
  /** A bit for each row of the batch that has no failure so far, and room to work on others. */
  private readonly kept: number;
  private readonly bits: number;
  private readonly rows: number;
  private compacted: Column[] | undefined;

  constructor(
    arena: Arena,
    private readonly rules: number,
    private readonly batches: Batches,
    columns: readonly CsvColumn[],
    private readonly reject: Reject,
  ) {
    this.frame = castFrame(arena, batches.cells.capacity);
    this.pool = arena.pool();
    this.kept = this.frame.buffer(Lane.Bit);
    this.bits = this.frame.buffer(Lane.Bit);
    this.rows = arena.values(Lane.I32, batches.cells.capacity + 4);
    this.conversions = columns.map((column) => this.compile(column));
  }

  private compile(column: CsvColumn): Conversion {
    const { frame, rules, pool } = this;
    const { kernels } = frame;
    const { position, type, tidying, spelling, unescapes } = column;
    const views = this.batches.cells.views(position);
    const quoted = this.batches.cells.quoted(position);
    const present = frame.buffer(Lane.Bit);
    const spelled = spelling ? frame.buffers(shapeOf(TEXT)) : undefined;
    const text = new Vector(frame, shapeOf(TEXT), (out, count) => {
      kernels.csvTidy(rules, views, quoted, tidying, present, count);
      if (unescapes) kernels.csvUnescapeFormulas(views, count);
      Object.assign(out, spelled ?? { data: views, validity: present });
      if (!spelled) return;
      kernels.bitsCopy(spelled.validity, 0, present, 0, count);
      kernels.csvRewrite(rules, views, spelling, pool, spelled.data, spelled.validity, count);
    });
    return { column, present, result: inLane(compileCast({ frame, args: [text], type }, true), shapeOf(type).lane) };
  }

  /** The batch's rows, less those that `reject` lets pass. They last until the next call. */
  convert(count: number): Relation {
    const { kernels } = this.frame;
    this.frame.advance(count);
    kernels.resetPool(this.pool);
    kernels.bitsFill(this.kept, true, count);
    const columns = this.conversions.map((conversion): Column => {
      const { data, validity } = conversion.result.load();
      const hasNulls = validity !== 0 && kernels.bitsCount(validity, count) < count;
      if (hasNulls) this.rejectFailures(conversion, count);
      return { shape: shapeOf(conversion.column.type), data, validity: hasNulls ? validity : 0 };
    });
    return kernels.bitsCount(this.kept, count) === count ? { count, columns } : this.compact(columns, count);
  }

  /** The cast is lenient, so a cell has failed if it is there and its value is not. */
  private rejectFailures({ column, present, result }: Conversion, count: number): void {
    const { heap, kernels } = this.frame;
    const { bits, kept, rows, batches } = this;
    kernels.bitsAndNot(present, result.validity, bits, count);
    kernels.bitsAnd(bits, kept, bits, count);
    kernels.bitsAndNot(kept, bits, kept, count);
    for (const row of new Uint32Array(heap.read(rows, 4 * kernels.bitsToRows(bits, rows, count)).buffer)) {
      this.reject({
        line: batches.lineOf(row),
        code: 'CONVERSION',
        reason: `has a value in column "${column.name}" that cannot be read as ${typeName(column.type)}`,
        advice: 'types, nullstr, dateformat, decimal_separator',
        text: batches.cells.text(column.position, row),
      });
    }
  }

  private compact(columns: readonly Column[], total: number): Relation {
    const { frame, rows } = this;
    const count = frame.kernels.bitsToRows(this.kept, rows, total);
    this.compacted ??= columns.map(({ shape }) => ({ shape, ...frame.buffers(shape) }));
    const gathered = this.compacted.map((into, at) => {
      return { ...into, validity: gatherInto(frame.kernels, into.shape.lane, columns[at], rows, count, into) };
    });
    return { count, columns: gathered };
  }
}
