import { BodkinError } from '../../core/errors.js';
import type { DiskFile } from '../../host/disk.js';
import { checksum } from './checksum.js';

/** Where a block is. The checksum is kept by whoever refers to it, so a lost or misplaced write is noticed too. */
export type Block = readonly [offset: number, length: number, checksum: number];
export type Extent = readonly [offset: number, length: number, ...rest: number[]];

export const FIRST_BLOCK = 8192;
const ALIGNMENT = 64;

const decoder = new TextDecoder();

function aligned(length: number): number {
  return Math.ceil(length / ALIGNMENT) * ALIGNMENT;
}

export function damaged(name: string, what: string): BodkinError {
  return new BodkinError('CORRUPT', `The database '${name}' is damaged: ${what}`);
}

/** The room that the extents take, in order and in as few pieces as can be. */
export function joined(extents: Iterable<Extent>): Extent[] {
  const pieces: [number, number][] = [];
  for (const [offset, length] of [...extents].sort((a, b) => a[0] - b[0])) {
    const last = pieces.at(-1);
    if (last && offset <= last[0] + last[1]) last[1] = Math.max(last[1], offset + aligned(length) - last[0]);
    else pieces.push([offset, aligned(length)]);
  }
  return pieces;
}

/** Checksummed blocks of any length in a file. A block is never changed, and is written only where nothing is in use. */
export class BlockFile {
  /** Nothing from here on is in use. */
  end = FIRST_BLOCK;
  bytesWritten = 0;
  /** The first damage that was met. A damaged file is not written to. */
  damage: BodkinError | undefined;
  private gaps: [offset: number, length: number][] = [];

  constructor(
    readonly name: string,
    readonly file: DiskFile,
  ) {}

  write(bytes: Uint8Array): Block {
    if (this.damage) throw this.damage;
    const room = aligned(bytes.length);
    const gap = this.gaps.find(([, length]) => length >= room);
    const offset = gap?.[0] ?? this.end;
    this.file.write(bytes, offset);
    if (gap) {
      gap[0] += room;
      gap[1] -= room;
    } else this.end += room;
    this.bytesWritten += bytes.length;
    return [offset, bytes.length, checksum(bytes)];
  }

  read([offset, length, sum]: Block, into: Uint8Array = new Uint8Array(length)): Uint8Array {
    if (this.file.read(into, offset) < length) throw this.damaged(`it ends before the block at ${offset} does`);
    if (checksum(into) !== sum) throw this.damaged(`the block of ${length} bytes at ${offset} fails its checksum`);
    return into;
  }

  damaged(what: string): BodkinError {
    const error = damaged(this.name, what);
    this.damage ??= error;
    return error;
  }

  readText(block: Block): string {
    return decoder.decode(this.read(block));
  }

  /** Gives back a block that no checkpoint has ever had. */
  free([offset, length]: Block): void {
    const next = this.gaps.findIndex(([start]) => start > offset);
    const at = next < 0 ? this.gaps.length : next;
    const before = this.gaps[at - 1];
    if (before && before[0] + before[1] === offset) before[1] += aligned(length);
    else this.gaps.splice(at, 0, [offset, aligned(length)]);
  }

  /** Makes all else free. The file has no list of free space, which therefore can be neither wrong nor lost. */
  keepOnly(used: Iterable<Extent>): void {
    this.gaps = [];
    this.end = FIRST_BLOCK;
    for (const [offset, length] of joined(used)) {
      if (offset > this.end) this.gaps.push([this.end, offset - this.end]);
      this.end = offset + length;
    }
  }
}
