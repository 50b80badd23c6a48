// A sequence copies some literals and then repeats earlier output. Its three numbers each have an entropy table.
import { copyBytes } from '../../memory/bytes';
import { copyLiterals, copyMatch } from '../copy';
import { bitsAt, streamPosition } from './bits';
import { buildFse, entryBits, FSE_TABLE_BYTES, fseEntry, PROBABILITY_BYTES, readFse } from './fse';

// The state that lasts from block to block.
const LENGTH_TABLE: usize = 0;
const OFFSET_TABLE: usize = FSE_TABLE_BYTES;
const MATCH_TABLE: usize = 2 * FSE_TABLE_BYTES;
/** The last three offsets. */
const RECENT: usize = 3 * FSE_TABLE_BYTES;
/** For each code of a literal length, then of a match length: the least value that it stands for, as u32. */
const LENGTH_BASES: usize = RECENT + 12;
const MATCH_BASES: usize = LENGTH_BASES + 4 * 36;
const PROBABILITIES: usize = MATCH_BASES + 4 * 53;
export const SEQUENCE_STATE_BYTES: usize = PROBABILITIES + PROBABILITY_BYTES;

const PREDEFINED = 0;
const ONE_SYMBOL = 1;
const DESCRIBED = 2;
const NO_TABLE = u32.MAX_VALUE;

