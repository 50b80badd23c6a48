import { INTEGER } from '../../core/types.js';
import * as layout from '../../kernels/layout/groups.js';
import { CACHE_LINE } from '../../kernels/layout/memory.js';
import { Lane, type Shape, shapeOf } from '../../kernels/shape.js';
import { type Frame, Vector } from '../../kernels/vector.js';
import { GroupFinder } from './group-finder.js';
import type { GroupKeys } from './group-keys.js';

/** Keys index an array when there are at most this many possible, or this many per expected row. */
const FREE_SLOTS = 2 ** 12;
const SLOTS_PER_ROW = 8;
const MOST_SLOTS = 2 ** 26;

export const ADDRESSES: Shape = shapeOf(INTEGER, { lane: Lane.I32, nullable: false });

/** The addresses of some groups' rows. */
export interface GroupRows {
  readonly rows: number;
  readonly count: number;
}

export interface GroupList extends GroupRows {
  /** The table that they are in, and its slots, which can be freed once no key will be looked up. */
  readonly table: number;
  readonly slots: number;
  /** Whether it has more rows, in partitions. */
  readonly isPartitioned: boolean;
}

/** Finds or creates the row of each key, for one thread. ts/kernels/layout/groups.ts describes its memory. */
export class GroupTable {
  /** The address of the row of each key in the frame's current batch. */
  readonly rows: Vector;
  private readonly address: number;

  constructor(
    private readonly frame: Frame,
    keys: GroupKeys,
    rowBytes: number,
    expectedRows: number,
    /** Whether a key may get several rows, which the caller merges at the end. */
    mayRepeat = false,
  ) {
    const { kernels, space, heap } = frame;
    const { keep, scratch } = space;
    const address = (this.address = keep.allocateZeroed(layout.GROUPS_HEADER_BYTES + 2 * CACHE_LINE) + CACHE_LINE);
    const isDirect = keys.possible <= Math.min(FREE_SLOTS + SLOTS_PER_ROW * expectedRows, MOST_SLOTS);
    const keyBuffer = scratch.allocate(keys.bytes * (space.capacity + 8));
    const fields = [
      [layout.GROUPS_ARENA, keep.address],
      [layout.GROUPS_POOL, keys.hasTransientText ? keep.pool() : 0],
      [layout.GROUPS_WORD_BYTES, keys.wordBytes],
      [layout.GROUPS_KEY_BYTES, keys.bytes],
      [layout.GROUPS_ROW_BYTES, rowBytes],
      [layout.GROUPS_COPY_TEXT, Number(keys.hasTransientText)],
      [layout.GROUPS_SLOTS, isDirect ? keep.allocateZeroed(4 * keys.possible) : 0],
    ];
    for (const [field, value] of fields) heap.views.u32[(address + field) >>> 2] = value;

    const data = frame.buffer(Lane.I32);
    const indexes = isDirect ? keys.indexes() : undefined;
    const writeKeys = isDirect ? undefined : keys.writer(keyBuffer);
    const finder = mayRepeat && !isDirect ? new GroupFinder(frame, address, rowBytes) : undefined;
    this.rows = new Vector(frame, ADDRESSES, (out, count) => {
      writeKeys?.();
      if (indexes) kernels.groupsFindDirect(address, indexes(), data, count);
      else if (finder) finder.find(keyBuffer, data);
      else kernels.groupsFindHashed(address, keyBuffer, data, count);
      out.data = data;
    });
  }

  /** The groups so far, in the order in which they were first seen. */
  get groups(): GroupList {
    const [rows, count, slots] = [layout.GROUPS_ROWS, layout.GROUPS_COUNT, layout.GROUPS_SLOTS].map((at) =>
      this.field(at),
    );
    return { rows, count, table: this.address, slots, isPartitioned: this.field(layout.GROUPS_PARTITIONS) !== 0 };
  }

  private field(offset: number): number {
    return this.frame.heap.views.u32[(this.address + offset) >>> 2];
  }
}
