import { Arena } from '../kernels/arena.js';
import { prepareSource } from './pipeline.js';
import type { Scheduler } from './scheduler.js';
import type { Stream } from './stream.js';

/**
 * Lends `use` a stream that will be read to its end. Only the coordinator can read an external table, so such a stream
 * becomes serial, unless its files can be fetched into linear memory for all threads to decode.
 */
export async function withFetched<T>(
  scheduler: Scheduler,
  stream: Stream,
  use: (stream: Stream) => Promise<T>,
): Promise<T> {
  const { source } = stream;
  if (source.kind !== 'external') return use(stream);
  const { heap, parallelRows } = scheduler.runtime;
  const { table, columns, test } = source;
  const indexes = columns.map((column) => column.index);
  const parts = !stream.serial && stream.sourceRows >= parallelRows && table.parts?.(heap, indexes, test);
  if (!parts) return use({ ...stream, serial: true });
  const arena = new Arena(heap);
  try {
    const { fetchParquet } = await import('./scan/parquet-scan.js');
    const fetched = await fetchParquet(scheduler, arena, parts, columns);
    if (fetched) await prepareSource(fetched);
    return await use(fetched ? { ...stream, source: fetched } : { ...stream, serial: true });
  } finally {
    arena.release();
  }
}
