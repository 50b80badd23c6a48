import type { Range } from '../core/types.js';
import type { Arena } from '../kernels/arena.js';
import type { Heap } from '../kernels/heap.js';
import * as layout from '../kernels/layout/chunk.js';

const BUFFERS = [layout.CHUNK_DATA, layout.CHUNK_OFFSETS, layout.CHUNK_VALIDITY, layout.CHUNK_BITMAPS];

/** The header of one column of one row group. ts/kernels/layout/chunk.ts describes it. */
export class Chunk {
  constructor(
    readonly heap: Heap,
    readonly address: number,
  ) {}

  static create(arena: Arena, encoding: number, width: number): Chunk {
    const chunk = new Chunk(arena.heap, arena.allocateZeroed(layout.CHUNK_HEADER_BYTES));
    chunk.set(layout.CHUNK_ENCODING, encoding);
    chunk.set(layout.CHUNK_WIDTH, width);
    chunk.range = undefined;
    return chunk;
  }

  get(field: number): number {
    return this.heap.views.u32[(this.address + field) >>> 2];
  }

  set(field: number, value: number): void {
    this.heap.views.u32[(this.address + field) >>> 2] = value;
  }

  get base(): bigint {
    return this.heap.views.i64[(this.address + layout.CHUNK_BASE) >>> 3];
  }

  set base(base: bigint) {
    this.heap.views.i64[(this.address + layout.CHUNK_BASE) >>> 3] = base;
  }

  get range(): Range | undefined {
    const { i64 } = this.heap.views;
    const min = i64[(this.address + layout.CHUNK_MIN) >>> 3];
    const max = i64[(this.address + layout.CHUNK_MAX) >>> 3];
    return min <= max ? { min, max } : undefined;
  }

  set range(range: Range | undefined) {
    const { i64 } = this.heap.views;
    i64[(this.address + layout.CHUNK_MIN) >>> 3] = range?.min ?? 1n;
    i64[(this.address + layout.CHUNK_MAX) >>> 3] = range?.max ?? 0n;
  }

  /** Gives the header and the buffers to another owner. */
  moveTo(arena: Arena): void {
    for (const block of [this.address, ...BUFFERS.map((field) => this.get(field))]) {
      if (block !== 0) this.heap.kernels.adopt(arena.address, block);
    }
  }

  releaseBuffers(): void {
    for (const field of BUFFERS) {
      this.heap.kernels.release(this.get(field));
      this.set(field, 0);
    }
  }

  release(): void {
    this.releaseBuffers();
    this.heap.kernels.release(this.address);
  }
}
