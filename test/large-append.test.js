// Appends that threads encode as whole row groups must store what one thread stores batch by batch.
import assert from 'node:assert/strict';
import { allocatedBytes, openTuned } from '../build/api/database.js';
import { channelOf } from '../build/api/queryable.js';
import { HEAP_FAULT_COUNTDOWN } from '../build/kernels/layout/memory.js';
import { arrays, assertSound, openOn } from './files/support.js';
import { SimulatedDisk } from './support/simulated-disk.js';

const TINY = { vectorSize: 64, rowGroupSize: 128, parallelRows: 0 };
/** With so many rows asked for, no append is large. */
const BATCHWISE = { vectorSize: 64, rowGroupSize: 2 ** 20, parallelRows: Infinity };

const SOURCE = `
  CREATE TABLE s AS SELECT range AS id, CASE WHEN range % 7 > 0 THEN range % 300 - 150 END AS small,
    range // 500 - 3 AS run, (range - 2000) * 1000000007 AS big, CASE WHEN range % 5 > 0 THEN range / 3 - 9 END AS float,
    CASE WHEN range % 11 > 0 THEN 'kind ' || range % 13 END AS kind, 'a rather long name ' || range // 3 AS name,
    CASE WHEN range % 3 > 0 THEN range % 2 = 0 END AS flag, INTERVAL 1 DAY * (range % 9) AS span, [range % 4] AS list,
    CAST('{"a":' || range || '}' AS JSON) AS document, CAST(range AS HUGEINT) * range * range * range * range * range AS huge
  FROM range(5000);
  CREATE TABLE d AS SELECT range * 2 AS id, 'other ' || range % 50 AS label FROM range(3000)`;

const QUERIES = [
  'FROM s',
  'FROM s WHERE id % 10 > 0',
  'FROM s WHERE id % 3 = 0',
  'FROM s WHERE id % 400 = 0',
  'FROM s WHERE id < 0',
  'FROM s WHERE id < 300 OR id > 4000',
  'SELECT s.*, label FROM s LEFT JOIN d USING (id)',
  'SELECT s.id, kind, d.id AS other, label FROM s FULL JOIN d ON s.id = d.id',
  'SELECT id, name, unnest([1, 2, 3]) AS copy FROM s',
  'SELECT name, kind, float FROM s ORDER BY small, id',
  "SELECT upper(kind) AS kind, name || id AS name, 'same' AS same, 5 AS five, CAST(NULL AS TEXT) AS nothing FROM s",
  'SELECT id, sum(small) OVER (PARTITION BY kind ORDER BY id) AS total FROM s',
];

function dataOf(db, name) {
  const { catalog, transactions } = channelOf(db).session.engine;
  const reader = transactions.begin();
  const { data } = catalog.entries(reader).find((entry) => entry.name === name);
  reader.rollback();
  return data;
}

