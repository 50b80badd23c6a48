import type { Connection } from '../api/connection.js';
import { BodkinError } from '../core/errors.js';

interface RequestOptions {
  readonly signal?: AbortSignal;
}

/** The `Connector` of `@uwdata/mosaic-core`. */
export interface BodkinConnector {
  query(request: { type: 'arrow'; sql: string }, options?: RequestOptions): Promise<Uint8Array>;
  query(request: { type: 'exec'; sql: string }, options?: RequestOptions): Promise<void>;
}

/** Lets Mosaic query `db`, which may still be opening. */
export function bodkinConnector(db: Connection | PromiseLike<Connection>): BodkinConnector {
  async function query({ type, sql }: { type: string; sql: string }, options?: RequestOptions): Promise<unknown> {
    if (type !== 'arrow' && type !== 'exec') {
      throw new BodkinError('UNSUPPORTED', `A Mosaic request has the type arrow or exec, not ${type}`);
    }
    const result = await (await db).exec(sql, { signal: options?.signal });
    return type === 'arrow' ? result.toIPC() : undefined;
  }
  return { query } as BodkinConnector;
}
