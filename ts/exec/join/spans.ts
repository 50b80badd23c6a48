import { isCausedByValue } from '../../core/errors.js';
import type { Scope } from '../../expression/scope.js';
import { Lane } from '../../kernels/shape.js';
import type { Frame, Vector } from '../../kernels/vector.js';
import type { Cut, RangeIndex } from './range-index.js';

/** For each probe row that found a bucket, the part of it that the join's inequalities allow. */
export class Spans {
  readonly address: number;
  readonly rungs: number;
  private readonly frame: Frame;
  private readonly cuts: readonly (Cut & { readonly vector: Vector })[];

  constructor(
    input: Scope,
    private readonly starts: number,
    { cuts, rungs }: RangeIndex,
  ) {
    this.frame = input.frame;
    this.address = input.frame.buffer(Lane.I128);
    this.rungs = rungs;
    this.cuts = cuts.map((cut) => ({ ...cut, vector: input.flat(cut.value) }));
  }

  /** False if a value fails in this batch, which leaves spans too wide: the conditions then tell whether it matters. */
  open(rows: number, buckets: number, found: number): boolean {
    const { kernels } = this.frame;
    if (found === 0) return true;
    kernels.joinOpenSpans(this.starts, buckets, this.address, found);
    try {
      for (const { keys, reversed, keepsHigher, after, vector } of this.cuts) {
        const { shape, data, validity } = vector.load();
        kernels.joinCutSpans(keys, reversed, keepsHigher, after, shape.lane, data, validity, rows, this.address, found);
      }
      return true;
    } catch (error) {
      if (isCausedByValue(error)) return false;
      throw error;
    }
  }
}
