import { INTEGER } from '../core/types.js';
import type { Value } from '../core/value.js';
import type { Arena } from '../kernels/arena.js';
import * as layout from '../kernels/layout/chunk.js';
import type { Cursor } from '../kernels/selection.js';
import { Lane, shapeOf } from '../kernels/shape.js';
import { Vector, type Workspace } from '../kernels/vector.js';
import { Chunk } from './chunk.js';
import { readStored } from './chunk-reader.js';
import type { ColumnStore } from './column-store.js';
import { encodeDocuments } from './documents/encode.js';
import type { EncodedColumn } from './encoded-group.js';
import { OpenChunk } from './open-chunk.js';
import { Lease, type Page } from './paging.js';
import { addBitmaps, sealChunk } from './seal.js';
import type { Store } from './store.js';
import { VersionMap } from './version-map.js';

/** One column of a table, for as long as some transaction may see it. */
export interface TableColumn {
  values: ColumnStore;
  /** What rows get that were written without the column. */
  readonly fill: Value;
  /** How many bitmap indexes have it. */
  bitmapIndexes: number;
  /** The stamps of ADD COLUMN and of DROP COLUMN. */
  readonly version: { created: number; deleted: number };
}

/** A chunk that is sealed and in memory, open, or sealed and backed by a file. */
export type HeldChunk = Chunk | OpenChunk | Page;

const ID_SHAPE = shapeOf(INTEGER, { nullable: false });

/**
 * Some rows of a table, a chunk per column. A row keeps its id for life. Ids rise through the table, and within a
 * group they have no gaps until it is compacted.
 */
export class RowGroup {
  count = 0;
  isOpen = true;
  /** Once compacted: for each row, as a u32, its id less the first. */
  idOffsets = 0;
  /** Scans since a row was last changed. */
  quietScans = 0;
  readonly versions: VersionMap;
  readonly chunks = new Map<TableColumn, HeldChunk>();
  private lease: Lease | undefined;

  constructor(
    private readonly store: Store,
    readonly firstId: number,
  ) {
    this.versions = new VersionMap(store.arena);
  }

  idAt(row: number): number {
    return this.firstId + (this.idOffsets === 0 ? row : this.store.heap.views.u32[(this.idOffsets >>> 2) + row]);
  }

