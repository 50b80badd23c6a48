import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { TEXT } from '../../core/types.js';
import type { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import * as csv from '../../kernels/layout/csv.js';
import { VIEW_BYTES } from '../../kernels/layout/memory.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { readValue } from '../../kernels/values.js';
import { alignedLike } from '../source.js';
import { EncodingError } from '../text-stream.js';
import { countLineEnds, isLineEnd, LINE_FEED } from './lines.js';

/** An empty mark means that there is none. */
export interface Dialect {
  readonly delimiter: string;
  readonly quote: string;
  readonly escape: string;
  readonly comment: string;
}

/** Before the text, for views that load from in front of it; and after it, for the line feed and whole blocks. */
const MARGIN_BYTES = 128;
const TEXT_SHAPE = shapeOf(TEXT);

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Room for the cells of some rows, column by column, as csvSplit lays them out. */
export class Cells {
  readonly lines: number;
  readonly stride: number;
  private readonly allViews: number;
  private readonly allQuoted: number;

  constructor(
    private readonly arena: Arena,
    readonly width: number,
    readonly capacity: number,
  ) {
    // Columns a power of two apart would compete for the same lines of the cache.
    this.stride = capacity === 1 ? 1 : capacity + 4;
    this.allViews = arena.values(Lane.View, (width + 1) * this.stride);
    this.allQuoted = arena.allocate((width + 1) * this.stride);
    this.lines = arena.values(Lane.I32, capacity);
  }

  views(column: number): number {
    return this.allViews + column * this.stride * VIEW_BYTES;
  }

  quoted(column: number): number {
    return this.allQuoted + column * this.stride;
  }

  text(column: number, row: number): string {
    return readValue(this.arena.heap, { shape: TEXT_SHAPE, data: this.views(column), validity: 0 }, row) as string;
  }

  isQuoted(column: number, row: number): boolean {
    return this.arena.heap.views.u8[this.quoted(column) + row] !== 0;
  }

  /** Makes a cell empty and without quotes. */
  clear(column: number, row: number): void {
    const { u8 } = this.arena.heap.views;
    const view = this.views(column) + row * VIEW_BYTES;
    u8.fill(0, view, view + VIEW_BYTES);
    u8[this.quoted(column) + row] = 0;
  }
}

/** Holds a window of a file's text in linear memory, and splits it into rows. */
export class Splitter {
  private readonly heap: Heap;
  private readonly state: number;
  private block = 0;
  private room = 0;
  private lastByte = LINE_FEED;

  /** `firstLine` is the number of the line that the window starts on. `skipped` is a CSV_SKIP value. */
  constructor(
    private readonly arena: Arena,
    { delimiter, quote, escape, comment }: Dialect,
    skipped: number,
    private firstLine: number,
  ) {
    this.heap = arena.heap;
    this.state = arena.allocateZeroed(4 * csv.CSV_SPLITTER_WORDS);
    const bytes = new TextEncoder().encode(delimiter);
    const byteOf = (mark: string): number => (mark === '' ? csv.CSV_NO_BYTE : mark.charCodeAt(0));
    this.heap.views.u8.set(bytes, this.state + 4 * csv.CSV_DELIMITER);
    this.set(csv.CSV_DELIMITER_LENGTH, bytes.length);
    this.set(csv.CSV_QUOTE, byteOf(quote));
    this.set(csv.CSV_ESCAPE, byteOf(escape));
    this.set(csv.CSV_COMMENT, byteOf(comment));
    this.set(csv.CSV_SKIPPED, skipped);
    this.append(new Uint8Array());
  }

  private get(index: number): number {
    return this.heap.views.u32[(this.state >>> 2) + index];
  }

  private set(index: number, value: number): void {
    this.heap.views.u32[(this.state >>> 2) + index] = value;
  }

  /** Bytes that have not become rows yet. */
  get pending(): number {
    return this.get(csv.CSV_END) - this.get(csv.CSV_POSITION);
  }

  /** A CSV_STOP value. */
  get stop(): number {
    return this.get(csv.CSV_STOP);
  }

  /** Of the row that `split` looked at last: its number of cells, its line, and the text of that line. */
  get rowCells(): number {
    return this.get(csv.CSV_ROW_CELLS);
  }

  get rowLine(): number {
    return this.firstLine + this.get(csv.CSV_ROW_LINE);
  }

  get rowText(): string {
    const start = this.get(csv.CSV_ROW_START);
    return decoder.decode(this.heap.read(start, this.endOfLine(start) - start));
  }

  /** The number of the line that the next row starts on. */
  get nextLine(): number {
    return this.firstLine + this.get(csv.CSV_LINES);
  }

  passLines(count: number): void {
    this.firstLine += count;
  }

  lineOf(cells: Cells, row: number): number {
    return this.firstLine + this.heap.views.u32[(cells.lines >>> 2) + row];
  }

  private endOfLine(from: number): number {
    const { u8 } = this.heap.views;
    while (!isLineEnd(u8[from])) from++;
    return from;
  }

  /** Adds whole characters to the window. The cells split so far are lost. */
  append(bytes: Uint8Array): void {
    const { pending, heap } = this;
    if (pending > LIMITS.csvRowBytes) {
      const cause = this.stop === csv.CSV_STOP_OPEN_QUOTE ? '; a quote in it may never be closed' : '';
      throw new BodkinError(
        'LIMIT',
        `the row on line ${this.nextLine} is past the limit of ${LIMITS.csvRowBytes} bytes${cause}`,
      );
    }
    const previous = this.block;
    const needed = pending + bytes.length + 2 * MARGIN_BYTES;
    if (needed > this.room) {
      this.room = needed + (needed >>> 3);
      this.block = this.arena.allocate(2 * this.room);
    }
    const start = alignedLike(bytes, this.block + MARGIN_BYTES + pending) - pending;
    const end = start + pending + bytes.length;
    const { u8 } = heap.views;
    u8.copyWithin(start, this.get(csv.CSV_POSITION), this.get(csv.CSV_END));
    u8.set(bytes, start + pending);
    u8[end] = LINE_FEED;
    if (previous !== this.block) this.arena.free(previous);
    this.lastByte = bytes.at(-1) ?? this.lastByte;
    this.firstLine = this.nextLine;
    this.set(csv.CSV_LINES, 0);
    this.set(csv.CSV_POSITION, start);
    this.set(csv.CSV_END, end);
    this.set(csv.CSV_SPARE, this.room);
    const valid = heap.kernels.externalValidUtf8(start + pending, bytes.length);
    if (valid === bytes.length) return;
    const line = this.firstLine + countLineEnds(heap.read(start, pending + valid));
    throw new EncodingError(line, decoder.decode(bytes.slice(Math.max(valid - 12, 0), valid + 12)));
  }

  /** Ends the last line, if the text does not. */
  finish(): void {
    if (this.lastByte !== LINE_FEED) this.append(Uint8Array.of(LINE_FEED));
  }

  /** Fills `cells` from `row` on, and returns how many rows they then have. `stop` says why there are no more. */
  split(cells: Cells, row: number): number {
    const { stride, width, lines, capacity } = cells;
    return this.heap.kernels.csvSplit(this.state, cells.views(0), cells.quoted(0), stride, width, lines, row, capacity);
  }

  /** Passes the first line of a row that could not be split. False if its end is not in the window yet. */
  skipLine(): boolean {
    const lineEnd = this.endOfLine(this.get(csv.CSV_POSITION));
    const { u8 } = this.heap.views;
    const next = lineEnd + (u8[lineEnd] !== LINE_FEED && u8[lineEnd + 1] === LINE_FEED ? 2 : 1);
    if (next > this.get(csv.CSV_END)) return false;
    this.set(csv.CSV_POSITION, next);
    this.set(csv.CSV_LINES, this.get(csv.CSV_LINES) + 1);
    return true;
  }
}
