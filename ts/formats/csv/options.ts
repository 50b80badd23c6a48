import { BodkinError } from '../../core/errors.js';
import type { Field } from '../../core/types.js';
import { CSV_DATE, CSV_DAY_FIRST, CSV_MONTH_FIRST } from '../../kernels/layout/csv.js';
import { unsupported } from '../failures.js';
import { type DeclaredTypes, type GivenOptions, Options } from '../options.js';
import { type TextSettings, textSettings } from '../text-stream.js';

/** What a `dateformat` settles that the cells may not. */
export interface DateStyle {
  /** CSV_DATE if the year is first; otherwise CSV_DAY_FIRST or CSV_MONTH_FIRST. */
  readonly order: number;
  readonly shortYears: boolean;
  readonly compact: boolean;
}

/** What the user has said. Whatever is undefined is detected. An empty mark means that there is none. */
export interface CsvOptions extends TextSettings {
  readonly delimiter?: string;
  readonly quote?: string;
  readonly escape?: string;
  readonly comment: string;
  readonly header?: boolean;
  readonly skip?: number;
  readonly skipFooter?: number;
  readonly skipEmptyRows: boolean;
  readonly trim?: boolean;
  readonly nullTexts?: readonly string[];
  readonly quotedNulls: boolean;
  readonly nullPadding: boolean;
  readonly decimalMark?: string;
  readonly thousandsMark?: string;
  readonly dates?: DateStyle;
  readonly names?: readonly string[];
  /** Whether `names` are all of the columns. */
  readonly namesAreAll: boolean;
  readonly types: DeclaredTypes['declared'];
  /** The columns that the rows will go to. */
  readonly target?: readonly Field[];
  readonly escapedFormulas: boolean;
  readonly allText: boolean;
  readonly detect: boolean;
  readonly ignoreErrors: boolean;
  readonly rejectedRows: boolean;
}

const NAMES = [
  ...['delim', 'quote', 'escape', 'comment', 'new_line', 'encoding', 'compression'],
  ...['header', 'skip', 'skip_footer', 'skip_empty_rows', 'null_padding', 'trim', 'nullstr', 'allow_quoted_nulls'],
  ...['decimal_separator', 'thousands', 'dateformat', 'timestampformat', 'escape_formulas'],
  ...['columns', 'names', 'types', 'all_varchar', 'auto_detect', 'sample_size', 'ignore_errors', 'rejected_rows'],
] as const;

type Name = (typeof NAMES)[number];

const ALIASES = new Map<string, Name>([
  ['sep', 'delim'],
  ['delimiter', 'delim'],
  ['null', 'nullstr'],
  ['date_format', 'dateformat'],
  ['timestamp_format', 'timestampformat'],
  ['column_names', 'names'],
  ['dtypes', 'types'],
  ['column_types', 'types'],
]);

const DATE_PART = '%-?([YydmbB])';
const CLOCK = /(?:(?:T|,? )%-?[HI]:%M(?::%S(?:\.%[fgn])?)?(?: ?%p)?(?: ?(?:%[zZ]|Z))?)?/.source;
const DATE_FORMAT = new RegExp(`^(?:%[aA],? )?${DATE_PART}([-/., ]*)${DATE_PART}[-/., ]*${DATE_PART}${CLOCK}$`);
const ORDERS = new Map([
  ['ymd', CSV_DATE],
  ['dmy', CSV_DAY_FIRST],
  ['mdy', CSV_MONTH_FIRST],
]);

function parseDateFormat(format: string): DateStyle {
  const [, first = '', separator, second = '', third = ''] = DATE_FORMAT.exec(format) ?? [];
  const parts = first + second + third;
  const order = ORDERS.get(parts.toLowerCase().replace('b', 'm'));
  if (order === undefined) {
    throw new BodkinError(
      'UNSUPPORTED',
      `the format '${format}' is not supported; read the column as text and use strptime`,
    );
  }
  return { order, shortYears: parts.includes('y'), compact: separator === '' && parts.includes('m') };
}

