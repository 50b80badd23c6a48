import assert from 'node:assert/strict';
import { CODES } from '../build/sql/codes.js';
import { openWith } from './support/settings.js';

const KEYWORDS = [...CODES.keys()].filter((word) => /^[a-z_]+$/.test(word));

const TABLES = {
  types: `(a INTEGER UNSIGNED, b HUGEINT, c DECIMAL(20, 4), d VARCHAR(7), e TIMESTAMP(3), f TIMESTAMP, g BLOB, h TIME,
    i INTERVAL, j FLOAT[][], k STRUCT("order" DATE, "two words" BOOLEAN[]))`,
  defaults: `(a INTEGER AUTO_INCREMENT COMMENT 'it''s', b TEXT NOT NULL DEFAULT 'a' || 'b', c FLOAT DEFAULT -1.5,
    d DATE DEFAULT DATE '2024-01-01', e TIMESTAMP DEFAULT now(), f BOOLEAN DEFAULT (1 < 2), g INTEGER DEFAULT (1 + (2)))
    COMMENT 'all of them'`,
  keys: `(a INTEGER, b TEXT UNIQUE, up TEXT REFERENCES t (b) ON DELETE SET NULL, p INTEGER REFERENCES s.p ON UPDATE CASCADE,
    PRIMARY KEY (a, b), CONSTRAINT "a ""check""" CHECK (t.a > 0 /* why */ AND b <> ')'), INDEX i (a DESC, up),
    UNIQUE INDEX u (up) USING BTREE, INDEX m (p) USING BITMAP)`,
  keywords: `(${KEYWORDS.map((word) => `"${word}" INTEGER CONSTRAINT "${word}" CHECK ("${word}" > 0)`).join(', ')})`,
};

async function definitionOf(db) {
  const listings = ['columns', 'table_constraints', 'key_column_usage', 'referential_constraints', 'check_constraints'];
  const queries = listings.map((name) => `SELECT * FROM information_schema.${name} ORDER BY ALL`);
  const results = [];
  for (const sql of ['SHOW CREATE TABLE t', 'SHOW INDEXES FROM t', ...queries])
    results.push((await db.query(sql)).arrays());
  return results;
}

describe('SHOW CREATE TABLE', () => {
  for (const [name, body] of Object.entries(TABLES)) {
    it(`recreates a table of ${name}`, async function () {
      this.timeout(20_000);
      const db = await openWith('default');
      await db.exec(`CREATE SCHEMA s; CREATE TABLE s.p (id INTEGER PRIMARY KEY); CREATE TABLE t ${body}`);
      const recreate = async () => {
        const [[, statement]] = (await db.query('SHOW CREATE TABLE t')).arrays();
        await db.exec(`DROP TABLE t; ${statement}`);
      };
      const [shown] = await definitionOf(db);
      // information_schema shows the brackets that a default may gain the first time.
      await recreate();
      const first = await definitionOf(db);
      await recreate();
      assert.deepEqual(first[0], shown);
      assert.deepEqual(await definitionOf(db), first);
      await db.close();
    });
  }
});
