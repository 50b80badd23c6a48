// What the suites that run in Chromium share.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { filesOf } from '../examples/dashboard/site.js';
import { ROOT } from '../scripts/files.js';
import { findChromium, launchChromium } from '../test/package/browser.js';

const pagePart = (name) => join(ROOT, 'bench/pages', name);

function duckDbFiles() {
  const options = { bundle: true, minify: true, format: 'esm', write: false };
  const bundle = (name) => buildSync({ entryPoints: [pagePart(name)], ...options }).outputFiles[0].text;
  const read = (name) => [name, readFileSync(join(ROOT, 'node_modules/@duckdb/duckdb-wasm/dist', name))];
  const parts = ['duckdb-eh.wasm', 'duckdb-browser-eh.worker.js'].map(read);
  return { 'engine.js': bundle('duckdb.js'), 'on-page.js': bundle('duckdb-on-page.js'), ...Object.fromEntries(parts) };
}

/**
 * The files that give a page `engine.js`, whose `open(threads)` starts the named engine in a worker, and `on-page.js`,
 * whose `firstAnswer(sql)` starts it on the page's own thread.
 */
export function engineFiles(name) {
  if (name === 'wasm') return duckDbFiles();
  return {
    'engine.js': readFileSync(pagePart('bodkin.js')),
    'on-page.js': readFileSync(pagePart('bodkin-on-page.js')),
    ...filesOf(join(ROOT, 'dist/browser'), 'bodkin/'),
  };
}

/** Brings dist/ up to date, and runs `work` with a browser. */
export async function withChromium(work) {
  if (!findChromium()) throw new Error('This suite needs chromium on the PATH, or BODKIN_CHROMIUM.');
  execFileSync(process.execPath, [join(ROOT, 'scripts/build-dist.js')], { stdio: 'inherit' });
  const browser = await launchChromium();
  try {
    return await work(browser);
  } finally {
    await browser.close();
  }
}
