// How Bodkin's time and memory grow with ten times the rows, and what constants that it has never seen cost.
import { describeDifference } from '../test/support/answers.js';
import { parquetLoadScript, prepareData } from './data/cache.js';
import { openBodkin } from './engines/bodkin.js';
import { measureQuery, median } from './measure.js';
import { geometricMeans } from './report.js';
import { dashboard } from './suites/dashboard.js';
import { tpch } from './suites/tpch.js';

/** The flights grow by whole copies, which need no file of their own. */
async function openLoaded(suite, scale) {
  const engine = await openBodkin(1);
  const copies = suite === dashboard ? scale : 1;
  const script = parquetLoadScript(suite.schema, await prepareData(suite, scale / copies));
  await engine.run(script + script.slice(suite.schema.length).repeat(copies - 1));
  return engine;
}

async function measureGrowth(suite, scale) {
  const engines = { small: await openLoaded(suite, scale), large: await openLoaded(suite, 10 * scale) };
  const rows = [];
  for (const query of suite.queries) {
    const time = async (name) => (await measureQuery(new Map([[name, engines[name]]]), query, 3)).medians;
    rows.push({ ...(await time('small')), ...(await time('large')) });
  }
  const { small, large } = geometricMeans(['small', 'large'], rows);
  const worst = Math.max(...rows.map((row) => row.large / row.small));
  const memory = engines.large.memory().peak / engines.small.memory().peak;
  const [mean, most, peak] = [large / small, worst, memory].map((ratio) => ratio.toFixed(1));
  console.log(
    `${suite.name} from scale ${scale}: time grows ${mean} times (at most ${most}), and peak memory ${peak}.`,
  );
  for (const engine of Object.values(engines)) await engine.close();
}

/** Each fresh text has its whole numbers of two or more digits written with new leading zeros, so the work is the same. */
async function measureNewConstants() {
  const engine = await openLoaded(dashboard, 1);
  const time = async (sql, start = performance.now()) => [await engine.run(sql), performance.now() - start];
  const extra = [];
  for (const { name, sql } of dashboard.queries) {
    const differences = [];
    for (let zeros = 1; zeros <= 21; zeros++) {
      const [expected, repeated] = await time(sql);
      const [actual, fresh] = await time(sql.replace(/(?<= )\d\d+(?=[ ),]|$)/g, '0'.repeat(zeros) + '$&'));
      const difference = describeDifference(actual.arrays(), expected.arrays());
      if (difference) throw new Error(`${name}: ${difference}`);
      differences.push(fresh - repeated);
    }
    extra.push(median(differences));
  }
  console.log(`New constants cost a dashboard query at most ${Math.max(...extra).toFixed(2)} ms more.`);
  await engine.close();
}

await measureNewConstants();
await measureGrowth(tpch, 0.1);
await measureGrowth(dashboard, 1);
