import { type Range, rangeUnion } from '../core/types.js';
import { paddedBytes } from '../kernels/arena.js';
import type { Buffers } from '../kernels/column.js';
import * as layout from '../kernels/layout/chunk.js';
import { Lane } from '../kernels/shape.js';
import { Chunk } from './chunk.js';
import type { Store } from './store.js';

/** How the last row group holds a column while rows are added: the plainest form of each encoding. */
export type OpenForm = 'integer' | 'codes' | 'wide' | 'text';

const FORMS = {
  integer: { encoding: layout.ENCODING_NARROW, width: 8, lane: Lane.I64 },
  codes: { encoding: layout.ENCODING_NARROW, width: 4, lane: Lane.I32 },
  wide: { encoding: layout.ENCODING_WIDE, width: 16, lane: Lane.I128 },
  text: { encoding: layout.ENCODING_TEXT, width: 1, lane: Lane.View },
} as const;

/** A chunk that rows can be added to. Queries may be reading its earlier rows meanwhile. */
export class OpenChunk {
  readonly chunk: Chunk;
  /** Whether a scan has been given the chunk. Until then its memory is freed at once, or a load would keep it all. */
  isShared = false;
  private readonly capacities = new Map<number, number>();

  constructor(
    private readonly store: Store,
    readonly form: OpenForm,
  ) {
    this.chunk = Chunk.create(store.arena, FORMS[form].encoding, FORMS[form].width);
  }

  /** The lane of the values that `write` takes. */
  get lane(): Lane {
    return FORMS[this.form].lane;
  }

  /** Writes `count` values from row `at` on. The slots of NULLs are zero, and `range` covers the integers. */
  write(at: number, { data, validity }: Readonly<Buffers>, count: number, range: Range | undefined): void {
    const { chunk } = this;
    const { kernels } = chunk.heap;
    const end = at + count;
    if (this.form === 'text') {
      const offsets = this.reserve(layout.CHUNK_OFFSETS, paddedBytes(Lane.I32, end));
      const start = at === 0 ? 0 : chunk.heap.views.u32[(offsets >>> 2) + at];
      const bytes = this.reserve(layout.CHUNK_DATA, start + kernels.viewsTotalLength(data, count));
      kernels.viewsToOffsets(data, bytes, start, offsets + 4 * at, count);
    } else {
      const { width } = FORMS[this.form];
      kernels.copyBytes(this.reserve(layout.CHUNK_DATA, end * width) + at * width, data, count * width);
    }
    if (validity !== 0 || chunk.get(layout.CHUNK_VALIDITY) !== 0) {
      kernels.bitsCopy(this.reserve(layout.CHUNK_VALIDITY, paddedBytes(Lane.Bit, end)), at, validity, 0, count);
    }
    if (range) chunk.range = rangeUnion(chunk.range ?? range, range);
  }

  /** Frees the chunk, once no scan can be reading it. */
  retire(): void {
    this.whenUnread(() => this.chunk.release());
  }

  /** Makes one of the header's buffers at least `bytes` long. A new bitmap says that the rows so far are valid. */
  private reserve(field: number, bytes: number): number {
    const { chunk, store } = this;
    const old = chunk.get(field);
    const capacity = this.capacities.get(field) ?? 0;
    if (old !== 0 && bytes <= capacity) return old;
    const grown = Math.max(bytes, 2 * capacity, 64);
    const buffer = store.arena.allocate(grown);
    if (field === layout.CHUNK_VALIDITY) chunk.heap.kernels.fillBytes(buffer, 0xff, grown);
    chunk.heap.kernels.copyBytes(buffer, old, capacity);
    this.capacities.set(field, grown);
    chunk.set(field, buffer);
    if (old !== 0) this.whenUnread(() => store.arena.free(old));
    return buffer;
  }

  private whenUnread(free: () => void): void {
    if (this.isShared) this.store.defer(free);
    else free();
  }
}
