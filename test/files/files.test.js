import assert from 'node:assert/strict';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { allocatedBytes, peakBytes } from '../../build/api/database.js';
import { BodkinError, Database } from '../../build/api/index.js';
import { checksum } from '../../build/storage/file/checksum.js';
import { seededRandom } from '../support/random.js';
import { SimulatedDisk } from '../support/simulated-disk.js';
import { arrays, assertSound, openOn, useFolder } from './support.js';

const SHOP = `
  CREATE SCHEMA shop;
  CREATE TABLE shop.items (id INTEGER PRIMARY KEY AUTO_INCREMENT, name TEXT UNIQUE, price DECIMAL(9, 2) DEFAULT 1 CHECK (price > 0));
  CREATE TABLE shop.sales (item INTEGER REFERENCES shop.items ON DELETE CASCADE, day DATE);
  CREATE INDEX by_day ON shop.sales (day);
  CREATE VIEW names AS SELECT name FROM shop.items;
  CREATE TEMP TABLE scratch AS SELECT 1;
  INSERT INTO shop.items (name) VALUES ('awl'), ('bodkin'), ('chisel');
  INSERT INTO shop.sales VALUES (1, '2026-01-01'), (2, '2026-01-02');
  DELETE FROM shop.items WHERE id = 3`;

async function checkShop(db) {
  assert.deepEqual(await arrays(db, 'SHOW TABLES'), [['names']]);
  assert.deepEqual(await arrays(db, 'FROM names ORDER BY 1'), [['awl'], ['bodkin']]);
  assert.deepEqual(await arrays(db, "INSERT INTO shop.items (name) VALUES ('drill') RETURNING id, price"), [[4, 1]]);
  for (const values of ["(9, 'awl', 1)", "(1, 'x', 1)", "(9, 'x', 0)"]) {
    await assert.rejects(db.exec(`INSERT INTO shop.items VALUES ${values}`), { code: 'CONSTRAINT' });
  }
  await db.exec('DELETE FROM shop.items WHERE id = 1');
  assert.deepEqual(await arrays(db, "SELECT item FROM shop.sales WHERE day > '2020-01-01'"), [[2]]);
  await assertSound(db);
  await db.close();
}

const WIDE = "SELECT i, i * 7919 % 1000003 AS n, 'row ' || i || ' of the large table' AS note FROM range(?) r(i)";

async function diskWith(rows, tuning) {
  const disk = new SimulatedDisk();
  const db = await openOn(disk, {}, tuning);
  await db.query(`CREATE TABLE t AS ${WIDE}`, [rows]);
  await db.close();
  return disk.afterKill();
}

