import { BodkinError } from '../core/errors.js';
import type { Kernels } from './generated/module.js';
import { HEAP_LIMIT, HEAP_PAGES, HEAP_PEAK, HEAP_USED } from './layout/memory.js';

export type { Kernels };

/** Typed arrays over all of linear memory. Index with `address >>> shift`: addresses reach past 2^31. */
export class Views {
  readonly u8: Uint8Array;
  readonly i32: Int32Array;
  readonly u32: Uint32Array;
  readonly i64: BigInt64Array;
  readonly f64: Float64Array;
  readonly pages: number;

  constructor(buffer: ArrayBufferLike) {
    // Some engines refuse a typed array of 2^32 elements, and no block lies that high.
    this.u8 = new Uint8Array(buffer, 0, Math.min(buffer.byteLength, 2 ** 32 - 1));
    this.i32 = new Int32Array(buffer);
    this.u32 = new Uint32Array(buffer);
    this.i64 = new BigInt64Array(buffer);
    this.f64 = new Float64Array(buffer);
    this.pages = buffer.byteLength / 65_536;
  }
}

/** Holds memory that it can give back. */
export interface Cache {
  /** All that it has given back so far. */
  readonly evictedBytes: number;
  /** Gives back what is more than its share. */
  trim(): void;
  /** Gives back about `bytes`. False if it has nothing to give. */
  evict(bytes: number): boolean;
}

/** One thread's access to a database's linear memory and to the kernels that work on it. */
export class Heap {
  /** Only the coordinator has one. */
  cache: Cache | undefined;
  private current: Views;

  private constructor(
    readonly module: WebAssembly.Module,
    readonly memory: WebAssembly.Memory,
    /** A kernel that returns an address returns it signed: apply `>>> 0`. */
    readonly kernels: Kernels,
  ) {
    this.current = new Views(memory.buffer);
  }

  /** Joins a memory that `createHeap` made, on this thread or another. */
  static async attach(module: WebAssembly.Module, memory: WebAssembly.Memory): Promise<Heap> {
    const outOfMemory = (bytes: number): void => {
      if (heap.cache?.evict(bytes)) return;
      throw new BodkinError(
        'OUT_OF_MEMORY',
        `Out of memory: ${bytes} more bytes are needed, ${heap.used} are in use, and memoryLimit is ${heap.limit}`,
      );
    };
    const instance = await WebAssembly.instantiate(module, { env: { memory, outOfMemory } });
    const heap: Heap = new Heap(module, memory, { ...instance.exports } as unknown as Kernels);
    return heap;
  }

  /** Any allocation may grow the memory and end these views, so ask again after one. */
  get views(): Views {
    if (this.current.u32[HEAP_PAGES >>> 2] !== this.current.pages) {
      this.kernels.syncMemory();
      this.current = new Views(this.memory.buffer);
    }
    return this.current;
  }

  get used(): number {
    return this.views.u32[HEAP_USED >>> 2];
  }

  get peak(): number {
    return this.views.u32[HEAP_PEAK >>> 2];
  }

  get limit(): number {
    return this.views.u32[HEAP_LIMIT >>> 2];
  }

  /** A copy outside linear memory, which TextDecoder accepts and growth does not end. */
  read(address: number, length: number): Uint8Array<ArrayBuffer> {
    return this.views.u8.slice(address, address + length);
  }
}
