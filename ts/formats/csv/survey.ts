// Reads a whole file once before any row is loaded, so that the types hold for all of it.
import { BodkinError } from '../../core/errors.js';
import type { ByteSource } from '../../host/host.js';
import { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import * as csv from '../../kernels/layout/csv.js';
import type { Reading } from '../external-table.js';
import { shown } from '../failures.js';
import { Batches, type Reject } from './batches.js';
import type { Layout } from './layout.js';
import type { CsvOptions } from './options.js';
import { type Pass, readRounds } from './rounds.js';
import { writeRules } from './rules.js';
import type { Purpose, SegmentResult } from './segments.js';

/** What a column's cells have in common. The bits are those of kernels/layout/csv. */
export interface Profile {
  readonly candidates: number;
  readonly facts: number;
  /** The most digits before and after the mark: with a decimal point, then with a decimal comma. */
  readonly digits: readonly number[];
  /** The first cell that can be read in two ways. */
  readonly example?: { readonly line: number; readonly text: string };
}

/** What a column may be before any cell has been seen. */
export interface Expectation {
  readonly candidates: number;
  readonly isDeclared: boolean;
}

export interface Survey {
  readonly rows: number;
  readonly profiles: readonly Profile[];
}

const PROFILE_BYTES = 4 * csv.CSV_PROFILE_WORDS;
const TOTAL = /^\s*(grand )?(totals?|sum):?\s*$/i;

/** The line and label of a batch's last row, if it looks like a sum of the others. */
function totalRow(batches: Batches, row: number): Profile['example'] {
  const { cells } = batches;
  let column = 0;
  while (column < cells.width - 1 && cells.text(column, row) === '') column++;
  const text = cells.text(column, row);
  return TOTAL.test(text) ? { line: batches.lineOf(row), text } : undefined;
}

/** Loading a row of totals would double every sum without a word. */
function checkTotalRow(
  { line, text }: NonNullable<Profile['example']>,
  layout: Layout,
  { profiles, rows }: Survey,
): void {
  const isCategory = layout.rows
    .slice(1)
    .some((row) => row.line < line && row.cells.some((cell) => cell.text === text));
  const hasNumbers = profiles.some(({ candidates, facts }) => candidates && facts & csv.CSV_PLAIN_NUMBER);
  if (isCategory || !hasNumbers || rows < 3) return;
  throw new BodkinError(
    'CONVERSION',
    `line ${line} starts with ${shown(text)}, and looks like a row of totals. ` +
      'Leave it out with skip_footer = 1, or keep it with skip_footer = 0',
  );
}

/** Keeps the profile of each column as batches pass. */
export class Surveyor implements Pass {
  rows = 0;
  /** The last row so far, if it looks like one of totals. */
  total: Profile['example'];
  private readonly heap: Heap;
  private readonly rules: number;
  private readonly addresses: readonly number[];
  private readonly examples: Profile['example'][] = [];

  constructor(
    arena: Arena,
    private readonly batches: Batches,
    options: CsvOptions,
    private readonly expectations: readonly Expectation[],
  ) {
    this.heap = arena.heap;
    this.rules = writeRules(arena, options);
    const first = arena.allocateZeroed(expectations.length * PROFILE_BYTES);
    this.addresses = expectations.map((_, column) => first + column * PROFILE_BYTES);
    expectations.forEach(({ candidates }, column) => (this.words(column)[csv.CSV_CANDIDATES] = candidates));
  }

  private words(column: number): Uint32Array {
    const first = this.addresses[column] >>> 2;
    return this.heap.views.u32.subarray(first, first + csv.CSV_PROFILE_WORDS);
  }

  add(count: number): void {
    const { batches, heap, rules, addresses } = this;
    const { cells } = batches;
    this.expectations.forEach(({ isDeclared }, column) => {
      const row = heap.kernels.csvProfile(
        rules,
        addresses[column],
        cells.views(column),
        cells.quoted(column),
        isDeclared,
        count,
      );
      if (row >= 0) this.examples[column] = { line: batches.lineOf(row), text: cells.text(column, row) };
    });
    this.rows += count;
    this.total = totalRow(batches, count - 1);
  }

  profiles(): Profile[] {
    return this.addresses.map((_, column) => {
      const words = [...this.words(column)];
      const [candidates, facts] = [words[csv.CSV_CANDIDATES], words[csv.CSV_FACTS]];
      return { candidates, facts, digits: words.slice(csv.CSV_DIGITS), example: this.examples[column] };
    });
  }

  purpose(): Purpose {
    const candidates = (column: number): number => this.words(column)[csv.CSV_CANDIDATES];
    return {
      expectations: this.expectations.map(({ isDeclared }, at) => ({ isDeclared, candidates: candidates(at) })),
    };
  }

  /** What a cell shows depends on the candidates that are left, so a segment counts only if those have not changed. */
  accepts({ profiles }: SegmentResult, purpose: Purpose): boolean {
    return profiles.every(({ candidates, example }, column) => {
      const started = 'expectations' in purpose ? purpose.expectations[column].candidates : undefined;
      const isSettled = candidates === started && candidates === this.words(column)[csv.CSV_CANDIDATES];
      return isSettled && (!example || this.examples[column] !== undefined);
    });
  }

  merge({ profiles, rows }: SegmentResult): void {
    this.profiles().forEach((own, column) => {
      const { facts, digits } = mergeProfiles(own, profiles[column]);
      this.words(column)[csv.CSV_FACTS] = facts;
      this.words(column).set(digits, csv.CSV_DIGITS);
    });
    this.rows += rows;
    if (rows > 0) this.total = undefined;
  }
}

export async function surveyFile(
  { heap, crew }: Reading,
  source: ByteSource,
  layout: Layout,
  options: CsvOptions,
  expectations: readonly Expectation[],
  reject: Reject,
): Promise<Survey> {
  const arena = new Arena(heap);
  try {
    const batches = new Batches(arena, layout, options, reject);
    const surveyor = new Surveyor(arena, batches, options, expectations);
    for await (const step of readRounds(heap, crew, source, batches, surveyor)) {
      if (typeof step === 'number') surveyor.add(step);
      else surveyor.merge(step);
    }
    const survey = { rows: surveyor.rows, profiles: surveyor.profiles() };
    if (surveyor.total && options.skipFooter === undefined) checkTotalRow(surveyor.total, layout, survey);
    return survey;
  } finally {
    arena.release();
  }
}

/** The profile of the cells of both. The example is that of the first, if it has one. */
export function mergeProfiles(a: Profile, b: Profile): Profile {
  return {
    candidates: a.candidates & b.candidates,
    facts: a.facts | b.facts,
    digits: a.digits.map((most, at) => Math.max(most, b.digits[at])),
    example: a.example ?? b.example,
  };
}
