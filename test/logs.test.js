import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import loglevel from 'loglevel';
import { openTuned } from '../build/api/database.js';
import { attachLogger, Database } from '../build/api/index.js';
import { LIMITS } from '../build/core/limits.js';
import { API, arrays, useFolder } from './files/support.js';
import { SimulatedDisk } from './support/simulated-disk.js';

const CLI = fileURLToPath(new URL('../build/cli/main.js', import.meta.url));

async function logged(db, columns, condition = "target NOT LIKE 'bodkin::%'") {
  await db.flushLogs();
  return arrays(db, `SELECT ${columns} FROM system.logs WHERE ${condition} ORDER BY id`);
}

/** A database on a simulated disk, whose timers fire when the test says so. */
async function openSimulated(logs = {}, tuning = {}) {
  const disk = new SimulatedDisk();
  const clock = { now: 1e12, timers: [] };
  const after = (milliseconds, callback) => (clock.timers.push({ milliseconds, callback }), () => undefined);
  const db = await openTuned({ threads: 1, logs }, tuning, 'logs.bodkin', {
    ...disk.host,
    after,
    now: () => clock.now,
  });
  return { db, disk, clock };
}

async function until(db, sql) {
  while (!(await arrays(db, sql))[0][0]) await new Promise((resolve) => setImmediate(resolve));
}

