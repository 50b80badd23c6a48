// What the suites that run in Chromium share.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { filesOf } from '../examples/dashboard/site.js';
import { ROOT } from '../scripts/files.js';
import { findChromium, launchChromium } from '../test/package/browser.js';

function duckDbFiles() {
  const entryPoints = [join(ROOT, 'bench/pages/duckdb.js')];
  const { outputFiles } = buildSync({ entryPoints, bundle: true, minify: true, format: 'esm', write: false });
  const read = (name) => [name, readFileSync(join(ROOT, 'node_modules/@duckdb/duckdb-wasm/dist', name))];
  const parts = ['duckdb-eh.wasm', 'duckdb-browser-eh.worker.js'].map(read);
  return { 'engine.js': outputFiles[0].text, ...Object.fromEntries(parts) };
}

/** The files that give a page `engine.js`, whose `open(threads)` starts the named engine in a worker. */
export function engineFiles(name) {
  if (name === 'wasm') return duckDbFiles();
  const engine = readFileSync(join(ROOT, 'bench/pages/bodkin.js'));
  return { 'engine.js': engine, ...filesOf(join(ROOT, 'dist/browser'), 'bodkin/') };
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
