import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { ROOT } from '../../scripts/files.js';
import { findChromium, pagesOf, runInChromium } from './browser.js';
import { AIRPORTS, FLIGHTS, INSTALL_TIMEOUT, installedProject } from './installed.js';
import { QUERIES } from './scenario.js';

const SCENARIO = new URL('scenario.js', import.meta.url);

const SERVER_PROGRAM = `
import { readFileSync } from 'node:fs';
import * as bodkin from 'bodkin';
import { runScenario } from './scenario.js';
const files = { 'flights.parquet': readFileSync('flights.parquet'), 'airports.csv': readFileSync('airports.csv') };
console.log(JSON.stringify(await runScenario(bodkin, files)));`;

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
    expected = { answers: await answersOfDuckDb(cwd), word: 'pin', failure: 'SYNTAX' };
  });

  function run(args) {
    const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1' };
    return JSON.parse(execFileSync(process.execPath, args, { cwd, env, encoding: 'utf8', timeout: 120_000 }));
  }

  it('in Node', () => assert.deepEqual(run(['main.js']), expected));

  it('in Deno', () => {
    const deno = join(ROOT, 'node_modules/deno/bin.cjs');
    assert.deepEqual(run([deno, 'run', '--allow-read', '--no-prompt', '--no-lock', 'main.js']), expected);
  });

  for (const isolated of [true, false]) {
    it(`in Chromium, ${isolated ? 'on threads with' : 'on one thread without'} cross-origin isolation`, async function () {
      const chromium = findChromium();
      if (!chromium) {
        assert.ok(!process.env.BODKIN_REQUIRE_CHROMIUM, 'Chromium is required, and is not on the PATH');
        console.log('\nSkipping a browser test: put chromium on the PATH, or set BODKIN_CHROMIUM.');
        this.skip();
      }
      const pages = {
        ...pagesOf(join(cwd, 'node_modules/bodkin/dist/browser')),
        'main.js': PAGE_PROGRAM,
        'scenario.js': readFileSync(SCENARIO),
        'flights.parquet': readFileSync(FLIGHTS),
        'airports.csv': readFileSync(AIRPORTS),
      };
      const page = await runInChromium(chromium, pages, { isolated });
      assert.deepEqual(page.outcome, expected);
      assert.equal(page.isolated, isolated);
      assert.equal(page.workers > 0, isolated);
    });
  }
});
