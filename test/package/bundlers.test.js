import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as esbuild from 'esbuild';
import { filesOf, STRICT_POLICY } from '../../examples/dashboard/site.js';
import { useChromium } from './browser.js';
import { browserFiles, INSTALL_TIMEOUT, installedProject } from './installed.js';

const DOWNLOAD_LIMIT = 400_000;
/** The entry, that of its worker, and the two chunks of the engine. */
const MOST_FILES = 4;

/** Uses lazy chunks, and queries until a worker thread has had time to start. */
const APPLICATION = `
import { Database } from 'bodkin';
import { bodkinConnector } from 'bodkin/mosaic';
import { openInWorker } from 'bodkin/worker';

async function use(db) {
  await db.registerFile('a.csv', new Blob(['word\\npin\\nneedle\\n']));
  const sql = "SELECT count(*) AS n FROM range(400000), 'a.csv' WHERE regexp_matches(word || range, '^p.*000$')";
  const ipc = await bodkinConnector(db).query({ type: 'arrow', sql });
  await db.insert('answer', ipc);
  return Number((await db.query('FROM answer')).toArrow().getChild('n').get(0));
}
const failure = (error) => error.code + ': ' + error.message;
globalThis.outcome = (async () => ({
  here: await Database.open(':memory:', { threads: 2 }).then(use).catch(failure),
  inWorker: await openInWorker(':memory:', { threads: 2 }).then(use).catch(failure),
}))();
globalThis.openFile = () => Database.open('opfs://a.bodkin').then(use).catch(failure);`;
const WORKING = { here: 399, inWorker: 399 };

