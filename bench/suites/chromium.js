/** The dashboard queries and TPC-H at a tenth of the scale, in Chromium. Each engine is in its worker. */
import { Database } from '../../build/api/index.js';
import { Site } from '../../test/package/browser.js';
import { describeDifference } from '../../test/support/answers.js';
import { parquetLoadScript, prepareData, tableNames } from '../data/cache.js';
import { median } from '../measure.js';
import { engineFiles, withChromium } from '../pages.js';
import { geometricMeans, Report } from '../report.js';
import { dashboard } from './dashboard.js';
import { tpch } from './tpch.js';

const page = (tables) => `import { open } from './engine.js';
globalThis.loaded = open(1).then(async ({ db, insert }) => {
  for (const name of ${JSON.stringify(tables)}) {
    await insert(name, new Uint8Array(await (await fetch(name + '.arrows')).arrayBuffer()));
  }
  const plain = (cell) => (cell instanceof Date ? cell.getTime() : cell);
  globalThis.answer = async (sql) => (await db.query(sql)).arrays().map((row) => row.map(plain));
  globalThis.time = async (sql, start = performance.now()) => db.query(sql).then(() => performance.now() - start);
});`;

async function arrowFiles(suite, scale) {
  const db = await Database.open();
  await db.exec(parquetLoadScript(suite.schema, await prepareData(suite, scale)));
  const files = {};
  for (const table of tableNames(suite.schema)) files[`${table}.arrows`] = (await db.query(`FROM ${table}`)).toIPC();
  await db.close();
  return files;
}

async function runSuite(browser, suite, scale, names, repeats) {
  const data = { ...(await arrowFiles(suite, scale)), 'main.js': page(tableNames(suite.schema)) };
  const tabs = [];
  for (const name of names) {
    const site = await Site.open(browser, { ...data, ...engineFiles(name) }, { policy: '' });
    const tab = await site.newTab();
    await tab.evaluate('loaded');
    tabs.push({ name, site, call: (method, sql) => tab.evaluate(`${method}(${JSON.stringify(sql)})`) });
  }
  const report = new Report(
    `${suite.name} at scale ${scale} in Chromium: milliseconds, the median of ${repeats}`,
    names,
  );
  const [rows, problems] = [[], []];
  for (const { name: query, sql } of suite.queries) {
    let expected;
    for (const { name, call } of tabs) {
      const answer = await call('answer', sql);
      const difference = describeDifference(answer, (expected ??= answer));
      if (difference) problems.push(`${query} on ${name} in Chromium: ${difference}`);
    }
    const times = tabs.map(() => []);
    for (let repeat = 0; repeat < repeats; repeat++) {
      for (const [at, { call }] of tabs.entries()) times[at].push(await call('time', sql));
    }
    rows.push(Object.fromEntries(names.map((name, at) => [name, median(times[at])])));
    report.row(query, rows.at(-1));
  }
  report.row('geometric mean', geometricMeans(names, rows));
  for (const { site } of tabs) await site.close();
  return problems;
}

export const chromium = {
  name: 'chromium',
  engines: ['wasm', 'bodkin1'],
  queries: [{ name: 'chromium' }],
  run: (_, names, { scale, repeats }) =>
    withChromium(async (browser) => [
      ...(await runSuite(browser, dashboard, scale, names, repeats)),
      ...(await runSuite(browser, tpch, scale / 10, names, repeats)),
    ]),
};
