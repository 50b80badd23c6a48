/**
 * Filters and groups on paths of a million event documents at scale 1, on one thread. DuckDB also runs each query on
 * plain columns that hold the same fields, which is the limit for a JSON column.
 */
import { join } from 'node:path';
import { quote } from '../../test/support/sql-text.js';
import { prepareData } from '../data/cache.js';
import { generateEvents } from '../data/events.js';
import { ENGINES } from '../engines/index.js';
import { measureQuery } from '../measure.js';
import { geometricMeans, Report } from '../report.js';

const ROWS = 1_000_000;
const ENCODING = 'ROW_FORMAT=COMPRESSED SEMISTRUCT_PROPERTIES=(encoding_type=encoding, freq_threshold=5)';

/** Each field's type, if it is not text. Queries write a field as {path}. */
const FIELDS = {
  id: 'BIGINT',
  type: '',
  'user.id': 'BIGINT',
  'user.country': '',
  'user.plan': '',
  'device.os': '',
  duration_ms: 'BIGINT',
  'order.total': 'DOUBLE',
  'page.path': '',
};

const QUERIES = {
  text_filter: "SELECT count(*) FROM events WHERE {type} = 'purchase'",
  number_filter: 'SELECT count(*) FROM events WHERE {duration_ms} > 5000',
  narrow_range: 'SELECT count(*), sum({duration_ms}) FROM events WHERE {id} BETWEEN 1000 AND 1999',
  nested_filters: "SELECT count(*) FROM events WHERE {user.country} = 'DE' AND {device.os} = 'iOS'",
  group: 'SELECT {user.country}, count(*), avg({duration_ms}) FROM events GROUP BY 1 ORDER BY 1',
  two_keys: 'SELECT {type}, {user.plan}, count(*) FROM events GROUP BY 1, 2 ORDER BY 1, 2',
  rare_path: "SELECT {user.plan}, sum({order.total}) FROM events WHERE {type} = 'purchase' GROUP BY 1 ORDER BY 1",
  top_pages: 'SELECT {page.path}, count(*) FROM events GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 10',
  many_groups: 'SELECT {user.id}, count(*) FROM events GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 10',
};

const columnOf = (path) => `"${path}"`;
const extractionOf = (path) => (FIELDS[path] ? `CAST(doc->>'$.${path}' AS ${FIELDS[path]})` : `(doc->>'$.${path}')`);
const asDocuments = (options) => (file) =>
  `CREATE TABLE events (doc JSON) ${options}; INSERT INTO events SELECT * FROM ${file}`;
const asColumns = (file) =>
  `CREATE TABLE events AS SELECT ${Object.keys(FIELDS).map((path) => `${extractionOf(path)} AS ${columnOf(path)}`)} FROM ${file}`;

/** The first is trusted for the answers. */
const CONTESTANTS = {
  native_json: { engine: 'native1', load: asDocuments(''), field: extractionOf },
  native_columns: { engine: 'native1', load: asColumns, field: columnOf },
  unencoded: { engine: 'bodkin1', load: asDocuments(''), field: extractionOf },
  encoded: { engine: 'bodkin1', load: asDocuments(ENCODING), field: extractionOf },
};
const COMPARISONS = [
  ['encoded', 'native_json'],
  ['encoded', 'unencoded'],
  ['unencoded', 'native_json'],
];

async function open({ engine: name, load, field }, file) {
  const engine = await ENGINES[name]();
  const start = performance.now();
  await (name === 'bodkin1' ? engine.exec : engine.run)(load(file));
  return {
    ...engine,
    seconds: (performance.now() - start) / 1000,
    megabytes: (await engine.memory()).held / 1e6,
    run: (sql) => engine.run(sql.replace(/\{(.*?)\}/g, (_, path) => field(path))),
  };
}

async function run(queries, engineNames, { scale, repeats, explain }) {
  const file = quote(join(await prepareData(json, scale), 'events.parquet'));
  const names = Object.keys(CONTESTANTS).filter((name) => engineNames.includes(CONTESTANTS[name].engine));
  const engines = new Map();
  for (const name of names) engines.set(name, await open(CONTESTANTS[name], file));
  const report = new Report(`json at scale ${scale}: milliseconds, the median of ${repeats}`, names, COMPARISONS);
  const results = [];
  for (const query of queries) {
    results.push(await measureQuery(engines, query, repeats));
    report.row(query.name, results.at(-1).medians);
  }
  const each = (figure) => Object.fromEntries([...engines].map(([name, engine]) => [name, engine[figure]]));
  report.row(
    'geometric mean',
    geometricMeans(
      names,
      results.map((result) => result.medians),
    ),
  );
  report.row('loading, seconds', each('seconds'));
  report.row('tables, MB', each('megabytes'));
  const [first] = engines.values();
  const [[bytes]] = await first.arrays(await first.run('SELECT sum(strlen(doc::TEXT)) FROM events'));
  console.log(`\nThe documents are ${(Number(bytes) / 1e6).toFixed(0)} MB of compact text.`);
  const encoded = explain && engines.get('encoded');
  for (const { name, sql } of encoded ? queries : []) {
    console.log(`\n${name}\n${encoded.arrays(await encoded.run(`EXPLAIN ANALYZE ${sql}`)).join('\n')}`);
  }
  for (const engine of engines.values()) await engine.close();
  return results.flatMap((result) => result.problems);
}

export const json = {
  name: 'json',
  engines: ['native1', 'bodkin1'],
  schema: 'CREATE TABLE events (doc TEXT);',
  generate: (folder, scale) => generateEvents(folder, Math.round(ROWS * scale)),
  queries: Object.entries(QUERIES).map(([name, sql]) => ({ name, sql })),
  run,
};
