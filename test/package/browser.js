import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { serve } from '../../examples/dashboard/site.js';

export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = ['chromium', 'chromium-browser'].flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.BODKIN_CHROMIUM ?? candidates.find((path) => existsSync(path));
}

export async function launchChromium() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });
}

/** Files served on loopback to a browser profile of their own. Unless they have one, the index page runs `main.js`. */
export class Site {
  /** The names of the files that were asked for. */
  fetched = new Set();
  /** What pages threw and did not catch. */
  errors = [];

  static async open(browser, files, options) {
    const site = new Site();
    site.files = {
      'index.html': '<!doctype html><script type="module" src="main.js"></script>',
      'main.js': '',
      ...files,
    };
    Object.assign(site, await serve(site.files, options));
    site.server.on('request', ({ url }) => site.fetched.add(url.slice(1)));
    site.context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
    site.context.on('weberror', (error) => site.errors.push(error.error()));
    return site;
  }

  async newTab(url = this.url) {
    const page = await this.context.newPage();
    page.workersStarted = 0;
    page.on('worker', () => page.workersStarted++);
    await page.goto(url);
    return page;
  }

  /** The gzipped size of all that has been fetched. */
  get downloadedBytes() {
    const found = [...this.fetched].filter((name) => name in this.files);
    return found.reduce((total, name) => total + gzipSync(this.files[name]).length, 0);
  }

  async close() {
    await this.context.close();
    this.server.closeAllConnections();
    this.server.close();
  }
}

/** For a mocha suite: starts Chromium, and gives the way to open a site that closes when the test ends. */
export function useChromium() {
  let browser;
  const sites = [];
  before(async function () {
    if (!findChromium()) {
      assert.ok(!process.env.BODKIN_REQUIRE_CHROMIUM, 'Chromium is required, and is not on the PATH');
      console.log('\nSkipping browser tests: put chromium on the PATH, or set BODKIN_CHROMIUM.');
      this.skip();
    }
    browser = await launchChromium();
  });
  afterEach(async () => {
    const used = sites.splice(0);
    await Promise.all(used.map((site) => site.close()));
    assert.deepEqual(
      used.flatMap((site) => site.errors),
      [],
    );
  });
  after(() => browser?.close());
  return async (files, options) => {
    sites.push(await Site.open(browser, files, options));
    return sites.at(-1);
  };
}
