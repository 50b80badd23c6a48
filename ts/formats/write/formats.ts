// Chooses a writer from a file's name and the options of COPY TO.
import { Gzip } from 'fflate';
import { BodkinError } from '../../core/errors.js';
import type { Field } from '../../core/types.js';
import { unsupported } from '../failures.js';
import { type GivenOptions, Options } from '../options.js';
import { joinBytes } from '../source.js';
import { arrowWriter } from './arrow.js';
import { type CsvStyle, csvWriter, DEFAULT_CSV } from './csv.js';
import { jsonWriter } from './json.js';
import { parquetWriter } from './parquet/file.js';
import type { FileWriter } from './writer.js';

export interface OutputFormat {
  /** Ends the names of partitions' files. */
  readonly extension: string;
  readonly isText: boolean;
  readonly createWriter: (fields: readonly Field[]) => FileWriter;
}

const CSV_NAMES = [
  'compression',
  'delim',
  'quote',
  'escape',
  'nullstr',
  'new_line',
  'header',
  'escape_formulas',
] as const;
const CSV_ALIASES = new Map([
  ['delimiter', 'delim'],
  ['sep', 'delim'],
  ['null', 'nullstr'],
] as const);
const ROW_GROUP_ROWS = 122_880;

function gzipped(writer: FileWriter): FileWriter {
  const ready: Uint8Array[] = [];
  const stream = new Gzip({ mtime: 0 }, (bytes) => ready.push(bytes));
  const push = (parts: Uint8Array[], isLast: boolean): Uint8Array[] => {
    stream.push(joinBytes(parts), isLast);
    return ready.splice(0);
  };
  return { write: (rows) => push(writer.write(rows), false), finish: () => push(writer.finish(), true) };
}

function textFormat(
  path: string,
  extension: string,
  options: Pick<Options<'compression'>, 'choice'>,
  create: OutputFormat['createWriter'],
): OutputFormat {
  const compression = options.choice('compression', ['auto', 'gzip', 'none']) ?? 'auto';
  if (compression === 'auto' && /\.(zstd?|zip|bz2|xz)$/i.test(path))
    throw unsupported(`Writing '${path}' with that compression`);
  if (compression === 'auto' ? !/\.gz$/i.test(path) : compression === 'none')
    return { extension, isText: true, createWriter: create };
  return { extension: `${extension}.gz`, isText: true, createWriter: (fields) => gzipped(create(fields)) };
}

function csvStyle(path: string, options: Options<(typeof CSV_NAMES)[number]>): CsvStyle {
  const quote = options.text('quote') ?? DEFAULT_CSV.quote;
  const escape = options.text('escape') ?? quote;
  const delimiter = options.text('delim')?.replaceAll('\\t', '\t') ?? (/\.tsv(\.gz)?$/i.test(path) ? '\t' : ',');
  const nullText = options.text('nullstr') ?? '';
  const holds = (text: string, marks: readonly string[]): boolean =>
    [...marks, '\r', '\n'].some((mark) => text.includes(mark));
  if (!/^[!-~]$/.test(quote)) throw options.invalid('quote', 'one ASCII character');
  if (!/^[!-~]$/.test(escape)) throw options.invalid('escape', 'one ASCII character');
  if (delimiter === '' || holds(delimiter, [quote]))
    throw options.invalid('delim', 'text with no quote or line end in it');
  if (holds(nullText, [quote, delimiter]))
    throw options.invalid('nullstr', 'text with no quote, delimiter or line end in it');
  const lineEnd = options.choice('new_line', ['\\n', '\\r\\n', '\n', '\r\n']) ?? '\n';
  return {
    delimiter,
    quote,
    escape,
    nullText,
    lineEnd: lineEnd.replace('\\r', '\r').replace('\\n', '\n'),
    header: options.boolean('header') ?? true,
    escapeFormulas: options.boolean('escape_formulas') ?? true,
  };
}

function parquetFormat(given: GivenOptions): OutputFormat {
  const options = new Options(
    'Parquet writer',
    given,
    ['compression', 'row_group_size'],
    new Map([['codec', 'compression']] as const),
  );
  const codec =
    options.choice('compression', ['snappy', 'gzip', 'uncompressed', 'none', 'zstd', 'brotli', 'lz4', 'lz4_raw']) ??
    'snappy';
  if (codec !== 'snappy' && codec !== 'gzip' && codec !== 'uncompressed' && codec !== 'none') {
    throw new BodkinError('UNSUPPORTED', `Parquet is written with snappy, gzip or no compression, not with ${codec}`);
  }
  const groupRows = options.count('row_group_size') ?? ROW_GROUP_ROWS;
  if (groupRows === 0) throw options.invalid('row_group_size', 'a whole number from 1 up');
  const createWriter: OutputFormat['createWriter'] = (fields) =>
    parquetWriter(fields, codec === 'none' ? 'uncompressed' : codec, groupRows);
  return { extension: 'parquet', isText: false, createWriter };
}

export function outputFormat(format: string, path: string, given: GivenOptions): OutputFormat {
  switch (format) {
    case 'csv': {
      const options = new Options('CSV writer', given, CSV_NAMES, CSV_ALIASES);
      const style = csvStyle(path, options);
      return textFormat(path, format, options, (fields) => csvWriter(fields, style));
    }
    case 'json':
    case 'ndjson': {
      const options = new Options(
        `${format.toUpperCase()} writer`,
        given,
        format === 'json' ? ['compression', 'array'] : ['compression'],
      );
      const asArray = options.boolean('array') ?? false;
      return textFormat(path, format, options, (fields) => jsonWriter(fields, asArray));
    }
    case 'arrow': {
      const asStream = new Options('Arrow writer', given, ['stream']).boolean('stream') ?? /\.arrows$/i.test(path);
      return {
        extension: asStream ? 'arrows' : 'arrow',
        isText: false,
        createWriter: (fields) => arrowWriter(fields, asStream),
      };
    }
    case 'parquet':
      return parquetFormat(given);
    default:
      throw unsupported(`The format ${format.toUpperCase()}`);
  }
}
