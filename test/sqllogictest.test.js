import assert from 'node:assert/strict';
import { join } from 'node:path';
import { listScripts, readRecords } from './sqllogictest/records.js';
import { runRecords } from './sqllogictest/runner.js';
import { describeWithShared } from './support/shared.js';

/** `npm run sqllogictest` runs every query. */
const STRIDE = 41;

describeWithShared('a sample of sqllogictest', 'sqllogictest', function (folder) {
  this.timeout(120_000);
  for (const file of listScripts(folder)) {
    it(file, async function () {
      const { failures } = await runRecords(readRecords(join(folder, file)), { stride: STRIDE });
      assert.deepEqual(failures, []);
    });
  }
});
