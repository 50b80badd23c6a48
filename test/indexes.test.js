import assert from 'node:assert/strict';
import { allocatedBytes, openTuned } from '../build/api/database.js';
import { Random } from './support/random.js';

const text = (n) => (n % 3 === 0 ? `a shared, long beginning ${n}` : `k${n}`);

async function planOf(db, sql) {
  return (await db.query(`EXPLAIN ${sql}`)).arrays().join('\n');
}

describe('indexes', () => {
  let db;

  before(async () => {
    db = await openTuned({ threads: 1 }, { rowGroupSize: 4096, verifyPlans: true });
    const rows = `SELECT range AS id, CASE WHEN range % 50 > 0 THEN range * 7919 % 5003 END AS n,
      'name number ' || range % 9001 AS name, range % 7 = 0 AS flag, range % 5 AS kind,
      CASE WHEN range % 9 > 0 THEN (range % 4001 - 2000) / 8 END AS x FROM range(40000)`;
    await db.exec(`CREATE TABLE plain AS ${rows}; CREATE TABLE t AS ${rows};
      CREATE UNIQUE INDEX by_id ON t (id); CREATE INDEX by_n ON t (n); CREATE INDEX by_name ON t (name);
      CREATE INDEX by_flag ON t (flag); CREATE INDEX by_kind ON t (kind) USING BITMAP; CREATE INDEX by_x_n ON t (x, n)`);
  });
  after(() => db.close());

  const CASES = [
    ['by_id', 'WHERE id = 31234'],
    ['by_id', 'WHERE id IN (5, 39999, 40000, 5, NULL)'],
    ['by_n', 'WHERE n > 10 AND n <= 20'],
    ['by_n', 'WHERE n >= 5000'],
    ['by_name', "WHERE name = 'name number 77'"],
    ['by_x_n', 'WHERE x = -0.0'],
    ['by_x_n', 'WHERE x IS NULL AND n < 100'],
    ['by_x_n', 'WHERE x < -249'],
    ['by_flag', 'WHERE NOT flag'],
    ['by_flag, by_kind', 'WHERE flag OR kind NOT IN (1, 3)'],
    ['by_flag, by_kind', 'WHERE flag AND kind <> 2'],
    ['by_n', 'ORDER BY n DESC, id LIMIT 5'],
    ['by_n', 'WHERE n > 100 ORDER BY n, id DESC LIMIT 20 OFFSET 3'],
    [undefined, 'WHERE n > 100'],
    [undefined, "WHERE name > 'name number 9'"],
    [undefined, 'WHERE id = 100000000000000000000'],
    [undefined, 'ORDER BY n NULLS FIRST, id LIMIT 5'],
  ];

  for (const [index, clause] of CASES) {
    it(`takes ${index ?? 'no index'} for ${clause}, and gives the same rows`, async () => {
      assert.equal(/using index ([\w, ]+\w)/.exec(await planOf(db, `FROM t ${clause}`))?.[1], index);
      assert.deepEqual(
        (await db.query(`FROM t ${clause}`)).arrays(),
        (await db.query(`FROM plain ${clause}`)).arrays(),
      );
    });
  }

  it('finds JSON documents by value, whatever the order of their keys', async () => {
    await db.exec(`CREATE TABLE j AS SELECT range AS id, json_object('a', range, 'b', 'x') AS doc FROM range(500);
      CREATE INDEX by_doc ON j (doc); DELETE FROM j WHERE id = 8`);
    const sql = `SELECT id FROM j WHERE doc IN ('{"b": "x", "a": 7.0}', '{"a": 8, "b": "x"}')`;
    assert.match(await planOf(db, sql), /by_doc/);
    assert.deepEqual((await db.query(sql)).arrays(), [[7]]);
  });

  it('lets others read and write while an index is built', async () => {
    const other = await db.connect();
    await db.exec('CREATE TABLE big AS SELECT range * 7919 % 1000003 AS k FROM range(1000000)');
    let built = false;
    const building = db.exec('CREATE INDEX by_k ON big (k)').then(() => (built = true));
    await new Promise((resolve) => setTimeout(resolve));
    assert.deepEqual((await other.query('SELECT count(*) FROM big WHERE k = 7919')).arrays(), [[1]]);
    assert.equal(built, false);
    await building;
    assert.match(await planOf(other, 'FROM big WHERE k = 7919'), /by_k/);
  });

  for (const kind of ['BTREE', 'HASH']) {
    it(`keeps a ${kind} index right through many inserts and deletes`, async () => {
      const random = new Random(11);
      const model = new Map();
      let id = 0;
      await db.exec(`CREATE OR REPLACE TABLE s (id INTEGER, k TEXT); CREATE INDEX by_text ON s (k) USING ${kind}`);
      for (let round = 0; round < 30; round++) {
        const rows = Array.from({ length: random.integer(1, 1500) }, () => ({
          id: id++,
          k: text(random.integer(0, 3000)),
        }));
        await db.insert('s', rows);
        for (const row of rows) model.set(row.id, row.k);
        const [step, from] = [random.integer(1, 3), text(random.integer(0, 3000))];
        await db.query('DELETE FROM s WHERE id % ? = 0 AND k >= ?', [step, from]);
        for (const [key, k] of model) if (key % step === 0 && k >= from) model.delete(key);
        const keys = Array.from({ length: 8 }, () => text(random.integer(0, 3000)));
        const found = await db.query(`SELECT id FROM s WHERE k IN (${keys.map(() => '?')})`, keys);
        assert.deepEqual(
          found.arrays().flat(),
          [...model.keys()].filter((key) => keys.includes(model.get(key))),
        );
      }
    });
  }
});

describe('old versions', () => {
  it('leave memory flat through a million updates of a thousand rows', async () => {
    const db = await openTuned({ threads: 1 }, {});
    await db.exec(`CREATE TABLE t (id INTEGER PRIMARY KEY, n INTEGER, note TEXT); CREATE INDEX by_n ON t (n);
      INSERT INTO t SELECT range, 0, '' FROM range(1000)`);
    const peaks = [0, 0];
    for (let round = 0; round < 2000; round++) {
      await db.query("UPDATE t SET n = n + 1, note = 'changed to ' || n || ' in row ' || id WHERE id % 2 = ?", [
        round % 2,
      ]);
      const part = round < 100 ? 0 : 1;
      peaks[part] = Math.max(peaks[part], allocatedBytes(db));
    }
    assert.ok(peaks[1] < 1.2 * peaks[0] && peaks[1] < 1e6, `${peaks}`);
    assert.deepEqual((await db.query('SELECT count(*), min(n), max(n) FROM t')).arrays(), [[1000, 1000, 1000]]);
  });

  it('stay for a snapshot that needs them, and go after it', async () => {
    const db = await openTuned({ threads: 1 }, {});
    const reader = await db.connect();
    await db.exec('CREATE TABLE t AS SELECT range AS id, random() AS x FROM range(200000)');
    const full = allocatedBytes(db);
    await reader.exec('BEGIN');
    await db.exec('DELETE FROM t WHERE id % 100 > 0');
    assert.deepEqual((await reader.query('SELECT count(*) FROM t')).arrays(), [[200000]]);
    await reader.exec('COMMIT');
    assert.ok(allocatedBytes(db) < full / 20, `${allocatedBytes(db)} of ${full}`);
    assert.deepEqual((await db.query('SELECT id FROM t LIMIT 3 OFFSET 655')).arrays().flat(), [65500, 65600, 65700]);
  });
});
