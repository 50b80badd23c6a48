import type { Arena } from '../../kernels/arena.js';
import type { Kernels } from '../../kernels/heap.js';
import { SORT_BIN_BITS, SORT_BUCKETS, SORT_SUMMARY_BYTES } from '../../kernels/layout/sort.js';
import { Lane } from '../../kernels/shape.js';
import { bitsFor, type Field, writeFields } from './fields.js';
import { abreast, type KernelCall, type Steps, STRETCH_ROWS, stretches } from '../../kernels/steps.js';

const ENTRY_BYTES = 8;
/** The most entries that one call sorts to the end. */
const FINISH_ROWS = 1 << 16;
/** The size of bucket that a partition aims for: its entries and a copy of them fit the second-level cache. */
const BUCKET_ROWS = 1 << 13;

/** Rows whose places in the result are from `first` on, and which are not yet in order among themselves. */
interface Bucket {
  readonly first: number;
  readonly count: number;
  /** Which of the two buffers holds the entries. */
  readonly side: number;
  /** The end of the piece of key that the entries hold. */
  readonly position: bigint;
}

interface Summary {
  /** The bits of the piece in which entries differ. */
  readonly varying: bigint;
  readonly ascending: boolean;
}

export function rowBitsFor(count: number): number {
  return Math.max(1, bitsFor(count - 1));
}

/** Partitions by the leading bits that differ until buckets are small, and then sorts each on its own. */
class LargeSort {
  private readonly kernels: Kernels;
  private readonly rowBits: number;
  private readonly buffers: number[];
  private readonly large: Bucket[] = [];
  private readonly finishes: KernelCall[] = [];

  constructor(
    private readonly arena: Arena,
    private readonly count: number,
    private readonly rows: number,
  ) {
    this.kernels = arena.heap.kernels;
    this.rowBits = rowBitsFor(count);
    this.buffers = [arena.allocate(count * ENTRY_BYTES), arena.allocate(count * ENTRY_BYTES)];
  }

  *run(position: bigint): Steps<void> {
    const { kernels, count, buffers } = this;
    yield stretches(count, (first, size) => ['sortStartEntries', buffers[0] + first * ENTRY_BYTES, first, size]);
    yield* this.split({ first: 0, count, side: 0, position }, { varying: 0n, ascending: true });
    while (this.large.length > 0) yield* abreast(this.large.splice(0).map((bucket) => this.splitAgain(bucket)));
    yield this.finishes;
    for (const block of buffers) kernels.release(block);
  }

  private entriesOf({ side, first }: Bucket): number {
    return this.buffers[side] + first * ENTRY_BYTES;
  }

  /** Unless `position` is 0, the entries are first given the piece of key there. */
  private *summarize(bucket: Bucket, position: bigint): Steps<Summary> {
    const { arena, rowBits } = this;
    const summaries = arena.allocate(Math.ceil(bucket.count / STRETCH_ROWS) * SORT_SUMMARY_BYTES);
    const entries = this.entriesOf(bucket);
    const calls = stretches(bucket.count, (first, size, index) => {
      const summary = summaries + index * SORT_SUMMARY_BYTES;
      return ['sortSummarize', entries + first * ENTRY_BYTES, size, position, rowBits, summary];
    });
    yield calls;
    const { i64, u32 } = arena.heap.views;
    const entry = (index: number): bigint => BigInt.asUintN(64, i64[(entries >>> 3) + index]);
    let [any, all, ascending] = [0n, -1n, true];
    for (let index = 0; index < calls.length; index++) {
      const summary = summaries + index * SORT_SUMMARY_BYTES;
      any |= i64[summary >>> 3];
      all &= i64[(summary >>> 3) + 1];
      ascending &&= u32[(summary >>> 2) + 4] === 1;
      ascending &&= index === 0 || entry(index * STRETCH_ROWS - 1) < entry(index * STRETCH_ROWS);
    }
    arena.free(summaries);
    return { varying: BigInt.asUintN(64, any ^ all) >> BigInt(rowBits), ascending };
  }

  private *splitAgain(bucket: Bucket): Steps<void> {
    yield* this.split(bucket, yield* this.summarize(bucket, 0n));
  }

