import assert from 'node:assert/strict';
import { allocatedBytes, openTuned, peakBytes } from '../build/api/database.js';
import { seededRandom } from './support/random.js';

const ROWS = 700;

/** Values that lead to each encoding and width, as functions of the row and a random number. */
const COLUMNS = {
  constant: () => 42n,
  runs: (row) => BigInt(Math.floor(row / 100)) * 10n ** 15n,
  byte: (_, chance) => BigInt(Math.floor(chance * 200)) - 100n,
  short: (_, chance) => 10n ** 12n + BigInt(Math.floor(chance * 60000)),
  word: (_, chance) => BigInt(Math.floor(chance * 4e9)) - 2n ** 31n,
  long: (row, chance) => [-(2n ** 63n), 2n ** 63n - 1n][row % 97] ?? BigInt(Math.floor((chance - 0.5) * 1e18)),
};

const TESTS = { '=': (a, b) => a === b, '<': (a, b) => a < b, '>=': (a, b) => a >= b, '<>': (a, b) => a !== b };

describe('storage', () => {
  for (const [name, generate] of Object.entries(COLUMNS)) {
    for (const nullShare of [0, 0.02, 0.6]) {
      it(`reads and filters ${name} integers with ${nullShare * 100}% NULLs`, async () => {
        const db = await openTuned({ threads: 1 }, { rowGroupSize: 256, vectorSize: 128 });
        const random = seededRandom(1);
        const rows = Array.from({ length: ROWS }, (_, id) => ({
          id,
          v: random() < nullShare ? null : generate(id, random()),
        }));
        await db.insert('t', rows);
        const select = async (where, parameters) =>
          (await db.query(`SELECT v FROM t WHERE ${where}`, parameters)).arrays({ exact: true }).flat();
        const all = rows.map(({ v }) => v);
        assert.deepEqual(await select('true'), all);
        for (const pivot of all.filter((v) => v !== null).filter((_, index) => index % 61 === 0)) {
          for (const [op, test] of Object.entries(TESTS)) {
            assert.deepEqual(
              await select(`v ${op} ?`, [pivot]),
              all.filter((v) => v !== null && test(v, pivot)),
            );
          }
        }
      });
    }
  }

  it('filters floats by value, and keeps their bits', async () => {
    const db = await openTuned({ threads: 1 }, { rowGroupSize: 4 });
    const floats = [NaN, -0, 0, -Infinity, Infinity, -1.5, 5e-324, 1.5, null];
    await db.insert(
      't',
      floats.map((v) => ({ v })),
    );
    const select = async (where) => (await db.query(`SELECT v FROM t WHERE ${where}`)).arrays().flat();
    assert.deepEqual(await select('true'), floats);
    assert.deepEqual(await select('v = 0'), [-0, 0]);
    assert.deepEqual(await select('v < 0'), [-Infinity, -1.5]);
    assert.deepEqual(await select('v > 1'), [NaN, Infinity, 1.5]);
  });

  it('goes on from a dictionary to plain text when values stop repeating', async () => {
    const db = await openTuned({ threads: 1 }, { rowGroupSize: 50_000 });
    await db.exec(
      "CREATE TABLE t AS SELECT range AS i, CASE WHEN range % 10 > 0 THEN 'a longer value ' || range END AS s FROM range(230000)",
    );
    const sql = "SELECT count(s), count(DISTINCT s), count(*) FILTER (WHERE s = 'a longer value ' || i) FROM t";
    assert.deepEqual((await db.query(sql)).arrays(), [[207000, 207000, 207000]]);
  });

  it('keeps text whole when a compaction reads a dictionary that has no room to spare', async () => {
    const db = await openTuned({ threads: 1 }, { vectorSize: 64 });
    await db.exec(`CREATE TABLE t AS SELECT range AS i, 'a rather long name ' || range // 3 AS s FROM range(5000);
      UPDATE t SET i = i + 1`);
    const sql = "SELECT count(*) FROM t WHERE s = 'a rather long name ' || (i - 1) // 3";
    assert.deepEqual((await db.query(sql)).arrays(), [[5000]]);
  });

  it('goes on from 64 to 128 bits when a value needs them', async () => {
    const db = await openTuned({ threads: 1 }, { rowGroupSize: 2 });
    await db.exec(`CREATE TABLE t (d DECIMAL(38, 0)); INSERT INTO t VALUES (1), (NULL), (-3);
      INSERT INTO t VALUES (${10n ** 30n}), (5)`);
    assert.deepEqual((await db.query('FROM t')).arrays({ exact: true }).flat(), [
      '1',
      null,
      '-3',
      `${10n ** 30n}`,
      '5',
    ]);
  });

  it('holds small integers and repeated text in about a byte each', async () => {
    const db = await openTuned({ threads: 1 }, {});
    await db.exec(
      "CREATE TABLE t AS SELECT 1000000 + range % 200 AS a, 'name number ' || range % 50 AS b FROM range(1048576)",
    );
    assert.ok(allocatedBytes(db) < 2.2 * 1048576, `${allocatedBytes(db)} bytes`);
    assert.ok(peakBytes(db) < 14 * 1048576, `${peakBytes(db)} bytes while loading`);
  });
});
