// Windows and results that are long enough to be cut into stretches, which the SQL scripts' tables are not.
import assert from 'node:assert/strict';
import { openTuned } from '../build/api/database.js';

const TABLE = `CREATE TABLE t AS SELECT range AS id, CASE WHEN range % 97 > 0 THEN range * 7919 % 500 END AS part,
    range * 104729 % 100003 - 50000 AS n, CASE WHEN range % 13 > 0 THEN (range * 31 % 1009) / 7 - 70 END AS x,
    'kind ' || range % 40 AS kind, (range * 48271 % 299993) || ' and a long tail' AS name
  FROM range(300000)`;

describe('300,000 rows on three threads', () => {
  let db, plain;
  before(async () => {
    [db, plain] = await Promise.all([
      openTuned({ threads: 3 }, { parallelRows: 0 }),
      openTuned({ threads: 1 }, { optimize: false, parallelRows: Infinity }),
    ]);
    await Promise.all([db.exec(TABLE), plain.exec(TABLE)]);
  });
  after(() => Promise.all([db.close(), plain.close()]));

  const arrays = async (one, sql) => (await one.query(sql)).arrays({ exact: true });

  for (const [call, window, condition] of [
    ['row_number', 'PARTITION BY part ORDER BY n DESC', '<= 2'],
    ['row_number', 'PARTITION BY kind, part % 3 ORDER BY x NULLS FIRST, n', '= 5'],
    ['row_number', 'PARTITION BY part ORDER BY id DESC', '< 2'],
    ['rank', 'PARTITION BY kind ORDER BY x DESC', 'BETWEEN 1 AND 16'],
    ['rank', 'PARTITION BY part ORDER BY name', '<= 3'],
    ['rank', 'ORDER BY kind, n', '< 10'],
    ['rank', 'PARTITION BY part ORDER BY id % 2', '<= 1'],
    ['row_number', 'PARTITION BY name ORDER BY n', '< 1'],
  ]) {
    it(`keeps the rows with ${call}() OVER (${window}) ${condition}`, async () => {
      const sql = `SELECT id, name, ${call}() OVER (${window}) AS r FROM t QUALIFY r ${condition} ORDER BY id`;
      assert.match((await arrays(db, `EXPLAIN ${sql}`)).join(), /Window top/);
      assert.deepEqual(await arrays(db, sql), await arrays(plain, sql));
    });
  }

  it('leaves no row out of a window that counts them', async () => {
    const over = 'OVER (PARTITION BY kind ORDER BY n)';
    const sql = `SELECT id, row_number() ${over} AS r, cume_dist() ${over} FROM t QUALIFY r = 1 ORDER BY id`;
    assert.deepEqual(await arrays(db, sql), await arrays(plain, sql));
  });

  it('keeps running totals of every width', async () => {
    for (const factor of ['1', '10000000', '30000000000000', "CAST('100000000000000000000' AS HUGEINT)"]) {
      const sql = `SELECT count(*) FROM (SELECT id, sum((id - 100000) * ${factor}) OVER (ORDER BY id) AS total FROM t)
        WHERE total = CAST(id * (id + 1) // 2 - 100000 * (id + 1) AS HUGEINT) * ${factor}`;
      assert.deepEqual(await arrays(db, sql), [[300000n]], factor);
    }
  });

  it('builds a tree of states', async () => {
    const sql = `SELECT count(*) FROM (
      SELECT id, min(id) OVER (ORDER BY id ROWS BETWEEN 70001 PRECEDING AND 3 FOLLOWING) AS least FROM t WHERE id < 299997
    ) WHERE least = greatest(id - 70001, 0)`;
    assert.deepEqual(await arrays(db, sql), [[299997n]]);
  });

  it('copies a sorted result out in pieces', async () => {
    const sql = 'SELECT kind, x, name || id AS made, n > 0 AS positive FROM t ORDER BY x, name, id';
    const [pieces, whole] = await Promise.all([db.query(sql), plain.query(sql)]);
    assert.equal(JSON.stringify(pieces.arrays()), JSON.stringify(whole.arrays()));
    const kinds = (result) => result.toArrow().getChild('kind').toArray().join();
    assert.equal(kinds(pieces), kinds(whole));
  });
});
