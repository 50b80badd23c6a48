// The two copies of the file's header. docs/file-format.md gives the offsets.
import { BodkinError } from '../../core/errors.js';
import type { DiskFile } from '../../host/disk.js';
import { type Block, damaged } from './blocks.js';
import { checksum, viewOf } from './checksum.js';

export const FORMAT_VERSION = 1;
export const HEADER_OFFSETS = [0, 4096] as const;
const HEADER_BYTES = 64;
const MAGIC = [0x89, 0x42, 0x4f, 0x44, 0x4b, 0x49, 0x4e, 0x0a];

export interface Header {
  /** Ties a log to its file. It is chosen at the first checkpoint. */
  readonly id: number;
  /** How many checkpoints there have been. */
  readonly sequence: number;
  readonly root: Block;
  /** The file is at least this long. */
  readonly size: number;
}

export const NEW_HEADER: Header = { id: 0, sequence: 0, root: [0, 0, 0], size: HEADER_BYTES };

export function getU64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

export function setU64(view: DataView, at: number, value: number): void {
  view.setBigUint64(at, BigInt(value), true);
}

export function checkVersion(name: string, version: number): void {
  if (version <= FORMAT_VERSION) return;
  const message = `'${name}' has format version ${version}, and this Bodkin reads up to ${FORMAT_VERSION}: it needs a newer one`;
  throw new BodkinError('UNSUPPORTED', message);
}

/** Whether a torn write of `meant`, where there was nothing, can have left `found`. */
export function isPartOf(found: Uint8Array, meant: ArrayLike<number>): boolean {
  return found.every((byte, at) => byte === 0 || byte === meant[at]);
}

export function encodeHeader({ id, sequence, root, size }: Header): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES);
  const view = viewOf(bytes);
  bytes.set(MAGIC);
  view.setUint32(8, FORMAT_VERSION, true);
  setU64(view, 16, id);
  setU64(view, 24, sequence);
  setU64(view, 32, root[0]);
  view.setUint32(40, root[1], true);
  view.setUint32(44, root[2], true);
  setU64(view, 48, size);
  view.setUint32(60, checksum(bytes.subarray(0, 60)), true);
  return bytes;
}

function hasMagic(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, at) => bytes[at] === byte);
}

function decodeHeader(name: string, bytes: Uint8Array): Header | undefined {
  const view = viewOf(bytes);
  if (!hasMagic(bytes)) return undefined;
  checkVersion(name, view.getUint32(8, true));
  if (view.getUint32(60, true) !== checksum(bytes.subarray(0, 60))) return undefined;
  const root: Block = [getU64(view, 32), view.getUint32(40, true), view.getUint32(44, true)];
  return { id: getU64(view, 16), sequence: getU64(view, 24), root, size: getU64(view, 48) };
}

export interface Headers {
  readonly header: Header;
  /** For each copy, whether it holds that header. Neither does in a file that is still being created. */
  readonly isCurrent: readonly boolean[];
}

export function readHeaders(name: string, file: DiskFile): Headers {
  const size = file.size();
  const copies = HEADER_OFFSETS.map((offset) => {
    const bytes = new Uint8Array(HEADER_BYTES);
    file.read(bytes, offset);
    return bytes;
  });
  if (size === 0 || (size === HEADER_BYTES && isPartOf(copies[0], encodeHeader(NEW_HEADER)))) {
    return { header: NEW_HEADER, isCurrent: [false, false] };
  }
  if (!hasMagic(copies[0])) throw new BodkinError('CORRUPT', `'${name}' is not a Bodkin database`);
  const headers = copies.map((bytes) => decodeHeader(name, bytes));
  const [header] = headers.filter((copy) => copy !== undefined).sort((a, b) => b.sequence - a.sequence);
  if (!header) throw damaged(name, 'no copy of its header is whole');
  if (size < header.size) throw damaged(name, `it has been cut from ${header.size} bytes to ${size}`);
  return { header, isCurrent: headers.map((copy) => copy?.sequence === header.sequence) };
}
