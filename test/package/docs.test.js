// Runs the examples of the README and of docs/ on the installed package, each page in a folder and a database of its own.
//   js          in Node; without an import, it is given `db`
//   js browser  in Chromium, through a bundler
//   html        in Chromium
//   sql         on `db`, unless it is a synopsis of syntax or a lone call
//   sh          its lines that run `bodkin`
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { build } from 'esbuild';
import { filesOf } from '../../examples/dashboard/site.js';
import { listFiles, ROOT } from '../../scripts/files.js';
import { useChromium } from './browser.js';
import { GIVEN } from './docs-given.js';
import { AIRPORTS, INSTALL_TIMEOUT, installedProject } from './installed.js';

const SYNOPSIS = /…|[[{][A-Z]{2}/;
/** An expression on its own. */
const FRAGMENT = /^\w+\(/;
/** Examples never reach the network: files of this made-up site are read from the page's folder. */
const MADE_UP_SITE = 'https://example.com/';
/** Its SQL is in the format of the tests' scripts. */
const NOT_RUN = ['docs/testing.md'];

const PAGES = ['README.md', ...listFiles('docs', '.md')].flatMap((page) => {
  if (NOT_RUN.includes(page) || !existsSync(join(ROOT, page))) return [];
  const text = readFileSync(join(ROOT, page), 'utf8').replaceAll(MADE_UP_SITE, '');
  const blocks = [...text.matchAll(/^```(.*)\n([^]*?)^```$/gm)].map(([, kind, code]) => ({ kind, code }));
  return { page, blocks };
});

function assertOffline(code) {
  assert.doesNotMatch(code, /https?:\/\//, `An example's URLs must start with ${MADE_UP_SITE}`);
}

function run(cwd, command, args) {
  const PATH = join(installedProject(), 'node_modules/.bin') + delimiter + process.env.PATH;
  const { status, stderr } = spawnSync(command, args, { cwd, env: { ...process.env, PATH }, encoding: 'utf8' });
  assert.equal(status, 0, `${args.join(' ')}\n${stderr}`);
}

function runPage(page, examples, commands) {
  const folder = join(installedProject(), page.replace(/\W/g, '-'));
  mkdirSync(folder);
  for (const code of [...examples.map((example) => example.code), ...commands]) assertOffline(code);
  const modules = examples.map(({ kind, code }, at) => {
    writeFileSync(join(folder, `${at}.js`), kind === 'js' ? code : `await db.exec(${JSON.stringify(code)});`);
    return `await import('./${at}.js');`;
  });
  const start = `import { writeFileSync } from 'node:fs';
    import * as bodkin from 'bodkin';
    Object.assign(globalThis, bodkin, { db: await bodkin.Database.open() });
    await db.exec(${JSON.stringify(GIVEN[page] ?? 'SELECT 1')});
    writeFileSync('shop.bodkin', await db.export());`;
  writeFileSync(join(folder, 'main.js'), [start, ...modules].join('\n'));
  run(folder, process.execPath, ['main.js']);
  for (const command of commands) run(folder, 'bash', ['-o', 'pipefail', '-c', command]);
}

async function pageFiles({ kind, code }) {
  assertOffline(code);
  const folder = join(installedProject(), 'node_modules/bodkin/dist/browser');
  const finish = 'globalThis.finished = true;';
  if (kind === 'html') {
    const html = code.replace(/<\/script>(?![^]*<\/script>)/, `${finish}$&`);
    return { ...filesOf(folder, 'node_modules/bodkin/dist/browser/'), 'index.html': html };
  }
  const stdin = { contents: code + finish, resolveDir: installedProject() };
  const nodePaths = [join(ROOT, 'node_modules')];
  const { outputFiles } = await build({ stdin, nodePaths, bundle: true, format: 'esm', write: false });
  return { 'main.js': outputFiles[0].text, 'airports.csv': readFileSync(AIRPORTS) };
}

describe('the examples in', function () {
  this.timeout(INSTALL_TIMEOUT);

  for (const { page, blocks } of PAGES) {
    const examples = blocks.filter(
      ({ kind, code }) => kind === 'js' || (kind === 'sql' && !SYNOPSIS.test(code) && !FRAGMENT.test(code)),
    );
    const commands = blocks.flatMap(
      ({ kind, code }) => (kind === 'sh' && code.match(/^(.*\| |npx )?bodkin .*/gm)) || [],
    );
    if (examples.length + commands.length > 0) it(page, () => runPage(page, examples, commands));
  }

  describe('Chromium, from', () => {
    const openSite = useChromium();
    for (const { page, blocks } of PAGES) {
      for (const [at, block] of blocks.filter(({ kind }) => kind === 'html' || kind === 'js browser').entries()) {
        it(`${page}, number ${at + 1}`, async () => {
          const tab = await (await openSite(await pageFiles(block), { policy: '' })).newTab();
          await tab.waitForFunction('globalThis.finished');
        });
      }
    }
  });
});
