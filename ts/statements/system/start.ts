import type { Engine } from '../engine.js';
import { Session } from '../session.js';
import { prepareLogTable } from './log-table.js';

/** Gives a new engine its system schema, and starts the flusher on a connection of its own. */
export async function startLogging(engine: Engine): Promise<void> {
  const session = new Session(engine, true);
  await prepareLogTable(session);
  engine.logs.start(
    engine.readOnly ? undefined : async (batch) => (await import('./log-writer.js')).writeLogBatch(session, batch),
  );
}
