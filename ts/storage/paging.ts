// What storage and scans know of a database file: that a sealed chunk may have to be loaded before it is read.
import type { Chunk } from './chunk.js';
import type { TableColumn } from './row-group.js';
import type { Store } from './store.js';

/** A sealed chunk whose buffers may be in the file only. Its header stays at one address, with its range. */
export interface Page {
  readonly chunk: Chunk;
  /** What its buffers take in memory. */
  readonly bytes: number;
  readonly isLoaded: boolean;
  /** Keeps the buffers in memory until `unpin`. If it has to load them, it may index them by bitmaps too. */
  pin(withBitmaps: boolean): void;
  unpin(): void;
  release(): void;
}

/** Where the sealed chunks of a table go. */
export interface Backing {
  /** Whether chunks can be written out, so that rewriting them does not fill memory. */
  readonly isWritable: boolean;
  /** The bytes that one scan may keep pinned. */
  readonly room: number;
  adopt(store: Store, chunk: Chunk, count: number): Page;
  /** The table has gone, with its memory. */
  forget(store: Store): void;
}

/** Pages that are pinned together. */
export class Lease {
  private pages: Set<Page> | undefined;
  private parts: Lease[] | undefined;

  hold(page: Page, withBitmaps: boolean): void {
    if (this.pages?.has(page)) return;
    page.pin(withBitmaps);
    (this.pages ??= new Set()).add(page);
  }

  /** A lease that may be released early, and is released with this one at the latest. */
  part(): Lease {
    const part = new Lease();
    (this.parts ??= []).push(part);
    return part;
  }

  release(): void {
    for (const page of this.pages ?? []) page.unpin();
    for (const part of this.parts ?? []) part.release();
    this.pages = this.parts = undefined;
  }
}

/** Loads row groups for one scan. It stays on the coordinator. */
export class Pager {
  /** The scan is too large to keep, so each group is let go when the next is fetched. */
  readonly streams: boolean;
  /** False if every page is in memory, and pinned. */
  readonly isNeeded: boolean;
  private readonly lease: Lease;

  constructor(
    backing: Backing,
    query: Lease,
    private readonly columns: readonly TableColumn[],
    /** For each row group, the pages of those columns. */
    private readonly groups: readonly (readonly (Page | undefined)[])[],
  ) {
    const pages = groups.flat().filter((page) => page !== undefined);
    this.streams = pages.reduce((bytes, page) => bytes + page.bytes, 0) > backing.room;
    this.isNeeded = this.streams || pages.some((page) => !page.isLoaded);
    this.lease = this.streams ? query.part() : query;
    if (!this.streams) for (const page of pages) if (page.isLoaded) query.hold(page, false);
  }

  fetch(group: number): void {
    if (this.streams) this.lease.release();
    this.groups[group].forEach((page, index) => {
      if (page) this.lease.hold(page, !this.streams && this.columns[index].bitmapIndexes > 0);
    });
  }
}
