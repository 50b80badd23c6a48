import type { Work } from './work.js';

/** Enough units for the threads to finish together, and no longer than this many batches. */
const UNITS_WANTED = 32;
const MOST_BATCHES_PER_UNIT = 16;

/** Work on `count` positions, a batch at a time. Units start at multiples of 8, so no two share a byte of a bitmap. */
export abstract class BatchedWork implements Work {
  readonly units: number;
  /** The positions of the current unit. */
  protected first = 0;
  protected end = 0;
  private position = 0;
  private readonly unitSize: number;

  constructor(
    private readonly count: number,
    private readonly capacity: number,
    leastUnit = capacity,
  ) {
    const even = Math.ceil(count / UNITS_WANTED / leastUnit) * leastUnit;
    this.unitSize = Math.min(Math.max(even, leastUnit), MOST_BATCHES_PER_UNIT * capacity);
    this.units = Math.ceil(count / this.unitSize);
  }

  protected abstract batch(first: number, count: number): void;

  abstract finish(): unknown;

  start(unit: number): void {
    this.position = this.first = unit * this.unitSize;
    this.end = Math.min(this.first + this.unitSize, this.count);
  }

  step(): boolean {
    const count = Math.min(this.capacity, this.end - this.position);
    this.batch(this.position, count);
    return (this.position += count) < this.end;
  }
}
