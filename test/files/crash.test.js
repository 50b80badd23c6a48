// A seeded workload on a simulated disk, with a crash after every write, truncation and sync. More seeds:
//   CRASH_SEEDS=20 npx mocha --no-config test/files/crash.test.js
import assert from 'node:assert/strict';
import { seededRandom } from '../support/random.js';
import { SimulatedDisk } from '../support/simulated-disk.js';
import { arrays, assertSound, openOn } from './support.js';

const SEEDS = Number(process.env.CRASH_SEEDS ?? 1);
const TUNING = { rowGroupSize: 32, vectorSize: 64, checkpointBytes: 1500, loggedRows: 60 };
const WRITERS = 3;
const TRANSACTIONS = 9;

const SCHEMA = 'CREATE TABLE t (writer INTEGER, key INTEGER, note TEXT, PRIMARY KEY (writer, key))';

/** A connection that changes its own rows of the shared table, and a table of its own. It keeps a model of both. */
class Writer {
  /** The state after each commit, and after the one under way. */
  states = [{ rows: new Map(), own: false }];
  acknowledged = 0;
  nextKey = 0;

  constructor(number, random) {
    Object.assign(this, { number, random });
  }

  async run(db) {
    const connection = await db.connect();
    for (let count = 0; count < TRANSACTIONS; count++) {
      const last = this.states[this.acknowledged];
      const state = { ...last, rows: new Map(last.rows) };
      await connection.exec('BEGIN');
      for (let left = 1 + this.below(3); left > 0; left--) await connection.exec(this.change(state));
      if (this.random() < 0.2) await connection.exec('ROLLBACK');
      else await this.commit(connection, state);
      if (this.random() < 0.1) await connection.exec('CHECKPOINT').catch(expectFullDisk);
    }
  }

  async commit(connection, state) {
    this.states.push(state);
    try {
      await connection.exec('COMMIT');
      this.acknowledged++;
    } catch (error) {
      expectFullDisk(error);
      this.states.pop();
    }
  }

  below(limit) {
    return Math.floor(this.random() * limit);
  }

  change(state) {
    const { number } = this;
    const { rows } = state;
    const choice = this.random();
    const step = 2 + this.below(4);
    const chosen = [...rows.keys()].filter((key) => key % step === 0);
    const where = `WHERE writer = ${number} AND key % ${step} = 0`;
    if (choice < 0.55) {
      const first = this.nextKey;
      this.nextKey += 1 + this.below(this.random() < 0.2 ? 90 : 12);
      for (let key = first; key < this.nextKey; key++) rows.set(key, key % 7 === 0 ? null : `the note of key ${key}`);
      return `INSERT INTO t SELECT ${number}, i, CASE WHEN i % 7 > 0 THEN 'the note of key ' || i END FROM range(${first}, ${this.nextKey}) r(i)`;
    }
    if (choice < 0.72) {
      for (const key of chosen) rows.set(key, `changed ${this.nextKey}`);
      return `UPDATE t SET note = 'changed ${this.nextKey}' ${where}`;
    }
    if (choice < 0.9) {
      for (const key of chosen) rows.delete(key);
      return `DELETE FROM t ${where}`;
    }
    state.own = !state.own;
    return state.own ? `CREATE TABLE own${number} AS FROM range(40)` : `DROP TABLE own${number}`;
  }
}

function expectFullDisk(error) {
  assert.match(error.message, /disk is full/);
}

function describeState({ rows, own }) {
  return JSON.stringify([own, [...rows].sort((a, b) => a[0] - b[0])]);
}

/** For each writer, the states that a recovery may find now. */
function allowedStates(writers, durability) {
  return writers.map(({ states, acknowledged }) => states.slice(durability === 'full' ? acknowledged : 0));
}

async function readStates(db) {
  const tables = (await arrays(db, 'SHOW TABLES')).flat();
  const rows = tables.includes('t') ? await arrays(db, 'FROM t') : [];
  for (const name of tables.filter((table) => table !== 't')) {
    assert.deepEqual(await arrays(db, `SELECT count(*) FROM ${name}`), [[40]]);
  }
  return Array.from({ length: WRITERS }, (_, number) =>
    describeState({
      own: tables.includes(`own${number}`),
      rows: rows.filter(([writer]) => writer === number).map((row) => row.slice(1)),
    }),
  );
}

