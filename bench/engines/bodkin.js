import { allocatedBytes, peakBytes } from '../../build/api/database.js';
import { Database } from '../../build/api/index.js';
import { parquetLoadScript } from '../data/cache.js';

export async function openBodkin(threads) {
  const db = await Database.open(':memory:', { threads });
  return {
    load: (schema, folder) => db.exec(parquetLoadScript(schema, folder)),
    exec: (script) => db.exec(script),
    run: (sql) => db.query(sql),
    arrays: (result) => result.arrays(),
    memory: () => ({ held: allocatedBytes(db), peak: peakBytes(db) }),
    createFunction: (name, options, callback) => db.createFunction(name, options, callback),
    storesFunctions: true,
    close: () => db.close(),
  };
}