  private *split(bucket: Bucket, summary: Summary): Steps<void> {
    const { kernels, rowBits } = this;
    const entries = this.entriesOf(bucket);
    let { position } = bucket;
    while (summary.varying === 0n) {
      position = kernels.sortSkipCommon(position, rowBits, entries, bucket.count);
      if (kernels.sortIsKeyEnd(position)) break;
      summary = yield* this.summarize(bucket, position);
      position = kernels.sortNextPosition(position, rowBits);
    }
    if (summary.ascending && kernels.sortIsKeyEnd(position)) {
      const rows = this.rows + bucket.first * 4;
      const take = (first: number, size: number): KernelCall => [
        'sortTakeRows',
        entries + first * ENTRY_BYTES,
        size,
        rowBits,
        rows + first * 4,
      ];
      this.finishes.push(...stretches(bucket.count, take));
    } else yield* this.partition({ ...bucket, position }, bitsFor(summary.varying) + rowBits - SORT_BIN_BITS);
  }

  /** `shift` is the lowest of the bits that choose a bin. */
  private *partition(bucket: Bucket, shift: number): Steps<void> {
    const { arena, kernels } = this;
    const { count } = bucket;
    const entries = this.entriesOf(bucket);
    const stretchCount = Math.ceil(count / STRETCH_ROWS);
    const table = arena.allocate(2 << SORT_BIN_BITS);
    const counts = arena.allocateZeroed((stretchCount + 1) * SORT_BUCKETS * 4);
    const sizes = counts + stretchCount * SORT_BUCKETS * 4;
    const pass = (kernel: 'sortCountBuckets' | 'sortFillBuckets'): KernelCall[] =>
      stretches(count, (first, size, index) => [
        kernel,
        entries + first * ENTRY_BYTES,
        size,
        shift,
        table,
        counts + index * SORT_BUCKETS * 4,
      ]);

    const buckets = kernels.sortPlanBuckets(entries, count, shift, this.rowBits, Math.ceil(count / BUCKET_ROWS), table);
    yield pass('sortCountBuckets');
    const side = 1 - bucket.side;
    kernels.sortPlaceBuckets(counts, stretchCount, buckets, this.entriesOf({ ...bucket, side }), sizes);
    yield pass('sortFillBuckets');
    for (let index = 0, { first } = bucket; index < buckets; index++) {
      const size = arena.heap.views.u32[(sizes >>> 2) + index];
      if (size > 0) this.schedule({ first, count: size, side, position: bucket.position });
      first += size;
    }
    arena.free(table);
    arena.free(counts);
  }

  private schedule(bucket: Bucket): void {
    const { first, count, position } = bucket;
    if (count > FINISH_ROWS) this.large.push(bucket);
    else
      this.finishes.push([
        'sortFinish',
        this.arena.address,
        this.entriesOf(bucket),
        count,
        position,
        this.rowBits,
        this.rows + first * 4,
      ]);
  }
}

/** The rows in the stable order of their keys, as u32 in `arena`; or 0 if they are in that order already. */
export function* sortByFields(arena: Arena, fields: readonly Field[], count: number): Steps<number> {
  if (count < 2 || fields.length === 0) return 0;
  const { kernels } = arena.heap;
  const layout = writeFields(arena, fields);
  const position = BigInt(layout) << 32n;
  const rows = arena.values(Lane.I32, count);
  if (count > FINISH_ROWS) yield* new LargeSort(arena, count, rows).run(position);
  else {
    const entries = arena.allocate(count * ENTRY_BYTES);
    kernels.sortStartEntries(entries, 0, count);
    kernels.sortFinish(arena.address, entries, count, position, rowBitsFor(count), rows);
    arena.free(entries);
  }
  arena.free(layout);
  if (!kernels.sortIsIdentity(rows, count)) return rows;
  arena.free(rows);
  return 0;
}

/** Sets the bit of each place in `rows` (0 for the rows' own order) whose key differs from the one before it. */
export function* markChanges(
  arena: Arena,
  fields: readonly Field[],
  rows: number,
  count: number,
  bits: number,
): Steps<void> {
  if (fields.length === 0) return;
  const layout = writeFields(arena, fields);
  yield stretches(count, (first, size) => [
    'sortMarkChanges',
    arena.address,
    layout,
    rows,
    rowBitsFor(count),
    first,
    size,
    bits,
  ]);
  arena.free(layout);
}