  /** The position of the first row whose id is at least `id`, which is in the group's range. */
  rowOf(id: number): number {
    const offset = id - this.firstId;
    if (this.idOffsets === 0) return offset;
    const { u32 } = this.store.heap.views;
    let low = 0;
    for (let high = Math.min(this.count - 1, offset); low < high;) {
      const middle = (low + high) >>> 1;
      if (u32[(this.idOffsets >>> 2) + middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  idsAt(rows: Uint32Array): Float64Array {
    const ids = new Float64Array(rows.length);
    const { u32 } = this.store.heap.views;
    const { firstId } = this;
    const offsets = this.idOffsets >>> 2;
    for (let at = 0; at < rows.length; at++) ids[at] = firstId + (offsets === 0 ? rows[at] : u32[offsets + rows[at]]);
    return ids;
  }

  /** Writes to `rows` the positions of the ids from `first` on, until one is not from here to `endId`. Returns its place. */
  placeIds(ids: ArrayLike<number>, first: number, endId: number, rows: Uint32Array): number {
    const { u32 } = this.store.heap.views;
    const { firstId, count } = this;
    const offsets = this.idOffsets >>> 2;
    let at = first;
    let next = 0;
    do {
      const offset = ids[at] - firstId;
      // Ids often come in a run.
      const row = offsets === 0 ? offset : next < count && u32[offsets + next] === offset ? next : this.rowOf(ids[at]);
      rows[at++] = row;
      next = row + 1;
    } while (at < ids.length && ids[at] >= firstId && ids[at] < endId);
    return at;
  }

  /** The column's chunk, loaded. It stays so until `reading` ends, or else until the open transactions have. */
  chunk(column: TableColumn): Chunk {
    const page = this.page(column);
    if (page) {
      const lease = this.lease ?? new Lease();
      lease.hold(page, column.bitmapIndexes > 0);
      if (!this.lease) this.store.defer(() => lease.release());
    }
    return this.header(column);
  }

  /** Runs `read`, and then lets the pages that it has read be evicted. */
  reading(read: () => void): void {
    if (this.lease || !this.store.backing) return read();
    const lease = (this.lease = new Lease());
    try {
      read();
    } finally {
      this.lease = undefined;
      lease.release();
    }
  }

  page(column: TableColumn): Page | undefined {
    const held = this.chunks.get(column);
    return held instanceof Chunk || held instanceof OpenChunk ? undefined : held;
  }

  /** The address of a chunk for a scan, which may read it until its transaction has ended. It loads no page. */
  share(column: TableColumn): number {
    const held = this.chunks.get(column) as HeldChunk;
    if (held instanceof Chunk) return held.address;
    if (held instanceof OpenChunk) held.isShared = true;
    return held.chunk.address;
  }

  /** A chunk in `arena` of the rows' ids. `positions` holds 0, 1, 2, … as u32. */
  shareIds(arena: Arena, positions: number): number {
    const chunk = Chunk.create(arena, layout.ENCODING_NARROW, 4);
    chunk.base = BigInt(this.firstId);
    chunk.range = { min: BigInt(this.firstId), max: BigInt(this.idAt(this.count - 1)) };
    chunk.set(layout.CHUNK_DATA, this.idOffsets || positions);
    return chunk.address;
  }

  /** Writes the vector's current batch from row `at` on. */
  write(column: TableColumn, at: number, source: Vector, tableRows: number): void {
    const { values } = column;
    values.adapt(source, tableRows);
    const held = this.chunks.get(column);
    const isCurrent = held instanceof OpenChunk && held.form === values.form;
    values.append(isCurrent ? held : this.reopen(column, at, source.frame.space), at, source);
  }

  /** Encodes the chunks that are still open. */
  seal(): void {
    const { store, count } = this;
    this.isOpen = false;
    for (const [column, held] of this.chunks) {
      if (!(held instanceof OpenChunk)) continue;
      const sealed = sealedCopy(store, column, held, count);
      this.chunks.set(column, sealed);
      held.retire();
      this.settle(column, sealed);
    }
  }

  /** Takes over a chunk of all the group's rows that was encoded elsewhere. */
  adopt(column: TableColumn, encoded: EncodedColumn): void {
    const chunk = new Chunk(this.store.heap, encoded.chunk);
    chunk.moveTo(this.store.arena);
    this.chunks.set(column, chunk);
    column.values.include(encoded, this.count);
    this.settle(column, chunk);
  }

  /** A page that is not in memory gets its bitmaps when it is loaded. */
  addBitmaps(column: TableColumn): void {
    const held = this.chunks.get(column);
    if (held instanceof Chunk || this.page(column)?.isLoaded) {
      this.reading(() => addBitmaps(this.store, this.chunk(column), this.count));
    }
  }

  hasBitmaps(column: TableColumn): boolean {
    return this.chunks.has(column) && this.header(column).get(layout.CHUNK_BITMAPS) !== 0;
  }

  dropBitmaps(column: TableColumn): void {
    if (!this.hasBitmaps(column)) return;
    const chunk = this.header(column);
    const bitmaps = chunk.get(layout.CHUNK_BITMAPS);
    chunk.set(layout.CHUNK_BITMAPS, 0);
    this.store.defer(() => this.store.arena.free(bitmaps));
  }

  /** Puts the chunk of `from` in the place of that of `to`. */
  moveChunk(from: TableColumn, to: TableColumn): void {
    this.dropChunk(to);
    const held = this.chunks.get(from);
    if (held) this.chunks.set(to, held);
    this.chunks.delete(from);
  }

  dropChunk(column: TableColumn): void {
    const held = this.chunks.get(column);
    this.chunks.delete(column);
    if (held instanceof OpenChunk) held.retire();
    else if (held) this.store.defer(() => held.release());
  }

  /** Frees the group, once no scan can be reading it. */
  retire(): void {
    const { idOffsets, store } = this;
    for (const column of this.chunks.keys()) this.dropChunk(column);
    this.versions.release();
    if (idOffsets !== 0) store.defer(() => store.arena.free(idOffsets));
  }

  /** Indexes a chunk that has just been sealed, and gives it to the file. */
  private settle(column: TableColumn, sealed: Chunk): void {
    const { store, count } = this;
    if (column.bitmapIndexes > 0) addBitmaps(store, sealed, count);
    if (store.backing) this.chunks.set(column, store.backing.adopt(store, sealed, count));
  }

  private header(column: TableColumn): Chunk {
    const held = this.chunks.get(column) as HeldChunk;
    return held instanceof Chunk ? held : held.chunk;
  }

  /** Puts an open chunk in the column's present form, with the first `count` rows, in the place of what there was. */
  private reopen(column: TableColumn, count: number, space: Workspace): OpenChunk {
    const held = this.chunks.get(column);
    const form = held instanceof OpenChunk ? held.form : undefined;
    const { values } = column;
    const open = held
      ? values.rewrite({ chunk: this.chunk(column), form }, count, space)
      : new OpenChunk(this.store, values.form);
    this.dropChunk(column);
    this.chunks.set(column, open);
    return open;
  }
}

/** A new chunk with the first `count` rows of an open one, encoded as the table asks. */
export function sealedCopy(
  { arena, subColumnThreshold }: Store,
  { values }: TableColumn,
  { chunk }: OpenChunk,
  count: number,
): Chunk {
  const isSplit = subColumnThreshold !== undefined && values.type.id === 'JSON';
  return isSplit ? encodeDocuments(arena, chunk, count, subColumnThreshold) : sealChunk(arena, chunk, count);
}

/** Reads a column at the cursor's rows, in the group that `current` gives. */
export function readColumn(cursor: Cursor, column: TableColumn, current: () => RowGroup): Vector {
  return readStored(cursor, column.values.describe(), () => current().chunk(column).address);
}

/** The ids of the cursor's rows, in the group that `current` gives. */
export function readIds(cursor: Cursor, current: () => RowGroup): Vector {
  const data = cursor.buffer(Lane.I64);
  return new Vector(cursor, ID_SHAPE, (out, count) => {
    const { firstId, idOffsets } = current();
    cursor.kernels.rowIds(firstId, idOffsets, cursor.first, cursor.rows, data, count);
    out.data = data;
  });
}
