// Finite state entropy tables. A table is a u32 that holds the log of its size, then an entry for each state:
//   0 symbol (u8)   1 bits to read (u8)   2 what to add to them for the next state (u16)
import { bitsAt, highestBit } from './bits';

export const FSE_TABLE_BYTES: usize = 4 + 4 * 512;
/** Room for the i16 probabilities of any alphabet. */
export const PROBABILITY_BYTES: usize = 512;

// @inline
export function fseEntry(table: usize, state: u32): u32 {
  return load<u32>(table + (state << 2), 4);
}

// @inline
export function entryBits(entry: u32): u32 {
  return (entry >> 8) & 0xff;
}

/** Builds a table from probabilities that add up to its size, -1 counting as 1. It uses them up. */
export function buildFse(table: usize, probabilities: usize, symbols: u32, log: u32): void {
  const size: u32 = 1 << log;
  let free = size;
  store<u32>(table, log);
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    if (load<i16>(probabilities + (symbol << 1)) < 0) store<u8>(table + (--free << 2), symbol, 4);
  }
  let state: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const probability = i32(load<i16>(probabilities + (symbol << 1)));
    store<i16>(probabilities + (symbol << 1), abs(probability));
    for (let copy = 0; copy < probability; copy++) {
      store<u8>(table + (state << 2), symbol, 4);
      do state = (state + (size >> 1) + (size >> 3) + 3) & (size - 1);
      while (state >= free);
    }
  }
  for (state = 0; state < size; state++) {
    const symbol = u32(load<u8>(table + (state << 2), 4));
    const rank = u32(load<u16>(probabilities + (symbol << 1)));
    const bits = log - highestBit(rank);
    store<u16>(probabilities + (symbol << 1), rank + 1);
    store<u32>(table + (state << 2), symbol | (bits << 8) | (((rank << bits) - size) << 16), 4);
  }
}

/** Builds the table that `source` describes. Returns the address after the description, or 0. */
export function readFse(
  table: usize,
  probabilities: usize,
  source: usize,
  end: usize,
  symbols: u32,
  mostLog: u32,
): usize {
  const log = bitsAt(source, 0, 4) + 5;
  if (log > mostLog) return 0;
  let position = 4;
  let symbol: u32 = 0;
  for (let remaining: u32 = 1 << log; remaining > 0;) {
    if (symbol >= symbols) return 0;
    // The smallest values take one bit fewer.
    const bits = highestBit(remaining + 1);
    const short = (u32(2) << bits) - remaining - 2;
    let value = bitsAt(source, position, bits);
    const isLong = value >= short;
    if (isLong && bitsAt(source, position + bits, 1)) value += (u32(1) << bits) - short;
    position += bits + u32(isLong);
    store<i16>(probabilities + (symbol++ << 1), value - 1);
    remaining -= value ? value - 1 : 1;
    for (let zeros: u32 = value == 1 ? 3 : 0; zeros == 3; position += 2) {
      zeros = bitsAt(source, position, 2);
      if (symbol + zeros > symbols) return 0;
      store<u64>(probabilities + (symbol << 1), 0);
      symbol += zeros;
    }
  }
  source += (position + 7) >> 3;
  if (source > end) return 0;
  buildFse(table, probabilities, symbol, log);
  return source;
}
