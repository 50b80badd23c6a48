import { Database } from './bodkin/bodkin.js';

export async function firstAnswer(sql) {
  const db = await Database.open(':memory:', { threads: 1 });
  return (await db.query(sql)).arrays();
}
