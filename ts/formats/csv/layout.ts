// Tells from a file's first rows where its table starts, and what its columns are called.
import { BodkinError } from '../../core/errors.js';
import { nameKey } from '../../core/names.js';
import type { Field } from '../../core/types.js';
import { checkColumnCount, corrupt, shown } from '../failures.js';
import { uniqueNames } from '../names.js';
import type { Sample } from './dialect.js';
import { unescapeFormula } from './formulas.js';
import type { CsvOptions } from './options.js';
import { isEmptyRow, type SampleCell, type SampleRow, usualWidth } from './sample.js';
import type { Dialect } from './splitter.js';

export interface Layout {
  readonly dialect: Dialect;
  /** The line on which the rows of values start. */
  readonly firstLine: number;
  /** One for each cell of a row. */
  readonly names: readonly string[];
  /** Whether the last column is there only because rows end with a delimiter, should it turn out to be empty. */
  readonly lastIsSpare: boolean;
  readonly headerIsPadded: boolean;
  readonly rows: readonly SampleRow[];
}

/** Titles and notes above a table take no more rows than this. */
const MOST_TITLE_ROWS = 30;

/** The cells up to the last that is not empty. */
function extent({ cells }: SampleRow): number {
  return cells.findLastIndex((cell) => cell.kind !== 'empty') + 1;
}

function hasKind({ cells }: SampleRow, kind: SampleCell['kind']): boolean {
  return cells.some((cell) => cell.kind === kind);
}

/** The columns in which `row` has text, while the rows `below` have values of a type and no text. */
function textAboveTypes(row: SampleRow, below: readonly SampleRow[]): number {
  const holds = (column: number, kind: SampleCell['kind']): boolean =>
    below.some((other) => other.cells.length >= extent(row) && other.cells[column]?.kind === kind);
  return row.cells.filter(({ kind }, at) => kind === 'text' && holds(at, 'typed') && !holds(at, 'text')).length;
}

/** Whether the typed cells are rising years or dates, as in `country,2019,2020`. */
function namesPeriods({ cells }: SampleRow): boolean {
  const periods = cells.filter((cell) => cell.kind === 'typed').map((cell) => cell.text.trim());
  const rises = (period: string, at: number): boolean =>
    /^(1[89]|2[01])\d\d(-\d\d-\d\d)?$/.test(period) && (at === 0 || period > periods[at - 1]);
  return periods.length > 1 && periods.every(rises);
}

/** Whether the row is surely a header, by what lies below it. */
function headsTypes(row: SampleRow, below: readonly SampleRow[]): boolean {
  return textAboveTypes(row, below) > 0 || (namesPeriods(row) && below.length > 0 && !below.some(namesPeriods));
}

/**
 * How many rows above the header are titles and notes. They are shorter than the header; but so is a header that lacks
 * a name, so something more must set them apart.
 */
function countTitleRows(rows: readonly SampleRow[]): number {
  const width = usualWidth(rows);
  let longest = 0;
  for (let at = 1; at < Math.min(rows.length, MOST_TITLE_ROWS); at++) {
    longest = Math.max(longest, extent(rows[at - 1]));
    const row = rows[at];
    if (longest >= width || rows[at - 1].cells.length === 0) break;
    if (extent(row) <= longest || row.cells.length < width) continue;
    const isSetApart = row.line > rows[at - 1].nextLine || (longest === 1 && extent(row) > 2);
    const below = rows.slice(at + 1);
    const isNames = !hasKind(row, 'typed') || namesPeriods(row);
    if (isNames && (headsTypes(row, below) || (isSetApart && below.length > 0))) return at;
  }
  return 0;
}

function namesTarget(names: readonly string[], target: readonly Field[]): boolean {
  const known = new Set(target.map(({ name }) => nameKey(name)));
  return names.length > 0 && names.every((name) => known.has(nameKey(name.trim())));
}

/** A header has the names of the table's columns, or text wherever the table has numbers or dates. */
function headsTarget({ cells }: SampleRow, target: readonly Field[]): boolean {
  const isTyped = (at: number): boolean => /INTEGER|DECIMAL|FLOAT|DATE|TIME/.test(target[at]?.type.id ?? '');
  const typed = cells.filter((_, at) => isTyped(at));
  return (
    namesTarget(
      cells.map((cell) => cell.text),
      target,
    ) ||
    (typed.length > 0 && typed.every((cell) => cell.kind === 'text'))
  );
}

