import type { BodkinError } from '../../core/errors.js';
import type { ByteSource } from '../../host/host.js';
import type { Arena } from '../../kernels/arena.js';
import * as csv from '../../kernels/layout/csv.js';
import { shown } from '../failures.js';
import { joinBytes } from '../source.js';
import { type Chunks, textChunks } from '../text-stream.js';
import type { Layout } from './layout.js';
import { withoutFirstLines, withoutLastLines } from './lines.js';
import type { CsvOptions } from './options.js';
import { Cells, Splitter } from './splitter.js';

/** A row that cannot be loaded. */
export interface Rejection {
  readonly line: number;
  readonly code: BodkinError['code'];
  /** Goes on from "line 12 …". */
  readonly reason: string;
  /** The options that would settle it. */
  readonly advice: string;
  readonly text: string;
}

/** Throws, or lets the row be left out. */
export type Reject = (rejection: Rejection) => void;

/** Few enough that they stay in the cache between being split and being converted. */
const BATCH_CELLS = 2 ** 15;
const LEAST_BATCH_ROWS = 64;

/** The file's text from `firstLine`, up to its footer. */
export function linesOf(source: ByteSource, options: CsvOptions, firstLine: number): Chunks {
  const chunks = withoutFirstLines(textChunks(source, options), firstLine - 1);
  return options.skipFooter ? withoutLastLines(chunks, options.skipFooter) : chunks;
}

/** The rows of a file's table, a batch at a time, as cells of text. */
export class Batches {
  readonly cells: Cells;
  private readonly splitter: Splitter;
  private readonly waiting: Uint8Array[] = [];
  private waitingBytes = 0;

  constructor(
    arena: Arena,
    readonly layout: Layout,
    readonly options: CsvOptions,
    private readonly reject: Reject,
  ) {
    const width = layout.names.length;
    // With a single column, an empty line is the only way to write NULL.
    const skipped =
      width === 1 ? csv.CSV_SKIP_NOTHING : options.skipEmptyRows ? csv.CSV_SKIP_EMPTY_ROWS : csv.CSV_SKIP_BLANK_LINES;
    this.splitter = new Splitter(arena, layout.dialect, skipped, layout.firstLine);
    this.cells = new Cells(arena, width, Math.max(2 ** Math.ceil(Math.log2(BATCH_CELLS / width)), LEAST_BATCH_ROWS));
  }

  lineOf(row: number): number {
    return this.splitter.lineOf(this.cells, row);
  }

  get nextLine(): number {
    return this.splitter.nextLine;
  }

  /** Whether all the text so far has become rows. */
  get isBetweenRows(): boolean {
    return this.splitter.pending === 0 && this.waitingBytes === 0;
  }

  /** Counts lines that another thread has read. */
  passLines(count: number): void {
    this.splitter.passLines(count);
  }

  /** Takes more text. Yields the number of rows in `cells`, which stay there until the next batch is asked for. */
  *feed(chunk: Uint8Array): Generator<number> {
    this.waitingBytes += chunk.length;
    // A row that is not whole is split again from its start, so the window must double for the time to stay linear.
    if (this.waitingBytes < this.splitter.pending) return void this.waiting.push(chunk.slice());
    this.splitter.append(joinBytes([...this.waiting.splice(0), chunk]));
    this.waitingBytes = 0;
    for (let count; (count = this.fill(false)) > 0;) yield count;
  }

  /** As `feed`, at the end of the text. */
  *finish(): Generator<number> {
    this.splitter.append(joinBytes(this.waiting));
    this.splitter.finish();
    for (let count; (count = this.fill(true)) > 0;) yield count;
  }

  private fill(isLast: boolean): number {
    const { splitter, cells } = this;
    for (let count = 0; ;) {
      count = splitter.split(cells, count);
      const { stop } = splitter;
      if (stop === csv.CSV_STOP_FULL || stop === csv.CSV_STOP_NEEDS_TEXT) return count;
      if (stop === csv.CSV_STOP_WIDTH) count += this.mendWidth(count);
      else if ((stop === csv.CSV_STOP_OPEN_QUOTE && !isLast) || !splitter.skipLine()) return count;
      else if (stop === csv.CSV_STOP_OPEN_QUOTE) this.rejectRow('has a quote that is never closed', "quote = ''");
      else this.rejectRow('has text after a closing quote', "quote = '' or escape = '\\'");
    }
  }

  /** Returns 1 if the row is kept. */
  private mendWidth(row: number): number {
    const { cells } = this;
    const found = this.splitter.rowCells;
    if (found < cells.width && this.options.nullPadding) {
      for (let column = found; column < cells.width; column++) cells.clear(column, row);
      return 1;
    }
    const { delimiter } = this.layout.dialect;
    const reason = `has ${found} ${found === 1 ? 'value' : 'values'} where the table has ${cells.width}, split at ${shown(delimiter)}`;
    this.rejectRow(reason, `delim, skip, skip_footer${found < cells.width ? ', null_padding = true' : ''}`);
    return 0;
  }

  private rejectRow(reason: string, advice: string): void {
    this.reject({ line: this.splitter.rowLine, code: 'CORRUPT', reason, advice, text: this.splitter.rowText });
  }
}
