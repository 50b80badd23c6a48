import { BodkinError, toBodkinError } from '../../core/errors.js';
import type { Transaction } from '../transaction.js';
import { encodeHeader, type Header, HEADER_OFFSETS, type Headers } from './header.js';
import { type Contents, extentsOf, headerFor, type Image, writeImage } from './image.js';
import type { PageCache } from './page-cache.js';
import { isUnchanged } from './save-table.js';

/**
 * Moves a file from one checkpoint to the next, one call at a time. New blocks go where the last checkpoint has none and
 * are synced. Then one copy of the header is written and synced, which is the moment of change, and then the other.
 */
export class Checkpointer {
  header: Header;
  /** The copy of the header that is not written first, as it is known to be whole. */
  private safeCopy: number;
  /** Set once a failed sync or header has left it unknown what the disk holds. */
  private failure: BodkinError | undefined;
  private isSynced = true;

  constructor(
    private readonly cache: PageCache,
    private readonly contents: Contents,
    private readonly random: () => number,
    private readonly found: Headers,
    public image: Image,
  ) {
    this.header = found.header;
    this.safeCopy = Math.max(0, found.isCurrent.indexOf(true));
    cache.blocks.keepOnly(extentsOf(image));
  }

  /** Whether a table differs from what the last checkpoint has of it. */
  get hasChanges(): boolean {
    return [...this.image.tables.values()].some((table) => !isUnchanged(table, table.entry));
  }

  /** Gives a new file its header. In another, finishes what a killed writer may have left half done or unsynced. */
  async start(): Promise<void> {
    const { file } = this.cache.blocks;
    const { isCurrent } = this.found;
    if (!isCurrent[this.safeCopy]) this.writeCopy(this.safeCopy, this.header);
    await file.sync();
    if (isCurrent[1 - this.safeCopy] || this.header.sequence === 0) return;
    this.writeCopy(1 - this.safeCopy, this.header);
    await file.sync();
  }

  checkUsable(): void {
    if (this.cache.blocks.damage) throw this.cache.blocks.damage;
    const { failure: cause } = this;
    if (cause)
      throw new BodkinError('IO', `The database must be opened again before it is written to: ${cause.message}`, {
        cause,
      });
  }

  /** Writes all that is committed, and what `committing` has done. If it fails before the header, nothing has changed. */
  async run(committing?: Transaction): Promise<void> {
    this.checkUsable();
    const { blocks } = this.cache;
    const view = this.contents.transactions.beginAfter(committing);
    try {
      const image = writeImage(blocks, this.contents, view, this.image);
      for (const [data, { record }] of image.tables) data.storedIds = record.nextId;
      await this.publish(headerFor(image, blocks, this.header, this.random));
      this.image = image;
    } finally {
      view.rollback();
      this.sweep();
    }
  }

  /** Frees the room that nothing refers to, and cuts what is free off the end of the file. */
  sweep(): void {
    const { blocks } = this.cache;
    if (this.failure || blocks.damage) return;
    const used = [...extentsOf(this.image), ...this.cache.extents()];
    blocks.keepOnly(used);
    const size = used.length === 0 ? this.header.size : blocks.end;
    try {
      if (blocks.file.size() > size) blocks.file.truncate(size);
    } catch {
      // The file is only longer than it need be.
    }
  }

  /** Syncs the second copy of the header. */
  async finish(): Promise<void> {
    if (!this.isSynced && !this.failure) await this.cache.blocks.file.sync();
  }

  private async publish(header: Header): Promise<void> {
    const { file } = this.cache.blocks;
    const first = 1 - this.safeCopy;
    try {
      await file.sync();
      this.writeCopy(first, header);
      await file.sync();
    } catch (error) {
      // The disk may have this checkpoint, so none of its blocks may be written over.
      this.cache.isWritable = false;
      throw (this.failure = toBodkinError(error));
    }
    this.header = header;
    this.safeCopy = first;
    this.isSynced = false;
    try {
      this.writeCopy(1 - first, header);
    } catch {
      // The checkpoint stands with one copy, and the next one writes this copy first.
    }
  }

  private writeCopy(copy: number, header: Header): void {
    this.cache.blocks.file.write(encodeHeader(header), HEADER_OFFSETS[copy]);
  }
}
