/** Database files: their size beside DuckDB's, the time to open one, and commits a second beside SQLite's. */
import { DuckDBInstance } from '@duckdb/node-api';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Database } from '../../build/api/index.js';
import { describeDifference } from '../../test/support/answers.js';
import { parquetLoadScript, prepareData } from '../data/cache.js';
import { median } from '../measure.js';
import { Report } from '../report.js';
import { tpch } from './tpch.js';

const CHECK = 'SELECT count(*), sum(l_extendedprice), min(l_shipdate), max(l_comment) FROM lineitem';
const TABLE = 'CREATE TABLE events (id INTEGER PRIMARY KEY, kind TEXT, amount INTEGER)';
const INSERT = 'INSERT INTO events VALUES (?, ?, ?)';
const COMMIT_MILLISECONDS = 2000;
const WARMING_COMMITS = 10_000;

/** Each of Bodkin's levels, with the `synchronous` that promises the same of SQLite's write-ahead log. */
const COMMITS = [
  { label: 'synced', durability: 'full', synchronous: 'FULL', writers: 1 },
  { label: 'synced, 16 writers', durability: 'full', synchronous: 'FULL', writers: 16 },
  { label: 'relaxed', durability: 'relaxed', synchronous: 'NORMAL', writers: 1 },
];

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return [performance.now() - start, result];
}

const OPENERS = {
  async native2(path) {
    const instance = await DuckDBInstance.create(path, { threads: '2', autoinstall_known_extensions: 'false' });
    const connection = await instance.connect();
    return {
      arrays: async (sql) => (await connection.run(sql)).getRowsJS(),
      close: () => [connection, instance].forEach((each) => each.closeSync()),
    };
  },
  async bodkin2(path) {
    const db = await Database.open(path, { threads: 2 });
    return { arrays: async (sql) => (await db.query(sql)).arrays(), close: () => db.close() };
  },
};

async function measureFile(open, path, script, repeats) {
  const fill = async (file, sql) => {
    const db = await open(file);
    await db.arrays(sql);
    await db.close();
  };
  const timeToOpen = async (file) => {
    const times = [];
    while (times.length < repeats) {
      const [time, db] = await timed(() => open(file));
      times.push(time);
      await db.close();
    }
    return median(times);
  };
  const [loading] = await timed(() => fill(path, script));
  await fill(`${path}-empty`, tpch.schema);
  const figures = {
    'size, MB': statSync(path).size / 1e6,
    'load and close, s': loading / 1000,
    'open, ms': await timeToOpen(path),
    'open if empty, ms': await timeToOpen(`${path}-empty`),
  };
  const db = await open(path);
  const [first, answer] = await timed(() => db.arrays(CHECK));
  await db.close();
  return { figures: { ...figures, 'first scan, ms': first }, answer };
}

async function compareFiles(folder, { scale, repeats }) {
  const script = parquetLoadScript(tpch.schema, await prepareData(tpch, scale));
  const names = Object.keys(OPENERS);
  const results = [];
  for (const name of names) results.push(await measureFile(OPENERS[name], join(folder, name), script, repeats));
  const report = new Report(`TPC-H at scale ${scale} in a file`, names);
  for (const label of Object.keys(results[0].figures)) {
    report.row(label, Object.fromEntries(names.map((name, at) => [name, results[at].figures[label]])));
  }
  const difference = describeDifference(results[1].answer, results[0].answer);
  return difference ? [`the file's rows: ${difference}`] : [];
}

/** Has each function commit one row after another for a while. Gives commits a second, and how many there were. */
async function commitRate(inserts) {
  let count = 0;
  const end = performance.now() + COMMIT_MILLISECONDS;
  const write = async (insert) => {
    while (performance.now() < end) await insert([++count, `kind ${count % 10}`, count % 1000]);
  };
  const [time] = await timed(() => Promise.all(inserts.map(write)));
  return { rate: (1000 * count) / time, count };
}

async function bodkinCommits(path, { durability, writers }) {
  const db = await Database.open(path, { durability });
  await db.exec(TABLE);
  const statements = await Promise.all(
    Array.from({ length: writers }, async () => (await db.connect()).prepare(INSERT)),
  );
  const { rate, count } = await commitRate(statements.map((statement) => (row) => statement.query(row)));
  await db.close();
  const again = await Database.open(path);
  const [[found]] = (await again.query('SELECT count(*) FROM events')).arrays();
  await again.close();
  if (found !== count) throw new Error(`${count} rows were committed, but the file has ${found}`);
  return rate;
}

async function warmUp(path) {
  const db = await Database.open(path, { durability: 'relaxed' });
  await db.exec(TABLE);
  const statement = await db.prepare(INSERT);
  for (let id = 0; id < WARMING_COMMITS; id++) await statement.query([id, 'warm', id]);
  await db.close();
}

/** Its calls are synchronous, so its writers take turns. */
async function sqliteCommits(Sqlite, path, { synchronous }) {
  const db = new Sqlite(path);
  db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = ${synchronous}; ${TABLE}`);
  const statement = db.prepare(INSERT);
  const { rate } = await commitRate([(row) => statement.run(row)]);
  db.close();
  return rate;
}

/** It may take minutes to compile, so it is no dependency of the project. */
function findSqlite() {
  try {
    return createRequire(import.meta.url)('better-sqlite3');
  } catch {
    console.log('\nTo compare commits with SQLite: npm install --no-save better-sqlite3@12');
    return undefined;
  }
}

async function compareCommits(folder) {
  const Sqlite = findSqlite();
  await warmUp(join(folder, 'warm.bodkin'));
  const report = new Report('commits of one row, a second', ['better-sqlite3', 'bodkin']);
  for (const [at, level] of COMMITS.entries()) {
    report.row(level.label, {
      'better-sqlite3': Sqlite && (await sqliteCommits(Sqlite, join(folder, `${at}.sqlite`), level)),
      bodkin: await bodkinCommits(join(folder, `${at}.bodkin`), level),
    });
  }
  return [];
}

export const files = {
  name: 'files',
  engines: Object.keys(OPENERS),
  queries: [
    { name: 'file_size', compare: compareFiles },
    { name: 'commits', compare: compareCommits },
  ],
  async run(queries, _names, options) {
    const folder = mkdtempSync(join(tmpdir(), 'bodkin-bench-'));
    try {
      const problems = [];
      for (const { compare } of queries) problems.push(...(await compare(folder, options)));
      return problems;
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  },
};
