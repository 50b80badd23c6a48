// Tells a file's delimiter and quoting from its first rows.
import type { Heap } from '../../kernels/heap.js';
import type { CsvOptions } from './options.js';
import { isEmptyRow, type Opening, type SampleRow, sampleRows, usualWidth } from './sample.js';
import type { Dialect } from './splitter.js';

export interface Sample {
  readonly dialect: Dialect;
  readonly firstLine: number;
  readonly rows: readonly SampleRow[];
}

/** Where two fit equally well the earlier wins, since it is the less likely to be part of a value. */
const DELIMITERS = ['\t', ';', '|', ','];

/** Excel's way of naming the delimiter. */
const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t]*(?:\r\n?|\n|$)/i;

function malformedRows({ rows }: Sample): number {
  return rows.filter((row) => row.cells.length === 0).length;
}

/** How well the rows make a table, as numbers to be compared in order; undefined if they have a single column. */
function fitness({ rows }: Sample): number[] | undefined {
  const filled = rows.filter((row) => !isEmptyRow(row));
  const usual = usualWidth(filled);
  const width = usual > 1 ? usual : (filled[0]?.cells.length ?? 0);
  if (width < 2) return undefined;
  const regular = filled.filter((row) => row.cells.length === width);
  const typed = regular.flatMap((row) => row.cells).filter((cell) => cell.kind === 'typed').length;
  // A header is narrower than its rows when the delimiter is really part of the values.
  return [regular.length / filled.length, typed / (regular.length * width), width];
}

function isBetter(a: readonly number[], b: readonly number[]): boolean {
  const at = a.findIndex((value, index) => value !== b[index]);
  return at >= 0 && a[at] > b[at];
}

/** Doubled quotes, unless the sample has rows that only backslashes or, between tabs, no quoting can explain. */
function bestQuoting(split: (dialect: Dialect) => Sample, delimiter: string, options: CsvOptions): Sample {
  const { quote = '"', escape = quote, comment } = options;
  const usual = split({ delimiter, quote, escape, comment });
  if (!options.detect || malformedRows(usual) === 0) return usual;
  const others = [
    ...(options.escape === undefined ? [{ delimiter, quote, escape: '\\', comment }] : []),
    ...(options.quote === undefined && delimiter === '\t' ? [{ delimiter, quote: '', escape: '', comment }] : []),
  ];
  return others.map(split).find((sample) => malformedRows(sample) === 0) ?? usual;
}

export function detectDialect(heap: Heap, name: string, whole: Opening, options: CsvOptions): Sample {
  const separatorLine = SEPARATOR_LINE.exec(String.fromCharCode(...whole.bytes.subarray(0, 256)));
  const opening = separatorLine
    ? { ...whole, bytes: whole.bytes.subarray(separatorLine[0].length), firstLine: whole.firstLine + 1 }
    : whole;
  const split = (dialect: Dialect): Sample => ({
    dialect,
    firstLine: opening.firstLine,
    rows: sampleRows(heap, opening, dialect, options),
  });
  const stated = options.delimiter ?? separatorLine?.[1];
  const candidates = stated === undefined && options.detect ? DELIMITERS : [];
  let best: { sample: Sample; score: number[] } | undefined;
  for (const delimiter of candidates) {
    if (delimiter === options.quote || !opening.bytes.includes(delimiter.charCodeAt(0))) continue;
    const sample = bestQuoting(split, delimiter, options);
    // Split this way, the first row runs past the opening. Only a longer one can tell how well it fits.
    if (sample.rows.length === 0 && !opening.isWhole) return sample;
    const score = fitness(sample);
    if (score && (!best || isBetter(score, best.score))) best = { sample, score };
  }
  return best?.sample ?? bestQuoting(split, stated ?? (/\.tsv(\.gz)?$/i.test(name) ? '\t' : ','), options);
}
