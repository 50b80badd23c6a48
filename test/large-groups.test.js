import assert from 'node:assert/strict';
import { allocatedBytes, openTuned, peakBytes } from '../build/api/database.js';

// With batches of 64 rows a group table is partitioned from 4,096 groups on.
const TUNING = { vectorSize: 64, rowGroupSize: 1024, parallelRows: 0, spill: false };
const ROWS = 40_000;

const SPREADS = {
  'all distinct': (row) => row,
  'each key a few times': (row) => (row * 7919) % 12_007,
  'each key many times': (row) => row % 4500,
  'runs of a key': (row) => (row < 9000 ? row : row >> 2),
  'a few common keys among rare ones': (row) => (row > 6000 && row % 3 > 0 ? row % 5 : row),
};

/** Keys too sparse for an array, as SQL and in JavaScript. */
const KEYS = {
  integer: ['k * 1000003', (k) => k * 1_000_003],
  float: ['k / 4', (k) => k / 4],
  'long text': ["'a key longer than a view ' || k", (k) => `a key longer than a view ${k}`],
  'text with NULL': ["nullif('k' || k, 'k3')", (k) => (k === 3 ? null : `k${k}`)],
};

function expectedGroups(spread, keyOf) {
  const groups = new Map();
  for (let row = 0; row < ROWS; row++) {
    const key = keyOf(spread(row));
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(row);
  }
  return groups;
}

for (const threads of [1, 3]) {
  describe(`many groups on ${threads} threads`, () => {
    let db;
    before(async () => (db = await openTuned({ threads, logs: { level: 'silent' } }, TUNING)));
    after(() => db.close());

    for (const [name, spread] of Object.entries(SPREADS)) {
      it(`aggregates ${name}`, async () => {
        await db.exec('DROP TABLE IF EXISTS t');
        await db.insert(
          't',
          Array.from({ length: ROWS }, (_, v) => ({ k: BigInt(spread(v)), v: BigInt(v) })),
        );
        const held = allocatedBytes(db);
        for (const [sql, keyOf] of Object.values(KEYS)) {
          const groups = expectedGroups(spread, keyOf);
          const check = async (calls, expect) => {
            const rows = (await db.query(`SELECT ${sql}, ${calls} FROM t GROUP BY 1`)).arrays();
            const wanted = [...groups].map(([key, values]) => [key, ...expect(values)].join('|'));
            assert.deepEqual(rows.map((row) => row.join('|')).sort(), wanted.sort(), `${calls} by ${sql}`);
          };
          await check(
            "count(*), sum(v), max(v) FILTER (WHERE v % 2 = 0), min(v) % 3 = 0, median(v), 'row ' || min(v)",
            (values) => [
              values.length,
              values.reduce((sum, value) => sum + value),
              values.findLast((value) => value % 2 === 0),
              values[0] % 3 === 0,
              (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2,
              `row ${values[0]}`,
            ],
          );
          await check('first(v), last(v), arg_min(v, v % 2)', (values) => [
            values[0],
            values.at(-1),
            values.find((value) => value % 2 === 0) ?? values[0],
          ]);
          await check("string_agg(v, ',')", (values) => [values.join(',')]);
        }
        assert.equal(allocatedBytes(db), held);
      });
    }
  });
}

describe('many groups with many rows each', () => {
  it('take memory by the group, and not by the row', async () => {
    const db = await openTuned({ threads: 1 }, TUNING);
    const groups = 'SELECT range % 5000 * 1000003 AS k, count(*) AS n FROM range(1000000) GROUP BY 1';
    assert.deepEqual((await db.query(`SELECT count(*), min(n), max(n) FROM (${groups})`)).arrays(), [[5000, 200, 200]]);
    assert.ok(peakBytes(db) < 4e6, `${peakBytes(db)} bytes`);
    await db.close();
  });
});
