import { DuckDBInstance } from '@duckdb/node-api';

/** Native DuckDB in memory, offline. */
export async function openDuckDB(threads = 1) {
  const instance = await DuckDBInstance.create(':memory:', {
    threads: String(threads),
    autoinstall_known_extensions: 'false',
  });
  const connection = await instance.connect();
  return {
    connection,
    run: (sql) => connection.run(sql),
    arrays: async (sql) => (await connection.run(sql)).getRowsJS(),
    close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}
