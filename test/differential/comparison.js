/** Runs one query on DuckDB and on Bodkin, and judges the outcome. */
import { allocatedBytes } from '../../build/api/database.js';
import { closeNumbers, describeDifference } from '../support/answers.js';
import { textRows } from '../support/cells.js';
import { openDuckDB } from '../support/duckdb.js';
import { openWith } from '../support/settings.js';
import { tableScript } from './tables.js';

/** What cancellation can leave of a result that should be zero. */
const FLOAT_NOISE = 1e-6;
/** DuckDB is not waited for past the first. Past the second, Bodkin counts as hung. */
const DUCKDB_PATIENCE_MS = 10_000;
const BODKIN_PATIENCE_MS = 120_000;
const VALUE_ERRORS = ['OVERFLOW', 'CONVERSION'];
const SPECIAL_FLOATS = { inf: Infinity, '-inf': -Infinity };

/** DuckDB with the given tables. Its own faults can disable an instance, and then another is opened. */
export class Oracle {
  #duckdb;

  constructor(tables) {
    this.tables = tables;
  }

  /** The rows as text, or undefined if DuckDB fails. */
  async answer(sql, optimised = true) {
    if (!this.#duckdb) {
      this.#duckdb = await openDuckDB();
      // As in Bodkin, division by zero is then NULL.
      await this.#duckdb.run(`SET ieee_floating_point_ops = false; ${this.tables.map(tableScript).join('\n')}`);
    }
    const timer = setTimeout(() => this.#duckdb.connection.interrupt(), DUCKDB_PATIENCE_MS);
    try {
      await this.#duckdb.run(`PRAGMA ${optimised ? 'enable' : 'disable'}_optimizer`);
      return await this.#duckdb.arrays(`SELECT CAST(COLUMNS(*) AS TEXT) FROM (${sql})`);
    } catch (error) {
      if (/INTERNAL|FATAL/.test(error.message)) this.close();
      return undefined;
    } finally {
      clearTimeout(timer);
    }
  }

  close() {
    this.#duckdb?.close();
    this.#duckdb = undefined;
  }
}

export async function openLoaded(setting, tables) {
  const db = await openWith(setting);
  for (const table of tables) await db.exec(tableScript(table));
  return db;
}

function compareText(a, b) {
  if (a === b) return 0;
  return a === null || (b !== null && a < b) ? -1 : 1;
}

function compareFloats(a, b, exactly = false) {
  if (a === null || b === null) return compareText(a, b);
  const [x, y] = [a, b].map((text) => SPECIAL_FLOATS[text] ?? Number(text));
  if (exactly ? a === b : closeNumbers(x, y, FLOAT_NOISE)) return 0;
  return Number.isNaN(y) || x < y ? -1 : 1;
}

/** Near 38 digits the engines choose different scales, so trailing zeros do not count. */
function compareDecimals(a, b) {
  const trimmed = (text) => (text?.includes('.') ? text.replace(/\.?0*$/, '') : text);
  return compareText(trimmed(a), trimmed(b));
}

function comparerFor({ type }) {
  if (type.startsWith('DECIMAL')) return compareDecimals;
  return type === 'FLOAT' ? compareFloats : compareText;
}

function difference(result, expected, ordered) {
  const comparers = result.columns.map(comparerFor);
  // Floats come last, so that their noise does not decide the order of rows that differ elsewhere.
  const isFloat = (column) => comparers[column] === compareFloats;
  const columns = [...comparers.keys()].sort((a, b) => isFloat(a) - isFloat(b));
  // Closeness is no order, as close values can form a chain. No column follows the last, so that is sorted exactly.
  const compareRows = (a, b) =>
    columns.reduce((order, at) => order || comparers[at](a[at], b[at], at === columns.at(-1)), 0);
  const arranged = (rows) => (ordered ? rows : rows.toSorted(compareRows));
  return describeDifference(arranged(textRows(result)), arranged(expected), (a, b, at) => comparers[at](a, b) === 0);
}

/**
 * Undefined if Bodkin gives `expected`; otherwise `{ kind, detail }`, where the kind is an error's code, WRONG or LEAK.
 * It is `excused` where SQL leaves the outcome open or DuckDB is in doubt: an engine may or may not compute a value
 * that fails and is not needed, and DuckDB's answer sometimes changes with its optimiser.
 */
export async function findMismatch(db, oracle, sql, expected, ordered) {
  const held = allocatedBytes(db);
  const { result, error } = await db.query(sql, [], { signal: AbortSignal.timeout(BODKIN_PATIENCE_MS) }).then(
    (result) => ({ result }),
    (error) => ({ error }),
  );
  if (allocatedBytes(db) !== held) return { kind: 'LEAK', detail: `${allocatedBytes(db) - held} bytes stay allocated` };
  if (error) {
    const origin =
      error.code === 'INTERNAL' ? `\n${(error.cause ?? error).stack.split('\n', 5).slice(1).join('\n')}` : '';
    return { kind: error.code, detail: error.message + origin, excused: VALUE_ERRORS.includes(error.code) };
  }
  const detail = difference(result, expected, ordered);
  if (!detail) return undefined;
  const second = await oracle.answer(sql, false);
  return { kind: 'WRONG', detail, excused: second !== undefined && !difference(result, second, ordered) };
}
