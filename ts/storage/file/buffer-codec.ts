// Buffers of linear memory as the sections of a block, each compressed in the way that suits it.
import { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import type { Block, BlockFile } from './blocks.js';

const ABSENT = 0;
const PLAIN = 1;
const LZ4 = 2;
const PACKED = 3;
const PACKED_DIFFERENCES = 4;

const SECTION_HEADER = 12;
const MOST_PACKED_BITS = 56;
/** What the kernels may write past a buffer's end, and the padding of a bitmap. */
const SLACK = 32;
/** LZ4 takes time to undo, so it must save this share. */
const LEAST_SAVING = 1 / 8;

export interface Buffer {
  /** 0 if there is none. */
  readonly address: number;
  readonly length: number;
  /** Set if it holds unsigned integers of this many bytes. */
  readonly width?: number;
  /** They are u32, and never fall. */
  readonly rises?: boolean;
}

interface Section {
  readonly codec: number;
  readonly stored: number;
  readonly width?: number;
  readonly bits?: number;
}

function padded(length: number): number {
  return Math.ceil(length / 4) * 4;
}

function withScratch<T>(heap: Heap, use: (scratch: Arena) => T): T {
  const scratch = new Arena(heap);
  try {
    return use(scratch);
  } finally {
    scratch.release();
  }
}

function packed(scratch: Arena, { address, length, width, rises }: Buffer, out: number): Section | undefined {
  if (!width) return undefined;
  const { kernels } = scratch.heap;
  const count = length / width;
  const values = rises ? scratch.allocate(length) : address;
  if (rises) kernels.fileDifferences(address, values, count);
  const bits = kernels.fileBitsNeeded(values, width, count);
  if (bits > MOST_PACKED_BITS || bits * count >= 2 ** 32) return undefined;
  kernels.filePack(values, width, bits, out, count);
  return { codec: rises ? PACKED_DIFFERENCES : PACKED, stored: Math.ceil((bits * count) / 8), width, bits };
}

function compressed(scratch: Arena, { address, length }: Buffer, out: number): Section {
  const { kernels } = scratch.heap;
  const bits = Math.min(14, 33 - Math.clz32(length));
  const stored = kernels.fileCompress(address, length, scratch.allocateZeroed(4 << bits), bits, out) >>> 0;
  if (stored <= length * (1 - LEAST_SAVING)) return { codec: LZ4, stored };
  kernels.copyBytes(out, address, length);
  return { codec: PLAIN, stored: length };
}

export function writeBuffers(blocks: BlockFile, heap: Heap, buffers: readonly Buffer[]): Block {
  return withScratch(heap, (scratch) => {
    const room = buffers.reduce(
      (sum, { length }) => sum + SECTION_HEADER + length + Math.ceil(length / 255) + SLACK,
      0,
    );
    const start = scratch.allocate(room);
    let at = start;
    for (const buffer of buffers) {
      const out = at + SECTION_HEADER;
      const {
        codec,
        stored,
        width = 0,
        bits = 0,
      }: Section = buffer.address === 0
        ? { codec: ABSENT, stored: 0 }
        : (packed(scratch, buffer, out) ?? compressed(scratch, buffer, out));
      heap.views.u32.set([codec | (width << 8) | (bits << 16), buffer.length, stored], at >>> 2);
      at = out + padded(stored);
      heap.views.u8.fill(0, out + stored, at);
    }
    return blocks.write(heap.views.u8.subarray(start, at));
  });
}

/** Decodes the section at `at` into `out`. False if it does not give the length that it states. */
function decode({ kernels, views }: Heap, at: number, out: number): boolean {
  const [codec, width, bits] = views.u8.subarray(at, at + 3);
  const [, length, stored] = views.u32.subarray(at >>> 2, (at >>> 2) + 3);
  const source = at + SECTION_HEADER;
  if (codec === LZ4) return kernels.codecLz4(source, stored, out, out, out + length) >>> 0 === out + length;
  if (codec === PLAIN && stored === length) kernels.copyBytes(out, source, length);
  else if ((codec === PACKED || codec === PACKED_DIFFERENCES) && stored === Math.ceil((bits * length) / width / 8)) {
    kernels.fileUnpack(source, width, bits, out, length / width);
    if (codec === PACKED_DIFFERENCES) kernels.fileSums(out, length / 4);
  } else return false;
  return true;
}

/** The addresses of a block's buffers, newly allocated in `arena`; 0 for one that is absent. */
export function readBuffers(blocks: BlockFile, arena: Arena, block: Block): number[] {
  const { heap } = arena;
  const [offset, length] = block;
  const addresses: number[] = [];
  try {
    withScratch(heap, (scratch) => {
      const start = scratch.allocate(length);
      blocks.read(block, heap.views.u8.subarray(start, start + length));
      for (let at = start; at < start + length;) {
        const [kind, size, stored] = heap.views.u32.subarray(at >>> 2, (at >>> 2) + 3);
        const next = at + SECTION_HEADER + padded(stored);
        const out = kind === ABSENT ? 0 : arena.allocate(size + SLACK);
        addresses.push(out);
        if (next > start + length || (out !== 0 && !decode(heap, at, out))) {
          throw blocks.damaged(`the block at ${offset} cannot be decoded`);
        }
        at = next;
      }
    });
    return addresses;
  } catch (error) {
    for (const address of addresses) arena.free(address);
    throw error;
  }
}
