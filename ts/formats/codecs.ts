// Snappy, LZ4 and Zstandard are kernels: with a Zstandard decoder in JavaScript, it took most of the time of a scan.
import { LIMITS } from '../core/limits.js';
import type { Arena } from '../kernels/arena.js';
import { checkLimit, corrupt, decodeWith } from './failures.js';
import { copyIn, dataView } from './source.js';

export type CodecName = 'uncompressed' | 'Snappy' | 'gzip' | 'Zstandard' | 'LZ4' | 'LZ4 frame';

export interface Block {
  readonly address: number;
  readonly length: number;
}

export interface Codec {
  readonly name: CodecName;
  /** Decompresses into a new block of the arena; undefined if the input is damaged or needs more room. */
  decode(arena: Arena, input: Uint8Array, room: number): Block | undefined;
}

/** Returns the address after its output, or 0. */
type Kernel = (arena: Arena, source: number, length: number, out: number, room: number) => number;

/** What the kernels may write past the end of their output. */
const OVERRUN_BYTES = 32;

const LZ4_MAGIC = 0x184d2204;
/** The flags of an LZ4 frame that announce optional fields. Checksums are passed over. */
const Lz4Flag = { DictionaryId: 1, ContentSize: 8, BlockChecksum: 16 } as const;

function decodeLz4Frame({ heap }: Arena, source: number, length: number, start: number, room: number): number {
  const frame = dataView(heap.views.u8.subarray(source, source + length));
  if (length < 7 || frame.getUint32(0, true) !== LZ4_MAGIC || frame.getUint8(4) & Lz4Flag.DictionaryId) return 0;
  const flags = frame.getUint8(4);
  let out = start;
  for (let at = flags & Lz4Flag.ContentSize ? 15 : 7; at + 4 <= length && out !== 0;) {
    const header = frame.getInt32(at, true);
    if (header === 0) return out;
    const [block, stored] = [source + at + 4, header & 0x7fffffff];
    at += 4 + stored + (flags & Lz4Flag.BlockChecksum ? 4 : 0);
    // A block with the top bit set is stored as it is.
    if (at > length || (header < 0 && out + stored > start + room)) return 0;
    if (header < 0) heap.kernels.copyBytes(out, block, stored);
    out = header < 0 ? out + stored : heap.kernels.codecLz4(block, stored, start, out, start + room) >>> 0;
  }
  return 0;
}

const KERNELS: Partial<Record<CodecName, Kernel>> = {
  Snappy: ({ heap }, source, length, out, room) => heap.kernels.codecSnappy(source, length, out, room),
  Zstandard: ({ heap, address }, source, length, out, room) =>
    heap.kernels.codecZstd(address, source, length, out, room),
  LZ4: ({ heap }, source, length, out, room) => heap.kernels.codecLz4(source, length, out, out, out + room),
  'LZ4 frame': decodeLz4Frame,
};

function runKernel(kernel: Kernel, arena: Arena, input: Uint8Array, room: number): Block | undefined {
  const address = arena.allocate(room + OVERRUN_BYTES);
  const end = kernel(arena, copyIn(arena, input), input.length, address, room) >>> 0;
  if (end !== 0) return { address, length: end - address };
  arena.free(address);
  return undefined;
}

function written(arena: Arena, bytes: Uint8Array): Block {
  return { address: copyIn(arena, bytes), length: bytes.length };
}

export async function loadCodec(name: CodecName): Promise<Codec> {
  const kernel = KERNELS[name];
  if (kernel) return { name, decode: (arena, input, room) => runKernel(kernel, arena, input, room) };
  if (name === 'uncompressed') return { name, decode: written };
  const { gunzipBlock } = await import('./gzip.js');
  return {
    name,
    decode: (arena, input, room) =>
      written(
        arena,
        decodeWith('gzip data', () => gunzipBlock(input, room)),
      ),
  };
}

/** Puts the `size` bytes that `input` stands for into a new block of the arena. */
export function decompress(codec: Codec, arena: Arena, input: Uint8Array, size: number): Block {
  const block = codec.decode(arena, input, checkLimit('the size of a decompressed block', size, LIMITS.blockBytes));
  if (block?.length === size) return block;
  throw corrupt(`${codec.name} data is damaged, or does not hold the ${size} bytes that it should`);
}

/** No codec here packs more bytes than this into one. */
const GREATEST_RATIO = 2 ** 15;

/** As `decompress`, where the size has to be found by trying. */
export function decompressUnsized(codec: Codec, arena: Arena, input: Uint8Array): Block {
  const most = Math.min(GREATEST_RATIO * input.length, LIMITS.blockBytes);
  for (let room = input.length; room < most;) {
    room = Math.min(8 * room, most);
    const block = codec.decode(arena, input, room);
    if (block) return block;
  }
  throw corrupt(`${codec.name} data is damaged`);
}
