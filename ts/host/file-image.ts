import type { DiskFile } from './disk.js';

export const PAGE_BYTES = 1 << 16;

/** What brings a file up to date: cut it to `keptSize`, make the writes, and set its `size`. */
export interface FileChanges {
  readonly keptSize: number;
  readonly writes: readonly { readonly offset: number; readonly bytes: Uint8Array }[];
  readonly size: number;
}

export function readPages(file: DiskFile): Uint8Array<ArrayBuffer>[] {
  return Array.from({ length: Math.ceil(file.size() / PAGE_BYTES) }, (_, index) => {
    const page = new Uint8Array(PAGE_BYTES);
    file.read(page, index * PAGE_BYTES);
    return page;
  });
}

export function applyChanges(file: DiskFile, { keptSize, writes, size }: FileChanges): Promise<void> {
  if (keptSize < file.size()) file.truncate(keptSize);
  try {
    for (const { offset, bytes } of writes) file.write(bytes, offset);
    if (size !== file.size()) file.truncate(size);
  } catch (error) {
    // Part of the changes is of no use, and would keep a full quota full.
    if (keptSize < file.size()) file.truncate(keptSize);
    throw error;
  }
  return file.sync();
}

/** A whole file in memory, for a thread that cannot reach the file itself. Changes reach the file at `sync`. */
export class FileImage implements DiskFile {
  /** For each page with unsaved writes, the part that they cover. */
  private readonly dirty = new Map<number, { from: number; to: number }>();
  /** The least that the size has been since the last save. */
  private keptSize: number;
  private saving: Promise<unknown> = Promise.resolve();

  constructor(
    /** An absent page holds zeros, and so does the last one past the end. */
    private readonly pages: (Uint8Array | undefined)[],
    private length: number,
    private readonly save: (changes: FileChanges) => Promise<unknown>,
  ) {
    this.keptSize = length;
  }

  size(): number {
    return this.length;
  }

  read(into: Uint8Array, offset: number): number {
    const count = Math.max(0, Math.min(into.length, this.length - offset));
    this.eachPart(offset, count, (page, from, to, done) => into.set(page.subarray(from, to), done));
    return count;
  }

  write(bytes: Uint8Array, offset: number): void {
    this.eachPart(offset, bytes.length, (page, from, to, done) => {
      page.set(bytes.subarray(done, done + to - from), from);
      this.markDirty(offset + done, to - from);
      this.length = Math.max(this.length, offset + bytes.length);
    });
  }

  truncate(size: number): void {
    const last = Math.floor(size / PAGE_BYTES);
    this.pages.splice(last + 1);
    this.pages[last]?.fill(0, size % PAGE_BYTES);
    this.keptSize = Math.min(this.keptSize, size);
    this.length = size;
  }

  sync(): Promise<void> {
    const saved = this.saving.then(() => this.saveChanges());
    this.saving = saved.catch(() => undefined);
    return saved;
  }

  private async saveChanges(): Promise<void> {
    const { keptSize, length: size } = this;
    const writes = [...this.dirty].flatMap(([index, { from, to }]) => {
      const offset = index * PAGE_BYTES + from;
      const bytes = new Uint8Array(to - from);
      return offset < size ? { offset, bytes: bytes.subarray(0, this.read(bytes, offset)) } : [];
    });
    this.dirty.clear();
    this.keptSize = size;
    try {
      await this.save({ keptSize, writes, size });
    } catch (error) {
      // The next sync tries again, with whatever is left of these changes by then.
      for (const { offset, bytes } of writes) this.markDirty(offset, bytes.length);
      this.keptSize = Math.min(this.keptSize, keptSize);
      throw error;
    }
  }

  private markDirty(offset: number, length: number): void {
    const [index, start] = [Math.floor(offset / PAGE_BYTES), offset % PAGE_BYTES];
    const { from, to } = this.dirty.get(index) ?? { from: start, to: start };
    this.dirty.set(index, { from: Math.min(from, start), to: Math.max(to, start + length) });
  }

  /** Visits a range page by page. `done` counts the bytes before each part. */
  private eachPart(
    offset: number,
    length: number,
    visit: (page: Uint8Array, from: number, to: number, done: number) => void,
  ): void {
    for (let done = 0; done < length;) {
      const from = (offset + done) % PAGE_BYTES;
      const to = Math.min(PAGE_BYTES, from + length - done);
      visit((this.pages[(offset + done - from) / PAGE_BYTES] ??= new Uint8Array(PAGE_BYTES)), from, to, done);
      done += to - from;
    }
  }
}
