// A longer run, after `npm run build`:  QUERIES=20000 npx mocha --no-config test/optimizer/nested-queries.test.js
import assert from 'node:assert/strict';
import { describeDifference } from '../support/answers.js';
import { Random } from '../support/random.js';
import { openWith } from '../support/settings.js';
import { QueryMaker, sorted } from './nested-queries.js';

const QUERIES = Number(process.env.QUERIES ?? 200);

describe('random nested queries', function () {
  this.timeout(QUERIES * 1000);
  for (const setting of ['default', 'unoptimised']) {
    it(`give the rows that nested loops give (${setting})`, async () => {
      const db = await openWith(setting);
      try {
        for (let seed = 0; seed < QUERIES; seed++) {
          const maker = new QueryMaker(new Random(seed));
          const query = maker.relation(2 + (seed % 2), []);
          const setup = maker.tables.map((table) => table.setup).join('\n');
          await db.exec(setup);
          const difference = await db.query(query.sql).then(
            (result) => describeDifference(sorted(result.arrays()), sorted(query.rows({}))),
            (error) => error.message,
          );
          if (difference) assert.fail(`seed ${seed}: ${difference}\n${setup}\n${query.sql}`);
        }
      } finally {
        await db.close();
      }
    });
  }
});
