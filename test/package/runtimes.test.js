import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { ROOT } from '../../scripts/files.js';
import { useChromium } from './browser.js';
import { AIRPORTS, browserFiles, FLIGHTS, INSTALL_TIMEOUT, installedProject } from './installed.js';
import { PRINTED, QUERIES } from './scenario.js';

const SCENARIO = new URL('scenario.js', import.meta.url);

const SERVER_PROGRAM = `
import { readFileSync } from 'node:fs';
import * as bodkin from 'bodkin';
import { openInWorker } from 'bodkin/worker';
import { runScenario } from './scenario.js';
const api = process.argv.includes('worker') ? { ...bodkin, Database: { open: openInWorker } } : bodkin;
const files = { 'flights.parquet': readFileSync('flights.parquet'), 'airports.csv': readFileSync('airports.csv') };
console.log(JSON.stringify(await runScenario(api, files)));`;

const PAGE_PROGRAM = `
import * as bodkin from './bodkin.js';
import { runScenario } from './scenario.js';
globalThis.outcome = fetch('flights.parquet').then(async (response) =>
  runScenario(bodkin, { 'flights.parquet': await response.blob(), 'airports.csv': new URL('airports.csv', location) }));`;

async function answersOfDuckDb(folder) {
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
  const connection = await instance.connect();
  await connection.run(`SET file_search_path = '${folder}'; CREATE VIEW flights AS FROM 'flights.parquet'`);
  const answers = [];
  for (const sql of QUERIES)
    answers.push((await connection.runAndReadAll(sql)).getRows().map((row) => row.map(String)));
  instance.closeSync();
  return answers;
}

describe('the built package gives the same answers', function () {
  this.timeout(INSTALL_TIMEOUT);
  let cwd;
  let expected;

  before(async () => {
    cwd = installedProject();
    copyFileSync(FLIGHTS, join(cwd, 'flights.parquet'));
    copyFileSync(AIRPORTS, join(cwd, 'airports.csv'));
    copyFileSync(SCENARIO, join(cwd, 'scenario.js'));
    writeFileSync(join(cwd, 'main.js'), SERVER_PROGRAM);
    expected = { answers: await answersOfDuckDb(cwd), word: 'pin', printed: PRINTED, failure: 'SYNTAX' };
  });

  function run(args) {
    const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1' };
    return JSON.parse(execFileSync(process.execPath, args, { cwd, env, encoding: 'utf8', timeout: 120_000 }));
  }

  for (const thread of ['main', 'worker']) {
    it(`in Node, on the ${thread} thread`, () => assert.deepEqual(run(['main.js', thread]), expected));

    it(`in Deno, on the ${thread} thread`, () => {
      const deno = join(ROOT, 'node_modules/deno/bin.cjs');
      assert.deepEqual(run([deno, 'run', '--allow-read', '--no-prompt', '--no-lock', 'main.js', thread]), expected);
    });
  }

  describe('in Chromium', () => {
    const openSite = useChromium();
    for (const isolated of [true, false]) {
      it(`${isolated ? 'on threads with' : 'on one thread without'} cross-origin isolation`, async () => {
        const files = {
          ...browserFiles(),
          'main.js': PAGE_PROGRAM,
          'scenario.js': readFileSync(SCENARIO),
          'flights.parquet': readFileSync(FLIGHTS),
          'airports.csv': readFileSync(AIRPORTS),
        };
        const page = await (await openSite(files, { isolated })).newTab();
        assert.deepEqual(await page.evaluate('outcome'), expected);
        assert.equal(await page.evaluate('crossOriginIsolated'), isolated);
        assert.equal(page.workersStarted > 0, isolated);
      });
    }
  });
});
