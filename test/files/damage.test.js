import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Database } from '../../build/api/index.js';
import { channelOf } from '../../build/api/queryable.js';
import { SimulatedDisk } from '../support/simulated-disk.js';
import { arrays, assertSound, openOn, useFolder } from './support.js';

const QUERY = 'SELECT sum(a), max(b), count(*) FROM t';

function flipped(bytes, at) {
  return bytes.map((byte, index) => (index === at ? byte ^ 0x10 : byte));
}

/** A file of 100 rows, and a log of three commits of a row each, which end at `ends`. */
async function sample() {
  const disk = new SimulatedDisk();
  const db = await openOn(disk, {}, { rowGroupSize: 64 });
  await db.exec("CREATE TABLE t AS SELECT i AS a, 'name ' || i % 9 AS b FROM range(100) r(i)");
  const ends = [];
  for (let count = 0; count < 3; count++) {
    await db.exec("INSERT INTO t VALUES (1, 'more')");
    ends.push(disk.log.size());
  }
  return { data: disk.data.current.bytes(), log: disk.log.current.bytes(), ends, answer: await arrays(db, QUERY) };
}

async function assertRefused(data, log, error) {
  const disk = new SimulatedDisk(data, log);
  await assert.rejects(openOn(disk), error);
  assert.deepEqual([disk.data.current.bytes(), disk.log.current.bytes()], [data, log]);
}

describe('damage', function () {
  this.timeout(120_000);
  const path = useFolder();
  const NO_LOG = new Uint8Array(0);
  let data, log, ends, answer;
  before(async () => ({ data, log, ends, answer } = await sample()));

  it('of a torn tail is discarded, and the log goes on', async () => {
    for (let size = 0; size < log.length; size += 5) {
      const disk = new SimulatedDisk(data, log.slice(0, size));
      await (await openOn(disk)).exec("INSERT INTO t VALUES (0, 'last')");
      const whole = ends.filter((end) => end <= size).length;
      assert.deepEqual(await arrays(await openOn(disk.afterKill()), 'SELECT count(*) FROM t'), [[101 + whole]]);
    }
  });

  it('before the last frame of the log is refused', async () => {
    for (const at of [3, 13, 17, 25, 32, 37, 49, 53, 58, ends[0] + 1, ends[0] + 26]) {
      await assertRefused(data, flipped(log, at), { code: 'CORRUPT' });
    }
  });

  it('of any byte of the file gives an error or the right answer, and stops all writing', async () => {
    let noticed = 0;
    for (let at = 0; at < data.length; at += at % 4096 === 63 && at < 8192 ? 4033 : at < 8192 ? 9 : 37) {
      const disk = new SimulatedDisk(flipped(data, at), log);
      let db;
      try {
        db = await openOn(disk);
        assert.deepEqual(await arrays(db, QUERY), answer);
      } catch (error) {
        assert.match(error.code, /CORRUPT|UNSUPPORTED/, error.stack);
        noticed++;
        if (db) {
          assert.match(
            (await arrays(db, 'PRAGMA integrity_check'))[0][0],
            /^table main.t: the block of \d+ bytes at \d+ fails/,
          );
          await assert.rejects(db.exec('CREATE TABLE u (a INTEGER)'), { code: 'CORRUPT' });
          await db.close();
        }
        assert.equal(disk.bytesWritten, 0);
      }
    }
    assert.ok(noticed > 30);
  });

  it('of one header is mended from the other', async () => {
    const db = await openOn(new SimulatedDisk(flipped(data, 30), log));
    assert.deepEqual(await arrays(db, QUERY), answer);
    await assertSound(db);
    await assertRefused(flipped(flipped(data, 30), 4096 + 30), log, { code: 'CORRUPT', message: /header/ });
  });

  it('by truncation is refused', async () => {
    for (const size of [5, 64, 100, 4200, 9000, data.length - 1])
      await assertRefused(data.slice(0, size), NO_LOG, { code: 'CORRUPT' });
  });

  it('is what the log of another database is', async () => {
    await assertRefused(data, (await sample()).log, { code: 'CORRUPT', message: /log of another database/ });
    await assertRefused(NO_LOG, log, { code: 'CORRUPT', message: /log of another database/ });
  });

  it('is not what a newer version is', async () => {
    await assertRefused(data.with(8, 2), log, { code: 'UNSUPPORTED', message: /format version 2/ });
  });

  it('is not done to a foreign file', async () => {
    for (const content of ['a,b\n1,2\n', 'SQLite format 3\0'.padEnd(9000, '\0'), '\0'.repeat(5000)]) {
      writeFileSync(path(), content);
      await assert.rejects(Database.open(path()), { code: 'CORRUPT', message: /is not a Bodkin database/ });
      assert.equal(readFileSync(path(), 'latin1'), content);
      assert.deepEqual(readdirSync(dirname(path())), ['shop.bodkin']);
    }
  });

  it('of an index is found by integrity_check', async () => {
    const db = await Database.open();
    await db.exec('CREATE TABLE t (a INTEGER PRIMARY KEY); INSERT INTO t FROM range(10)');
    await assertSound(db);
    const { catalog, transactions } = channelOf(db).session.engine;
    const table = catalog.find(transactions.begin(), 'main', 't').data;
    table.indexes.forget(table.list.locate([3]));
    assert.deepEqual(await arrays(db, 'PRAGMA integrity_check'), [
      ['index main.t_pkey: it does not list the rows of its table'],
    ]);
  });
});