describe('a page', function () {
  this.timeout(INSTALL_TIMEOUT);
  const openSite = useChromium();
  let root;

  before(() => {
    mkdirSync((root = join(installedProject(), 'application')));
    writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(root, 'main.js'), APPLICATION);
    writeFileSync(join(root, 'index.html'), '<!doctype html><script type="module" src="/main.js"></script>');
  });

  for (const [entry, open] of [
    ['bodkin.js', 'Database.open'],
    ['worker.js', 'openInWorker'],
  ]) {
    it(`downloads at most 400 KB gzipped up to its first answer from ${open}`, async () => {
      const program = `import * as bodkin from './${entry}';
        globalThis.outcome = bodkin.${open}().then(async (db) => {
          await db.exec('CREATE TABLE t (a INTEGER); INSERT INTO t VALUES (40), (2)');
          return (await db.query('SELECT sum(a) AS a FROM t')).rows();
        });`;
      const site = await openSite({ ...browserFiles(), 'main.js': program });
      assert.deepEqual(await (await site.newTab()).evaluate('outcome'), [{ a: 42 }]);
      console.log(`\n${open}: ${site.downloadedBytes} bytes gzipped, in ${site.fetched.size} requests`);
      assert.ok(site.downloadedBytes <= DOWNLOAD_LIMIT, `${site.downloadedBytes} bytes: ${[...site.fetched]}`);
      const parts = [...site.fetched].filter((name) => name in browserFiles());
      assert.ok(parts.length <= MOST_FILES, `Each request slows the start: ${parts}`);
    });
  }

  it('knows the errors of every entry as a BodkinError', async () => {
    const program = `import { BodkinError } from './bodkin.js';
      import { JSON_OBJECT_T } from './json.js';
      import { bodkinConnector } from './mosaic.js';
      import { openInWorker } from './worker.js';
      class Special extends BodkinError {}
      const failing = [() => openInWorker(1), () => bodkinConnector().query({}), async () => JSON_OBJECT_T.parse('{')];
      globalThis.outcome = Promise.all(failing.map((fail) => fail().catch((error) => error))).then((errors) =>
        [...errors, new Special('IO', ''), new Error(), null].map((e) => [e instanceof BodkinError, e instanceof Special]));`;
    const page = await (await openSite({ ...browserFiles(), 'main.js': program })).newTab();
    const [ours, neither] = [
      [true, false],
      [false, false],
    ];
    assert.deepEqual(await page.evaluate('outcome'), [ours, ours, ours, [true, true], neither, neither]);
  });

  it('leaves localStorage and the cookies alone', async () => {
    const program = `const touched = [];
      Object.defineProperty(window, 'localStorage', { get: () => touched.push('localStorage') });
      Object.defineProperty(document, 'cookie', { get: () => touched.push('cookie') });
      globalThis.outcome = Promise.all([import('./bodkin.js'), import('./worker.js')]).then(async ([here, worker]) => {
        for (const db of [await here.Database.open(), await worker.openInWorker()]) db.logger('app').warn('pins');
        return touched;
      });`;
    const page = await (await openSite({ ...browserFiles(), 'main.js': program })).newTab();
    assert.deepEqual(await page.evaluate('outcome'), []);
  });

  it('reads a File a slice at a time', async () => {
    const program = `import { Database } from './bodkin.js';
      const file = new File(['n\\n', '1234567\\n'.repeat(5e6)], 'big.csv');
      const sizes = [];
      for (const method of ['arrayBuffer', 'bytes', 'text']) {
        const read = Blob.prototype[method];
        Blob.prototype[method] = function () { sizes.push(this.size); return read.call(this); };
      }
      globalThis.outcome = Database.open().then(async (db) => {
        await db.registerFile(file.name, file);
        const [[rows]] = (await db.query("SELECT count(n) FROM 'big.csv'")).arrays();
        return { rows, share: Math.max(...sizes) / file.size };
      });`;
    const page = await (await openSite({ ...browserFiles(), 'main.js': program })).newTab();
    const { rows, share } = await page.evaluate('outcome');
    assert.equal(rows, 5e6);
    assert.ok(share > 0 && share < 0.5, `One read took ${share} of the file`);
  });

  it('has one copy of the kernels, apart from the text of a worker', () => {
    const holders = Object.entries(browserFiles()).filter(([, bytes]) => bytes.includes('H4sIAAAA'));
    assert.deepEqual(holders.map(([name]) => name.split('-')[0]).sort(), ['chunk', 'worker']);
  });

  /** The page's own thread helper, the database's worker, and that one's helper. */
  async function expectWorking(site, url) {
    const page = await site.newTab(url);
    assert.deepEqual(await page.evaluate('outcome'), WORKING);
    while (page.workers().length < 3) await page.waitForEvent('worker');
    return page;
  }

  it('works as built by Vite, under the strict policy', async () => {
    const vite = await import('vite');
    await vite.build({ root, configFile: false, logLevel: 'error' });
    const site = await openSite({ ...filesOf(join(root, 'dist')), ...filesOf(join(root, 'dist/assets'), 'assets/') });
    const page = await expectWorking(site);
    assert.equal(await page.evaluate('openFile()'), WORKING.here);
    assert.deepEqual(
      [...site.fetched].filter((name) => name.includes('-text')),
      [],
    );
  });

  it("works from Vite's development server", async () => {
    const vite = await import('vite');
    const server = await vite.createServer({
      root,
      configFile: false,
      logLevel: 'error',
      server: { host: '127.0.0.1' },
    });
    try {
      await server.listen();
      const page = await (await openSite({})).newTab(server.resolvedUrls.local[0]);
      assert.deepEqual(await page.evaluate('outcome'), WORKING);
    } finally {
      await server.close();
    }
  });

  describe('bundled by esbuild, which leaves the files of workers behind,', () => {
    async function bundle(options) {
      const { outputFiles } = await esbuild.build({
        entryPoints: [join(root, 'main.js')],
        bundle: true,
        write: false,
        ...options,
      });
      return { 'main.js': outputFiles[0].text };
    }

    it('starts them from their text', async () => {
      await expectWorking(await openSite(await bundle(), { policy: `${STRICT_POLICY}; worker-src 'self' blob:` }));
    });

    for (const format of ['iife', 'esm']) {
      it(`has one thread where the policy forbids that, and names the remedy, as ${format}`, async () => {
        const page = await (await openSite(await bundle({ format }))).newTab();
        const { here, inWorker } = await page.evaluate('outcome');
        assert.equal(here, WORKING.here);
        for (const refusal of [inWorker, await page.evaluate('openFile()')]) {
          assert.match(refusal, /^IO: .*Add worker-src 'self' blob: .*or copy the files/);
        }
      });
    }

    it('starts them from their files once those are copied beside the bundle', async () => {
      const page = await expectWorking(await openSite({ ...browserFiles(), ...(await bundle({ format: 'esm' })) }));
      assert.equal(await page.evaluate('openFile()'), WORKING.here);
    });
  });
});
