import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetLoadScript } from '../bench/data/cache.js';
import { tpch } from '../bench/suites/tpch.js';
import { Database } from '../build/api/index.js';
import { closeNumbers, describeDifference } from './support/answers.js';
import { textRows } from './support/cells.js';
import { describeWithShared } from './support/shared.js';

function readAnswer(path) {
  const lines = readFileSync(path, 'utf8').split('\n').slice(1, -1);
  return lines.map((line) => line.split('|').map((cell) => cell.replace(/^"(.*)"$/, '$1')));
}

describeWithShared('TPC-H at scale 0.1', 'tpch/sf0.1', (folder) => {
  for (const threads of [1, 2]) {
    describe(`with threads: ${threads}`, function () {
      this.timeout(60_000);
      let db;
      before(async () => {
        db = await Database.open(':memory:', { threads });
        await db.exec(parquetLoadScript(tpch.schema, folder));
      });
      after(() => db.close());

      for (const { name, sql } of tpch.queries) {
        it(name, async () => {
          const result = await db.query(sql);
          const same = (a, b, column) => (result.columns[column].type === 'FLOAT' ? closeNumbers(+a, +b) : a === b);
          const expected = readAnswer(join(folder, 'answers', `${name}.csv`));
          assert.equal(describeDifference(textRows(result), expected, same), undefined);
        });
      }
    });
  }
});
