import type { Database, DatabaseOptions, Location } from '../api/database.js';
import { prepareArrow } from '../api/result.js';
import { toBodkinError } from '../core/errors.js';
import { Link } from './link.js';
import { RemoteDatabase } from './remote.js';

/** As `Database.open`, with the database on a thread of its own. Arguments are copied there, and results moved back. */
export async function openInWorker(location?: Location, options?: DatabaseOptions): Promise<Database> {
  let link: Link | undefined;
  try {
    link = new Link();
    const [handle] = await Promise.all([link.call('open', [location, options]), prepareArrow()]);
    return new RemoteDatabase(link, handle, options?.logs?.level ?? 'info');
  } catch (error) {
    await link?.stop();
    throw toBodkinError(error);
  }
}
