import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { allocatedBytes, openTuned } from '../build/api/database.js';
import { BodkinError } from '../build/api/index.js';

const FLIGHTS = new URL('../node_modules/vega-datasets/data/flights-3m.parquet', import.meta.url);
const ENDLESS = 'SELECT count(*) FROM n a, n b, n c WHERE a.i + b.i <> c.i';

for (const threads of [1, 2]) {
  describe(`bad input, with ${threads} thread(s)`, () => {
    let db;
    let baseline;

    before(async () => {
      db = await openTuned({ threads, memoryLimit: 24e6 }, { parallelRows: 0, rowGroupSize: 4096, spill: false });
      await db.exec("CREATE TABLE n AS SELECT range AS i, 'text of row ' || range AS s FROM range(20000)");
      await db.registerFile('cut.parquet', readFileSync(FLIGHTS).subarray(0, 1e6));
      baseline = allocatedBytes(db);
    });
    after(() => db.close());

    async function failsCleanly(code, run) {
      await assert.rejects(run, (error) => {
        assert.ok(error instanceof BodkinError);
        assert.equal(error.code, code, error.message);
        return true;
      });
      assert.equal(allocatedBytes(db), baseline);
      assert.deepEqual((await db.query('SELECT sum(i) FROM n')).arrays(), [[199990000]]);
    }

    const FAILING = [
      ['SYNTAX', 'SELECT FROM WHERE'],
      ['NAME', 'SELECT j FROM n'],
      ['IO', "FROM 'no-such-file.parquet'"],
      ['CORRUPT', "FROM 'cut.parquet'"],
      ['OVERFLOW', 'SELECT sum(i * 500000000000000) FROM n'],
      ['CONVERSION', 'CREATE TABLE bad AS SELECT CAST(CASE WHEN i < 15000 THEN i::TEXT ELSE s END AS INTEGER) FROM n'],
      ['LIMIT', `SELECT ${'('.repeat(100_000)}1${')'.repeat(100_000)}`],
      ['OUT_OF_MEMORY', 'SELECT a.s || b.s, count(*) FROM n a, n b GROUP BY 1'],
      ['OUT_OF_MEMORY', 'SELECT a.i, b.i FROM n a, n b ORDER BY 2, 1'],
      ['OUT_OF_MEMORY', 'CREATE TABLE big AS SELECT a.s || b.s FROM n a, n b'],
    ];

    for (const [code, sql] of FAILING) {
      it(`gives ${code} for ${sql.slice(0, 60)}`, () => failsCleanly(code, () => db.query(sql)));
    }

    it('cancels a query that is running', () =>
      failsCleanly('CANCELLED', () => db.query(ENDLESS, [], { signal: AbortSignal.timeout(30) })));

    it('does not start a statement that is already cancelled', () =>
      failsCleanly('CANCELLED', () => db.exec('DROP TABLE n', { signal: AbortSignal.abort() })));

    it('leaves memory where it was after a thousand queries, failing ones among them', async () => {
      const queries = [
        (k) => `SELECT i % ${k + 1}, count(*), max(s) FROM n GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 3`,
        (k) => `SELECT count(*) FROM n a JOIN n b ON a.s = b.s WHERE b.i < ${k}`,
        (k) => `SELECT sum(i) OVER (ORDER BY i ROWS ${k} PRECEDING) FROM n WHERE i < 500`,
        (k) => `SELECT i * 9223372036854775807 FROM n WHERE i > ${k}`,
        (k) => `SELECT (SELECT i FROM n WHERE i < ${k + 2})`,
        (k) => `SELECT nope${k} FROM n`,
        (k) => `INSERT INTO n SELECT CAST(s AS INTEGER), s FROM n WHERE i > ${k}`,
        (k) => `CREATE TABLE copy AS FROM n WHERE i < ${k}; DROP TABLE copy`,
      ];
      let failures = 0;
      for (let k = 0; k < 1000; k++) await db.query(queries[k % queries.length](k)).catch(() => failures++);
      assert.equal(failures, 500);
      assert.equal(allocatedBytes(db), baseline);
    });

    it('frees a stream that is left early', async () => {
      const batches = db.stream('FROM n ORDER BY s');
      await batches.next();
      await batches.return();
      assert.equal(allocatedBytes(db), baseline);
    });
  });
}
