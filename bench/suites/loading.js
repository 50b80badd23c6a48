/** The flights from files, with every type detected. DuckDB-Wasm would have to download its Parquet reader. */
import { join } from 'node:path';
import { quote } from '../../test/support/sql-text.js';
import { dataFolder } from '../data/cache.js';
import { dashboard } from './dashboard.js';

const NAMES = "['date', 'delay', 'distance', 'origin', 'destination']";
const CHECK = `SELECT origin, count(*), sum(delay), sum(distance), min(date), max(date), max(destination)
  FROM flights GROUP BY 1 ORDER BY 1`;

function queriesAt(scale) {
  const file = (extension) => quote(join(dataFolder(dashboard, scale), `flights.${extension}`));
  const sources = [
    ['csv', `read_csv(${file('csv')}, names = ${NAMES})`, []],
    ['parquet', file('parquet'), ['wasm']],
  ];
  return sources.flatMap(([format, source, without]) => [
    {
      name: `load_${format}`,
      sql: `CREATE TABLE flights AS FROM ${source}`,
      check: CHECK,
      cleanUp: 'DROP TABLE flights',
      without,
    },
    { name: `scan_${format}`, sql: `SELECT origin, sum(delay) FROM ${source} GROUP BY 1 ORDER BY 1`, without },
  ]);
}

export const loading = { name: 'loading', reads: dashboard, queriesAt };
