import { BodkinError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { didYouMean } from '../core/names.js';
import type { LogOptions } from '../logging/logs.js';

export interface DatabaseOptions {
  /** The most threads that work on a query, counting the calling one. By default, one per core. */
  readonly threads?: number;
  /** The most bytes that tables and queries may take together. By default, all that WebAssembly can address. */
  readonly memoryLimit?: number;
  /** With false, SQL reaches only registered files: no path and no URL. */
  readonly externalAccess?: boolean;
  /** Refuses all changes but those of temporary objects. Any number of readers can share a file. */
  readonly readOnly?: boolean;
  /** With 'relaxed', commits do not wait for the disk, and a loss of power may take those of the last second. */
  readonly durability?: 'full' | 'relaxed';
  /** The milliseconds that one call of a stored JavaScript function may take. */
  readonly functionTimeLimit?: number;
  /** The bytes of memory in the sandbox of each stored JavaScript function. */
  readonly functionMemoryLimit?: number;
  readonly logs?: LogOptions;
}

/** What an option must be, and the test of that. */
type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

function oneOf(...values: readonly unknown[]): Rule {
  const names = values.map((value) => (typeof value === 'string' ? `'${value}'` : String(value)));
  return [`${names.slice(0, -1).join(', ')} or ${names.at(-1)}`, (value) => values.includes(value)];
}

function number(expected: string, holds: (value: number) => boolean): Rule {
  return [expected, (value) => typeof value === 'number' && holds(value)];
}

const RULES: Record<keyof DatabaseOptions, Rule> = {
  threads: number('a whole number from 1', (value) => Number.isInteger(value) && value >= 1),
  memoryLimit: number('a positive number of bytes', (value) => value > 0),
  externalAccess: oneOf(true, false),
  readOnly: oneOf(true, false),
  durability: oneOf('full', 'relaxed'),
  functionTimeLimit: number('a positive number of milliseconds', (value) => value > 0),
  functionMemoryLimit: number('a number of bytes from 2 ** 24', (value) => value >= 2 ** 24),
  logs: ['an object', (value) => typeof value === 'object' && value !== null],
};

const LOG_RULES: Record<keyof LogOptions, Rule> = {
  level: oneOf('info', 'warn', 'error', 'silent'),
  console: oneOf('stdout', 'stderr'),
  retainRows: number('a whole number from 0, or Infinity', (value) => value >= 0 && value === Math.floor(value)),
  retainDays: number('a positive number', (value) => value > 0),
  slowMilliseconds: number('a number from 0', (value) => value >= 0),
};

function check(options: object, rules: Readonly<Record<string, Rule>>, prefix: string): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw new BodkinError('NAME', `There is no option "${prefix}${name}"${didYouMean(name, Object.keys(rules))}`);
    }
    const [expected, holds] = rules[name];
    if (value !== undefined && !holds(value))
      throw new BodkinError('TYPE', `${prefix}${name} must be ${expected}, not ${String(value)}`);
  }
}

export function checkedOptions(options: DatabaseOptions, cores: number): Required<DatabaseOptions> {
  if (typeof options !== 'object' || options === null) throw new BodkinError('TYPE', 'Options must be an object');
  check(options, RULES, '');
  const { threads = Math.min(cores, LIMITS.threads), memoryLimit = LIMITS.memoryBytes } = options;
  const { externalAccess = true, readOnly = false, durability = 'full', logs = {} } = options;
  const { functionTimeLimit = LIMITS.functionMilliseconds, functionMemoryLimit = LIMITS.sandboxBytes } = options;
  check(logs, LOG_RULES, 'logs.');
  if (threads > LIMITS.threads) throw new BodkinError('LIMIT', `threads can be at most ${LIMITS.threads}`);
  return {
    threads,
    memoryLimit,
    externalAccess,
    readOnly,
    durability,
    functionTimeLimit,
    functionMemoryLimit,
    logs: { ...logs },
  };
}
