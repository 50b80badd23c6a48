/**
 * The example dashboard in Chromium, with only its engine changed. DuckDB-Wasm must download its Parquet reader, so
 * every engine loads the same Arrow file, into memory.
 */
import { Database } from '../../build/api/index.js';
import { dashboardFiles } from '../../examples/dashboard/site.js';
import { Site } from '../../test/package/browser.js';
import { quote } from '../../test/support/sql-text.js';
import { median } from '../measure.js';
import { engineFiles, withChromium } from '../pages.js';
import { Report } from '../report.js';
import { FLIGHTS } from './dashboard.js';

/** Each drag goes from the first of these shares of a chart's width through the others. The brushes add up. */
const DRAG = Array.from({ length: 16 }, (_, step) => (4 + step) / 24);
const CHARTS = 4;

const databaseModule = (threads) => `import { open } from './engine.js';
export async function openFlights() {
  const fetched = fetch('flights.arrows').then((response) => response.arrayBuffer());
  const { db, insert } = await open(${threads});
  await insert('flights', new Uint8Array(await fetched));
  return { db, origin: 'Loaded' };
}`;

/** Runs in the page: records the time from navigation, or from a move of the pointer, to each update of the charts. */
function record() {
  let start = 0;
  globalThis.updates = [];
  addEventListener('pointermove', (event) => (start = event.timeStamp), true);
  document.addEventListener('dashboard-updated', () => {
    const milliseconds = performance.now() - start;
    const bars = [...document.querySelectorAll('.bars')].map((path) => path.getAttribute('d').split('M').sort());
    const texts = ['#totals', '#airports'].map((selector) => document.querySelector(selector).textContent);
    globalThis.updates.push({ milliseconds, shown: String([...texts, ...bars]) });
  });
}

async function flightsAsArrow(scale) {
  const db = await Database.open();
  const copies = `FROM ${quote(FLIGHTS)}, range(${Math.ceil(scale)})`;
  const result = await db.query(`SELECT * EXCLUDE (range) ${copies} LIMIT ${Math.round(3e6 * scale)}`);
  await db.close();
  return result.toIPC();
}

/** The first update is the page's load, and the others are brushes. */
async function useDashboard(browser, files) {
  const site = await Site.open(browser, files, { policy: '' });
  await site.context.addInitScript(record);
  const page = await site.newTab();
  await page.waitForSelector('#result td', { timeout: 300_000 });
  let expected = 1;
  for (let chart = 0; chart < CHARTS; chart++) {
    const { x, y, width } = await page.locator('.chart svg').nth(chart).boundingBox();
    await page.mouse.move(x + DRAG[0] * width, y + 20);
    await page.mouse.down();
    for (const share of DRAG.slice(1)) {
      await page.mouse.move(x + share * width, y + 20);
      await page.waitForFunction((count) => updates.length >= count, ++expected, { polling: 50 });
    }
    await page.mouse.up();
  }
  const updates = await page.evaluate('updates');
  await site.close();
  return updates;
}

async function run(browser, names, { scale }) {
  const shared = { ...dashboardFiles(), 'flights.arrows': await flightsAsArrow(scale) };
  const runs = [];
  for (const name of names) {
    const files = { ...shared, ...engineFiles(name), 'database.js': databaseModule(name === 'bodkin2' ? 2 : 1) };
    const updates = await useDashboard(browser, files);
    const [load, ...brushes] = updates.map(({ milliseconds }) => milliseconds);
    runs.push({ name, load, brushes: brushes.sort((a, b) => a - b), shown: updates.map(({ shown }) => shown).join() });
  }
  const each = (figure) => Object.fromEntries(runs.map((one) => [one.name, figure(one)]));
  const report = new Report(`brush at scale ${scale}: milliseconds, over ${runs[0].brushes.length} moves`, names);
  report.row(
    'page load',
    each(({ load }) => load),
  );
  report.row(
    'brush, median',
    each(({ brushes }) => median(brushes)),
  );
  report.row(
    'brush, 95th',
    each(({ brushes }) => brushes[Math.ceil(0.95 * brushes.length) - 1]),
  );
  return runs.filter(({ shown }) => shown !== runs[0].shown).map(({ name }) => `brush on ${name}: the charts differ`);
}

export const brush = {
  name: 'brush',
  engines: ['wasm', 'bodkin1', 'bodkin2'],
  queries: [{ name: 'brush' }],
  run: (_, names, options) => withChromium((browser) => run(browser, names, options)),
};
