import { BodkinError } from '../../core/errors.js';
import type { Cache, Heap } from '../../kernels/heap.js';
import type { Chunk } from '../chunk.js';
import type { Backing, Page } from '../paging.js';
import { addBitmaps } from '../seal.js';
import type { Store } from '../store.js';
import type { BlockFile, Extent } from './blocks.js';
import { chunkBytes, chunkHeader, loadBuffers, writeChunk } from './chunk-codec.js';
import type { ChunkRecord } from './manifest.js';

/** Pages that nobody reads stay only while less than this share of the memory limit is in use. */
const CACHE_SHARE = 1 / 2;
/** One scan may pin this share of the memory that is free or can be freed. */
const SCAN_SHARE = 1 / 3;

export class FilePage implements Page {
  readonly bytes: number;
  isLoaded: boolean;
  private pins = 0;
  private header: Chunk | undefined;
  /** Set once it is in the file. */
  private record: ChunkRecord | undefined;
  /** Whether a checkpoint may refer to its block. */
  private isListed: boolean;

  constructor(
    private readonly cache: PageCache,
    readonly store: Store,
    private readonly count: number,
    source: Chunk | ChunkRecord,
  ) {
    if ('block' in source) this.record = source;
    else this.header = source;
    this.isLoaded = !this.record;
    this.isListed = !this.header;
    this.bytes = this.record?.bytes ?? chunkBytes(this.chunk, count);
    cache.ownedBy(store).pages.add(this);
  }

  get chunk(): Chunk {
    return (this.header ??= chunkHeader(this.store.arena, this.record as ChunkRecord));
  }

  get extent(): Extent | undefined {
    return this.record?.block;
  }

  pin(withBitmaps: boolean): void {
    const { cache, store } = this;
    if (!this.isLoaded && this.record) {
      cache.trim();
      loadBuffers(cache.blocks, store.arena, this.record, this.chunk);
      this.isLoaded = true;
      try {
        if (withBitmaps) addBitmaps(store, this.chunk, this.count);
      } catch (error) {
        this.unload();
        throw error;
      }
    }
    if (this.pins++ === 0) cache.setIdle(this, false);
  }

  unpin(): void {
    if (--this.pins === 0 && this.record && this.isLoaded) this.cache.setIdle(this, true);
  }

  /** Puts the page in the file, unless it is there. */
  write(): ChunkRecord {
    if (this.record) return this.record;
    this.record = writeChunk(this.cache.blocks, this.chunk, this.count);
    if (this.pins === 0) this.cache.setIdle(this, true);
    return this.record;
  }

  /** Its record for a checkpoint in `target`, which is its own file or an export. */
  recordIn(target: BlockFile): ChunkRecord {
    const { record, cache } = this;
    if (target !== cache.blocks) {
      if (!record) return writeChunk(target, this.chunk, this.count);
      return { ...record, block: target.write(cache.blocks.read(record.block)) };
    }
    this.isListed = true;
    return this.write();
  }

  unload(): void {
    this.header?.releaseBuffers();
    this.forget();
  }

  /** Takes the page out of the cache, leaving its memory to the caller. */
  forget(): void {
    this.cache.setIdle(this, false);
    this.isLoaded = false;
  }

  /** Gives up the page's place in the file. That of a listed one is reused after the next checkpoint. */
  discard(): void {
    this.forget();
    this.cache.ownedBy(this.store).pages.delete(this);
    if (this.record && !this.isListed) this.cache.blocks.free(this.record.block);
  }

  release(): void {
    this.discard();
    this.header?.release();
  }
}

/** The room in the file that one table's memory refers to. */
interface Holdings {
  readonly pages: Set<FilePage>;
  /** Row groups and dictionaries that have not been read yet. */
  readonly unread: Set<readonly Extent[]>;
}

/** The pages of all of a file's tables. Each is written when it is sealed, so any that is not pinned can be evicted. */
export class PageCache implements Backing, Cache {
  evictedBytes = 0;
  private readonly holdings = new Map<Store, Holdings>();
  /** Loaded, written and not pinned; the least recently used first. */
  private readonly idle = new Set<FilePage>();
  private idleBytes = 0;

  constructor(
    private readonly heap: Heap,
    readonly blocks: BlockFile,
    public isWritable: boolean,
  ) {}

  get room(): number {
    return (this.heap.limit - this.heap.used + this.idleBytes) * SCAN_SHARE;
  }

  adopt(store: Store, chunk: Chunk, count: number): Page {
    const page = new FilePage(this, store, count, chunk);
    try {
      if (this.isWritable) page.write();
    } catch (error) {
      // The page stays in memory. The checkpoint that needs it in the file tries again, and reports a failure.
      if (!(error instanceof BodkinError)) throw error;
    }
    this.trim();
    return page;
  }

  forget(store: Store): void {
    for (const page of this.ownedBy(store).pages) page.discard();
    this.holdings.delete(store);
  }

  trim(): void {
    const excess = this.heap.used - this.heap.limit * CACHE_SHARE;
    if (excess > 0) this.evict(excess);
  }

  evict(bytes: number): boolean {
    let freed = 0;
    const found = this.idle.size > 0;
    for (const page of this.idle) {
      page.unload();
      if ((freed += page.bytes) >= bytes) break;
    }
    this.evictedBytes += freed;
    return found;
  }

  setIdle(page: FilePage, isIdle: boolean): void {
    if (this.idle.delete(page)) this.idleBytes -= page.bytes;
    if (!isIdle) return;
    this.idle.add(page);
    this.idleBytes += page.bytes;
  }

  ownedBy(store: Store): Holdings {
    let holdings = this.holdings.get(store);
    if (!holdings) this.holdings.set(store, (holdings = { pages: new Set(), unread: new Set() }));
    return holdings;
  }

  /** All that may still be read, whether or not the last checkpoint has it: an old snapshot may see a dropped table. */
  *extents(): Generator<Extent> {
    for (const { pages, unread } of this.holdings.values()) {
      for (const { extent } of pages) if (extent) yield extent;
      for (const extents of unread) yield* extents;
    }
  }
}
