import { didYouMean } from '../core/names.js';

export const FORMATS = ['table', 'vertical', 'csv', 'json', 'ndjson', 'markdown', 'arrow'] as const;
export type Format = (typeof FORMATS)[number];

export const USAGE = `Usage: bodkin [DATABASE] [-c SQL | -f FILE] [--format FORMAT] [--log STREAM]

Runs SQL on the file DATABASE, which is created if it is absent; without one,
in memory. With neither -c nor -f, reads standard input, or opens a shell on a
terminal.

  -c, --command SQL   run SQL and exit
  -f, --file FILE     run the script in FILE and exit
  --format FORMAT     ${FORMATS.join(', ')}
                      (default: table)
  --keep-formulas     in CSV, put no apostrophe before text such as =1+1
  --log STREAM        write the log as JSON lines to stdout or stderr
  --read-only         refuse changes, and share the file with other readers
  -h, --help          show this help
  --version           show the version

Example:
  bodkin -c "SELECT origin, avg(delay) FROM 'flights.parquet' GROUP BY 1"
`;

export interface Options {
  database?: string;
  command?: string;
  file?: string;
  format: Format;
  keepFormulas: boolean;
  log?: 'stdout' | 'stderr';
  readOnly?: boolean;
  help: boolean;
  version: boolean;
}

/** A mistake in how the command was called, as opposed to one in the SQL. */
export class UsageError extends Error {}

export function parseFormat(name: string): Format {
  const format = FORMATS.find((candidate) => candidate === name.toLowerCase());
  if (!format) throw new UsageError(`Unknown format "${name}": expected one of ${FORMATS.join(', ')}`);
  return format;
}

function parseStream(name: string): Options['log'] {
  if (name === 'stdout' || name === 'stderr') return name;
  throw new UsageError(`--log takes stdout or stderr, not "${name}"`);
}

/** Unlike `util.parseArgs`, takes a value that starts with a dash, as SQL that opens with a comment does. */
export function parseOptions(args: readonly string[]): Options {
  const options: Options = { format: 'table', keepFormulas: false, help: false, version: false };
  const rest = [...args];
  for (let argument = rest.shift(); argument !== undefined; argument = rest.shift()) {
    const [, flag = argument, attached] = /^(--(?:command|file|format|log))=(.*)/s.exec(argument) ?? [];
    const value = (): string => {
      const text = attached ?? rest.shift();
      if (text === undefined) throw new UsageError(`${flag} needs a value`);
      return text;
    };
    if (['-c', '--command', '-f', '--file'].includes(flag)) {
      if ((options.command ?? options.file) !== undefined) throw new UsageError('Give -c or -f, and only once');
      options[flag === '-c' || flag === '--command' ? 'command' : 'file'] = value();
    } else if (flag === '--format') options.format = parseFormat(value());
    else if (flag === '--keep-formulas') options.keepFormulas = true;
    else if (flag === '--log') options.log = parseStream(value());
    else if (flag === '--read-only') options.readOnly = true;
    else if (flag === '-h' || flag === '--help') options.help = true;
    else if (flag === '--version') options.version = true;
    else if (flag.startsWith('-')) {
      const hint = didYouMean(flag, [
        '--command',
        '--file',
        '--format',
        '--keep-formulas',
        '--log',
        '--read-only',
        '--help',
        '--version',
      ]);
      throw new UsageError(`Unknown option ${flag}${hint}`);
    } else if (options.database === undefined) options.database = flag;
    else throw new UsageError(`Expected one database, but found "${options.database}" and "${flag}"`);
  }
  return options;
}
