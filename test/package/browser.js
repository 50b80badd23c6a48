import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';

const CONTENT_TYPES = { '.js': 'text/javascript', '.html': 'text/html' };
const STRICT_POLICY = { 'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" };
const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = ['chromium', 'chromium-browser'].flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.BODKIN_CHROMIUM ?? candidates.find((path) => existsSync(path));
}

/** The files of a folder, as pages to serve. */
export function pagesOf(folder) {
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

async function serve(pages, isolated) {
  const server = createServer((request, response) => {
    const name = request.url.slice(1);
    if (!Object.hasOwn(pages, name)) return void response.writeHead(404).end();
    const type = CONTENT_TYPES[extname(name)] ?? 'application/octet-stream';
    const headers = { 'Content-Type': type, 'Content-Length': Buffer.byteLength(pages[name]), ...STRICT_POLICY };
    response.writeHead(200, { ...headers, ...(isolated && ISOLATION) }).end(pages[name]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/**
 * Serves `pages` on loopback under a strict policy, and opens a page whose module is `main.js`. That module leaves a
 * promise in `globalThis.outcome`. Gives the outcome, whether the page was isolated, and how many workers it started.
 */
export async function runInChromium(executablePath, pages, { isolated }) {
  const { chromium } = await import('playwright-core');
  const html = '<!doctype html><script type="module" src="main.js"></script>';
  const server = await serve({ ...pages, 'index.html': html }, isolated);
  let browser;
  try {
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    const page = await browser.newPage();
    const errors = [];
    let workers = 0;
    page.on('pageerror', (error) => errors.push(error));
    page.on('worker', () => workers++);
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
    const outcome = await page.evaluate('globalThis.outcome');
    if (errors.length > 0) throw errors[0];
    return { outcome, workers, isolated: await page.evaluate('crossOriginIsolated') };
  } finally {
    await browser?.close();
    server.close();
  }
}