describe('a large append', () => {
  let reference, db;
  beforeEach(async () => {
    [reference, db] = await Promise.all([openTuned({ threads: 1 }, BATCHWISE), openTuned({ threads: 3 }, TINY)]);
    await both(SOURCE);
  });
  afterEach(() => Promise.all([reference.close(), db.close()]));

  const both = (sql) => Promise.all([reference.exec(sql), db.exec(sql)]);
  const assertSame = async (sql) => assert.deepEqual(await arrays(db, sql), await arrays(reference, sql), sql);

  it('stores the rows in order', async () => {
    for (const query of QUERIES) {
      await both(`CREATE OR REPLACE TABLE t AS ${query}; INSERT INTO t ${query} LIMIT 3; INSERT INTO t FROM t`);
      await assertSame('FROM t');
    }
    await assertSound(db);
  });

  it('keeps the statistics', async () => {
    await both('CREATE TABLE t AS FROM s');
    for (let column = 0; column < 8; column++) {
      assert.deepEqual(dataOf(db, 't').statistics(column), dataOf(reference, 't').statistics(column));
    }
  });

  it('goes on to plain text when a dictionary has too many entries', async () => {
    const large = await openTuned({ threads: 2 }, { rowGroupSize: 4096, vectorSize: 256 });
    const name = "CASE WHEN range % 9 > 0 THEN 'a long enough name ' || range END";
    await large.exec(`CREATE TABLE t AS SELECT range, ${name} AS name FROM range(400000)`);
    assert.equal(dataOf(large, 't').column(1).values.form, 'text');
    assert.deepEqual(await arrays(large, `SELECT count(*) FROM t WHERE name IS NOT DISTINCT FROM ${name}`), [[400000]]);
    await large.close();
  });

  it('reports the first row that fails, and leaves nothing', async () => {
    await both(`CREATE TABLE t (id INTEGER PRIMARY KEY CHECK (id % 1000 < 900 OR id < 2000), kind TEXT NOT NULL);
      INSERT INTO t VALUES (-1, 'first')`);
    const failing = [
      "SELECT id, 'x' FROM s",
      "SELECT id, CASE WHEN id < 1500 THEN 'x' ELSE kind END FROM s WHERE id < 2000",
      "SELECT id % 1700, 'x' FROM s",
      "SELECT CAST(CASE WHEN id < 1800 THEN '' ELSE 'x' END || id AS INTEGER), 'x' FROM s",
    ];
    for (const query of failing) {
      const [expected, actual] = await Promise.all(
        [reference, db].map((one) => one.exec(`INSERT INTO t ${query}`).catch(String)),
      );
      assert.match(expected, /BodkinError/);
      assert.equal(actual, expected);
      await assertSame('FROM t');
    }
    await assertSound(db);
  });

  it('keeps indexes, and fills a column that is being dropped', async () => {
    await both(`CREATE TABLE t (id INTEGER PRIMARY KEY, kind TEXT, name TEXT, old INTEGER DEFAULT 4);
      CREATE INDEX by_kind ON t (kind) USING BITMAP; CREATE INDEX by_name ON t (name) USING HASH;
      BEGIN; ALTER TABLE t DROP COLUMN old; INSERT INTO t SELECT id, kind, name FROM s; COMMIT;
      UPDATE t SET id = id + 1`);
    for (const condition of ['id = 4321', "kind = 'kind 3'", "name = 'a rather long name 1200'"]) {
      await assertSame(`FROM t WHERE ${condition} ORDER BY id`);
    }
    await assertSound(db);
  });

  it('is seen by its own transaction only, also after its groups are compacted', async () => {
    const count = async (reader) => (await arrays(reader, 'SELECT count(*) FROM t'))[0][0];
    await db.exec('CREATE TABLE t AS FROM s LIMIT 10');
    const [writer, early] = [await db.connect(), await db.connect()];
    await early.exec('BEGIN; FROM t');
    await writer.exec('BEGIN; INSERT INTO t FROM s');
    assert.deepEqual([await count(writer), await count(db)], [5010, 10]);
    await writer.exec('ROLLBACK; BEGIN; INSERT INTO t FROM s WHERE id % 3 = 0; DELETE FROM t WHERE id = 3000; COMMIT');
    assert.deepEqual([await count(early), await count(db)], [10, 1676]);
    const middle = await db.connect();
    await middle.exec('BEGIN; FROM t');
    await writer.exec('INSERT INTO t FROM s WHERE id % 3 = 1');
    await early.exec('COMMIT');
    assert.deepEqual([await count(middle), await count(db)], [1676, 3343]);
    await middle.exec('COMMIT');
    await assertSound(db);
  });

  it('takes turns with another on the same table', async () => {
    await db.exec('CREATE TABLE t (id INTEGER, name TEXT)');
    const writers = [await db.connect(), await db.connect()];
    const insert = (at) => `INSERT INTO t SELECT range, 'name ' || range // 7 FROM range(${at}, 40000, 2)`;
    await Promise.all(writers.map((writer, at) => writer.exec(insert(at))));
    const sql = "SELECT count(DISTINCT id) FROM t WHERE name = 'name ' || id // 7";
    assert.deepEqual(await arrays(db, sql), [[40000]]);
  });

  it('gives its memory back when it is cancelled', async () => {
    const used = allocatedBytes(db);
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: (share) => share > 0 && controller.abort() };
    await assert.rejects(db.query('CREATE TABLE t AS FROM range(100000000)', [], options), { code: 'CANCELLED' });
    assert.equal(allocatedBytes(db), used);
  });

  it('leaves nothing half done when any allocation fails', async () => {
    const query = 'SELECT id, kind, name, float FROM s WHERE id < 600';
    await both(`CREATE TABLE t AS ${query} LIMIT 5; CREATE INDEX by_id ON t (id)`);
    const { heap } = channelOf(db).session.engine;
    for (let failing = 1, left = 0; left === 0; failing += 7) {
      await db.exec('BEGIN');
      heap.views.u32[HEAP_FAULT_COUNTDOWN >>> 2] = failing;
      const error = await db.exec(`INSERT INTO t ${query}`).then(
        () => undefined,
        ({ code }) => code,
      );
      left = Atomics.exchange(heap.views.u32, HEAP_FAULT_COUNTDOWN >>> 2, 0);
      if (error) assert.equal(error, 'OUT_OF_MEMORY');
      else assert.deepEqual((await arrays(db, 'FROM t')).slice(5), await arrays(reference, query));
      await db.exec('ROLLBACK');
      await assertSame('FROM t');
    }
    await assertSound(db);
  });

  for (const loggedRows of [100, 100_000]) {
    it(`survives in a file whose log takes ${loggedRows} rows`, async () => {
      const disk = new SimulatedDisk();
      const open = (on) => openOn(on, { threads: 2 }, { ...TINY, loggedRows });
      const first = await open(disk);
      await first.exec(`${SOURCE}; CREATE TABLE t AS FROM s LIMIT 3`);
      await first.close();
      const second = await open(disk);
      await second.exec('INSERT INTO t FROM s WHERE id % 10 > 0');
      const recovered = await open(disk.afterKill());
      await reference.exec('CREATE TABLE t AS FROM s LIMIT 3; INSERT INTO t FROM s WHERE id % 10 > 0');
      assert.deepEqual(await arrays(recovered, 'FROM t'), await arrays(reference, 'FROM t'));
      await assertSound(recovered);
      await Promise.all([second.close(), recovered.close()]);
    });
  }

  it('stores more than memoryLimit in a file, even from few morsels', async () => {
    const small = await openOn(new SimulatedDisk(), { threads: 2, memoryLimit: 40e6 }, { rowGroupSize: 4096 });
    await small.exec(
      "CREATE TABLE t AS SELECT to_json(repeat('ab', 100) || b.range || a.range) AS n FROM range(20000) a, range(20) b",
    );
    assert.deepEqual(await arrays(small, 'SELECT count(*) FROM t'), [[400_000]]);
    await small.close();
  });
});
