/** Eight tables of 256: entry b of table n is the remainder of the byte b with n zero bytes after it. */
const TABLES = new Int32Array(8 * 256);
for (let at = 0; at < TABLES.length; at++) {
  let value = at < 256 ? at : TABLES[at - 256];
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  TABLES[at] = value;
}

function remainderOf(word: number, table: number): number {
  const low = TABLES[table + 768 + (word & 0xff)] ^ TABLES[table + 512 + ((word >>> 8) & 0xff)];
  return low ^ TABLES[table + 256 + ((word >>> 16) & 0xff)] ^ TABLES[table + (word >>> 24)];
}

/** The CRC-32 of gzip and Parquet, as a signed integer. `crc` is that of the bytes before these. */
export function crc32(bytes: Uint8Array, crc = 0): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let state = ~crc;
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    state = remainderOf(state ^ words.getInt32(at, true), 1024) ^ remainderOf(words.getInt32(at + 4, true), 0);
  }
  for (; at < bytes.length; at++) state = TABLES[(state ^ bytes[at]) & 0xff] ^ (state >>> 8);
  return ~state;
}