/** Recovers, checks, and commits once more. With `crashAgain`, each step of all that is crashed in turn. */
async function recover(disk, allowed, crashAgain) {
  const crashes = [];
  if (crashAgain) disk.after = () => crashes.push(crashAgain(disk));
  const db = await openOn(disk, {}, TUNING);
  const opened = crashes.length;
  const found = await readStates(db);
  const states = allowed.map((choices, writer) => choices.find((state) => describeState(state) === found[writer]));
  assert.ok(
    !states.includes(undefined),
    `writer ${states.indexOf(undefined)} has a state that it never committed, or lost one`,
  );
  await assertSound(db);
  if (crashAgain)
    await db.exec(`${SCHEMA.replace('TABLE', 'TABLE IF NOT EXISTS')}; INSERT INTO t VALUES (-1, 0, 'later')`);
  await db.close();
  // What a recovery has shown must not be lost by a later crash.
  const settled = states.map((state) => [state]);
  for (const [step, crash] of crashes.entries()) await recover(crash, step < opened ? allowed : settled);
}

async function runWorkload(disk, seed, durability, afterStep) {
  const random = seededRandom(seed);
  const writers = Array.from({ length: WRITERS }, (_, number) => new Writer(number, seededRandom(100 * seed + number)));
  disk.wait = async () => {
    for (let turns = random() * 400; turns > 0; turns--) await undefined;
  };
  disk.after = () => afterStep(writers);
  const db = await openOn(disk, { durability }, TUNING);
  await db.exec(SCHEMA);
  disk.capacity = disk.limit ?? Infinity;
  await Promise.all(writers.map((writer) => writer.run(db)));
  assert.deepEqual(
    await readStates(db),
    writers.map(({ states }) => describeState(states.at(-1))),
  );
  await db.close();
  return writers;
}

describe('a crash', function () {
  this.timeout(600_000);

  it('after a checkpoint finds no torn remains of a log that was never synced', async () => {
    const disk = new SimulatedDisk();
    const db = await openOn(disk, { durability: 'relaxed' });
    await db.exec('CREATE TABLE t (a INTEGER); INSERT INTO t VALUES (1); CREATE TABLE u (a INTEGER)');
    const random = seededRandom(1);
    for (let count = 0; count < 60; count++)
      assert.deepEqual(await arrays(await openOn(disk.afterPowerLoss(random)), 'FROM t'), [[1]]);
  });

  for (let seed = 1; seed <= SEEDS; seed++) {
    for (const [durability, kind] of [
      ['full', 'power loss'],
      ['full', 'kill'],
      ['relaxed', 'power loss'],
      ['relaxed', 'kill'],
    ]) {
      it(`by ${kind} at any step leaves whole transactions (${durability}, seed ${seed})`, async () => {
        const random = seededRandom(seed + 1000);
        const disk = new SimulatedDisk();
        const crashes = [];
        // A kill loses nothing that was acknowledged, even when commits are not synced.
        await runWorkload(disk, kind === 'kill' ? seed + 500 : seed, durability, (writers) =>
          crashes.push(
            kind === 'kill'
              ? [disk.afterKill(), allowedStates(writers, 'full')]
              : [disk.afterPowerLoss(random), allowedStates(writers, durability)],
          ),
        );
        assert.ok(crashes.length > 100);
        const isSynced = durability === 'full' || kind !== 'kill';
        const again = (recovering) => (isSynced ? recovering.afterPowerLoss(random) : recovering.afterKill());
        for (const [step, [crashed, allowed]] of crashes.entries()) {
          await recover(crashed, allowed, step % 29 === seed % 29 && again).catch((error) => {
            throw new Error(`after step ${step}: ${error.message}`, { cause: error });
          });
        }
      });
    }

    it(`after a full disk has failed some commits loses no others (seed ${seed})`, async () => {
      let failed = 0;
      for (let limit = 11_000; limit < 26_000; limit += 701) {
        const disk = Object.assign(new SimulatedDisk(), { limit });
        const writers = await runWorkload(disk, seed, 'full', () => (failed += disk.room === 0));
        await recover(disk.afterPowerLoss(seededRandom(limit)), allowedStates(writers, 'full'));
      }
      assert.ok(failed > 0);
    });
  }
});