describe('a database file', function () {
  this.timeout(120_000);
  const path = useFolder();

  it('has XXH32 for its checksum', () => {
    const sum = (text) => checksum(new TextEncoder().encode(text));
    assert.deepEqual(
      ['', 'abc', 'Nobody inspects the spammish repetition'].map(sum),
      [0x02cc5d05, 0x32d153ff, 0xe2293b2f],
    );
  });

  it('keeps schemas, constraints, indexes, views and counters', async () => {
    const db = await Database.open(path());
    await db.exec(SHOP);
    await db.close();
    assert.ok(!existsSync(`${path()}.wal`) && !existsSync(`${path()}.lock`));
    await checkShop(await Database.open(path()));
  });

  it('keeps them in its log too', async () => {
    const disk = new SimulatedDisk();
    await (await openOn(disk)).exec(SHOP);
    assert.ok(disk.log.size() > 0);
    await checkShop(await openOn(disk.afterPowerLoss(() => 1)));
  });

  it('is exported without what is not committed, from memory, a file or an export', async () => {
    for (const location of [':memory:', path()]) {
      const db = await Database.open(location);
      await db.exec(`${SHOP}; BEGIN; CREATE TABLE more (a INTEGER); UPDATE shop.items SET name = name || '?'`);
      const bytes = await db.export();
      await db.close();
      const copy = await Database.open(bytes);
      bytes.fill(0);
      await checkShop(await Database.open((await copy.export()).buffer));
      await checkShop(copy);
    }
  });

  it('is shared by readers, who change nothing', async () => {
    await assert.rejects(Database.open(path(), { readOnly: true }), { code: 'IO', message: /no such file/ });
    await (await Database.open(path())).close();
    const before = readFileSync(path());
    const readers = [await Database.open(path(), { readOnly: true }), await Database.open(path(), { readOnly: true })];
    await assert.rejects(Database.open(path()), { code: 'IO', message: /this process has it open for reading/ });
    for (const sql of ['CREATE TABLE t (a INTEGER)', 'CREATE SCHEMA s', 'CREATE VIEW v AS SELECT 1', 'CHECKPOINT']) {
      await assert.rejects(readers[0].exec(sql), { code: 'CONSTRAINT', message: /readOnly/ });
    }
    await readers[0].exec('CREATE TEMP TABLE t AS FROM range(70000); DELETE FROM t WHERE range > 5');
    for (const reader of readers) await reader.close();
    assert.deepEqual(readFileSync(path()), before);
  });

  it('has one writer, by whatever name and however many ask at once', async () => {
    const attempts = await Promise.allSettled([1, 2, 3].map(() => Database.open(path())));
    const opened = attempts.flatMap(({ value }) => value ?? []);
    assert.equal(opened.length, 1);
    symlinkSync(path(), path('alias'));
    await assert.rejects(Database.open(path('alias')), { code: 'IO', message: /is locked/ });
    await opened[0].close();
  });

  it('refuses bad locations and options', async () => {
    await assert.rejects(Database.open(path('no/such.bodkin')), { code: 'IO', message: /no such file/ });
    await assert.rejects(Database.open(path('.')), { code: 'IO', message: /not a regular file/ });
    await assert.rejects(Database.open(''), { code: 'TYPE' });
    await assert.rejects(Database.open(new Uint8Array(0)), { code: 'CORRUPT' });
    await assert.rejects(Database.open(path(), { durability: 'off' }), {
      code: 'TYPE',
      message: /'full' or 'relaxed'/,
    });
    assert.ok(!existsSync(path()));
  });

  it('shares a sync among commits, and shows none before its sync', async () => {
    const disk = new SimulatedDisk();
    const db = await openOn(disk);
    await db.exec('CREATE TABLE t (a INTEGER); INSERT INTO t VALUES (0)');
    const connections = await Promise.all(Array.from({ length: 20 }, () => db.connect()));
    for (const connection of connections) await connection.exec('BEGIN; INSERT INTO t VALUES (1)');
    let release;
    const gate = new Promise((resolve) => (release = resolve));
    Object.assign(disk, { syncs: 0, wait: () => gate });
    const commits = connections.map((connection) => connection.exec('COMMIT'));
    assert.deepEqual(await arrays(db, 'SELECT count(*) FROM t'), [[1]]);
    release();
    await Promise.all(commits);
    assert.ok(disk.syncs <= 2);
    assert.deepEqual(await arrays(db, 'SELECT count(*) FROM t'), [[21]]);
  });

  it('takes back a commit whose sync fails, and stops writing if that of a checkpoint does', async () => {
    const disk = new SimulatedDisk();
    const db = await openOn(disk);
    const failNextSync = () =>
      (disk.before = (kind) => {
        if (kind !== 'sync') return;
        disk.before = undefined;
        throw new BodkinError('IO', 'The disk has failed');
      });
    await db.exec('CREATE TABLE t (a INTEGER); INSERT INTO t VALUES (1)');
    failNextSync();
    await assert.rejects(db.exec('INSERT INTO t VALUES (2)'), { code: 'IO' });
    await db.exec('INSERT INTO t VALUES (3)');
    failNextSync();
    await assert.rejects(db.exec('CHECKPOINT'), { code: 'IO' });
    await assert.rejects(db.exec('INSERT INTO t VALUES (4)'), { code: 'IO', message: /opened again/ });
    for (const reader of [db, await openOn(disk.afterKill())])
      assert.deepEqual(await arrays(reader, 'FROM t'), [[1], [3]]);
  });

  it('recovers rows whose ids came out of order, with gaps, across a checkpoint', async () => {
    const disk = new SimulatedDisk();
    const db = await openOn(disk);
    await db.exec('CREATE TABLE t (a INTEGER PRIMARY KEY)');
    const [early, lost, late] = await Promise.all([db.connect(), db.connect(), db.connect()]);
    await early.exec('BEGIN; INSERT INTO t VALUES (1)');
    await db.exec('INSERT INTO t VALUES (2)');
    await lost.exec('BEGIN; INSERT INTO t VALUES (-1)');
    await db.exec('CHECKPOINT');
    await lost.exec('ROLLBACK');
    await late.exec('BEGIN; INSERT INTO t VALUES (3)');
    await lost.exec('BEGIN; INSERT INTO t FROM range(10, 5000)');
    await db.exec('INSERT INTO t VALUES (4)');
    await lost.exec('INSERT INTO t VALUES (-2)');
    await db.exec('INSERT INTO t VALUES (5), (6); DELETE FROM t WHERE a = 5');
    await late.exec('COMMIT');
    await early.exec('COMMIT');
    const next = disk.afterKill();
    const recovered = await openOn(next);
    await recovered.exec('INSERT INTO t VALUES (-1), (10); DELETE FROM t WHERE a = 4');
    for (const reader of [recovered, await openOn(next.afterKill())]) {
      assert.deepEqual((await arrays(reader, 'FROM t')).flat(), [1, 2, 3, 6, -1, 10]);
      await assertSound(reader);
    }
  });

  it('reads little to open, and only the chunks that a query needs', async () => {
    const disk = await diskWith(400_000);
    const db = await openOn(disk);
    assert.ok(disk.bytesRead < 6000 && allocatedBytes(db) < 100_000);
    assert.deepEqual(await arrays(db, 'SELECT n FROM t WHERE i = 1'), [[7919]]);
    assert.ok(disk.bytesRead < disk.data.size() / 10);
  });

  it('writes only what has changed, and reuses freed room', async () => {
    const disk = await diskWith(100_000, { rowGroupSize: 2048 });
    const size = disk.data.size();
    const db = await openOn(disk, {}, { rowGroupSize: 2048 });
    await db.exec("INSERT INTO t VALUES (-1, -1, 'new'); DELETE FROM t WHERE i = 5; CHECKPOINT");
    assert.ok(disk.bytesWritten < size / 30, `${disk.bytesWritten} of ${size}`);
    for (let round = 0; round < 6; round++) await db.exec('UPDATE t SET n = n + 1; CHECKPOINT');
    assert.ok(disk.data.size() < 3 * size);
    await db.exec('DROP TABLE t; CREATE TABLE u (a INTEGER); CREATE TABLE v (a INTEGER)');
    await db.close();
    assert.ok(disk.data.size() < size / 20, `${disk.data.size()} of ${size}`);
  });

  it('keeps a dropped table readable for an old snapshot while its room is wanted', async () => {
    const db = await openOn(await diskWith(70_000));
    const reader = await db.connect();
    await reader.exec('BEGIN');
    await db.exec('DROP TABLE t; CHECKPOINT');
    await db.query(`CREATE TABLE u AS ${WIDE.replace('large', 'other')}`, [140_000]);
    assert.deepEqual(await arrays(reader, "SELECT count(*) FROM t WHERE note LIKE '%large%'"), [[70_000]]);
  });

  for (const threads of [1, 2]) {
    it(`loads, scans and changes a table larger than memory (threads: ${threads})`, async () => {
      const options = { memoryLimit: 32e6, threads };
      const rows = 1_500_000;
      let db = await Database.open(path(), options);
      await db.query(`CREATE TABLE t AS ${WIDE}`, [rows]);
      await db.close();
      db = await Database.open(path(), options);
      const [[count, bytes, least]] = await arrays(
        db,
        'SELECT count(*), sum(strlen(note)), min(note) FROM t WHERE n >= 0',
      );
      assert.deepEqual([count, bytes > options.memoryLimit, least], [rows, true, 'row 0 of the large table']);
      const picked = await arrays(db, "SELECT note FROM t WHERE note LIKE 'row %99999 of%' ORDER BY i");
      assert.deepEqual(
        picked.flat(),
        Array.from({ length: 15 }, (_, at) => `row ${at * 100_000 + 99_999} of the large table`),
      );
      await db.exec("UPDATE t SET note = note || '!' WHERE i % 300000 = 0");
      assert.deepEqual(await arrays(db, "SELECT count(*) FROM t a JOIN t b USING (note) WHERE b.note LIKE '%!'"), [
        [5],
      ]);
      await assertSound(db);
      assert.ok(peakBytes(db) <= options.memoryLimit);
      await db.flushLogs();
      assert.deepEqual(await arrays(db, "SELECT DISTINCT message FROM system.logs WHERE target = 'bodkin::memory'"), [
        ['Row groups were evicted'],
      ]);
      await db.close();
    });
  }

  it('stores integers of every width and text of every kind exactly', async () => {
    const random = seededRandom(3);
    const below = (limit) => Math.floor(random() * limit);
    const integer = (bits) => BigInt.asIntN(bits, (BigInt(below(2 ** 32)) << 32n) | BigInt(below(2 ** 32)));
    const text = (alphabet) =>
      Array.from({ length: below(below(10) === 0 ? 900 : 30) }, () => String.fromCharCode(below(alphabet))).join('');
    const db = await Database.open(':memory:', { threads: 1 });
    await db.insert(
      't',
      Array.from({ length: 333 }, () => ({
        ...Object.fromEntries(Array.from({ length: 64 }, (_, bits) => [`i${bits}`, integer(bits + 1)])),
        ...Object.fromEntries([1, 2, 5, 120, 9000].map((alphabet) => [`t${alphabet}`, text(alphabet)])),
      })),
    );
    const copy = await Database.open(await db.export());
    assert.deepEqual(await arrays(copy, 'FROM t'), await arrays(db, 'FROM t'));
  });
});
