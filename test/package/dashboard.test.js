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
const PETS = `name,legs\n${MARKUP},4\n"Tweety, jr",-2\n'=1+1,0\n`;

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
  await page.waitForSelector('#run:enabled');
  await page.fill('#sql', sql);
  await page.click('#run');
}

async function downloaded(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  return readFileSync(await download.path(), 'utf8');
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
    await run(page, 'SELECT origin,\n\tdealy FROM flights');
    await shows(page, '#error', /did you mean "delay".*\n\n dealy FROM flights\n \^$/);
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
      transfer.items.add(new File([text], 'My pets (été).csv'));
      return transfer;
    }, PETS);
    await page.dispatchEvent('#drop', 'drop', { dataTransfer });
    await shows(page, '#schema button', '"my_pets_été"');
    assert.equal(await page.locator('#result td').first().textContent(), MARKUP);
    await capture(page, 'dropped');
    assert.equal(await downloaded(page), PETS);

    await page.waitForSelector('#run:enabled');
    await page.setInputFiles('#files', { name: 'empty.csv', mimeType: 'text/csv', buffer: Buffer.alloc(0) });
    await shows(page, '#error', /^Cannot read 'empty.csv'.* columns$/);
  }

  async function showResults(page) {
    await run(page, "SELECT 'a\\x00'::BLOB, [1, NULL], {day: DATE '2001-01-02'}, '  indented' AS last");
    await shows(page, '#result', 'last');
    const cells = await page.locator('#result td').allInnerTexts();
    assert.deepEqual(cells, ['a\\x00', '[1, NULL]', '{day: 2001-01-02}', '  indented']);
    await run(page, "BEGIN dbms_output.put_line('pins'); END;");
    await shows(page, '#result pre', 'pins');
    await run(page, 'CREATE TABLE "order" AS SELECT 42 AS answer');
    await page.waitForSelector('#run:enabled');
    await page.click('#schema button:text-is("order")');
    await shows(page, '#result td', /^42$/);
    await run(page, 'FROM range(45000)');
    await shows(page, '#outcome', /^45,000 rows.*the first 200/);
    assert.equal(await page.locator('#result td').last().textContent(), '199');
    assert.equal(await downloaded(page), `range\n${Array.from({ length: 45_000 }, (_, row) => `${row}\n`).join('')}`);
  }

  async function changeFlights(page) {
    await run(page, "DELETE FROM flights WHERE origin = 'ORD'");
    await expectFlights(page, "origin <> 'ORD'");
    await run(page, 'ALTER TABLE flights RENAME delay TO wait');
    await shows(page, '#status', 'Something failed');
    await page.reload();
    await shows(page, '#error', 'delay');
    await run(page, 'ALTER TABLE flights RENAME wait TO delay');
    await shows(page, '#status', /^Reopened/);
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
    await showResults(page);

    site.fetched.clear();
    await page.reload();
    await shows(page, '#schema button', 'my_pets');
    assert.match(await page.textContent('#status'), /^Reopened/);
    await expectFlights(page, 'true');
    assert.ok(!site.fetched.has('flights.parquet'));
    await changeFlights(page);
    await page.setViewportSize({ width: 420, height: 1400 });
    await capture(page, 'narrow');
  });
});
