import assert from 'node:assert/strict';
import { allocatedBytes, openTuned } from '../build/api/database.js';

const ROWS = `CREATE VIEW v AS SELECT range AS i, CASE WHEN range % 11 > 0 THEN range * 7919 % 150001 END AS k,
  CASE WHEN range % 13 > 0 THEN 'a longer text, number ' || range * 31 % 170003 END AS s, range % 3 = 0 AS b,
  (range % 1000 - 500) / 4 AS x FROM range(200000)`;

const digest = (columns) => `count(*), sum(hash(${columns}) % 1000003)`;

/** None of these fits in the limit. The order of their rows is defined, or they are summed up. */
const QUERIES = {
  'a sort': 'SELECT i, s FROM v ORDER BY s DESC NULLS FIRST, b, x',
  'a sort of equal keys': 'SELECT i, s FROM v ORDER BY i >= 0, i // 1000000',
  'a sort with a large limit': 'SELECT i, s FROM v ORDER BY k, i LIMIT 150000 OFFSET 10',
  'a GROUP BY': `SELECT ${digest('s, b, n, m')} FROM (SELECT s, b, count(*) AS n, median(x) AS m FROM v GROUP BY ALL)`,
  'an ordered aggregate': `SELECT ${digest('k, l')} FROM (SELECT k % 90000 AS k, string_agg(s ORDER BY i DESC) AS l FROM v WHERE k > 0 GROUP BY 1)`,
  'a GROUP BY under a sort': 'SELECT s, sum(i) FROM v GROUP BY s ORDER BY 2, 1',
  'a window': `SELECT ${digest('s, r')} FROM (SELECT s, sum(i) OVER (PARTITION BY x ORDER BY i) AS r FROM v)`,
  'an inner join': `SELECT ${digest('a.s, c.s, c.i')} FROM v a JOIN v c ON a.k = c.i`,
  'a full join': `SELECT ${digest('a.i, c.i')} FROM v a FULL JOIN v c ON a.s = c.s AND a.i < c.i`,
  'an anti join': `SELECT ${digest('i')} FROM v a WHERE NOT EXISTS (FROM v c WHERE c.s = a.s AND c.i > a.i)`,
};

describe('a query past memoryLimit', () => {
  const open = async (options, tuning) => {
    const db = await openTuned(options, { vectorSize: 512, ...tuning });
    await db.exec(ROWS);
    return db;
  };
  let roomy, tight, fileless;

  before(async () => {
    roomy = await open({ threads: 1 });
    tight = await open({ threads: 2, memoryLimit: 5e6 }, { parallelRows: 0 });
    fileless = await open({ threads: 1, memoryLimit: 5e6 }, { spill: false });
  });
  after(() => Promise.all([roomy, tight, fileless].map((db) => db.close())));

  for (const [name, sql] of Object.entries(QUERIES)) {
    it(`finishes ${name} through temporary files, and fails cleanly without`, async () => {
      const rows = async (db) => (await db.query(sql)).arrays().join('\n');
      assert.ok((await rows(tight)) === (await rows(roomy)));
      await assert.rejects(fileless.query(sql), { code: 'OUT_OF_MEMORY' });
      assert.deepEqual([tight, fileless].map(allocatedBytes), [0, 0]);
    });
  }

  it('streams a UNION ALL that is too large to gather', async () => {
    const sql =
      'SELECT count(s), max(i) FROM (SELECT i, s FROM v UNION ALL SELECT i + 1, NULL FROM v UNION ALL SELECT i, s FROM v)';
    assert.deepEqual((await fileless.query(sql)).arrays(), [[2 * 184615, 200000]]);
    const endless = await fileless.query('FROM range(1000000000000) UNION ALL SELECT 1 LIMIT 2');
    assert.deepEqual(endless.arrays(), [[0], [1]]);
  });

  it('fails when one group is too large by itself', async () => {
    await assert.rejects(tight.query('SELECT length(string_agg(s || s)) FROM v GROUP BY i >= 0'), {
      code: 'OUT_OF_MEMORY',
    });
    assert.equal(allocatedBytes(tight), 0);
  });
});
