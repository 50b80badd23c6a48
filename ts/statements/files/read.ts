import { BodkinError } from '../../core/errors.js';
import { didYouMean } from '../../core/names.js';
import type { Field } from '../../core/types.js';
import type { Constant } from '../../expression/expr.js';
import type { ExternalTable } from '../../formats/external-table.js';
import { learnFiles } from '../../formats/open.js';
import type { GivenOptions } from '../../formats/options.js';
import { fileSet, withoutSetOptions } from '../../formats/sets/file-set.js';
import type { StatementContext } from '../context.js';
import { findFiles } from './access.js';
import { crewOf } from './crew.js';
import { readerOptions } from './reader-options.js';

const READERS: ReadonlyMap<string, string> = new Map([
  ['read_csv', 'csv'],
  ['read_csv_auto', 'csv'],
  ['read_json', 'json'],
  ['read_json_auto', 'json'],
  ['read_ndjson', 'ndjson'],
  ['read_ndjson_auto', 'ndjson'],
  ['read_parquet', 'parquet'],
  ['parquet_scan', 'parquet'],
  ['read_arrow', 'arrow'],
]);

/** `target` is the columns that COPY FROM fills. */
export async function openFiles(
  context: StatementContext,
  patterns: readonly string[],
  format: string | undefined,
  options: GivenOptions,
  target?: readonly Field[],
): Promise<ExternalTable> {
  const { heap } = context.engine;
  const files = await findFiles(context, patterns);
  const tables = await learnFiles(files, format, {
    heap,
    crew: crewOf(context),
    options: withoutSetOptions(options),
    target,
  });
  // One file that is copied by its name brings only its own columns.
  const isPlainCopy = target && tables[0].name === patterns[0] && !options.has('hive_partitioning');
  return fileSet(
    heap,
    patterns.join(', '),
    tables,
    isPlainCopy ? new Map([...options, ['hive_partitioning', false]]) : options,
  );
}

/** `FROM 'file'`, where there is no reader, or a call of a `read_…` function. */
export function callReader(
  context: StatementContext,
  reader: string | undefined,
  args: readonly Constant[],
  options: ReadonlyMap<string, Constant>,
): Promise<ExternalTable> {
  if (reader !== undefined && !READERS.has(reader)) {
    throw new BodkinError('NAME', `There is no table function "${reader}"${didYouMean(reader, [...READERS.keys()])}`);
  }
  const patterns = [args[0]?.value].flat();
  if (args.length !== 1 || patterns.length === 0 || !patterns.every((pattern) => typeof pattern === 'string')) {
    throw new BodkinError('TYPE', `${reader} takes a file name, or a list of them`);
  }
  return openFiles(context, patterns, reader && READERS.get(reader), readerOptions(options));
}
