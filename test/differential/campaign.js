import { Random } from '../support/random.js';
import { SETTINGS } from '../support/settings.js';
import { findMismatch, openLoaded, Oracle } from './comparison.js';
import { render } from './fragment.js';
import { queryMaker } from './queries.js';
import { largeTable, randomTables } from './tables.js';

const QUERIES_PER_SCHEMA = 50;
/** One schema in this many has a large table. */
const LARGE_EVERY = 16;

function randomFor(seed, stream, number) {
  return new Random(Math.imul(seed, 0x2c1b3c6d) ^ Math.imul(number * 2 + stream, 0x297a2d39));
}

/** The outcome of one query: under the first setting that differs from DuckDB, with a real mismatch preferred. */
async function judge(databases, oracle, query) {
  const sql = render(query.text);
  const expected = await oracle.answer(sql);
  if (!expected) return { verdict: 'refused by DuckDB' };
  let outcome = { verdict: 'agreed' };
  for (const [setting, db] of databases) {
    const mismatch = await findMismatch(db, oracle, sql, expected, query.ordered);
    if (mismatch && !mismatch.excused) return { verdict: 'mismatched', setting, mismatch };
    if (mismatch && !outcome.mismatch) outcome = { verdict: 'excused', setting, mismatch };
  }
  return outcome;
}

/**
 * Yields `{ number, verdict, tables, query, setting?, mismatch? }` for each of `count` queries. A query and its tables
 * depend only on the seed and the query's number, so any one can be run alone.
 */
export async function* campaign({ seed, first = 0, count, settings = Object.keys(SETTINGS) }) {
  for (let number = first; number < first + count;) {
    const schema = Math.floor(number / QUERIES_PER_SCHEMA);
    const random = randomFor(seed, 0, schema);
    const tables = [...randomTables(random), ...(schema % LARGE_EVERY === LARGE_EVERY - 1 ? [largeTable(random)] : [])];
    const makeQuery = queryMaker(tables);
    const oracle = new Oracle(tables);
    const databases = new Map();
    try {
      for (const setting of settings) databases.set(setting, await openLoaded(setting, tables));
      for (; number < Math.min(first + count, (schema + 1) * QUERIES_PER_SCHEMA); number++) {
        const query = makeQuery(randomFor(seed, 1, number));
        yield { number, tables, query, ...(await judge(databases, oracle, query)) };
      }
    } finally {
      oracle.close();
      for (const db of databases.values()) await db.close();
    }
  }
}
