// Writing one table for a checkpoint. Whatever the last checkpoint has of it, and is unchanged, is referred to again.
import type { TableEntry } from '../../catalog/entries.js';
import { Arena } from '../../kernels/arena.js';
import { Chunk } from '../chunk.js';
import { OpenChunk } from '../open-chunk.js';
import { type HeldChunk, type RowGroup, sealedCopy, type TableColumn } from '../row-group.js';
import type { Transaction } from '../transaction.js';
import { isVisible } from '../version-map.js';
import { type Block, type BlockFile, type Extent, joined } from './blocks.js';
import { writeBuffers } from './buffer-codec.js';
import { writeChunk } from './chunk-codec.js';
import { writeSegments } from './dictionary-segments.js';
import {
  type ChunkRecord,
  type ColumnRecord,
  type GroupRecord,
  rangeText,
  type Segment,
  type TableRecord,
} from './manifest.js';
import type { FilePage } from './page-cache.js';

/**
 * What is in the file already. A block of JSON or a bitmap is known by its content, the ids by their row group, segments
 * by their ColumnStore, and a chunk that is no page by itself.
 */
export type Parts = Map<string | object, Block | readonly Segment[] | Segment>;

/** A table as a checkpoint has it. */
export interface SavedTable {
  readonly entry: TableEntry;
  readonly revision: number;
  readonly block: Block;
  readonly record: TableRecord;
  readonly parts: Parts;
}

const encoder = new TextEncoder();

export function writeJson(blocks: BlockFile, value: object): Block {
  return blocks.write(encoder.encode(JSON.stringify(value)));
}

export function bitmapKey(bitmap: Uint8Array): string {
  return `bits ${String.fromCharCode(...bitmap)}`;
}

class TableWriter {
  readonly parts: Parts = new Map();
  private readonly used: Extent[] = [];
  private rowCount = 0;

  constructor(
    private readonly blocks: BlockFile,
    private readonly view: Transaction,
    private readonly entry: TableEntry,
    private readonly before: Parts | undefined,
  ) {}

  record(): TableRecord {
    const { data, activity, ...definition } = this.entry;
    const { nextId, nextColumn, groupSize } = data;
    const visible = [...data.columns].filter(([, column]) => isVisible(this.view, column.version));
    const stored = visible.map(([, column]) => column);
    const groups = data.list.groups.filter(({ count }) => count > 0).map((group) => this.group(group, stored));
    const columns = visible.map(([id, column]) => this.column(id, column));
    const counters = { nextNumber: String(activity.nextNumber), nextId, nextColumn, rowCount: this.rowCount };
    return { definition, ...counters, groupSize, columns, groups, space: joined(this.used) };
  }

  private column(id: number, { values }: TableColumn): ColumnRecord {
    const saved = (this.before?.get(values) ?? []) as readonly Segment[];
    const dictionary = writeSegments(this.blocks, this.entry.data.store, values, saved);
    this.parts.set(values, dictionary);
    for (const { block } of dictionary) this.used.push(block);
    const { form, range, rows, nulls, distinct } = values.state;
    return { id, type: values.type, form, range: rangeText(range), rows, nulls, distinct, dictionary };
  }

  private group(group: RowGroup, columns: readonly TableColumn[]): Block {
    const { firstId, count, idOffsets } = group;
    const { heap } = this.entry.data.store;
    const ids = { address: idOffsets, length: 4 * count, width: 4, rises: true };
    const chunks = columns.map((column) => this.chunk(column, group.chunks.get(column) as HeldChunk, count));
    for (const { block } of chunks) this.used.push(block);
    const record: GroupRecord = {
      firstId,
      count,
      ids: idOffsets === 0 ? undefined : this.block(group, () => writeBuffers(this.blocks, heap, [ids])),
      present: this.present(group),
      chunks,
    };
    return this.block(JSON.stringify(record), () => writeJson(this.blocks, record));
  }

  /** Rows that are dead or not committed stay in their chunks, and a bitmap says which are there. */
  private present({ versions, count }: RowGroup): Block | undefined {
    const { heap } = this.entry.data.store;
    const scratch = new Arena(heap);
    try {
      const address = versions.visibleRows(this.view, count, scratch);
      const rows = address === 0 ? count : heap.kernels.bitsCount(address, count);
      this.rowCount += rows;
      if (rows === count) return undefined;
      const length = Math.ceil(count / 8);
      heap.views.u8[address + length - 1] &= 0xff >>> (8 * length - count);
      const key = bitmapKey(heap.read(address, length));
      return this.block(key, () => writeBuffers(this.blocks, heap, [{ address, length }]));
    } finally {
      scratch.release();
    }
  }

  private chunk(column: TableColumn, held: HeldChunk, count: number): ChunkRecord {
    if (!(held instanceof Chunk || held instanceof OpenChunk)) return (held as FilePage).recordIn(this.blocks);
    // Rows that a checkpoint has are never written over, so a chunk with as many rows has the same ones.
    let part = this.before?.get(held) as Segment | undefined;
    if (part?.count !== count) {
      const sealed = held instanceof Chunk ? held : sealedCopy(this.entry.data.store, column, held, count);
      try {
        part = { ...writeChunk(this.blocks, sealed, count), count };
      } finally {
        if (sealed !== held) sealed.release();
      }
    }
    this.parts.set(held, part);
    return { ...part, count: undefined } as ChunkRecord;
  }

  private block(key: string | object, write: () => Block): Block {
    const block = ((this.parts.get(key) ?? this.before?.get(key)) as Block | undefined) ?? write();
    this.parts.set(key, block);
    this.used.push(block);
    return block;
  }
}

export function isUnchanged(saved: SavedTable | undefined, entry: TableEntry): boolean {
  return (
    saved?.entry === entry &&
    saved.revision === entry.data.store.revision &&
    saved.record.nextNumber === String(entry.activity.nextNumber)
  );
}

/** Writes the table as `view` sees it. */
export function saveTable(blocks: BlockFile, view: Transaction, entry: TableEntry, before?: SavedTable): SavedTable {
  if (before && isUnchanged(before, entry)) return before;
  const writer = new TableWriter(blocks, view, entry, before?.parts);
  const record = writer.record();
  return { entry, revision: entry.data.store.revision, block: writeJson(blocks, record), record, parts: writer.parts };
}
