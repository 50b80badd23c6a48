import type { Heap } from './heap.js';
import { PADDING_VALUES } from './layout/memory.js';
import { type Lane, laneWidth } from './shape.js';

/** Bytes for `count` values, with the room that kernels may overrun. */
export function paddedBytes(lane: Lane, count: number): number {
  const width = laneWidth(lane);
  return width === 0
    ? Math.ceil(count / 128) * 16 + 16
    : (Math.ceil(count / PADDING_VALUES) * PADDING_VALUES + 4) * width;
}

/** An owner of linear memory. Any thread may allocate from it; releasing it frees all that it still owns. */
export class Arena {
  constructor(
    readonly heap: Heap,
    /** What kernels and other threads know the arena by. */
    readonly address: number = heap.kernels.allocateBlock(0, 0) >>> 0,
  ) {}

  /** Uninitialised, and aligned to 16 bytes. */
  allocate(bytes: number): number {
    return this.heap.kernels.allocateBlock(this.address, bytes) >>> 0;
  }

  allocateZeroed(bytes: number): number {
    const address = this.allocate(bytes);
    this.heap.kernels.fillBytes(address, 0, bytes);
    return address;
  }

  /** An uninitialised buffer for `count` values. */
  values(lane: Lane, count: number): number {
    return this.allocate(paddedBytes(lane, count));
  }

  /** A copy of `bytes` in linear memory. */
  write(bytes: Uint8Array): number {
    const address = this.allocate(bytes.length);
    this.heap.views.u8.set(bytes, address);
    return address;
  }

  /** A pool, from which one thread's kernels take bytes for strings and states. */
  pool(): number {
    return this.heap.kernels.createPool(this.address) >>> 0;
  }

  /** Frees one block early. 0 is ignored. */
  free(address: number): void {
    this.heap.kernels.release(address);
  }

  release(): void {
    this.heap.kernels.releaseArena(this.address);
  }
}

/** Some blocks of another arena. They can be freed together, and go with that arena at the latest. */
export class ArenaPart extends Arena {
  private readonly blocks = new Set<number>();

  constructor(whole: Arena) {
    super(whole.heap, whole.address);
  }

  override allocate(bytes: number): number {
    const address = super.allocate(bytes);
    this.blocks.add(address);
    return address;
  }

  override free(address: number): void {
    this.blocks.delete(address);
    super.free(address);
  }

  /** What kernels have allocated by its address stays. */
  override release(): void {
    for (const address of this.blocks) this.free(address);
  }
}
