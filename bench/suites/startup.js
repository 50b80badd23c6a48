/** From the first import to the first answer, in a new process and in a page with nothing cached. */
import { execFileSync } from 'node:child_process';
import { ROOT } from '../../scripts/files.js';
import { Site } from '../../test/package/browser.js';
import { median } from '../measure.js';
import { engineFiles, withChromium } from '../pages.js';
import { Report } from '../report.js';

const SQL = JSON.stringify('SELECT sum(range)::INTEGER FROM range(10)');
const ANSWER = '45';

/** Statements that leave their rows in `rows`. */
const IN_NODE = {
  wasm: `const engine = await (await import('./bench/engines/wasm.js')).openWasm();
    const rows = engine.arrays(engine.run(${SQL}));`,
  bodkin1: `const db = await (await import('bodkin')).Database.open();
    const rows = (await db.query(${SQL})).arrays();`,
};
const IN_WORKER = `const { db } = await (await import('./engine.js')).open(1);
  const rows = (await db.query(${SQL})).arrays();`;

const ON_PAGE = `const rows = await (await import('./on-page.js')).firstAnswer(${SQL});`;

const timed = (statements) => `(async () => {
  const start = performance.now();
  ${statements}
  return { milliseconds: performance.now() - start, answer: String(rows) };
})()`;

function inNode(name) {
  const program = `console.log(JSON.stringify(await ${timed(IN_NODE[name])}))`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', program], { cwd: ROOT }));
}

async function inChromium(browser, files, statements, weigh = false) {
  const site = await Site.open(
    browser,
    { ...files, 'main.js': `globalThis.outcome = ${timed(statements)}` },
    { policy: '' },
  );
  const outcome = await (await site.newTab()).evaluate('outcome');
  await site.close();
  return { ...outcome, kilobytes: weigh && site.downloadedBytes / 1000 };
}

async function run(browser, names, { repeats }) {
  const samples = Object.fromEntries(
    names.map((name) => [name, { files: engineFiles(name), node: [], worker: [], page: [] }]),
  );
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [name, { files, node, worker, page }] of Object.entries(samples)) {
      node.push(inNode(name));
      worker.push(await inChromium(browser, files, IN_WORKER, repeat === 0));
      page.push(await inChromium(browser, files, ON_PAGE));
    }
  }
  const each = (figure) => Object.fromEntries(names.map((name) => [name, figure(samples[name])]));
  const medianTime = (where) => each((sample) => median(sample[where].map(({ milliseconds }) => milliseconds)));
  const report = new Report(`startup: milliseconds from import to first answer, the median of ${repeats}`, names);
  report.row('Node', medianTime('node'));
  report.row('Chromium, worker', medianTime('worker'));
  report.row('Chromium, page', medianTime('page'));
  report.row(
    'download, KB gzip',
    each(({ worker }) => worker[0].kilobytes),
  );
  const isWrong = each(({ node, worker, page }) =>
    [...node, ...worker, ...page].some(({ answer }) => answer !== ANSWER),
  );
  return names.filter((name) => isWrong[name]).map((name) => `startup on ${name}: the answer is not ${ANSWER}`);
}

export const startup = {
  name: 'startup',
  engines: ['wasm', 'bodkin1'],
  queries: [{ name: 'startup' }],
  run: (_, names, options) => withChromium((browser) => run(browser, names, options)),
};
