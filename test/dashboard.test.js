import assert from 'node:assert/strict';
import { dashboard, FLIGHTS } from '../bench/suites/dashboard.js';
import { Database } from '../build/api/index.js';
import { describeDifference } from './support/answers.js';
import { openDuckDB } from './support/duckdb.js';
import { quote } from './support/sql-text.js';

const LOAD = `CREATE TABLE flights AS SELECT * FROM ${quote(FLIGHTS)}`;

describe('the dashboard queries on 3 million flights', function () {
  this.timeout(60_000);
  const expected = new Map();
  before(async () => {
    const duckdb = await openDuckDB(2);
    await duckdb.run(LOAD);
    for (const { name, sql } of dashboard.queries) expected.set(name, await duckdb.arrays(sql));
    duckdb.close();
  });

  for (const threads of [1, 2]) {
    describe(`with threads: ${threads}`, () => {
      let db;
      before(async () => {
        db = await Database.open(':memory:', { threads });
        await db.exec(LOAD);
      });
      after(() => db.close());

      for (const { name, sql } of dashboard.queries) {
        it(`${name} matches DuckDB`, async () => {
          assert.equal(describeDifference((await db.query(sql)).arrays(), expected.get(name)), undefined);
        });
      }
    });
  }
});
