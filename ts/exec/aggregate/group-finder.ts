import { Lane } from '../../kernels/shape.js';
import type { Frame } from '../../kernels/vector.js';
import { DistinctSketch } from '../../storage/sketch.js';

/** Slots and rows outgrow the cache at this many batches of groups. */
const CACHED_BATCHES = 64;
/** Up to this many times as many are still looked up, unless few rows find their group. */
const MOST_OVERFILL = 8;
const FEW_ROWS_PER_GROUP = 1.25;
/** Rows that repeat a key may be this many for each group, and take this share of the free memory. */
const MOST_REPEATS_PER_GROUP = 7;
const MOST_REPEATS_SHARE = 1 / 16;
/** More than the sketch is ever likely to be wrong by. */
const SKETCH_MARGIN = 1.15;
const BATCHES_PER_REVIEW = 128;
const ENTRY_BYTES = 8;

/**
 * Finds the rows of hashed keys. It looks them up until the table outgrows the cache. Then it scatters them: a key gets
 * a new row in a partition, to be merged at the end. If that makes too many rows of the same keys, it looks up again.
 */
export class GroupFinder {
  private way: 'first slots' | 'scatter' | 'later slots' = 'first slots';
  /** The rows that it has been given in the first way, and those that it has made in the second. */
  private seen = 0;
  private made = 0;
  private batches = 0;
  private tags = 0;
  private readonly sketch: DistinctSketch;

  constructor(
    private readonly frame: Frame,
    private readonly table: number,
    private readonly rowBytes: number,
  ) {
    this.sketch = new DistinctSketch(frame.space.scratch);
  }

  /** Writes the address of a row for each of the batch's keys. */
  find(keys: number, out: number): void {
    const { kernels, count } = this.frame;
    if (this.way === 'scatter') {
      this.made += kernels.groupsScatter(this.table, keys, this.tags, out, count);
      this.sketch.add(Lane.I32, { data: this.tags, validity: 0 }, count);
      if (++this.batches % BATCHES_PER_REVIEW === 0 && this.wastesMemory()) this.way = 'later slots';
      return;
    }
    const groups = kernels.groupsFindHashed(this.table, keys, out, count);
    if (this.way === 'later slots' || !this.missesCache(groups, (this.seen += count))) return;
    kernels.groupsPartition(this.table);
    this.tags = this.frame.buffer(Lane.I32);
    this.way = 'scatter';
  }

  private missesCache(groups: number, rows: number): boolean {
    const cached = CACHED_BATCHES * this.frame.space.capacity;
    return groups >= cached * (rows < FEW_ROWS_PER_GROUP * groups ? 1 : MOST_OVERFILL);
  }

  private wastesMemory(): boolean {
    const { limit, used } = this.frame.heap;
    const groups = this.sketch.estimate * SKETCH_MARGIN;
    const repeats = this.made - groups;
    const bytes = repeats * (this.rowBytes + ENTRY_BYTES);
    return repeats > MOST_REPEATS_PER_GROUP * groups || bytes > MOST_REPEATS_SHARE * (limit - used);
  }
}
