// Fails the first allocation of a statement, then the second, and so on until the statement gets through.
import assert from 'node:assert/strict';
import { openTuned } from '../build/api/database.js';
import { channelOf } from '../build/api/queryable.js';
import { HEAP_FAULT_COUNTDOWN } from '../build/kernels/layout/memory.js';

const SETUP = `
  CREATE TABLE p (id INTEGER PRIMARY KEY, name TEXT UNIQUE, kind INTEGER, CHECK (id >= 0));
  CREATE INDEX by_kind ON p (kind) USING BITMAP; CREATE INDEX by_name ON p (name) USING BTREE;
  CREATE TABLE c (id INTEGER PRIMARY KEY, parent INTEGER REFERENCES p (id) ON DELETE CASCADE);
  INSERT INTO p SELECT range, 'a name that is long ' || range, range % 3 FROM range(60);
  INSERT INTO c SELECT range, range % 20 FROM range(40)`;

/** What a user can see, by scans and through each index. */
const VIEWS = [
  'SHOW TABLES',
  'SHOW CREATE TABLE p',
  'FROM p ORDER BY id',
  'FROM c ORDER BY id',
  'SELECT id FROM p WHERE id BETWEEN 50 AND 70 ORDER BY id',
  "SELECT id FROM p WHERE name >= 'a name that is long 6' ORDER BY id",
  'SELECT id FROM p WHERE kind = 1 ORDER BY id',
];

const STATEMENTS = [
  "INSERT INTO p SELECT range, 'a name that is long ' || range, NULL FROM range(60, 75)",
  "UPDATE p SET name = name || '!', kind = kind + 1 WHERE id >= 45",
  'DELETE FROM p WHERE id % 2 = 0',
  "INSERT INTO p VALUES (59, 'x', 1), (60, 'y', 1) ON CONFLICT (id) DO UPDATE SET name = excluded.name",
  "ALTER TABLE p ADD COLUMN note TEXT DEFAULT 'nothing to note here'",
  'CREATE UNIQUE INDEX by_both ON p (kind, name)',
  'ALTER TABLE p MODIFY COLUMN kind FLOAT, DROP COLUMN name, ADD COLUMN name TEXT',
  'CREATE TABLE copy AS FROM p',
];

async function look(db) {
  const seen = [];
  for (const sql of VIEWS) seen.push((await db.query(sql)).arrays());
  return seen;
}

async function openFilled() {
  const db = await openTuned({ threads: 1 }, { rowGroupSize: 32, vectorSize: 64 });
  await db.exec(SETUP);
  return db;
}

describe('a statement that runs out of memory', () => {
  for (const sql of STATEMENTS) {
    it(`leaves nothing half done: ${sql}`, async () => {
      const reference = await openFilled();
      const before = await look(reference);
      await reference.exec(sql);
      const after = await look(reference);

      let db = await openFilled();
      for (let failing = 1; ; failing++) {
        const { heap } = channelOf(db).session.engine;
        heap.views.u32[HEAP_FAULT_COUNTDOWN >>> 2] = failing;
        const error = await db.exec(sql).then(
          () => undefined,
          (thrown) => thrown,
        );
        const reached = heap.views.u32[HEAP_FAULT_COUNTDOWN >>> 2] === 0;
        heap.views.u32[HEAP_FAULT_COUNTDOWN >>> 2] = 0;
        if (error) assert.equal(error.code, 'OUT_OF_MEMORY', `allocation ${failing}: ${error.stack}`);
        assert.deepEqual(await look(db), error ? before : after, `allocation ${failing}`);
        if (!reached) break;
        // A clean-up after the commit may be what failed. The statement then stands, and the clean-up waits.
        if (!error) db = await openFilled();
      }
    });
  }
});
