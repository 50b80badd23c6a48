import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { prepareData } from './data/cache.js';
import { ENGINES } from './engines/index.js';
import { measureQuery } from './measure.js';
import { geometricMeans, Report } from './report.js';
import { brush } from './suites/brush.js';
import { chromium } from './suites/chromium.js';
import { dashboard } from './suites/dashboard.js';
import { files } from './suites/files.js';
import { functions } from './suites/functions.js';
import { groupBy, join } from './suites/h2o.js';
import { insert } from './suites/insert.js';
import { json } from './suites/json.js';
import { loading } from './suites/loading.js';
import { logs } from './suites/logs.js';
import { order } from './suites/order.js';
import { scalars } from './suites/scalars.js';
import { startup } from './suites/startup.js';
import { tpch } from './suites/tpch.js';

const SUITES = Object.fromEntries(
  [
    tpch,
    dashboard,
    insert,
    functions,
    groupBy,
    join,
    json,
    loading,
    order,
    scalars,
    startup,
    brush,
    chromium,
    files,
    logs,
  ].map((suite) => [suite.name, suite]),
);
const QUERY_ENGINES = ['native1', 'native2', 'wasm', 'bodkin1', 'bodkin2'];

const USAGE = `Usage: npm run bench -- [options]

  --suites A,B   all, or some of ${Object.keys(SUITES).join(', ')} (default: tpch,dashboard,insert)
  --engines A,B  some of ${Object.keys(ENGINES).join(', ')}; the digit counts threads (default: all)
  --queries A,B  only these, such as q01,heatmap
  --scale N      size of the data; 1 is the standard size (default: 1)
  --repeats N    timed runs of each query (default: 5)
  --explain      print Bodkin's EXPLAIN ANALYZE of each query

Data is kept in bench/.cache, or in $BODKIN_BENCH_DATA. To profile one query:
  node --cpu-prof bench/run.js --engines bodkin1 --queries q09 --repeats 50`;

function refuse(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function chosen(list, known, what) {
  const names = list === 'all' ? known : list.split(',');
  for (const name of names) if (!known.includes(name)) refuse(`There is no ${what} "${name}".`);
  return known.filter((name) => names.includes(name));
}

function readOptions() {
  const text = (fallback) => ({ type: 'string', default: fallback });
  const { values } = parseArgs({
    options: {
      suites: { type: 'string' },
      engines: text('all'),
      queries: { type: 'string' },
      scale: text('1'),
      repeats: text('5'),
      explain: { type: 'boolean' },
      help: { type: 'boolean' },
    },
  });
  const [scale, repeats] = [Number(values.scale), Number(values.repeats)];
  if (!(scale > 0 && repeats >= 1)) refuse('The scale and the repeats must be positive numbers.');
  return {
    ...values,
    scale,
    repeats,
    suites: chosen(values.suites ?? (values.queries ? 'all' : 'tpch,dashboard,insert'), Object.keys(SUITES), 'suite'),
    engines: chosen(values.engines, Object.keys(ENGINES), 'engine'),
    queries: values.queries?.split(','),
  };
}

/** What `measure(engine)` gives for each engine, by name. */
async function eachEngine(engines, measure) {
  const figures = {};
  for (const [name, engine] of engines) figures[name] = await measure(engine);
  return figures;
}

async function secondsToLoad(engine, schema, folder) {
  const start = performance.now();
  await engine.load(schema, folder);
  return (performance.now() - start) / 1000;
}

async function printPlans(engines, queries) {
  const bodkin = engines.get('bodkin1') ?? engines.get('bodkin2') ?? refuse('--explain needs a Bodkin engine.');
  for (const { name, sql } of queries) {
    const plan = await bodkin.run(`EXPLAIN ANALYZE ${sql.replace(/^CREATE TABLE \w+ AS /, '')}`);
    console.log(`\n${name}\n${bodkin.arrays(plan).join('\n')}`);
  }
}

/** Prints a suite's table, and returns its problems. */
async function runSuite(suite, queries, names, { scale, repeats, explain }) {
  const folder = suite.schema && (await prepareData(suite, scale));
  if (suite.reads) await prepareData(suite.reads, scale);
  const engines = new Map();
  for (const name of names) engines.set(name, await ENGINES[name]());
  if (suite.setUp) await eachEngine(engines, (engine) => suite.setUp(engine, scale));
  const megabytes = (kind) => eachEngine(engines, async (engine) => (await engine.memory())[kind] / 1e6);
  const seconds = folder && (await eachEngine(engines, (engine) => secondsToLoad(engine, suite.schema, folder)));
  const held = folder && (await megabytes('held'));

  const report = new Report(`${suite.name} at scale ${scale}: milliseconds, the median of ${repeats}`, names);
  const results = [];
  for (const query of queries) {
    results.push(await measureQuery(engines, query, repeats));
    report.row(query.name, results.at(-1).medians);
  }
  const medians = results.map((result) => result.medians);
  report.row('geometric mean', geometricMeans(names, medians));
  for (const [index, { name, rows }] of queries.entries()) {
    const rates = Object.entries(medians[index]).map(
      ([engine, time]) => `${engine} ${(rows / time / 1000).toFixed(2)}`,
    );
    if (rows) console.log(`${name}, million rows a second: ${rates.join(', ')}`);
  }
  if (folder) {
    report.row('loading, seconds', seconds);
    report.row('tables, MB', held);
    report.row('peak, MB', await megabytes('peak'));
    if (explain) await printPlans(engines, queries);
  }
  await eachEngine(engines, (engine) => engine.close());
  return results.flatMap((result) => result.problems);
}

async function main(options) {
  if (options.help) return console.log(USAGE);
  const work = options.suites.flatMap((name) => {
    const suite = SUITES[name];
    const all = suite.queries ?? suite.queriesAt(options.scale);
    const queries = all.filter((query) => options.queries?.includes(query.name) ?? true);
    const names = (suite.engines ?? QUERY_ENGINES).filter((engine) => options.engines.includes(engine));
    return queries.length > 0 && names.length > 0 ? [{ suite, queries, names }] : [];
  });
  if (work.length === 0) refuse('These options leave nothing to run.');

  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}.`);
  console.log('"A vs B" is how many times as fast, or as small, A is.');
  for (const { suite, queries, names } of work) {
    const problems = await (suite.run?.(queries, names, options) ?? runSuite(suite, queries, names, options));
    for (const problem of problems) console.error(`FAILED ${problem}`);
    if (problems.length > 0) process.exitCode = 1;
    else console.log(names.length > 1 ? '\nThe answers agree.' : '\nWith one engine, the answers are not checked.');
  }
}

await main(readOptions());
