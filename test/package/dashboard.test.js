// Set BODKIN_SCREENSHOTS to a folder to keep a picture of each stage.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dashboardFiles } from '../../examples/dashboard/site.js';
import { openDuckDB } from '../support/duckdb.js';
import { quote } from '../support/sql-text.js';
import { useChromium } from './browser.js';
import { FLIGHTS, INSTALL_TIMEOUT, installedProject } from './installed.js';

const MARKUP = '<img src=x><b>bold</b>';
const PETS = `name,legs\n${MARKUP},4\n"Tweety, jr",2\n`;

async function capture(page, name) {
  if (process.env.BODKIN_SCREENSHOTS)
    await page.screenshot({ path: join(process.env.BODKIN_SCREENSHOTS, `${name}.png`) });
}

const shows = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor({ timeout: 120_000 });

/** Drags between two shares of a chart's width. */
async function brush(page, chart, from, to) {
  const { x, y, width } = await page.locator('.chart svg').nth(chart).boundingBox();
  await page.mouse.move(x + from * width, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + to * width, y + 20, { steps: 4 });
  await page.mouse.up();
}

async function run(page, sql) {
  await page.fill('#sql', sql);
  await page.click('#run');
}

describe('the example dashboard', function () {
  this.timeout(INSTALL_TIMEOUT);
  const openSite = useChromium();
  let duckdb;

  before(async () => {
    installedProject();
    duckdb = await openDuckDB();
  });
  after(() => duckdb?.close());

  async function expectFlights(page, where) {
    const [[count]] = await duckdb.arrays(`SELECT count(*) FROM ${quote(FLIGHTS)} WHERE ${where}`);
    await shows(page, '#totals dd', new RegExp(`^${count.toLocaleString('en-US')}$`));
  }

  async function crossFilter(page) {
    await brush(page, 0, 59 / 181, 120 / 181);
    await brush(page, 3, 15 / 24, 21 / 24);
    const brushed = "date >= '2001-03-01' AND date < '2001-05-01' AND hour(date) BETWEEN 15 AND 20";
    await expectFlights(page, brushed);
    await capture(page, 'brushed');
    await page.click('#airports td:text-is("ORD")');
    await expectFlights(page, `${brushed} AND origin = 'ORD'`);
    await page.click('#reset');
    await expectFlights(page, 'true');
  }

  async function failAndCancel(page) {
    await run(page, 'SELECT origin,\n  dealy FROM flights');
    await shows(page, '#error', 'did you mean "delay"');
    await capture(page, 'error');
    await run(page, 'SELECT max(a.delay * b.distance) FROM flights a, flights b');
    await page.waitForSelector('#progress[value]');
    await page.click('#cancel');
    await shows(page, '#outcome', 'Cancelled');
    await page.waitForSelector('#run:enabled');
  }

  async function dropAndDownload(page) {
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'My pets.csv'));
      return transfer;
    }, PETS);
    await page.dispatchEvent('#drop', 'drop', { dataTransfer });
    await shows(page, '#schema button', 'my_pets');
    assert.equal(await page.locator('#result td').first().textContent(), MARKUP);
    await capture(page, 'dropped');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
    assert.equal(readFileSync(await download.path(), 'utf8'), PETS);
  }

  it('loads, cross-filters, runs SQL, takes a file, and reopens from OPFS', async () => {
    const site = await openSite(dashboardFiles());
    const page = await site.newTab();
    await shows(page, '#outcome', '100 rows');
    await expectFlights(page, 'true');
    await capture(page, 'loaded');
    await crossFilter(page);
    await failAndCancel(page);
    await dropAndDownload(page);

    site.fetched.clear();
    await page.reload();
    await shows(page, '#schema button', 'my_pets');
    assert.match(await page.textContent('#status'), /^Reopened/);
    await expectFlights(page, 'true');
    assert.ok(!site.fetched.has('flights.parquet'));
    await page.setViewportSize({ width: 420, height: 1400 });
    await capture(page, 'narrow');
  });
});
