import { openDuckDB } from '../../test/support/duckdb.js';
import { parquetLoadScript } from '../data/cache.js';

export const DUCKDB_MEMORY = 'SELECT sum(memory_usage_bytes)::DOUBLE FROM duckdb_memory()';

export async function openNative(threads) {
  const duckdb = await openDuckDB(threads);
  return {
    load: (schema, folder) => duckdb.run(parquetLoadScript(schema, folder)),
    run: duckdb.run,
    arrays: (result) => result.getRowsJS(),
    memory: async () => ({ held: (await duckdb.arrays(DUCKDB_MEMORY))[0][0] }),
    close: duckdb.close,
  };
}
