import assert from 'node:assert/strict';
import { Database } from '../build/api/index.js';

const TYPES = [
  'INTEGER',
  'INTEGER UNSIGNED',
  'DECIMAL(5, 2)',
  'FLOAT',
  'BOOLEAN',
  'TEXT',
  'VARCHAR(3)',
  'TIMESTAMP',
  'DATE',
  'JSON',
  'TEXT NOT NULL',
];
const VALUES = [
  null,
  7,
  -7,
  1000,
  2n ** 63n,
  1.005,
  NaN,
  true,
  '12',
  'a text that is long',
  new Date(86_400_001),
  new Date('9999-01-01'),
];

describe('an INSERT of one row of parameters', () => {
  let db;
  beforeEach(async () => (db = await Database.open()));
  afterEach(() => db.close());

  it('stores or refuses each value as an INSERT of a query does', async () => {
    for (const type of TYPES) {
      await db.exec(`CREATE OR REPLACE TABLE a (x ${type}); CREATE OR REPLACE TABLE b (x ${type})`);
      for (const value of VALUES) {
        const outcome = (sql) =>
          db.query(sql, [value]).then(
            ({ changes }) => changes,
            ({ code }) => code,
          );
        assert.equal(
          await outcome('INSERT INTO a VALUES (?)'),
          await outcome('INSERT INTO b SELECT ?'),
          `${value} as ${type}`,
        );
      }
      assert.deepEqual(
        (await db.query('FROM a')).arrays({ exact: true }),
        (await db.query('FROM b')).arrays({ exact: true }),
      );
    }
  });

  it('follows the order of its columns, and keeps every rule', async () => {
    await db.exec('CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT); CREATE TABLE c (n INTEGER CHECK (n > 0))');
    const insert = await db.prepare('INSERT INTO t (name, id) VALUES (?, ?)');
    await insert.query(['a', 1]);
    await assert.rejects(insert.query(['b', 1]), { code: 'CONSTRAINT', message: /duplicate key/ });
    await assert.rejects(insert.query(['b', null]), { code: 'CONSTRAINT' });
    await assert.rejects(db.query('INSERT INTO c VALUES (?)', [0]), { code: 'CONSTRAINT' });
    assert.deepEqual((await db.query('FROM t')).arrays(), [[1, 'a']]);
  });
});