describe('system.logs', function () {
  this.timeout(60_000);
  const path = useFolder();
  let db;
  beforeEach(async () => (db = await Database.open(':memory:', { threads: 1 })));
  afterEach(() => db.close());

  it('gets INFO, WARN and ERROR with their fields', async () => {
    const names = (await arrays(db, 'DESCRIBE system.logs')).map(([name]) => name);
    assert.deepEqual(names, ['id', 'timestamp', 'level', 'target', 'message', 'json_fields']);
    const logger = db.logger('app');
    const cycle = { big: 2n ** 70n };
    cycle.self = cycle;
    logger.setLevel('trace');
    logger.debug('unseen');
    logger.info('sold', 3, [1]);
    logger.warn('low "stock"\n', { sku: 'é' });
    logger.error(new RangeError('bad'), cycle);
    assert.equal(db.logger('app'), logger);
    assert.deepEqual(await logged(db, 'id, level, target, message, json_fields'), [
      [2, 'INFO', 'app', 'sold 3 [1]', null],
      [3, 'WARN', 'app', 'low "stock"\n', '{"sku":"é"}'],
      [4, 'ERROR', 'app', 'RangeError: bad', '{"big":"1180591620717411303424","self":"[circular]"}'],
    ]);
    assert.ok(Math.abs((await logged(db, 'timestamp'))[0][0] - Date.now()) < 60_000);
  });

  it('is read-only to users', async () => {
    for (const sql of [
      "INSERT INTO system.logs VALUES (99, now(), 'INFO', 'a', 'b', NULL)",
      "UPDATE system.logs SET message = ''",
      'DELETE FROM system.logs WHERE false',
      'TRUNCATE system.logs',
      'DROP TABLE system.logs',
      'ALTER TABLE system.logs ADD COLUMN x INTEGER',
      'ALTER TABLE system.logs RENAME TO other',
      'CREATE INDEX i ON system.logs (level)',
      'CREATE TABLE system.mine (a INTEGER)',
      'CREATE TABLE mine (a INTEGER REFERENCES system.logs)',
      'DROP SCHEMA system CASCADE',
    ]) {
      await assert.rejects(db.exec(sql), { code: 'CONSTRAINT' }, sql);
    }
    assert.deepEqual(await arrays(db, 'SHOW TABLES FROM system'), [['logs']]);
  });

  it("leaves the application's loglevel and other databases alone", async () => {
    const before = [loglevel.methodFactory, loglevel.getLevel(), Object.keys(loglevel.getLoggers())];
    const other = await Database.open();
    db.logger('app').warn('first');
    other.logger('app').warn('second');
    await other.exec('CREATE TABLE t (a INTEGER)');
    assert.deepEqual(await logged(db, 'message', 'id > 1'), [['first']]);
    assert.deepEqual(await logged(other, 'message', 'id > 1'), [['second'], ['Schema change']]);
    assert.deepEqual([loglevel.methodFactory, loglevel.getLevel(), Object.keys(loglevel.getLoggers())], before);
    await other.close();
  });

  it("takes an application's logger, which goes on writing as it did", async () => {
    const lines = [];
    const logger = loglevel.getLogger(Symbol('mine'));
    const factory = (logger.methodFactory = () => (message) => lines.push(message));
    const detach = attachLogger(db, logger);
    logger.info('below its level');
    logger.warn('both');
    detach();
    logger.warn('its own only');
    assert.deepEqual([lines, logger.methodFactory], [['both', 'its own only'], factory]);
    assert.deepEqual(await logged(db, 'target, message'), [['mine', 'both']]);
    assert.throws(() => attachLogger(db, console), { code: 'TYPE' });
  });

  it('loses nothing to a rollback', async () => {
    const work = async (tx) => {
      await tx.exec('CREATE TABLE t (a INTEGER)');
      db.logger('app').info('inside');
      await db.flushLogs();
      throw new Error('undo');
    };
    await assert.rejects(db.transaction(work), /undo/);
    assert.deepEqual(await logged(db, 'message'), [['inside']]);
  });

  it('has DDL, failures, conflicts and slow statements, but no values', async () => {
    await db.close();
    db = await Database.open(':memory:', { logs: { slowMilliseconds: 0 } });
    await db.exec(
      "CREATE TABLE t (a TEXT PRIMARY KEY DEFAULT 'secret', b INTEGER); INSERT INTO t VALUES ('secret', 424242)",
    );
    for (const sql of [
      "INSERT INTO t VALUES ('secret', 1)",
      "SELECT 'secret'::INTEGER /* secret */",
      "SELECT 1 'secret' 424242",
      "FROM 'secret.csv'",
      'SELECT $$secret$$::DATE',
    ]) {
      await assert.rejects(db.exec(sql));
    }
    await assert.rejects(db.query('SELECT ?::INTEGER', ['secret']));
    const other = await db.connect();
    await other.exec('BEGIN; UPDATE t SET b = 1');
    await assert.rejects(db.exec('DELETE FROM t WHERE b = 424242'), { code: 'CONFLICT' });
    const entries = await logged(db, 'level, message, json_fields', 'id > 1');
    assert.doesNotMatch(JSON.stringify(entries), /secret|424242/);
    const named = (name) =>
      entries.filter(([, message]) => message === name).map(([level, , fields]) => [level, JSON.parse(fields).sql]);
    assert.deepEqual(named('Schema change'), [['INFO', 'CREATE TABLE t (a TEXT PRIMARY KEY DEFAULT ?, b INTEGER)']]);
    assert.deepEqual(named('Conflict'), [['WARN', 'DELETE FROM t WHERE b = ?']]);
    assert.deepEqual([named('Statement failed').length, named('Slow statement').length], [6, 4]);
  });

  it('drops what the queue cannot hold, and says how much', async () => {
    const { db } = await openSimulated({ retainRows: Infinity });
    await db.flushLogs();
    for (let count = 0; count < LIMITS.logEntries + 234; count++) db.logger('app').info('flood');
    assert.deepEqual(await logged(db, 'json_fields', "target = 'bodkin::logging'"), [['{"dropped":234}']]);
    assert.equal((await logged(db, 'id')).length, LIMITS.logEntries);
  });

  it('is written in batches of 100, and the rest after a second', async () => {
    const { db, disk, clock } = await openSimulated();
    disk.syncs = 0;
    for (let count = 1; count < 230; count++) db.logger('app').info('entry');
    await until(db, 'SELECT count(*) = 200 FROM system.logs');
    assert.deepEqual([disk.syncs, clock.timers.map((timer) => timer.milliseconds)], [2, [1000]]);
    clock.timers[0].callback();
    await until(db, 'SELECT count(*) = 230 FROM system.logs');
  });

  it("has nothing of the flusher's, but what others do during a flush", async () => {
    const { db, disk } = await openSimulated({ slowMilliseconds: 0 }, { checkpointBytes: 200 });
    disk.wait = async () => {
      disk.wait = () => Promise.resolve();
      await assert.rejects(db.query('SELECT nothing'));
    };
    for (let count = 0; count < 3; count++) await db.flushLogs();
    assert.deepEqual(await logged(db, 'message', 'true'), [['Database opened'], ['Statement failed']]);
  });

  it('counts the entries of a flush that fails', async () => {
    const { db, disk } = await openSimulated();
    disk.capacity = 0;
    await assert.rejects(db.flushLogs(), { code: 'IO' });
    disk.capacity = Infinity;
    assert.deepEqual(await logged(db, 'json_fields', 'true'), [['{"dropped":1}']]);
  });

  it('keeps entries by number and by age', async () => {
    const { db, clock } = await openSimulated({ retainRows: 3, retainDays: 2 });
    for (const message of 'abcde') db.logger('app').info(message);
    assert.deepEqual((await logged(db, 'message', 'true')).flat(), ['c', 'd', 'e']);
    clock.now += 3 * 86_400_000;
    db.logger('app').info('f');
    assert.deepEqual(await logged(db, 'message', 'true'), [['f']]);
  });

  it('is flushed by close, kept in the file, and tells of recovery and checkpoints', async () => {
    const script = `const db = await (await import('${API}')).Database.open(process.argv[1]);
      await db.exec('CREATE TABLE t (a INTEGER); INSERT INTO t VALUES (1)');
      await db.flushLogs();
      db.logger('app').info('the timer of this entry must not keep the process alive');`;
    assert.equal(
      spawnSync(process.execPath, ['--input-type=module', '-e', script, path()], { timeout: 50_000 }).status,
      0,
    );
    await (await Database.open(path())).close();
    const reader = await Database.open(path(), { readOnly: true });
    const messages = (await logged(reader, 'message', "target = 'bodkin::storage'")).flat();
    assert.deepEqual(messages, ['Database opened', 'Checkpoint', 'Recovered commits from the log', 'Database opened']);
    await reader.close();
  });

  it('goes to the console as one JSON object a line', () => {
    const sql = 'CREATE TABLE "a\n""b" (c INTEGER)';
    for (const stream of ['stdout', 'stderr']) {
      const run = spawnSync(process.execPath, [CLI, '--log', stream, '-c', sql], { encoding: 'utf8' });
      const entries = run[stream]
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line));
      assert.deepEqual(Object.keys(entries[0]), ['timestamp', 'level', 'target', 'message', 'fields']);
      assert.deepEqual([entries.length, entries[1].fields.sql], [2, sql]);
    }
  });
});
