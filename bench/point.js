// Prepared look-ups and inserts by primary key, and a scan after updates. Usage: node bench/point.js [ENGINE,…]
import { Database } from '../build/api/index.js';
import { Random } from '../test/support/random.js';
import { median } from './measure.js';
import { Report } from './report.js';

const CREATE = 'CREATE TABLE people (id INTEGER PRIMARY KEY, name TEXT, score DOUBLE PRECISION)';
const LOOK_UP = 'SELECT name, score FROM people WHERE id = $1';
const INSERT = 'INSERT INTO people VALUES ($1, $2, $3)';
const ROUNDS = 7;
const ROUND_MILLISECONDS = 150;

const fillFrom = (numbers) => `INSERT INTO people SELECT i, 'person ' || i, i * 0.5 FROM ${numbers}`;

/** Each engine has `fill(rows)`, and `prepare(sql)`, which gives a function from parameters to rows as arrays. */
const ENGINES = {
  async sqljs() {
    const db = new (await (await import('sql.js')).default()).Database();
    const numbers = (rows) =>
      `(WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT ${rows}) SELECT i FROM n)`;
    return {
      fill: (rows) => db.exec(`${CREATE}; ${fillFrom(numbers(rows))}`),
      prepare(sql) {
        const statement = db.prepare(sql);
        return (values) => {
          const rows = [];
          for (statement.bind(values); statement.step();) rows.push(statement.get());
          return rows;
        };
      },
      close: () => db.close(),
    };
  },
  async pglite() {
    const db = await (await import('@electric-sql/pglite')).PGlite.create();
    return {
      fill: (rows) => db.exec(`${CREATE}; ${fillFrom(`generate_series(1, ${rows}) n(i)`)}`),
      prepare: (sql) => async (values) => (await db.query(sql, values, { rowMode: 'array' })).rows,
      close: () => db.close(),
    };
  },
  async wasm() {
    const engine = await (await import('./engines/wasm.js')).openWasm();
    return {
      fill: (rows) => engine.run(`${CREATE}; ${fillFrom(`generate_series(1, ${rows}) n(i)`)}`),
      prepare(sql) {
        const statement = engine.prepare(sql);
        return (values) => engine.arrays(statement.query(...values));
      },
      close: () => engine.close(),
    };
  },
  async bodkin1() {
    const db = await Database.open(':memory:', { threads: 1 });
    return {
      fill: (rows) => db.exec(`${CREATE}; ${fillFrom(`generate_series(1, ${rows}) n(i)`)}`),
      async prepare(sql) {
        const statement = await db.prepare(sql);
        return async (values) => (await statement.query(values)).arrays();
      },
      close: () => db.close(),
    };
  },
};

/** Microseconds per call of each engine's operation. Engines take turns, and only those that must are awaited. */
async function timeCalls(operations) {
  const samples = Object.fromEntries(Object.keys(operations).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, operation] of Object.entries(operations)) {
      const start = performance.now();
      let calls = 0;
      for (; performance.now() - start < ROUND_MILLISECONDS; calls++) {
        const pending = operation();
        if (pending) await pending;
      }
      samples[name].push((1000 * (performance.now() - start)) / calls);
    }
  }
  return Object.fromEntries(Object.entries(samples).map(([name, times]) => [name, median(times)]));
}

function then(result, next) {
  return result instanceof Promise ? result.then(next) : next(result);
}

function checker(id) {
  return (rows) => {
    if (rows.length !== 1 || rows[0][0] !== `person ${id}` || rows[0][1] !== id / 2)
      throw new Error(`Row ${id} is ${rows}`);
  };
}

async function measureSize(report, names, size) {
  const [lookUps, inserts, endings] = [{}, {}, []];
  for (const name of names) {
    const engine = await ENGINES[name]();
    await engine.fill(size);
    const [lookUp, insert] = [await engine.prepare(LOOK_UP), await engine.prepare(INSERT)];
    const random = new Random(size);
    const find = (id) => then(lookUp([id]), checker(id));
    let last = size;
    lookUps[name] = () => find(random.integer(1, size));
    inserts[name] = () => then(insert([++last, `person ${last}`, last / 2]), () => undefined);
    endings.push(() => then(find(last), engine.close));
  }
  report.row(`look-up, ${size}`, await timeCalls(lookUps));
  report.row(`insert, ${size}`, await timeCalls(inserts));
  for (const end of endings) await end();
}

/** The same rows in two tables, of which one got them by updating a hundredth, spread evenly. */
async function scanAfterUpdates(size) {
  const db = await Database.open(':memory:', { threads: 1 });
  await db.exec(`
    CREATE TABLE clean AS SELECT range AS id, range % 97 AS kind, range % 1000 + (range % 100 = 0)::INTEGER AS n FROM range(${size});
    CREATE TABLE updated AS SELECT range AS id, range % 97 AS kind, range % 1000 AS n FROM range(${size});
    UPDATE updated SET n = n + 1 WHERE id % 100 = 0`);
  const scan = async (table) =>
    String((await db.query(`SELECT sum(n), sum(kind) FROM ${table} WHERE id >= 0`)).arrays());
  const expected = await scan('clean');
  const timed = (table) => async () => {
    if ((await scan(table)) !== expected) throw new Error(`The sums of ${table} are wrong`);
  };
  const once = async (table, start = performance.now()) => timed(table)().then(() => performance.now() - start);
  for (let warming = 0; warming < 50; warming++) await scan('clean');
  const first = (await once('updated')) / (await once('clean'));
  const { clean, updated } = await timeCalls({ clean: timed('clean'), updated: timed('updated') });
  console.log(
    `${size} rows, 1% updated: a scan takes ${(updated / clean).toFixed(2)} times as long, and the first ${first.toFixed(2)}.`,
  );
  await db.close();
}

const SIZES = [100_000, 1_000_000];
const names = process.argv[2]?.split(',') ?? Object.keys(ENGINES);
const report = new Report(`by primary key: microseconds, the median of ${ROUNDS} rounds`, names);
for (const size of SIZES) await measureSize(report, names, size);
console.log('\nThe answers are right.\n');
for (const size of SIZES) await scanAfterUpdates(size);
