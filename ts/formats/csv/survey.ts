// Reads a whole file once before any row is loaded, so that the types hold for all of it.
import { BodkinError } from '../../core/errors.js';
import type { ByteSource } from '../../host/host.js';
import { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import * as csv from '../../kernels/layout/csv.js';
import { shown } from '../failures.js';
import { Batches, type Reject } from './batches.js';
import type { Layout } from './layout.js';
import type { CsvOptions } from './options.js';
import { writeRules } from './rules.js';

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

export async function surveyFile(
  heap: Heap,
  source: ByteSource,
  layout: Layout,
  options: CsvOptions,
  expectations: readonly Expectation[],
  reject: Reject,
): Promise<Survey> {
  const arena = new Arena(heap);
  try {
    const rules = writeRules(arena, options);
    const batches = new Batches(arena, layout, options, reject);
    const { cells } = batches;
    const first = arena.allocateZeroed(expectations.length * PROFILE_BYTES);
    const addresses = expectations.map((_, column) => first + column * PROFILE_BYTES);
    addresses.forEach((address, column) => {
      heap.views.u32[(address >>> 2) + csv.CSV_CANDIDATES] = expectations[column].candidates;
    });
    const examples: Profile['example'][] = [];
    let total: Profile['example'];
    let rows = 0;
    for await (const count of batches.read(source)) {
      expectations.forEach(({ isDeclared }, column) => {
        const [views, quoted] = [cells.views(column), cells.quoted(column)];
        const row = heap.kernels.csvProfile(rules, addresses[column], views, quoted, isDeclared, count);
        if (row >= 0) examples[column] = { line: batches.lineOf(row), text: cells.text(column, row) };
      });
      rows += count;
      total = totalRow(batches, count - 1);
    }
    const profiles = addresses.map((address, column) => {
      const words = [...new Uint32Array(heap.read(address, PROFILE_BYTES).buffer)];
      const [candidates, facts] = [words[csv.CSV_CANDIDATES], words[csv.CSV_FACTS]];
      return { candidates, facts, digits: words.slice(csv.CSV_DIGITS), example: examples[column] };
    });
    if (total && options.skipFooter === undefined) checkTotalRow(total, layout, { rows, profiles });
    return { rows, profiles };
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
