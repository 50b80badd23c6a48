// DuckDB-Wasm in its worker, behind as much of Bodkin's API as the dashboard uses.
import { AsyncDuckDB, VoidLogger } from '@duckdb/duckdb-wasm';

function resultOf(table) {
  const columns = table.schema.fields.map(({ name, type }) => ({ name, type: String(type) }));
  const plain = (cell, column) => {
    // A decimal arrives as its unscaled digits.
    const { scale } = table.schema.fields[column].type;
    if (scale !== undefined && cell !== null) return Number(`${cell.toString()}e-${scale}`);
    return typeof cell === 'bigint' ? Number(cell) : cell;
  };
  return {
    columns,
    output: [],
    toArrow: () => table,
    arrays: () => table.toArray().map((row) => row.toArray().map(plain)),
  };
}

export async function open() {
  const duckdb = new AsyncDuckDB(new VoidLogger(), new Worker('duckdb-browser-eh.worker.js'));
  await duckdb.instantiate(new URL('duckdb-eh.wasm', location).href);
  const connection = await duckdb.connect();
  await connection.query('SET autoinstall_known_extensions = false; SET autoload_known_extensions = false');
  const query = (sql) => connection.query(sql).then(resultOf);
  const db = { query, exec: query, connect: async () => db };
  return { db, insert: (name, ipc) => connection.insertArrowFromIPCStream(ipc, { name }) };
}
