import { BodkinError } from './errors.js';

/** Every limit on input. Past one, the answer is a LIMIT error. docs/limits.md lists them. */
export const LIMITS = {
  /** Brackets, subqueries and CASE expressions inside one another. */
  nesting: 200,

  /** Operators, joins or changes of set operator applied one upon another. AND, OR and UNION ALL chains do not count. */
  chainLength: 1000,

  /** Tokens at one level of brackets. Rows of VALUES, items of a bracketed list and operands of UNION count apart. */
  clauseTokens: 250_000,

  /** Parameters of a statement. */
  parameters: 10_000_000,

  /** Columns of a table or a result. */
  columns: 10_000,

  /** Indexes of a table, with those of its keys. */
  indexes: 1000,

  /** Rows of one upsert that update the same row, and updates of keys that follow one from another by cascade. */
  writeRounds: 1000,

  /** Grouping sets that one GROUP BY expands to. */
  groupingSets: 4096,

  /** Bytes in one TEXT, BLOB, JSON, list or struct value. */
  valueBytes: 256 * 2 ** 20,

  /** Bytes that a reader holds at once, decompressed: a Parquet page or footer, or a buffer of an Arrow batch. */
  blockBytes: 256 * 2 ** 20,

  /** Bytes in one row of a CSV file. */
  csvRowBytes: 64 * 2 ** 20,

  /** Characters in one row of a JSON file. A file that is not an array or a sequence of values is one row. */
  jsonRowLength: 64 * 2 ** 20,

  /** Files that one table is read from, and partitions that one COPY writes. */
  files: 100_000,

  /** Values in one Parquet page or Arrow dictionary, or in the lists of a few hundred rows of an Arrow column. */
  pageValues: 2 ** 25,

  /** Objects and arrays inside one another in a JSON value. The kernels have it as JSON_MAX_DEPTH. */
  jsonDepth: 99,

  /** Characters in a JSON path. */
  jsonPathLength: 4096,

  /** Steps of a JSON path from its first wildcard or range on. */
  jsonWildcardSteps: 63,

  /** Sub-columns of one JSON column in one row group. Past it, and the next, paths stay in the remainder: it is no error. */
  jsonSubColumns: 1024,

  /** Distinct paths that are counted in one row group's documents. A power of two. */
  jsonSurveyedPaths: 2 ** 17,

  /** Digits of a DECIMAL. */
  decimalDigits: 38,

  /** Linear memory that a database can use: what 32-bit pointers reach, less room for the module's own data. */
  memoryBytes: 2 ** 32 - 2 ** 24,

  /** One operator's temporary file may have this many bytes, or `spillFactor` times `memoryLimit` if that is more. */
  spillBytes: 2 ** 30,
  spillFactor: 32,

  /** Columns in the key of one index. */
  indexColumns: 16,

  /** Log entries that wait to be stored, and the characters of their text. More are dropped and counted. */
  logEntries: 10_000,
  logQueueText: 2 ** 22,

  /** Characters of a log entry's message, and of its fields. More are cut off. */
  logText: 8192,

  /** Digits of a PL NUMBER before its point. It keeps as many after it. */
  numberDigits: 126,

  /** Values in one container of PL's JSON types, or in one copy of a tree. */
  jsonObjectValues: 2 ** 22,

  /** Calls of stored functions and procedures inside one another. */
  callDepth: 200,

  /** Lines, and characters in all, that one call of the API may print. */
  outputLines: 1_000_000,
  outputCharacters: 2 ** 27,

  /** Characters that a connection keeps for PRINTLN(). Older lines give way. */
  printedCharacters: 1_000_000,

  /** Time that a stored function may hold the thread for, where it cannot be paused. */
  functionMilliseconds: 3000,

  /** Memory of the sandbox of one JavaScript function. */
  sandboxBytes: 128 * 2 ** 20,

  /** Threads that work on one query. */
  threads: 64,
} as const;

export function valueTooLarge(): BodkinError {
  return new BodkinError('LIMIT', `A value would be larger than the limit of ${LIMITS.valueBytes} bytes`);
}
