// The Huffman coding of literals. A table has a u16 for each value of the next 11 bits: the code's length, then its byte.
import { bitsAt, highestBit, streamPosition } from './bits';
import { entryBits, FSE_TABLE_BYTES, fseEntry, PROBABILITY_BYTES, readFse } from './fse';

const LONGEST_CODE: u32 = 11;
const MOST_WEIGHTS: u32 = 255;
const WEIGHT_LOG: u32 = 6;
/** From here on, the first byte of a tree says how many weights follow uncompressed. */
const PLAIN_WEIGHTS: u32 = 128;
const JUMP_TABLE_BYTES: u32 = 6;

const WEIGHTS: usize = 2 << LONGEST_CODE;
const WEIGHT_TABLE: usize = WEIGHTS + 272;
const PROBABILITIES: usize = WEIGHT_TABLE + FSE_TABLE_BYTES;
/** The table, and room to build it. */
export const HUFFMAN_BYTES: usize = PROBABILITIES + PROBABILITY_BYTES;

/** Two states take turns until the stream runs out. Returns the number of weights, or 0. */
function decodeWeights(huffman: usize, source: usize, end: usize): u32 {
  const table = huffman + WEIGHT_TABLE;
  const stream = readFse(table, huffman + PROBABILITIES, source, end, LONGEST_CODE + 2, WEIGHT_LOG);
  if (!stream) return 0;
  const log = load<u32>(table);
  let position = streamPosition(stream, u32(end - stream)) - 2 * log;
  if (position < 0) return 0;
  let entry = fseEntry(table, bitsAt(stream, position + log, log));
  let other = fseEntry(table, bitsAt(stream, position, log));
  for (let count: u32 = 0; count + 2 <= MOST_WEIGHTS; count++) {
    store<u16>(huffman + WEIGHTS + count, (entry & 0xff) | (other << 8));
    position -= entryBits(entry);
    if (position < 0) return count + 2;
    const next = fseEntry(table, (entry >> 16) + bitsAt(stream, position, entryBits(entry)));
    entry = other;
    other = next;
  }
  return 0;
}

/** The last weight is not given: it is what brings the total to a power of two. */
function buildTable(huffman: usize, count: u32): bool {
  const weights = huffman + WEIGHTS;
  let total: u32 = 0;
  for (let symbol: u32 = 0; symbol < count; symbol++) total += (u32(1) << load<u8>(weights + symbol)) >> 1;
  const longest = highestBit(total) + 1;
  const rest = (u32(1) << longest) - total;
  if (total == 0 || longest > LONGEST_CODE || popcnt(rest) != 1) return false;
  store<u8>(weights + count, highestBit(rest) + 1);
  let out = huffman;
  for (let weight: u32 = 1; weight <= longest; weight++) {
    const length = longest + 1 - weight;
    for (let symbol: u32 = 0; symbol <= count; symbol++) {
      if (u32(load<u8>(weights + symbol)) != weight) continue;
      const stop = out + (2 << (LONGEST_CODE - length));
      for (; out < stop; out += 2) store<u16>(out, length | (symbol << 8));
    }
  }
  return true;
}

/** Builds the table that `source` describes. Returns the address after the description, or 0. */
export function readHuffman(huffman: usize, source: usize, end: usize): usize {
  const header = u32(load<u8>(source++));
  let count = header - PLAIN_WEIGHTS + 1;
  const after = source + (header < PLAIN_WEIGHTS ? header : (count + 1) >> 1);
  if (after > end) return 0;
  if (header < PLAIN_WEIGHTS) count = decodeWeights(huffman, source, after);
  else for (let i: u32 = 0; i < count; i++) store<u8>(huffman + WEIGHTS + i, bitsAt(source, (i ^ 1) << 2, 4));
  return buildTable(huffman, count) ? after : 0;
}

/** Decodes `count` literals, five at most, and returns the position after them. */
// @inline
function decodeSome(huffman: usize, streams: usize, position: i32, out: usize, count: i32): i32 {
  const first = position - 56;
  // The lowest bit marks how far the word has been shifted.
  let word = ((load<u64>(streams + (first >> 3)) >> u64(first & 7)) << 8) | 1;
  word = decodeOne(huffman, word, out);
  if (count > 1) {
    word = decodeOne(huffman, word, out + 1);
    word = decodeOne(huffman, word, out + 2);
    word = decodeOne(huffman, word, out + 3);
    word = decodeOne(huffman, word, out + 4);
  }
  return position - i32(ctz(word));
}

// @inline
function decodeOne(huffman: usize, word: u64, out: usize): u64 {
  const entry = u32(load<u16>(huffman + (usize(word >> u64(64 - LONGEST_CODE)) << 1)));
  store<u8>(out, entry >> 8);
  return word << u64(entry);
}

/** Decodes the rest of a stream, which must end exactly at the bit `start`. */
function finishStream(huffman: usize, streams: usize, start: i32, position: i32, out: usize, stop: usize): bool {
  for (; out < stop && position >= start; out++) position = decodeSome(huffman, streams, position, out, 1);
  return out == stop && position == start;
}

/** Decodes `count` literals from one stream or from four. */
export function decodeLiterals(huffman: usize, source: usize, length: u32, four: bool, out: usize, count: u32): bool {
  if (!four) return finishStream(huffman, source, 0, streamPosition(source, length), out, out + count);
  const second = JUMP_TABLE_BYTES + load<u16>(source);
  const third = second + load<u16>(source, 2);
  const fourth = third + load<u16>(source, 4);
  const quarter = (count + 3) >> 2;
  if (fourth >= length || quarter * 3 > count) return false;
  let a = streamPosition(source, second);
  let b = streamPosition(source, third);
  let c = streamPosition(source, fourth);
  let d = streamPosition(source, length);
  let at = out;
  // The four do not wait on one another.
  for (const last = out + count - 3 * quarter; at + 5 <= last && (a | b | c | d) >= 0; at += 5) {
    a = decodeSome(huffman, source, a, at, 5);
    b = decodeSome(huffman, source, b, at + quarter, 5);
    c = decodeSome(huffman, source, c, at + 2 * quarter, 5);
    d = decodeSome(huffman, source, d, at + 3 * quarter, 5);
  }
  return (
    finishStream(huffman, source, JUMP_TABLE_BYTES << 3, a, at, out + quarter) &&
    finishStream(huffman, source, second << 3, b, at + quarter, out + 2 * quarter) &&
    finishStream(huffman, source, third << 3, c, at + 2 * quarter, out + 3 * quarter) &&
    finishStream(huffman, source, fourth << 3, d, at + 3 * quarter, out + count)
  );
}
