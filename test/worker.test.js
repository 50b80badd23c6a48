import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { tableFromArrays, tableFromIPC } from 'apache-arrow';
import { BodkinError, Database } from '../build/api/index.js';
import { openInWorker } from '../build/worker/index.js';

const ENDLESS = 'SELECT sum(a.range + b.range) FROM range(10000000) a, range(10000000) b';

function methodsOf(object) {
  const names = [];
  for (let at = Object.getPrototypeOf(object); at !== Object.prototype; at = Object.getPrototypeOf(at)) {
    names.push(...Reflect.ownKeys(at).map(String));
  }
  return [...new Set(names)].sort();
}

describe('openInWorker', () => {
  let db;
  const valueOf = async (sql, on = db) => (await on.query(sql)).arrays()[0][0];
  before(async () => (db = await openInWorker(':memory:', { threads: 2 })));
  after(() => db.close());

  it('has the methods and the results of a database on this thread', async () => {
    const local = await Database.open();
    for (const method of methodsOf(local)) assert.ok(methodsOf(db).includes(method), method);
    const sql = `SELECT range AS n, if(n % 3 = 0, NULL, 'text ' || n % 2) AS s, n * 1.25 AS d, [n, NULL] AS l,
      {'a': n > 2} AS o, ? AS moment, ? AS bytes FROM range(5000) ORDER BY n`;
    const parameters = [new Date(1e12), Uint8Array.of(1, 2)];
    const [here, there] = await Promise.all([local, db].map((one) => one.query(sql, parameters)));
    assert.deepEqual(there.columns, here.columns);
    assert.deepEqual(there.rows({ exact: true }), here.rows({ exact: true }));
    assert.deepEqual(there.toIPC(), here.toIPC());
    assert.deepEqual((await db.sql`SELECT ${2n ** 60n} AS big`).rows(), [{ big: 2n ** 60n }]);
    await local.close();
  });

  it('runs calls in order, and prepared statements', async () => {
    const calls = [db.exec('CREATE TABLE ordered (a INTEGER)'), db.insert('ordered', [{ a: 1 }, { a: 2 }])];
    const statement = await db.prepare('SELECT sum(a) + ? FROM ordered');
    assert.deepEqual((await statement.query([10])).arrays(), [[13]]);
    assert.equal((await calls[1]).changes, 2);
  });

  it('gives errors their code and place', async () => {
    const error = await db.query('SELECT\n nope').catch((error) => error);
    assert.ok(error instanceof BodkinError);
    assert.deepEqual([error.code, error.line, error.column], ['NAME', 2, 2]);
    await assert.rejects(openInWorker(':memory:', { thread: 1 }), { code: 'NAME' });
  });

  it('says what cannot cross', async () => {
    await assert.rejects(db.query('SELECT ?', [() => 1]), { code: 'UNSUPPORTED', message: /cannot cross/ });
    const created = db.createFunction('f', { args: [], returns: 'INTEGER' }, () => 1);
    await assert.rejects(created, { code: 'UNSUPPORTED', message: /cannot cross/ });
  });

  it('logs, and exports what another worker can open', async () => {
    db.logger('app').warn('low stock', { sku: 7n });
    db.logger('app').setLevel('error');
    db.logger('app').warn('unheard');
    await db.flushLogs();
    const copy = await openInWorker(await db.export());
    const logs = await copy.query("SELECT level, message, json_fields::JSON FROM system.logs WHERE target = 'app'");
    assert.deepEqual(logs.arrays(), [['WARN', 'low stock', { sku: 7 }]]);
    await copy.close();
  });

  it('takes Arrow tables, IPC bytes and files', async () => {
    const table = tableFromArrays({ n: Int32Array.of(1, 2, 3), word: ['a', null, 'c'] });
    await db.insert('arrow', table.slice(1));
    await db.insert('arrow', (await db.query("SELECT 4 AS n, 'd' AS word")).toIPC());
    assert.deepEqual((await db.query('FROM arrow ORDER BY n')).arrays().flat(), [2, null, 3, 'c', 4, 'd']);
    await db.registerFile('blob.csv', new Blob(['a\n1\n2\n']));
    await db.registerFile('url.csv', new URL('data:text/csv,a%0A5%0A'));
    assert.equal(await valueOf("SELECT sum(a) FROM (FROM 'blob.csv' UNION ALL FROM 'url.csv')"), 8);
  });

  it('commits and rolls back, apart from other connections', async () => {
    await db.exec('CREATE TABLE ledger (a INTEGER)');
    const other = await db.connect();
    const spent = await db.transaction(async (tx) => {
      await tx.exec('INSERT INTO ledger VALUES (1)');
      assert.equal(await valueOf('SELECT count(*) FROM ledger', other), 0);
      await assert.rejects(db.query('SELECT 1'), { code: 'CONSTRAINT' });
      return tx;
    });
    await assert.rejects(spent.query('SELECT 1'), { code: 'IO' });
    const mine = new Error('mine');
    const failing = db.transaction((tx) => tx.exec('INSERT INTO ledger VALUES (2)').then(() => Promise.reject(mine)));
    await assert.rejects(failing, (error) => error === mine);
    assert.equal(await valueOf('SELECT sum(a) FROM ledger', other), 1);
    await other.close();
    await assert.rejects(other.query('SELECT 1'), { code: 'IO' });
  });

  it('reports progress and hears cancellation', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    await assert.rejects(db.exec(ENDLESS, options), { code: 'CANCELLED' });
    await assert.rejects(db.exec('SELECT 1', options), { code: 'CANCELLED' });
    await assert.rejects(db.exec(ENDLESS, { onProgress: () => assert.fail() }), { code: 'FUNCTION' });
    const heard = [];
    await db.exec('SELECT 1', { onProgress: (fraction) => heard.push(fraction) });
    assert.equal(heard.at(-1), 1);
  });

  it('streams as far as it is read', async () => {
    let rows = 0;
    for await (const batch of db.stream('FROM range(?)', [1e12])) if ((rows += batch.numRows) > 10_000) break;
    const controller = new AbortController();
    await assert.rejects(
      async () => {
        for await (const batch of db.stream('FROM range(1e12::BIGINT)', [], controller)) controller.abort(batch);
      },
      { code: 'CANCELLED' },
    );
    assert.equal(tableFromIPC((await db.query('FROM range(3)')).toIPC()).numRows, 3);
  });

  it('cancels other connections as it closes, and refuses later calls', async () => {
    const own = await openInWorker();
    const other = await own.connect();
    const running = assert.rejects(other.exec(ENDLESS), ({ code }) => code === 'CANCELLED' || code === 'IO');
    await Promise.all([own.close(), own.close(), running]);
    await other.close();
    await assert.rejects(own.query('SELECT 1'), { code: 'IO', message: /closed/ });
  });

  it('keeps a process alive for a call, and no longer', () => {
    const program = `import { openInWorker } from '${new URL('../build/worker/index.js', import.meta.url)}';
      console.log((await (await openInWorker()).query('SELECT 42')).arrays().join());`;
    const options = { encoding: 'utf8', timeout: 30_000 };
    assert.equal(execFileSync(process.execPath, ['--input-type=module', '-e', program], options), '42\n');
  });
});
