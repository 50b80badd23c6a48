import { openInWorker } from './bodkin/worker.js';

export async function open(threads) {
  const db = await openInWorker(':memory:', { threads });
  return { db, insert: (table, ipc) => db.insert(table, ipc) };
}