// The tables of RFC 8878, section 3.1.1.3.2: extra bits by code, and predefined probabilities.
const LENGTH_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const MATCH_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3,
  3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const LENGTH_ODDS = memory.data<i16>([
  4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
]);
const MATCH_ODDS = memory.data<i16>([
  1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);
const OFFSET_ODDS = memory.data<i16>([
  1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1,
]);

function writeBases(out: usize, extraBits: usize, codes: u32, base: u32): void {
  for (let code: u32 = 0; code < codes; code++) {
    store<u32>(out + (code << 2), base);
    base += u32(1) << load<u8>(extraBits + code);
  }
}

export function startSequences(state: usize): void {
  store<u32>(state, NO_TABLE, LENGTH_TABLE);
  store<u32>(state, NO_TABLE, OFFSET_TABLE);
  store<u32>(state, NO_TABLE, MATCH_TABLE);
  store<u32>(state, 1, RECENT);
  store<u32>(state, 4, RECENT + 4);
  store<u32>(state, 8, RECENT + 8);
  writeBases(state + LENGTH_BASES, LENGTH_BITS, 36, 0);
  writeBases(state + MATCH_BASES, MATCH_BITS, 53, 3);
}

/** Returns the address after what describes the table, or 0; also if `source` is 0. */
function readTable(state: usize, which: usize, mode: u32, source: usize, end: usize): usize {
  const table = state + which;
  const isOffsets = which == OFFSET_TABLE;
  const symbols: u32 = isOffsets ? 32 : which == LENGTH_TABLE ? 36 : 53;
  if (!source) return 0;
  if (mode == DESCRIBED) return readFse(table, state + PROBABILITIES, source, end, symbols, isOffsets ? 8 : 9);
  if (mode == PREDEFINED) {
    const count = isOffsets ? 29 : symbols;
    copyBytes(
      state + PROBABILITIES,
      isOffsets ? OFFSET_ODDS : which == LENGTH_TABLE ? LENGTH_ODDS : MATCH_ODDS,
      count << 1,
    );
    buildFse(table, state + PROBABILITIES, count, isOffsets ? 5 : 6);
  } else if (mode == ONE_SYMBOL) {
    if (source >= end || u32(load<u8>(source)) >= symbols) return 0;
    store<u64>(table, u64(load<u8>(source++)) << 32);
  }
  return load<u32>(table) == NO_TABLE ? 0 : source;
}

/** Offsets 1 to 3 name a recent one. Either way, the one used becomes the most recent. */
// @inline
function resolveOffset(recent: usize, value: u32, hasLiterals: bool): u32 {
  const newest = load<u32>(recent);
  let offset = value - 3;
  if (value <= 3) {
    const index = value - u32(hasLiterals);
    if (index == 0) return newest;
    offset = index == 3 ? newest - 1 : load<u32>(recent + (index << 2));
    if (index > 1) store<u32>(recent, load<u32>(recent, 4), 8);
  } else store<u32>(recent, load<u32>(recent, 4), 8);
  store<u32>(recent, newest, 4);
  store<u32>(recent, offset);
  return offset;
}

/** The literals that no sequence has copied yet. */
let literalsLeft: usize = 0;

function runSequences(
  state: usize,
  stream: usize,
  position: i32,
  count: u32,
  literals: usize,
  literalsEnd: usize,
  start: usize,
  out: usize,
  limit: usize,
): usize {
  // The first states are read as if they followed entries with all of a table's bits.
  let lengthEntry = load<u32>(state, LENGTH_TABLE) << 8;
  let offsetEntry = load<u32>(state, OFFSET_TABLE) << 8;
  let matchEntry = load<u32>(state, MATCH_TABLE) << 8;
  lengthEntry = nextEntry(state + LENGTH_TABLE, lengthEntry, stream, (position -= entryBits(lengthEntry)));
  offsetEntry = nextEntry(state + OFFSET_TABLE, offsetEntry, stream, (position -= entryBits(offsetEntry)));
  matchEntry = nextEntry(state + MATCH_TABLE, matchEntry, stream, (position -= entryBits(matchEntry)));
  while (position >= 0) {
    const offsetBits = offsetEntry & 0xff;
    const matchBits = u32(load<u8>(MATCH_BITS + (matchEntry & 0xff)));
    const lengthBits = u32(load<u8>(LENGTH_BITS + (lengthEntry & 0xff)));
    const value = (u32(1) << offsetBits) + bitsAt(stream, (position -= offsetBits), offsetBits);
    const extra = bitsAt(stream, (position -= matchBits + lengthBits), matchBits + lengthBits);
    const match = load<u32>(state + ((matchEntry & 0xff) << 2), MATCH_BASES) + (extra >> lengthBits);
    const length = load<u32>(state + ((lengthEntry & 0xff) << 2), LENGTH_BASES) + (extra & ((1 << lengthBits) - 1));
    const offset = resolveOffset(state + RECENT, value, length != 0);
    if (length > literalsEnd - literals || length + match > limit - out || offset - 1 >= out + length - start) return 0;
    copyLiterals(out, literals, length);
    copyMatch(out + length, offset, match);
    literals += length;
    out += length + match;
    if (--count == 0) break;
    lengthEntry = nextEntry(state + LENGTH_TABLE, lengthEntry, stream, (position -= entryBits(lengthEntry)));
    matchEntry = nextEntry(state + MATCH_TABLE, matchEntry, stream, (position -= entryBits(matchEntry)));
    offsetEntry = nextEntry(state + OFFSET_TABLE, offsetEntry, stream, (position -= entryBits(offsetEntry)));
  }
  literalsLeft = literals;
  return position == 0 ? out : 0;
}

// @inline
function nextEntry(table: usize, entry: u32, stream: usize, position: i32): u32 {
  return fseEntry(table, (entry >> 16) + bitsAt(stream, position, entryBits(entry)));
}

/** Writes a block from its literals and the sequences between `source` and `end`. Matches reach back to `start`. */
export function decodeSequences(
  state: usize,
  source: usize,
  end: usize,
  literals: usize,
  literalsEnd: usize,
  start: usize,
  out: usize,
  limit: usize,
): usize {
  let count = u32(load<u8>(source++));
  if (count == 255) {
    count = 0x7f00 + load<u16>(source);
    source += 2;
  } else if (count >= 128) count = ((count - 128) << 8) + load<u8>(source++);
  if (count ? source >= end : source != end) return 0;
  if (count) {
    const modes = u32(load<u8>(source++));
    source = readTable(state, LENGTH_TABLE, modes >> 6, source, end);
    source = readTable(state, OFFSET_TABLE, (modes >> 4) & 3, source, end);
    source = readTable(state, MATCH_TABLE, (modes >> 2) & 3, source, end);
    if (!source) return 0;
    const position = streamPosition(source, u32(end - source));
    out = runSequences(state, source, position, count, literals, literalsEnd, start, out, limit);
    literals = literalsLeft;
  }
  if (!out || literalsEnd - literals > limit - out) return 0;
  copyBytes(out, literals, literalsEnd - literals);
  return out + literalsEnd - literals;
}
