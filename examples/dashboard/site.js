import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CONTENT_TYPES = {
  '.js': 'text/javascript',
  '.html': 'text/html',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};
export const STRICT_POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
/** With these a page is cross-origin isolated, and Bodkin can use threads. */
const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** The contents of a folder's files, by name. */
export function filesOf(folder, prefix = '') {
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  return Object.fromEntries(files.map(({ name }) => [prefix + name, readFileSync(join(folder, name))]));
}

/** All that the dashboard needs. Any static host could serve it. */
export function dashboardFiles() {
  return {
    ...filesOf(pathOf('.')),
    ...filesOf(pathOf('../../dist/browser'), 'bodkin/'),
    'flights.parquet': readFileSync(pathOf('../../node_modules/vega-datasets/data/flights-3m.parquet')),
  };
}

/** Serves `files` on loopback, and gives the server and its URL. */
export async function serve(files, { port = 0, isolated = true, policy = STRICT_POLICY } = {}) {
  const server = createServer((request, response) => {
    const name = request.url.split('?')[0].slice(1) || 'index.html';
    if (!Object.hasOwn(files, name)) return void response.writeHead(404).end();
    response.writeHead(200, {
      'Content-Type': CONTENT_TYPES[extname(name)] ?? 'application/octet-stream',
      'Content-Length': Buffer.byteLength(files[name]),
      ...(policy && { 'Content-Security-Policy': policy }),
      ...(isolated && ISOLATION),
    });
    response.end(files[name]);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { server, url: `http://127.0.0.1:${server.address().port}/` };
}
