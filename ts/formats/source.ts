import { BodkinError } from '../core/errors.js';
import type { ByteSource } from '../host/host.js';
import type { Arena } from '../kernels/arena.js';

/** Opens a file. A table opens it once to learn its columns, and again for each scan. */
export type OpenSource = (signal?: AbortSignal) => Promise<ByteSource>;

export function bytesSource(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    size: bytes.length,
    read: async (offset, length) => bytes.subarray(offset, offset + length),
    close: async () => {},
  };
}

/** Opens the file for a scan, which relies on what was learned from it when it had `size` bytes. */
export async function reopen(open: OpenSource, size: number): Promise<ByteSource> {
  const source = await open();
  if (source.size === size) return source;
  await source.close();
  throw new BodkinError('IO', `'${source.name}' changed while it was being read`);
}

export async function readExactly(
  source: ByteSource,
  offset: number,
  length: number,
  room?: Uint8Array,
): Promise<Uint8Array> {
  const bytes = length === 0 ? new Uint8Array() : await source.read(offset, length, room);
  if (bytes.length === length) return bytes;
  throw new BodkinError('IO', `'${source.name}' ends at byte ${offset + bytes.length}, before its data does`);
}

export function dataView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Whether `bytes` starts with the characters of `magic`, one byte each. */
export function startsWith(bytes: Uint8Array, magic: string): boolean {
  return [...magic].every((character, at) => bytes[at] === character.charCodeAt(0));
}

/** The parts end to end; not a copy if only one has any bytes. */
export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const filled = parts.filter((part) => part.length > 0);
  if (filled.length === 1) return filled[0];
  const joined = new Uint8Array(filled.reduce((total, part) => total + part.length, 0));
  let at = 0;
  for (const part of filled) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** The first address from `address` on that is aligned as `bytes` are. Otherwise V8 copies to shared memory bytewise. */
export function alignedLike(bytes: Uint8Array, address: number): number {
  return address + ((bytes.byteOffset - address) & 7);
}

/** A copy in linear memory, at an address that need not be the start of a block. */
export function copyIn(arena: Arena, bytes: Uint8Array): number {
  const address = alignedLike(bytes, arena.allocate(bytes.length + 8));
  arena.heap.views.u8.set(bytes, address);
  return address;
}
