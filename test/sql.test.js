// Runs every script in test/sql under every setting. After `npm run build`:
//   one script or folder:   npx mocha --no-config test/sql.test.js -f join/outer
//   under one setting:      npx mocha --no-config test/sql.test.js -f 'join/outer.sql default'
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles, ROOT } from '../scripts/files.js';
import { SETTINGS } from './support/settings.js';
import { parseSqlScript, runSqlScript } from './support/sql-script.js';

for (const file of listFiles('test/sql', '.sql')) {
  describe(file, function () {
    this.timeout(60_000);
    let failed = false;
    for (const setting of Object.keys(SETTINGS)) {
      it(setting, async function () {
        // One report of a script's failures is enough.
        if (failed) this.skip();
        const failures = await runSqlScript(parseSqlScript(file, readFileSync(join(ROOT, file), 'utf8')), setting);
        failed = failures.length > 0;
        if (failed) throw new Error(`\n${failures.join('\n\n')}`);
      });
    }
  });
}
