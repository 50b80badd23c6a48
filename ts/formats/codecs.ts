import { LIMITS } from '../core/limits.js';
import type { Arena } from '../kernels/arena.js';
import { checkLimit, corrupt, decodeWith } from './failures.js';

/** Puts the `size` bytes that `input` stands for into a new block of the arena. */
export type Decompress = (arena: Arena, input: Uint8Array, size: number) => number;

export type Codec = 'none' | 'snappy' | 'gzip' | 'zstd' | 'lz4';

/** What the kernels may write past the end of their output. */
const OVERRUN_BYTES = 32;

function checkedSize(size: number): number {
  return checkLimit('the size of a decompressed block', size, LIMITS.blockBytes);
}

function wrongSize(codec: string, size: number): Error {
  return corrupt(`${codec} data is damaged, or does not hold the ${size} bytes that it should`);
}

/** `run` returns the address after its output. */
export function kernelCodec(
  name: string,
  run: (arena: Arena, source: number, length: number, out: number, size: number) => number,
): Decompress {
  return (arena, input, size) => {
    const out = arena.allocate(checkedSize(size) + OVERRUN_BYTES);
    const source = arena.write(input);
    if (run(arena, source, input.length, out, size) >>> 0 !== out + size) throw wrongSize(name, size);
    arena.free(source);
    return out;
  };
}

function libraryCodec(name: string, run: (input: Uint8Array, size: number) => Uint8Array): Decompress {
  return (arena, input, size) => {
    const output = decodeWith(`${name} data`, () => run(input, checkedSize(size)));
    if (output.length !== size) throw wrongSize(name, size);
    return arena.write(output);
  };
}

export async function loadCodec(codec: Codec): Promise<Decompress> {
  switch (codec) {
    case 'none':
      return libraryCodec('uncompressed', (input) => input);
    case 'snappy':
      return kernelCodec('Snappy', ({ heap }, source, length, out, size) =>
        heap.kernels.codecSnappy(source, length, out, size),
      );
    case 'lz4':
      return kernelCodec('LZ4', ({ heap }, source, length, out, size) =>
        heap.kernels.codecLz4(source, length, out, out, out + size),
      );
    case 'gzip': {
      const { gunzipSync } = await import('fflate');
      return libraryCodec('gzip', (input, size) => gunzipSync(input, { out: new Uint8Array(size + 1) }));
    }
    case 'zstd': {
      const { decompress } = await import('fzstd');
      return libraryCodec('Zstandard', (input) => decompress(input));
    }
  }
}
