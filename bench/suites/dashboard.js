import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openDuckDB } from '../../test/support/duckdb.js';
import { quote } from '../../test/support/sql-text.js';
import { readQueries } from '../queries.js';

export const FLIGHTS = fileURLToPath(new URL('../data/flights-3m.parquet', import.meta.resolve('vega-datasets')));

/** The 3 million real flights: a sample of them below scale 1, and whole copies above it. */
async function generate(folder, scale) {
  const source = `SELECT * FROM ${quote(FLIGHTS)}`;
  const rows =
    scale < 1
      ? `${source} USING SAMPLE ${scale * 100} PERCENT (bernoulli, 1)`
      : Array(Math.round(scale)).fill(source).join(' UNION ALL ');
  const duckdb = await openDuckDB();
  await duckdb.run(`COPY (${rows}) TO ${quote(join(folder, 'flights.csv'))} (HEADER false)`);
  duckdb.close();
}

export const dashboard = {
  name: 'dashboard',
  schema: 'CREATE TABLE flights (date TIMESTAMP(6), delay BIGINT, distance BIGINT, origin TEXT, destination TEXT);',
  generate,
  queries: readQueries('dashboard.sql'),
};
