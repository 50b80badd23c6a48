// The first rows of a file, split in a given way, from which its dialect and layout are told.
import { LIMITS } from '../../core/limits.js';
import { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import * as csv from '../../kernels/layout/csv.js';
import { checkColumnCount, corrupt } from '../failures.js';
import { joinBytes } from '../source.js';
import type { Chunks } from '../text-stream.js';
import type { CsvOptions } from './options.js';
import { writeRules } from './rules.js';
import { Cells, type Dialect, Splitter } from './splitter.js';

export interface SampleCell {
  readonly text: string;
  readonly quoted: boolean;
  /** `missing` is a word such as NA; `typed` is a number, a boolean, a date or a time. */
  readonly kind: 'empty' | 'missing' | 'typed' | 'text';
}

export interface SampleRow {
  readonly line: number;
  readonly nextLine: number;
  /** None if the row's quotes are wrong. */
  readonly cells: readonly SampleCell[];
}

/** The start of a file's text. */
export interface Opening {
  readonly bytes: Uint8Array;
  readonly firstLine: number;
  readonly isWhole: boolean;
}

/** A sample has this many rows if the file has, however long they are. */
export const LEAST_SAMPLE_ROWS = 8;
const SAMPLE_ROWS = 200;
const SAMPLE_CELLS = 20_000;
/** A text may hold a stray control character, but not this share of them. */
const BINARY_SHARE = 0.1;

function checkIsText(bytes: Uint8Array): void {
  const start = bytes.subarray(0, 4096);
  const controls = start.filter((byte) => byte === 0 || (byte > 1 && byte < 9) || (byte > 13 && byte < 27)).length;
  if (controls > 2 && controls > (BINARY_SHARE * start.length) / 2)
    throw corrupt('it is neither text, Parquet nor Arrow');
}

/** About `length` bytes, up to the end of a character. */
export async function readOpening(chunks: Chunks, firstLine: number, length: number): Promise<Opening> {
  const parts: Uint8Array[] = [];
  let total = 0;
  for await (const chunk of chunks) {
    parts.push(chunk.slice(0, length + 4));
    if ((total += chunk.length) > length) break;
  }
  const bytes = joinBytes(parts);
  checkIsText(bytes);
  const isWhole = total <= length;
  while ((bytes[length] & 0xc0) === 0x80) length++;
  return { bytes: bytes.subarray(0, length), firstLine, isWhole };
}

function readCell(heap: Heap, rules: number, profile: number, cells: Cells, column: number): SampleCell {
  const text = cells.text(column, 0);
  const words = profile >>> 2;
  heap.views.u32.set([csv.CSV_ANYTHING, 0], words);
  heap.kernels.csvProfile(rules, profile, cells.views(column), cells.quoted(column), false, 1);
  const [candidates, facts] = heap.views.u32.subarray(words + csv.CSV_CANDIDATES, words + csv.CSV_FACTS + 1);
  const isWord = (facts & csv.CSV_HAS_VALUE) === 0 || (candidates !== 0 && (facts & csv.CSV_NOT_FINITE) !== 0);
  const kind = text.trim() === '' ? 'empty' : isWord ? 'missing' : candidates === 0 ? 'text' : 'typed';
  return { text, quoted: cells.isQuoted(column, 0), kind };
}

export function sampleRows(heap: Heap, opening: Opening, dialect: Dialect, options: CsvOptions): SampleRow[] {
  const arena = new Arena(heap);
  try {
    const rules = writeRules(arena, options);
    const profile = arena.allocateZeroed(4 * csv.CSV_PROFILE_WORDS);
    const cells = new Cells(arena, Math.min(LIMITS.columns, opening.bytes.length) + 1, 1);
    const splitter = new Splitter(arena, dialect, csv.CSV_SKIP_NOTHING, opening.firstLine);
    splitter.append(opening.bytes);
    if (opening.isWhole) splitter.finish();
    const rows: SampleRow[] = [];
    for (let total = 0; rows.length < SAMPLE_ROWS && (total < SAMPLE_CELLS || rows.length < LEAST_SAMPLE_ROWS);) {
      splitter.split(cells, 0);
      const { stop, rowLine: line } = splitter;
      const isSplit = stop === csv.CSV_STOP_FULL || stop === csv.CSV_STOP_WIDTH;
      const isMalformed = stop === csv.CSV_STOP_STRAY_QUOTE || (stop === csv.CSV_STOP_OPEN_QUOTE && opening.isWhole);
      if (!isSplit && !(isMalformed && splitter.skipLine())) break;
      if (isSplit && rows.length === 0) checkColumnCount(splitter.rowCells);
      const length = isSplit ? Math.min(splitter.rowCells, cells.width) : 0;
      const row = Array.from({ length }, (_, column) => readCell(heap, rules, profile, cells, column));
      rows.push({ line, nextLine: splitter.nextLine, cells: row });
      total += length;
    }
    return rows;
  } finally {
    arena.release();
  }
}

export function isEmptyRow({ cells }: SampleRow): boolean {
  return cells.length > 0 && cells.every((cell) => cell.kind === 'empty');
}

/** The number of cells that most of the rows have; of equally common ones, that of the later rows. */
export function usualWidth(rows: readonly SampleRow[]): number {
  const counts = new Map<number, number>();
  let usual = 0;
  for (const { cells } of rows) {
    const count = (counts.get(cells.length) ?? 0) + 1;
    if (cells.length > 0) counts.set(cells.length, count);
    if (cells.length > 0 && count >= (counts.get(usual) ?? 0)) usual = cells.length;
  }
  return usual;
}
