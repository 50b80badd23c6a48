import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openDuckDB } from '../../test/support/duckdb.js';
import { quote } from '../../test/support/sql-text.js';

const CACHE = process.env.BODKIN_BENCH_DATA ?? fileURLToPath(new URL('../.cache', import.meta.url));

export function tableNames(schema) {
  return [...schema.matchAll(/CREATE TABLE (\w+)/g)].map(([, name]) => name);
}

export function dataFolder(suite, scale) {
  return join(CACHE, `${suite.name}-${scale}`);
}

/** The folder that holds each of a suite's tables as TABLE.csv and TABLE.parquet, made on first use. */
export async function prepareData(suite, scale) {
  const folder = dataFolder(suite, scale);
  if (existsSync(folder)) return folder;
  // A run that is interrupted must not leave something that looks complete.
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  await suite.generate(partial, scale);
  await convertToParquet(suite.schema, partial);
  renameSync(partial, folder);
  return folder;
}

async function convertToParquet(schema, folder) {
  const duckdb = await openDuckDB(2);
  await duckdb.run(schema);
  for (const table of tableNames(schema)) {
    const path = join(folder, table);
    await duckdb.run(`COPY ${table} FROM ${quote(`${path}.csv`)} (HEADER false, AUTO_DETECT false)`);
    await duckdb.run(`COPY ${table} TO ${quote(`${path}.parquet`)}; DROP TABLE ${table}`);
  }
  duckdb.close();
}

/** A script that creates the tables of `schema` and fills each from its Parquet file in `folder`. */
export function parquetLoadScript(schema, folder) {
  const fill = (table) => `INSERT INTO ${table} SELECT * FROM ${quote(join(folder, `${table}.parquet`))};`;
  return [schema, ...tableNames(schema).map(fill)].join('\n');
}
