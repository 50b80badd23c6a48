// DuckDB-Wasm's blocking build, which its package does not export to browsers.
import * as duckdb from '../../node_modules/@duckdb/duckdb-wasm/dist/duckdb-browser-blocking.mjs';

export async function firstAnswer(sql) {
  const bundle = { mainModule: new URL('duckdb-eh.wasm', location).href };
  const db = await duckdb.createDuckDB({ mvp: bundle, eh: bundle }, new duckdb.VoidLogger(), duckdb.BROWSER_RUNTIME);
  await db.instantiate();
  const table = db.connect().query(sql);
  return table.toArray().map((row) => row.toArray());
}
