/** What logging costs the statements that log nothing, and what a flood of entries does to memory. */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Database } from '../../build/api/index.js';
import { LIMITS } from '../../build/core/limits.js';
import { median } from '../measure.js';

/** The cost is far below a machine's noise, so it takes many short turns to see. */
const TURNS_PER_REPEAT = 60;
const LOOK_UPS_PER_TURN = 500;
const ENGINE_LOGGERS = ['storage', 'query', 'catalog', 'transaction', 'memory'];

/** One database serves both ways, as two differ by more than that through where their memory lies. */
async function overhead({ scale, repeats }) {
  const rows = Math.ceil(1e6 * scale);
  const db = await Database.open(':memory:', { threads: 1 });
  await db.exec(
    `CREATE TABLE t (id INTEGER PRIMARY KEY, n INTEGER); INSERT INTO t SELECT i, i % 1000 FROM range(${rows}) r(i)`,
  );
  const lookUp = await db.prepare('SELECT n FROM t WHERE id = ?');
  const works = {
    async 'look-ups'() {
      for (let count = 0; count < LOOK_UPS_PER_TURN; count++) await lookUp.query([(count * 7919) % rows]);
    },
    scans: () => db.query('SELECT n % 10, count(*), sum(id) FROM t GROUP BY 1'),
  };
  const turn = async (work, level) => {
    for (const name of ENGINE_LOGGERS) db.logger(`bodkin::${name}`).setLevel(level);
    const start = performance.now();
    await work();
    return performance.now() - start;
  };
  console.log('\n## logging on against off: the median of paired turns\n');
  for (const [name, work] of Object.entries(works)) {
    const ratios = [];
    for (let count = 0; count < TURNS_PER_REPEAT * repeats; count++) {
      const times = {};
      for (const level of count % 2 === 0 ? ['info', 'silent'] : ['silent', 'info'])
        times[level] = await turn(work, level);
      ratios.push(times.info / times.silent);
    }
    console.log(`${name}: ${(100 * (median(ratios) - 1)).toFixed(2)}% more time`);
  }
  await db.close();
  return [];
}

function liveMegabytes() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  return process.memoryUsage().heapUsed / 1e6;
}

async function flood({ scale }) {
  const entries = Math.ceil(1e6 * scale);
  const db = await Database.open(':memory:', { threads: 1, logs: { retainRows: Infinity } });
  const logger = db.logger('flood');
  await db.flushLogs();
  const before = liveMegabytes();
  const start = performance.now();
  for (let count = 0; count < entries; count++) logger.warn(`entry ${count} of the flood`, { count });
  const time = performance.now() - start;
  const growth = liveMegabytes() - before;
  await db.flushLogs();
  const counts = await db.query("SELECT count(*) FROM system.logs WHERE target = 'flood'");
  const reports = await db.query("SELECT json_fields FROM system.logs WHERE target = 'bodkin::logging'");
  await db.close();
  const [[stored]] = counts.arrays();
  const dropped = reports.arrays().reduce((sum, [fields]) => sum + JSON.parse(fields).dropped, 0);
  console.log(`\n## a flood of ${entries} entries\n`);
  console.log(`${time.toFixed(0)} ms, ${growth.toFixed(1)} MB more memory, ${stored} stored and ${dropped} dropped`);
  if (stored + dropped !== entries) return ['the flood: entries were neither stored nor counted'];
  return growth > (2 * LIMITS.logQueueText + 200 * LIMITS.logEntries) / 1e6 ? ['the flood: it outgrew the queue'] : [];
}

export const logs = {
  name: 'logs',
  engines: ['bodkin1'],
  queries: [
    { name: 'log_overhead', measure: overhead },
    { name: 'log_flood', measure: flood },
  ],
  async run(queries, _names, options) {
    const problems = [];
    for (const { measure } of queries) problems.push(...(await measure(options)));
    return problems;
  },
};
