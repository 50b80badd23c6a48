// Random writes, against a model that takes them row by row, and against invariants.
import assert from 'node:assert/strict';
import { Random } from './support/random.js';
import { openWith } from './support/settings.js';

const tuples = (rows) => rows.map((row) => `(${row.map((cell) => cell ?? 'NULL').join(', ')})`).join(', ');

describe('random writes', function () {
  this.timeout(60_000);

  it('upsert as if row by row', async () => {
    const random = new Random(1);
    const db = await openWith('tiny');
    await db.exec('CREATE TABLE t (a INTEGER PRIMARY KEY, b INTEGER UNIQUE, n INTEGER)');
    let model = [];
    for (let step = 0; step < 60; step++) {
      const key = () => random.integer(0, 150);
      const rows = Array.from({ length: random.pick([1, 3, 100]) }, () => [
        key(),
        random.pick([null, key(), key()]),
        key(),
      ]);
      const updates = step % 2 === 0;
      for (const [a, b, n] of rows) {
        const stored = model.find((row) => row[0] === a) ?? model.find((row) => b !== null && row[1] === b);
        if (!stored) model.push([a, b, n]);
        else if (updates) stored[2] += n;
      }
      const action = updates ? 'UPDATE SET n = n + excluded.n' : 'NOTHING';
      await db.exec(`INSERT INTO t VALUES ${tuples(rows)} ON CONFLICT DO ${action}`);
      model.sort(([x], [y]) => x - y);
      assert.deepEqual((await db.query('SELECT * FROM t ORDER BY a')).arrays(), model, `step ${step}`);
      await db.exec(`DELETE FROM t WHERE a % 3 = ${step % 3}`);
      model = model.filter(([a]) => a % 3 !== step % 3);
    }
    await db.close();
  });

  it('never commit an orphan or a duplicate, however they overlap', async () => {
    const random = new Random(2);
    const db = await openWith('tiny');
    await db.exec(`CREATE TABLE p (id INTEGER PRIMARY KEY); CREATE TABLE r (p INTEGER REFERENCES p, INDEX (p));
      CREATE TABLE c (p INTEGER REFERENCES p ON DELETE CASCADE ON UPDATE CASCADE)`);
    const key = () => random.integer(0, 5);
    const child = () => random.pick(['c', 'r']);
    const statements = [
      () => `INSERT INTO p VALUES (${key()})`,
      () => `DELETE FROM p WHERE id = ${key()}`,
      () => `UPDATE p SET id = ${key()} WHERE id = ${key()}`,
      () => `INSERT INTO ${child()} VALUES (${key()})`,
      () => `UPDATE ${child()} SET p = ${key()} WHERE p = ${key()}`,
      () => `DELETE FROM r WHERE p <> ${key()}`,
      () => random.pick(['BEGIN', 'BEGIN ISOLATION LEVEL READ COMMITTED', 'COMMIT', 'COMMIT', 'ROLLBACK']),
      () => random.pick(['SAVEPOINT s', 'ROLLBACK TO s']),
    ];
    const broken = `SELECT p FROM (FROM c UNION ALL FROM r) WHERE p NOT IN (FROM p)
      UNION ALL SELECT id FROM p GROUP BY id HAVING count(*) > 1`;
    const connections = [await db.connect(), await db.connect(), await db.connect()];
    const expected = (error) => assert.match(error.code, /CONFLICT|CONSTRAINT|NAME/, error.stack);
    for (let step = 0; step < 400; step++) {
      await Promise.all(connections.map((connection) => connection.exec(random.pick(statements)()).catch(expected)));
      assert.deepEqual((await db.query(broken)).arrays(), [], `step ${step}`);
    }
    await db.close();
  });
});
