import { openInWorker } from './bodkin/worker.js';

async function open() {
  try {
    return { db: await openInWorker('opfs://flights.bodkin'), isDurable: true };
  } catch (error) {
    // Another tab has the file, or this browser keeps none.
    if (error.code !== 'IO') throw error;
    return { db: await openInWorker(), isDurable: false };
  }
}

/** Gives the database, with its `flights` table, and words for where that came from. */
export async function openFlights(onProgress) {
  const { db, isDurable } = await open();
  const known = await db.query("FROM information_schema.tables WHERE table_name = 'flights'");
  if (known.rows().length > 0) return { db, origin: 'Reopened from this browser’s storage' };
  await db.registerFile('flights.parquet', new URL('flights.parquet', import.meta.url));
  await db.exec("CREATE TABLE flights AS FROM 'flights.parquet'", { onProgress });
  return {
    db,
    origin: isDurable ? 'Loaded from Parquet and saved in this browser' : 'Loaded from Parquet, for this tab only,',
  };
}
