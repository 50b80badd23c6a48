import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as entry from '../build/api/index.js';

const { BodkinError, Database } = entry;

describe('the API', () => {
  let db;
  const values = async (sql, parameters) => (await db.query(sql, parameters)).arrays();

  beforeEach(async () => {
    db = await Database.open();
    await db.exec("CREATE TABLE t (id INTEGER NOT NULL, name TEXT); INSERT INTO t VALUES (1, 'a'), (2, 'b')");
  });
  afterEach(() => db.close());

  it('exports only what is promised', () => {
    assert.deepEqual(Object.keys(entry).sort(), ['BodkinError', 'Database', 'attachLogger']);
  });

  it('binds ?, $1 and :name', async () => {
    assert.deepEqual(await values('SELECT name FROM t WHERE id = ?', [2]), [['b']]);
    assert.deepEqual(await values('SELECT $2, $1, $2', ['x', 1.5]), [[1.5, 'x', 1.5]]);
    assert.deepEqual(await values('SELECT :a + :b + :a', { a: 1, b: 10n }), [[12]]);
  });

  it('gives back each kind of value that it was given', async () => {
    const given = [
      null,
      true,
      2n ** 62n,
      0.1,
      'é😀',
      new Date('2024-02-29T01:02:03.004Z'),
      Uint8Array.of(0, 255),
      [1, 2],
    ];
    assert.deepEqual(await values(`SELECT ${given.map(() => '?')}`, given), [given]);
  });

  it('refuses missing, surplus and shapeless parameters', async () => {
    await assert.rejects(db.query('SELECT ?, ?', [1]), { code: 'TYPE', message: /2 parameters.*1 value/ });
    await assert.rejects(db.query('SELECT 1', [1]), { code: 'TYPE' });
    await assert.rejects(db.query('SELECT ?', [undefined]), { code: 'TYPE', message: /\$1/ });
    await assert.rejects(db.query('SELECT :toString', {}), { code: 'TYPE', message: /:toString/ });
    await assert.rejects(db.query('SELECT ?', [Symbol('s')]), { code: 'TYPE' });
    await assert.rejects(db.query(42), { code: 'TYPE' });
  });

  it('binds the values of a template, and never splices them', async () => {
    const name = "'; DROP TABLE t; --";
    assert.deepEqual((await db.sql`SELECT ${name} AS name, id FROM t WHERE id = ${1}`).rows(), [{ name, id: 1 }]);
  });

  it('runs a prepared statement on the data of the moment', async () => {
    const statement = await db.prepare('SELECT count(*) FROM t WHERE id >= ?');
    assert.deepEqual((await statement.query([2])).arrays(), [[1]]);
    assert.equal((await db.query('INSERT INTO t VALUES (5000000000, NULL), (4, NULL)')).changes, 2);
    assert.deepEqual((await statement.query([2])).arrays(), [[3]]);
    await assert.rejects(db.prepare('SELEC 1'), { code: 'SYNTAX' });
  });

  it('runs overlapping calls in order', async () => {
    const calls = [
      db.transaction((tx) => tx.exec('INSERT INTO t SELECT range, NULL FROM range(300000)')),
      db.query('SELECT nope').catch((error) => error.code),
      values('SELECT count(*) FROM t'),
    ];
    assert.deepEqual((await Promise.all(calls)).slice(1), ['NAME', [[300002]]]);
  });

  it('commits a transaction, or rolls it back and passes the error on', async () => {
    assert.equal(await db.transaction(async (tx) => (await tx.exec("INSERT INTO t VALUES (3, 'c')")).changes), 1);
    const failure = new RangeError('mine');
    let kept;
    const failing = db.transaction(async (tx) => {
      kept = tx;
      await tx.exec("INSERT INTO t VALUES (4, 'd'); CREATE TABLE u (x INTEGER)");
      throw failure;
    });
    await assert.rejects(failing, (error) => error === failure);
    assert.deepEqual(await values('SELECT id FROM t ORDER BY id'), [[1], [2], [3]]);
    await assert.rejects(db.query('FROM u'), { code: 'NAME' });
    await assert.rejects(kept.query('SELECT 1'), { message: /transaction has ended/ });
  });

  it('shows each transaction its own snapshot', async () => {
    const other = await db.connect();
    const count = async (connection) => (await connection.query('SELECT count(*) FROM t')).arrays()[0][0];
    await other.exec("BEGIN; INSERT INTO t VALUES (3, 'c')");
    await db.exec("INSERT INTO t VALUES (4, 'd'), (5, 'e')");
    assert.deepEqual([await count(db), await count(other)], [4, 3]);
    await other.exec('COMMIT; BEGIN');
    await db.exec('DROP TABLE t');
    assert.equal(await count(other), 5);
    await assert.rejects(other.exec('INSERT INTO t VALUES (6, NULL)'), { code: 'CONFLICT' });
  });

  it('keeps temporary tables and settings to their connection', async () => {
    const other = await db.connect();
    await other.exec('CREATE TEMP TABLE t AS SELECT 7 AS id; SET integer_division = true');
    assert.deepEqual((await other.query('SELECT id / 2 FROM t')).arrays(), [[3]]);
    assert.deepEqual(await values('SELECT max(id) / 4 FROM t'), [[0.5]]);
  });

  it('undoes a statement that fails after writing many rows', async () => {
    const insert = "INSERT INTO t SELECT CASE WHEN range < 200000 THEN range END, 'x' FROM range(200001)";
    await assert.rejects(db.exec(insert), { code: 'CONSTRAINT', message: /"id" is NOT NULL/ });
    await db.exec("INSERT INTO t VALUES (3, 'c')");
    assert.deepEqual(await values('SELECT name FROM t'), [['a'], ['b'], ['c']]);
  });

  it('streams batches from one snapshot while other calls run', async () => {
    await db.exec('CREATE TABLE n AS SELECT range AS i FROM range(100000)');
    let [batches, sum] = [0, 0n];
    for await (const batch of db.stream('SELECT i FROM n WHERE i >= ?', [10])) {
      if (batches++ === 0)
        await db.exec('INSERT INTO n VALUES (1000000); DROP TABLE n; CREATE TABLE m AS FROM range(99999)');
      for (const value of batch.getChild('i')) sum += value;
    }
    assert.ok(batches > 1);
    assert.equal(sum, (99999n * 100000n) / 2n - 45n);
  });

  it('computes no more of a stream than is read', async () => {
    for await (const batch of db.stream('SELECT range AS i FROM range(1000000000000)')) {
      assert.equal(batch.getChild('i').get(1), 1n);
      break;
    }
  });

  it('inserts objects by name, creating the table if it is absent', async () => {
    await db.insert('t', [{ NAME: 'z', id: 9 }, { id: 10 }]);
    assert.deepEqual(await values('FROM t WHERE id > 2'), [
      [9, 'z'],
      [10, null],
    ]);
    assert.equal((await db.insert('fresh', [{ x: 1.5 }])).changes, 1);
    assert.deepEqual((await db.query('FROM fresh')).columns, [{ name: 'x', type: 'FLOAT' }]);
    await assert.rejects(db.insert('t', [{ id: 1, nam: 'x' }]), { code: 'NAME', message: /did you mean "name"/ });
  });

  it('reads registered bytes and Blobs', async () => {
    await db.registerFile('a.csv', new TextEncoder().encode('x,y\n1,2\n'));
    await db.registerFile('b.csv', new Blob(['x,z\n1,3\n']));
    assert.deepEqual(await values("FROM 'a.csv' JOIN 'b.csv' USING (x)"), [[1, 2, 3]]);
  });

  it('reports progress that rises to 1', async () => {
    const seen = [];
    await db.query('SELECT sum(range % 7) FROM range(30000000)', [], { onProgress: (share) => seen.push(share) });
    assert.deepEqual(
      seen,
      seen.toSorted((a, b) => a - b),
    );
    assert.equal(seen.at(-1), 1);
  });

  it('refuses calls once closed, and cancels those of other connections', async () => {
    const other = await db.connect();
    const endless = assert.rejects(other.query('SELECT sum(range % 7) FROM range(1000000000000)'), {
      code: 'CANCELLED',
    });
    await db.query('SELECT 1');
    await db[Symbol.asyncDispose]();
    await endless;
    await assert.rejects(
      other.query('SELECT 1'),
      (error) => error instanceof BodkinError && /closed/.test(error.message),
    );
  });

  it('refuses options that it does not know', async () => {
    await assert.rejects(Database.open(':memory:', { thread: 1 }), { code: 'NAME', message: /did you mean "threads"/ });
    await assert.rejects(Database.open(':memory:', { threads: 0 }), { code: 'TYPE' });
    await assert.rejects(Database.open(':memory:', { memoryLimit: '1GB' }), { code: 'TYPE' });
  });

  it('prints nothing and lets the process end with its threads started', () => {
    const script = `
      const { openTuned } = await import(${JSON.stringify(new URL('../build/api/database.js', import.meta.url))});
      const db = await openTuned({ threads: 2 }, { parallelRows: 0 });
      process.stdout.write(String((await db.query('SELECT count(*) FROM range(1000000)')).arrays()));`;
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { timeout: 50_000 });
    assert.equal(String(output), '1000000');
  });
});
