import assert from 'node:assert/strict';
import { useChromium } from './browser.js';
import { browserFiles, INSTALL_TIMEOUT } from './installed.js';

const OPENERS = { 'bodkin.js': 'Database.open', 'worker.js': 'openInWorker' };
const NOISE = 'SELECT range AS id, md5(range::TEXT) AS noise FROM range';

for (const [entry, opener] of Object.entries(OPENERS)) {
  describe(`opfs:// through ${opener}`, function () {
    this.timeout(INSTALL_TIMEOUT);
    const openSite = useChromium();
    const program = `import * as bodkin from './${entry}';
      const failure = ({ code, message }) => code + ': ' + message;
      globalThis.start = (options, location = 'opfs://shop/test.bodkin') =>
        bodkin.${opener}(location, options).then((db) => void (globalThis.db = db), failure);
      globalThis.run = (sql) => db.exec(sql).then((result) => result.arrays(), failure);`;
    const run = (page, sql) => page.evaluate((sql) => globalThis.run(sql), sql);
    let site;

    async function openTab(options) {
      const page = await site.newTab();
      assert.equal(await page.evaluate((options) => start(options), options), undefined);
      return page;
    }

    beforeEach(async () => (site = await openSite({ ...browserFiles(), 'main.js': program })));

    it('keeps commits through a reload, and through a clean close', async () => {
      const page = await openTab();
      await run(page, `CREATE TABLE t AS ${NOISE}(70000); DELETE FROM t WHERE id < 10; BEGIN; DELETE FROM t`);
      await page.reload();
      assert.equal(await page.evaluate('start()'), undefined);
      assert.deepEqual(await run(page, "INSERT INTO t VALUES (-1, 'x'); SELECT count(*) FROM t"), [[69_991]]);
      await page.evaluate('db.close()');
      for (const reader of [await openTab({ readOnly: true }), await openTab({ readOnly: true })]) {
        assert.deepEqual(await run(reader, 'SELECT count(DISTINCT noise), min(id) FROM t'), [[69_991, -1]]);
      }
    });

    it('keeps whole commits when a tab closes in the middle of writing', async () => {
      let acknowledged = 0;
      for (let round = 0; round < 3; round++) {
        const page = await openTab();
        await run(page, 'CREATE TABLE IF NOT EXISTS t (id INTEGER, noise TEXT)');
        const [[rows]] = await run(page, 'SELECT count(*) FROM t');
        assert.ok(rows % 5000 === 0 && rows >= acknowledged, `${rows} rows of ${acknowledged}`);
        acknowledged = rows;
        page.on('console', () => (acknowledged += 5000));
        await page.evaluate(
          `void (async () => { for (;;) console.log(await db.exec('INSERT INTO t ${NOISE}(5000)').then(() => 1)); })()`,
        );
        while (acknowledged < rows + 15_000) await page.waitForEvent('console');
        await page.close();
      }
    });

    it('refuses a second writer, and a location outside OPFS', async () => {
      const [first, second] = [await openTab(), await site.newTab()];
      assert.match(await second.evaluate('start()'), /^IO: .*locked.*another tab/);
      assert.match(await second.evaluate("start({}, 'test.bodkin')"), /^IO: .*starts with opfs:\/\//);
      await first.close();
      assert.equal(await second.evaluate('start()'), undefined);
    });

    it('refuses a commit past the quota, and keeps those before it', async () => {
      const page = await site.newTab();
      const devtools = await site.context.newCDPSession(page);
      await devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(site.url).origin, quotaSize: 2e6 });
      await page.evaluate('start()');
      await run(page, `CREATE TABLE t AS ${NOISE}(100)`);
      assert.match(await run(page, `INSERT INTO t ${NOISE}(200000)`), /^IO: .*quota/);
      assert.deepEqual(await run(page, 'SELECT count(*) FROM t'), [[100]]);
      await page.evaluate('db.close().catch(() => undefined)');
      assert.equal(await page.evaluate('start()'), undefined);
      assert.deepEqual(await run(page, `INSERT INTO t ${NOISE}(1); SELECT count(*) FROM t`), [[101]]);
    });
  });
}