function isHeader(row: SampleRow, below: readonly SampleRow[], { header, names, detect, target }: CsvOptions): boolean {
  if (header !== undefined || !detect) return header ?? false;
  if (target) return headsTarget(row, target);
  if (headsTypes(row, below)) return true;
  if (names) return names.every((name, at) => nameKey(name) === nameKey(row.cells[at]?.text.trim() ?? ''));
  return !hasKind(row, 'typed');
}

/** A row of units, or a second row of names, would turn every column into text without a word. */
function checkSecondRow([row, ...below]: readonly SampleRow[], options: CsvOptions): void {
  const isSettled = options.header !== undefined || options.allText || options.target || options.types.length > 0;
  if (isSettled || below.length < 2 || hasKind(row, 'typed')) return;
  const misplaced = textAboveTypes(row, below);
  const isAlone = row.cells.length > 1 && row.cells.filter((cell) => cell.kind === 'text').length === 1;
  if (misplaced < (isAlone ? 1 : 2)) return;
  throw new BodkinError(
    'CONVERSION',
    `line ${row.line} looks like a second header, with ${shown(row.cells.map((cell) => cell.text).join())} above ` +
      `numbers or dates. Take the names from it with skip = ${row.line - 1}, leave it out with skip = ${row.line} ` +
      'and names = […], or keep it as a row with header = true',
  );
}

function columnNames(header: readonly string[], width: number, options: CsvOptions): string[] {
  const { target } = options;
  // Cells go to a table's columns in order, unless the header names them.
  const byPosition = target && !options.names && !namesTarget(header.slice(0, target.length), target);
  const names = byPosition ? target.map(({ name }) => name) : (options.names ?? []);
  const namesAreAll = options.namesAreAll && (byPosition || options.names);
  if (namesAreAll ? names.length !== width : names.length > width) {
    throw corrupt(
      `it has ${width} columns, but ${names.length} are ${byPosition ? 'to be filled' : 'named'}; if it is split wrongly, give delim`,
    );
  }
  // As in DuckDB, the numbers all have the same length.
  const unnamed = (at: number): string => `column${String(at).padStart(String(width - 1).length, '0')}`;
  return uniqueNames(Array.from({ length: width }, (_, at) => names[at] || header[at] || unnamed(at)));
}

/** The cells in a row: those of the first, give or take a delimiter that ends only the header or only the values. */
function rowWidth(first: SampleRow, values: readonly SampleRow[], options: CsvOptions): number {
  const { length } = first.cells;
  if (options.nullPadding) {
    return Math.max(length, (options.names ?? options.target)?.length ?? 0, ...values.map((row) => row.cells.length));
  }
  const usual = usualWidth(values);
  if (usual === length + 1 && values.every((row) => row.cells.length === usual && extent(row) < usual)) return usual;
  return usual < length && usual >= extent(first) && usual > 0 ? usual : length;
}

export function detectLayout({ dialect, firstLine, rows: all }: Sample, options: CsvOptions): Layout {
  const filled = all.filter((row) => !isEmptyRow(row));
  const rows = filled.slice(options.detect && options.skip === undefined ? countTitleRows(filled) : 0);
  const [first] = rows;
  const base = { dialect, lastIsSpare: false, headerIsPadded: false, rows };
  if (!first?.cells.length) {
    if (!first && !options.names && !options.target) throw corrupt('it has no rows, and no header to give its columns');
    // The scan will report a first row whose quotes are wrong.
    return {
      ...base,
      firstLine: first?.line ?? firstLine,
      names: options.names ?? columnNames([], usualWidth(rows) || (options.target?.length ?? 1), options),
    };
  }
  const hasHeader = isHeader(first, rows.slice(1), options);
  const values = hasHeader ? rows.slice(1) : rows;
  if (hasHeader) checkSecondRow(values, options);
  const width = rowWidth(first, values, options);
  checkColumnCount(width);
  const nameOf = ({ text }: SampleCell): string => (options.escapedFormulas ? unescapeFormula(text) : text);
  const header = hasHeader ? first.cells.map(nameOf) : [];
  const names = options.trim === false ? header : header.map((name) => name.trim());
  const given = options.names ?? options.target;
  const lastIsUnnamed = given ? given.length === width - 1 : hasHeader;
  const lastIsSpare = width > 1 && lastIsUnnamed && rows.every((row) => extent(row) < width);
  return {
    ...base,
    firstLine: hasHeader ? first.nextLine : rows.length === filled.length ? firstLine : first.line,
    names: columnNames(names, width, lastIsSpare ? { ...options, namesAreAll: false } : options),
    lastIsSpare,
    headerIsPadded: hasHeader && first.cells.some(({ text, quoted }) => !quoted && text !== text.trim()),
  };
}
