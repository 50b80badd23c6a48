import assert from 'node:assert/strict';
import { Database } from '../build/api/index.js';

describe('a prepared look-up by a unique key', () => {
  let db;
  const prepared = async (sql, connection = db) => {
    const statement = await connection.prepare(sql);
    return async (...values) => (await statement.query(values)).rows();
  };

  beforeEach(async () => {
    db = await Database.open();
    await db.exec(`CREATE TABLE t (id INTEGER PRIMARY KEY, code TEXT UNIQUE, n INTEGER, UNIQUE (n, id));
      INSERT INTO t VALUES (1, 'one', 10), (2, 'a code that is long', NULL), (3, NULL, 10)`);
  });
  afterEach(() => db.close());

  it('follows its parameters, whatever their type', async () => {
    const find = await prepared('SELECT code AS c, n FROM t WHERE id = ?');
    assert.deepEqual(await find(1), [{ c: 'one', n: 10 }]);
    assert.deepEqual(await find(2n), [{ c: 'a code that is long', n: null }]);
    assert.deepEqual(await find('3'), [{ c: null, n: 10 }]);
    for (const absent of [4, null, 1.5, 2n ** 64n + 1n]) assert.deepEqual(await find(absent), []);
  });

  it('takes keys of text and of several columns', async () => {
    const byCode = await prepared('SELECT id FROM t WHERE ? = code');
    assert.deepEqual(
      [await byCode('one'), await byCode('a code that is long'), await byCode('One')],
      [[{ id: 1 }], [{ id: 2 }], []],
    );
    const byBoth = await prepared('SELECT code FROM t WHERE id = ? AND n = ?');
    assert.deepEqual(
      [await byBoth(3, 10), await byBoth(1, 10), await byBoth(1, 11)],
      [[{ code: null }], [{ code: 'one' }], []],
    );
  });

  it('heeds every other clause', async () => {
    const filtered = await prepared('SELECT id FROM t WHERE id = ? AND ?');
    assert.deepEqual([await filtered(1, true), await filtered(1, false)], [[{ id: 1 }], []]);
    const limited = await prepared('SELECT id FROM t WHERE id = $1 LIMIT $2');
    assert.deepEqual([await limited(1, 1), await limited(1, 0)], [[{ id: 1 }], []]);
  });

  it('sees its snapshot, and the table as it is now defined', async () => {
    const other = await db.connect();
    const find = await prepared('SELECT * FROM t WHERE id = ?', other);
    await other.exec('BEGIN');
    await db.exec('UPDATE t SET n = 11 WHERE id = 1');
    for (let run = 0; run < 2; run++) assert.deepEqual(await find(1), [{ id: 1, code: 'one', n: 10 }]);
    await other.exec('COMMIT');
    assert.deepEqual(await find(1), [{ id: 1, code: 'one', n: 11 }]);
    await db.exec('ALTER TABLE t RENAME COLUMN code TO word');
    assert.deepEqual(await find(1), [{ id: 1, word: 'one', n: 11 }]);
    await other.exec('CREATE TEMP TABLE t AS SELECT 1 AS id');
    assert.deepEqual(await find(1), [{ id: 1 }]);
  });
});
