// What holds when memory is short or full. Usage: node bench/memory.js [limited|full]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { allocatedBytes, peakBytes } from '../build/api/database.js';
import { Database } from '../build/api/index.js';
import { describeDifference } from '../test/support/answers.js';
import { parquetLoadScript, prepareData } from './data/cache.js';
import { tpch } from './suites/tpch.js';

const LIMIT = 256e6;

/** Each of these needs more than the limit in one operator. */
const SPILLING = [
  { name: 'sort', sql: 'SELECT l_comment FROM lineitem ORDER BY l_comment, l_orderkey LIMIT 10 OFFSET 5000000' },
  {
    name: 'group',
    sql: 'SELECT max(n), count(*) FROM (SELECT count(*) AS n FROM lineitem GROUP BY l_comment, l_shipdate)',
  },
  { name: 'join', sql: 'SELECT count(*), sum(b.l_tax) FROM lineitem a JOIN lineitem b USING (l_comment, l_partkey)' },
];

async function timed(db, sql) {
  const start = performance.now();
  const rows = (await db.query(sql)).arrays();
  return { rows, milliseconds: performance.now() - start };
}

/** TPC-H at scale 1 from a database file under a limit, beside the same file without one. */
async function limited() {
  const folder = mkdtempSync(join(tmpdir(), 'bodkin-'));
  try {
    const path = join(folder, 'tpch.bodkin');
    const writer = await Database.open(path);
    await writer.exec(parquetLoadScript(tpch.schema, await prepareData(tpch, 1)));
    await writer.close();
    const roomy = await Database.open(path, { readOnly: true });
    const tight = await Database.open(path, { readOnly: true, memoryLimit: LIMIT });
    console.log('| query | no limit, ms | 256 MB, ms |\n| --- | ---: | ---: |');
    for (const { name, sql } of [...tpch.queries, ...SPILLING]) {
      const [expected, actual] = [await timed(roomy, sql), await timed(tight, sql)];
      const difference = describeDifference(actual.rows, expected.rows);
      if (difference) throw new Error(`${name}: ${difference}`);
      console.log(`| ${name} | ${expected.milliseconds.toFixed(0)} | ${actual.milliseconds.toFixed(0)} |`);
    }
    console.log(
      `\nThe answers agree. The peaks were ${[roomy, tight].map((db) => Math.round(peakBytes(db) / 1e6)).join(' and ')} MB.`,
    );
    await Promise.all([roomy.close(), tight.close()]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** With 3 GiB taken, all further addresses are past 2^31. The same queries run on a second, nearly empty database. */
async function full() {
  const [filled, empty] = [await Database.open(), await Database.open()];
  await filled.exec("CREATE TABLE ballast AS SELECT range AS i, repeat('x', 4000) || range AS s FROM range(810000)");
  const script = parquetLoadScript(tpch.schema, await prepareData(tpch, 0.1));
  for (const db of [filled, empty])
    await db.exec(`${script} CREATE INDEX by_comment ON orders (o_comment) USING BTREE`);
  const further = [
    'SELECT o_orderkey, o_comment, rank() OVER (PARTITION BY o_clerk ORDER BY o_comment) FROM orders ORDER BY 3 DESC, 1 LIMIT 99',
    'SELECT o_orderstatus, median(o_totalprice), max(upper(o_comment)), count(DISTINCT o_comment) FROM orders GROUP BY 1 ORDER BY 1',
    "SELECT o_orderkey, json_object('c', o_comment) ->> '$.c', [o_orderdate] FROM orders WHERE o_comment >= 'ze' ORDER BY 1",
    "UPDATE orders SET o_comment = 'changed ' || o_comment WHERE o_orderkey % 3 = 0; SELECT min(o_comment), count(*) FROM orders",
  ];
  for (const sql of [...tpch.queries.map((query) => query.sql), ...further]) {
    const difference = describeDifference((await timed(filled, sql)).rows, (await timed(empty, sql)).rows);
    if (difference) throw new Error(`${sql}: ${difference}`);
  }
  const { rows } = await timed(filled, "SELECT count(*) FROM ballast WHERE s = repeat('x', 4000) || i");
  if (rows[0][0] !== 810_000) throw new Error(`Only ${rows} long strings are whole`);
  console.log(`With ${(allocatedBytes(filled) / 2 ** 30).toFixed(2)} GiB of tables, the answers agree.`);
}

for (const run of [limited, full]) if ((process.argv[2] ?? run.name) === run.name) await run();