function dateStyle(options: Options<Name>): DateStyle | undefined {
  const styles = [options.text('dateformat'), options.text('timestampformat')].flatMap((format) =>
    format === undefined ? [] : parseDateFormat(format),
  );
  // Dates in ISO's form are read under any style.
  const [first, second] = styles.filter((style) => style.order !== CSV_DATE || style.shortYears || style.compact);
  if (second && JSON.stringify(first) !== JSON.stringify(second)) {
    throw unsupported('a timestampformat whose dates differ from the dateformat');
  }
  return first;
}

function mark(options: Options<Name>, name: Name): string | undefined {
  const value = options.text(name);
  if (value === undefined || /^[!-~]?$/.test(value)) return value;
  throw options.invalid(name, "one ASCII character, or '' for none");
}

function delimiterOf(options: Options<Name>): string | undefined {
  const value = options.text('delim')?.replaceAll('\\t', '\t');
  if (value === undefined) return undefined;
  const { length } = new TextEncoder().encode(value);
  const marks = ['\r', '\n', mark(options, 'quote') ?? '"'];
  if (length >= 1 && length <= 4 && !marks.some((other) => other && value.includes(other))) return value;
  throw options.invalid('delim', 'one to four bytes, with no quote or line end among them');
}

function columnOptions(options: Options<Name>): Pick<CsvOptions, 'names' | 'namesAreAll' | 'types'> {
  const [columns, names, types] = [options.types('columns'), options.texts('names'), options.types('types')];
  if (!columns) return { names, namesAreAll: false, types: types ?? [] };
  if (names || types) throw new BodkinError('TYPE', 'The option "columns" cannot be given with "names" or "types"');
  return { names: columns.map(({ name }, at) => name ?? `column${at}`), namesAreAll: true, types: columns };
}

export function csvOptions(given: GivenOptions, target?: readonly Field[]): CsvOptions {
  const options = new Options('CSV reader', given, NAMES, ALIASES);
  // Every line end is understood and every row is looked at, which is all that these two can ask for.
  options.choice('new_line', ['\\n', '\\r\\n', '\\r', '\n', '\r\n', '\r']);
  if (given.get('sample_size') !== -1n) options.count('sample_size');
  const decimalMark = options.choice('decimal_separator', ['.', ',']);
  const thousandsMark = options.choice('thousands', ['', '.', ',', ' ', "'"]);
  if (decimalMark && decimalMark === thousandsMark)
    throw options.invalid('thousands', 'another mark than decimal_separator');
  return {
    ...textSettings(options),
    delimiter: delimiterOf(options),
    quote: mark(options, 'quote'),
    escape: mark(options, 'escape'),
    comment: mark(options, 'comment') ?? '',
    header: options.boolean('header'),
    skip: options.count('skip'),
    skipFooter: options.count('skip_footer'),
    skipEmptyRows: options.boolean('skip_empty_rows') ?? true,
    trim: options.boolean('trim'),
    nullTexts: options.texts('nullstr'),
    // What COPY TO wrote as empty text comes back as that.
    quotedNulls: options.boolean('allow_quoted_nulls') ?? !target,
    nullPadding: options.boolean('null_padding') ?? false,
    decimalMark: decimalMark ?? (thousandsMark === ',' ? '.' : thousandsMark === '.' ? ',' : undefined),
    thousandsMark,
    dates: dateStyle(options),
    ...columnOptions(options),
    ...(target && { target, namesAreAll: true }),
    escapedFormulas: options.boolean('escape_formulas') ?? true,
    allText: options.boolean('all_varchar') ?? false,
    detect: options.boolean('auto_detect') ?? true,
    ignoreErrors: options.boolean('ignore_errors') ?? false,
    rejectedRows: options.boolean('rejected_rows') ?? false,
  };
}
