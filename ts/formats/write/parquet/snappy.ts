// A greedy Snappy compressor. It is not a kernel, so that a database that writes no Parquet does not carry it.
import { dataView } from '../../source.js';
import { ByteBuffer } from '../byte-buffer.js';

const HASH_BITS = 14;
const FARTHEST = 0xffff;
const SHORTEST_MATCH = 4;
const LONGEST_COPY = 64;
const LONGEST_INLINE_LITERAL = 60;

function writeLiteral(out: ByteBuffer, input: Uint8Array, start: number, end: number): void {
  if (end === start) return;
  const stored = end - start - 1;
  const size = stored < LONGEST_INLINE_LITERAL ? 0 : (39 - Math.clz32(stored)) >> 3;
  out.byte((size === 0 ? stored : LONGEST_INLINE_LITERAL - 1 + size) << 2);
  out.littleEndian(stored, size);
  out.append(input, start, end);
}

function writeCopy(out: ByteBuffer, distance: number, total: number): void {
  for (let rest = total; rest > 0; rest -= LONGEST_COPY) {
    const length = Math.min(rest, LONGEST_COPY);
    const isShort = length >= SHORTEST_MATCH && length < 12 && distance < 2048;
    out.byte(isShort ? 1 | ((length - SHORTEST_MATCH) << 2) | ((distance >> 8) << 5) : 2 | ((length - 1) << 2));
    out.littleEndian(distance, isShort ? 1 : 2);
  }
}

export function snappy(input: Uint8Array): Uint8Array {
  const words = dataView(input);
  const recent = new Int32Array(1 << HASH_BITS);
  const out = new ByteBuffer();
  out.reserve(input.length);
  out.varint(input.length);
  let pending = 0;
  for (let at = 1; at + SHORTEST_MATCH <= input.length;) {
    const word = words.getInt32(at, true);
    const slot = Math.imul(word, 0x1e35a7bd) >>> (32 - HASH_BITS);
    const earlier = recent[slot];
    recent[slot] = at;
    if (at - earlier > FARTHEST || words.getInt32(earlier, true) !== word) {
      // The longer nothing has matched, the less often it looks.
      at += 1 + Math.min((at - pending) >> 5, 32);
      continue;
    }
    let length = SHORTEST_MATCH;
    while (at + length < input.length && input[earlier + length] === input[at + length]) length++;
    writeLiteral(out, input, pending, at);
    writeCopy(out, at - earlier, length);
    pending = at += length;
  }
  writeLiteral(out, input, pending, input.length);
  return out.written;
}
