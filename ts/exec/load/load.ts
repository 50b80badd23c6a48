// Large appends. Threads run the pipeline and encode row groups, in waves; after each, the coordinator adds the groups
// to the table in order. A wave changes nothing until then, and sees the dictionaries as the last one left them.
import { BodkinError } from '../../core/errors.js';
import type { TableData } from '../../storage/table-data.js';
import type { Execution } from '../execution.js';
import { callsUserFunction } from '../parallel/sharing.js';
import { prepareTask } from '../parallel/work.js';
import { Pipeline } from '../pipeline.js';
import type { Stream } from '../stream.js';
import type { EncodeTask, RankedGroup } from './encode-work.js';

/** What to store, and where. */
export interface Load extends Pick<EncodeTask, 'stream' | 'exprs' | 'required'> {
  readonly table: TableData;
  /** The columns that the leading expressions go to. */
  readonly ids: readonly number[];
}

/** Units stay short however few rows pass, so that the threads finish together. */
const MOST_MORSELS_PER_UNIT = 8;
/** Waves start with a unit for each thread, and double up to this many. */
const MOST_UNITS_PER_THREAD = 32;
/** They stop growing once one has taken this share of the memory that is left. */
const WAVE_SHARE = 1 / 8;

/** The stream as any thread can read it, and the number of its morsels. Undefined if only the coordinator can. */
function shared(execution: Execution, stream: Stream): Promise<{ stream: Stream; morsels: number } | undefined> {
  const source = stream.source.kind === 'scan' ? { ...stream.source, keepsGroupsWhole: true } : stream.source;
  return execution.withWorkspace(stream.maxRows, async (space) => {
    const opened = new Pipeline(space, { ...stream, source, steps: [] }).source;
    if ((await opened.preload?.(execution)) === false) return undefined;
    const loaded = source.kind === 'scan' ? { ...source, pager: undefined } : source;
    return { stream: { ...stream, source: loaded }, morsels: opened.morsels };
  });
}

/** The groups in order, or undefined after a failure, which one thread will meet at its first row or not at all. */
async function encodeWave(wave: Execution, task: EncodeTask): Promise<RankedGroup[] | undefined> {
  try {
    await prepareTask(task);
    const parts = (await wave.runTask(task, task.stream.maxRows)) as RankedGroup[][];
    return parts.flat().sort((a, b) => a.unit - b.unit);
  } catch (error) {
    if (error instanceof BodkinError && !['CANCELLED', 'INTERNAL', 'FUNCTION'].includes(error.code)) return undefined;
    throw error;
  }
}

class Loader {
  /** The morsels that have been stored, and the rows that they gave. */
  done = 0;
  count = 0;

  constructor(
    private readonly execution: Execution,
    private readonly load: Load,
    private readonly morsels: number,
  ) {}

  async run(): Promise<void> {
    const { execution, morsels } = this;
    const { heap, pool, pacer } = execution.runtime;
    const { stream, table } = this.load;
    const threads = pool.size + 1;
    let rowsPerMorsel = stream.sourceRows / morsels;
    for (let units = threads; this.done < morsels;) {
      const { done, count } = this;
      const morselsPerUnit = Math.max(1, Math.min(Math.floor(table.groupSize / rowsPerMorsel), MOST_MORSELS_PER_UNIT));
      const end = Math.min(done + units * morselsPerUnit, morsels);
      const bytes = await execution.apart((wave) => this.runWave(wave, end, morselsPerUnit));
      if (bytes === undefined) return;
      rowsPerMorsel = (this.count - count) / (end - done);
      pacer.readRows += (stream.sourceRows * (end - done)) / morsels;
      if (bytes < (heap.limit - heap.used) * WAVE_SHARE) units = Math.min(2 * units, threads * MOST_UNITS_PER_THREAD);
    }
  }

  /** Stores the morsels up to `end`, and gives the memory that their groups took. Undefined if it stored none. */
  private async runWave(wave: Execution, end: number, morselsPerUnit: number): Promise<number | undefined> {
    const { heap, transaction } = wave.runtime;
    const { table, ids, ...rows } = this.load;
    const { groupSize } = table;
    const formats = ids.map((id) => table.column(id).values.format());
    const before = heap.used;
    const task: EncodeTask = { kind: 'encode', ...rows, formats, groupSize, first: this.done, end, morselsPerUnit };
    const groups = await encodeWave(wave, task);
    if (!groups) return undefined;
    const bytes = heap.used - before;
    await wave.withWorkspace(groupSize, async (space) => {
      const append = table.appender(transaction, space, ids);
      for (const group of groups) {
        append(group);
        this.count += group.count;
        if (wave.due()) await wave.pause();
      }
    });
    this.done = end;
    return bytes;
  }
}

/**
 * Stores as much of a stream as waves can, and gives the rest, for one thread to store batch by batch: the rows that
 * wait for the end of the input, and all from a wave on that has failed. That way takes the least memory, and finds
 * the first row with an error.
 */
export async function loadInWaves(execution: Execution, load: Load): Promise<{ count: number; rest: Stream }> {
  const { table, stream, exprs } = load;
  // A user's function must not be called twice for a row.
  const source = callsUserFunction([stream, exprs]) ? undefined : await shared(execution, stream);
  if (!source) return { count: 0, rest: stream };
  const loader = new Loader(execution, { ...load, stream: source.stream }, source.morsels);
  table.loads++;
  try {
    await loader.run();
  } finally {
    table.loads--;
  }
  return { count: loader.count, rest: { ...source.stream, firstMorsel: loader.done } };
}
