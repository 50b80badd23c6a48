// Zstandard (RFC 8878) without dictionaries, into an output that holds all of the content. Checksums are passed over.
import { allocate, release } from '../../memory/allocator';
import { copyBytes } from '../../memory/bytes';
import { bitsAt } from './bits';
import { decodeLiterals, HUFFMAN_BYTES, readHuffman } from './huffman';
import { decodeSequences, SEQUENCE_STATE_BYTES, startSequences } from './sequences';

const MAGIC: u32 = 0xfd2fb528;
const SKIPPABLE_MAGIC: u32 = 0x184d2a50;
const LARGEST_BLOCK: u32 = 1 << 17;

// The kinds of blocks, and of literals.
const RAW: u32 = 0;
const ONE_BYTE: u32 = 1;
const COMPRESSED: u32 = 2;

// The working memory starts with the Huffman table.
const SEQUENCE_STATE: usize = HUFFMAN_BYTES;
const LITERALS: usize = SEQUENCE_STATE + SEQUENCE_STATE_BYTES;
const WORK_BYTES: usize = LITERALS + LARGEST_BLOCK;

let hasHuffman = false;
/** Where the frame that was decoded last ended. */
let frameEnd: usize = 0;

function decodeBlock(work: usize, source: usize, end: usize, start: usize, out: usize, limit: usize): usize {
  const kind = bitsAt(source, 0, 2);
  const format = bitsAt(source, 2, 2);
  let literals = work + LITERALS;
  let count: u32;
  let length: u32;
  if (kind < COMPRESSED) {
    count = format & 1 ? bitsAt(source, 4, format == 1 ? 12 : 20) : bitsAt(source, 3, 5);
    length = kind == RAW ? count : 1;
    source += format & 1 ? 2 + (format >> 1) : 1;
  } else {
    const bits = 6 + 4 * max(format, 1);
    count = bitsAt(source, 4, bits);
    length = bitsAt(source, 4 + bits, bits);
    source += 2 + max(format, 1);
  }
  if (count > LARGEST_BLOCK || source > end || length >= end - source) return 0;
  const after = source + length;
  if (kind == RAW) literals = source;
  else if (kind == ONE_BYTE) memory.fill(literals, load<u8>(source), count);
  else {
    if (kind == COMPRESSED) {
      source = readHuffman(work, source, after);
      hasHuffman = source != 0;
    }
    if (!hasHuffman || !decodeLiterals(work, source, u32(after - source), format != 0, literals, count)) return 0;
  }
  return decodeSequences(work + SEQUENCE_STATE, after, end, literals, literals + count, start, out, limit);
}

function decodeFrame(work: usize, source: usize, end: usize, start: usize, limit: usize): usize {
  const descriptor = u32(load<u8>(source, 4));
  const isOneSegment = (descriptor >> 5) & 1;
  const dictionaryBytes = (u32(1) << (descriptor & 3)) >> 1;
  source += 6 - isOneSegment;
  if (load<u32>(source - 6 + isOneSegment) != MAGIC || bitsAt(source, 0, dictionaryBytes << 3)) return 0;
  source += dictionaryBytes + (descriptor >> 6 ? u32(1) << (descriptor >> 6) : isOneSegment);
  hasHuffman = false;
  startSequences(work + SEQUENCE_STATE);
  let out = start;
  for (let isLast = false; !isLast && out;) {
    isLast = bitsAt(source, 0, 1) != 0;
    const kind = bitsAt(source, 1, 2);
    const size = bitsAt(source, 3, 21);
    const length: u32 = kind == ONE_BYTE ? 1 : size;
    source += 3;
    if (source > end || length > end - source || size > LARGEST_BLOCK || kind > COMPRESSED) return 0;
    if (kind == COMPRESSED) out = decodeBlock(work, source, source + size, start, out, limit);
    else {
      if (size > limit - out) return 0;
      if (kind == RAW) copyBytes(out, source, size);
      else memory.fill(out, load<u8>(source), size);
      out += size;
    }
    source += length;
  }
  frameEnd = source + (descriptor & 4);
  return out;
}

export function codecZstd(arena: usize, source: usize, length: u32, out: usize, capacity: u32): usize {
  const end = source + length;
  const limit = out + capacity;
  const work = allocate(arena, WORK_BYTES);
  while (out && source < end) {
    if (load<u32>(source) >> 4 == SKIPPABLE_MAGIC >> 4) source += 8 + min(load<u32>(source, 4), length);
    else {
      out = decodeFrame(work, source, end, out, limit);
      source = frameEnd;
    }
  }
  release(work);
  return source == end ? out : 0;
}
