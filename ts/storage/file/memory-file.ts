import type { DiskFile } from '../../host/disk.js';

/** A file in a buffer, for `export` and for opening its bytes. */
export class MemoryFile implements DiskFile {
  private length: number;

  constructor(private buffer: Uint8Array<ArrayBuffer> = new Uint8Array(0)) {
    this.length = buffer.length;
  }

  /** A copy of the content. */
  bytes(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.length);
  }

  size(): number {
    return this.length;
  }

  read(into: Uint8Array, offset: number): number {
    const part = this.buffer.subarray(offset, Math.min(offset + into.length, this.length));
    into.set(part);
    return part.length;
  }

  write(bytes: Uint8Array, offset: number): void {
    this.truncate(Math.max(this.length, offset + bytes.length));
    this.buffer.set(bytes, offset);
  }

  truncate(size: number): void {
    if (size > this.buffer.length) {
      const grown = new Uint8Array(Math.max(size, Math.ceil(1.5 * this.buffer.length)));
      grown.set(this.buffer);
      this.buffer = grown;
    }
    this.buffer.fill(0, size, this.length);
    this.length = size;
  }

  async sync(): Promise<void> {}
}
