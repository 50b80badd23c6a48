// Reads a CSV file on all threads. Its text is cut at line feeds into segments, and the workers take a round of those
// while the round before is being used. A segment's result counts only if the text before it ended between rows. Any
// other segment is read here, in order, so the outcome is always that of one thread.
import type { ByteSource } from '../../host/host.js';
import { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import type { Block } from '../codecs.js';
import type { Crew, CrewJob } from '../external-table.js';
import { alignedLike } from '../source.js';
import { type Batches, linesOf } from './batches.js';
import { LINE_FEED } from './lines.js';
import type { Purpose, SegmentResult } from './segments.js';

const LEAST_SHARED_BYTES = 2 ** 21;
const SEGMENTS_PER_THREAD = 3;
const MOST_SEGMENTS = 16;
/** Far more than a segment and its columns take. */
const ROOM_PER_SEGMENT = 2 ** 25;

/** The number of rows in a batch that was split here, or what a job has made of the next lines. */
type Steps = AsyncGenerator<number | SegmentResult>;

export interface Pass {
  /** What the workers are to do with the segments that start now. */
  purpose(): Purpose;
  /** Whether a result still stands, now that its turn has come. */
  accepts(result: SegmentResult, purpose: Purpose): boolean;
}

/** Some segments in linear memory, and the job on them once there is one. */
interface Round {
  readonly arena: Arena;
  readonly segments: Block[];
  purpose?: Purpose;
  job?: CrewJob;
}

class Rounds {
  /** Oldest first. The last may still be filling. */
  private readonly rounds: Round[] = [];
  /** The start of a line, which the next segment begins with. */
  private rest: Uint8Array = new Uint8Array();
  /** The first round is one segment, which tells most of what the others start from. */
  private wanted = 1;

  constructor(
    private readonly heap: Heap,
    private readonly crew: Crew,
    private readonly size: number,
    private readonly batches: Batches,
    private readonly pass: Pass,
  ) {}

  async *add(chunk: Uint8Array): Steps {
    const { rounds, rest, heap } = this;
    if (rounds.at(-1)?.purpose || rounds.length === 0) rounds.push({ arena: new Arena(heap), segments: [] });
    const round = rounds[rounds.length - 1];
    const end = chunk.lastIndexOf(LINE_FEED) + 1 || chunk.length;
    const address = alignedLike(chunk, round.arena.allocate(rest.length + end + 8) + rest.length) - rest.length;
    heap.views.u8.set(rest, address);
    heap.views.u8.set(chunk.subarray(0, end), address + rest.length);
    this.rest = chunk.slice(end);
    if (round.segments.push({ address, length: rest.length + end }) < this.wanted) return;
    this.wanted = this.size;
    await this.start(round);
    while (rounds.length > (round.job ? 1 : 0)) yield* this.useOldest();
  }

  async *finish(): Steps {
    const last = this.rounds.at(-1);
    if (last && !last.purpose) await this.start(last);
    while (this.rounds.length > 0) yield* this.useOldest();
    yield* this.batches.feed(this.rest);
  }

  async release(): Promise<void> {
    for (const { job, arena } of this.rounds) {
      await job?.stop();
      arena.release();
    }
  }

  private async start(round: Round): Promise<void> {
    const { segments, arena } = round;
    const purpose = (round.purpose = this.pass.purpose());
    if (segments.length < 2) return;
    const layout = { ...this.batches.layout, rows: [] };
    const options = { ...this.batches.options, onImplausible: undefined };
    round.job = await this.crew.start({ kind: 'csv', layout, options, purpose, segments }, arena);
  }

  private async *useOldest(): Steps {
    const { batches, pass, heap } = this;
    const { segments, purpose, job, arena } = this.rounds[0];
    const parts = ((await job?.finish()) ?? []) as ReadonlyMap<number, SegmentResult>[];
    const results = new Map(parts.flatMap((part) => [...part]));
    for (const [unit, { address, length }] of segments.entries()) {
      const result = results.get(unit);
      if (result && purpose && batches.isBetweenRows && pass.accepts(result, purpose)) {
        batches.passLines(result.lines);
        yield result;
      } else yield* batches.feed(heap.views.u8.subarray(address, address + length));
    }
    this.rounds.shift();
    arena.release();
  }
}

export async function* readRounds(
  heap: Heap,
  crew: Crew | undefined,
  source: ByteSource,
  batches: Batches,
  pass: Pass,
): Steps {
  const affordable = Math.floor((heap.limit - heap.used) / ROOM_PER_SEGMENT);
  const size = Math.min(SEGMENTS_PER_THREAD * (crew?.threads ?? 0), MOST_SEGMENTS, affordable);
  const isShared = crew && size >= 2 && source.size >= LEAST_SHARED_BYTES;
  const rounds = isShared ? new Rounds(heap, crew, size, batches, pass) : undefined;
  try {
    for await (const chunk of linesOf(source, batches.options, batches.layout.firstLine)) {
      if (chunk.length > 0) yield* rounds?.add(chunk) ?? batches.feed(chunk);
    }
    if (rounds) yield* rounds.finish();
    yield* batches.finish();
  } finally {
    await rounds?.release();
  }
}
