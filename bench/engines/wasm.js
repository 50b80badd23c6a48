import { createRequire } from 'node:module';
import { join } from 'node:path';
import { tableNames } from '../data/cache.js';
import { DUCKDB_MEMORY } from './native.js';

const require = createRequire(import.meta.url);
const DIST = '@duckdb/duckdb-wasm/dist';

function arrays(table) {
  const columns = table.schema.fields.map(({ type: { scale } }, index) =>
    // A decimal arrives as its unscaled digits.
    Array.from(table.getChildAt(index), (cell) =>
      scale === undefined || cell === null ? cell : Number(`${cell.toString()}e-${scale}`),
    ),
  );
  return Array.from({ length: table.numRows }, (_, row) => columns.map((column) => column[row]));
}

/** DuckDB-Wasm's blocking build. Its Parquet reader is a download, so it gets the rows as CSV. */
export async function openWasm() {
  const duckdb = require(`${DIST}/duckdb-node-blocking.cjs`);
  const bundle = (name) => ({ mainModule: require.resolve(`${DIST}/duckdb-${name}.wasm`) });
  const bundles = { mvp: bundle('mvp'), eh: bundle('eh') };
  const db = await duckdb.createDuckDB(bundles, new duckdb.VoidLogger(), duckdb.NODE_RUNTIME);
  await db.instantiate();
  const connection = db.connect();
  connection.query('SET autoinstall_known_extensions = false; SET autoload_known_extensions = false');
  return {
    load(schema, folder) {
      connection.query(schema);
      for (const table of tableNames(schema)) {
        const file = `${table}.csv`;
        db.registerFileURL(file, join(folder, file), duckdb.DuckDBDataProtocol.NODE_FS, true);
        connection.query(`COPY ${table} FROM '${file}' (HEADER false, AUTO_DETECT false)`);
        db.dropFile(file);
      }
    },
    run: (sql) => connection.query(sql),
    prepare: (sql) => connection.prepare(sql),
    arrays,
    memory: () => ({ held: arrays(connection.query(DUCKDB_MEMORY))[0][0] }),
    close() {
      connection.close();
      db.reset();
    },
  };
}
