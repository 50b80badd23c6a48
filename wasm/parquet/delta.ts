import { readVarint, readZigzag, varintEnd } from './varint';

// @inline
function storeInteger(out: usize, width: u32, index: u32, value: u64): void {
  if (width == 4) store<u32>(out + (index << 2), u32(value));
  else store<u64>(out + (index << 3), value);
}

// @inline
function packedAt(source: usize, position: u64, bits: u64): u64 {
  const address = source + usize(position >> 3);
  const shift = position & 7;
  const word = (load<u64>(address) >> shift) | ((u64(load<u8>(address, 8)) << 1) << (63 - shift));
  return bits == 64 ? word : word & ((u64(1) << bits) - 1);
}

/** Decodes DELTA_BINARY_PACKED to integers of 4 or 8 bytes. Returns the bytes used, or -1 if they are damaged. */
export function parquetDeltas(start: usize, length: u32, width: u32, out: usize, count: u32): i32 {
  const end = start + length;
  const blockSize = readVarint(start);
  const parts = readVarint(varintEnd);
  const total = readVarint(varintEnd);
  let value = readZigzag(varintEnd);
  let source = varintEnd;
  if (source > end || total != u64(count) || blockSize >> 31 || parts - 1 >= blockSize) return -1;
  const partSize = u32(blockSize / parts);
  if (partSize & 7) return -1;
  storeInteger(out, width, 0, value);
  for (let done: u32 = 1; done < count;) {
    const least = readZigzag(source);
    const widths = varintEnd;
    if (widths > end || parts > u64(end - widths)) return -1;
    source = widths + usize(parts);
    for (let part: u32 = 0; part < u32(parts) && done < count; part++) {
      const bits = u64(load<u8>(widths + part));
      const size = min(partSize, count - done);
      if (bits > 64 || (u64(size) * bits + 7) >> 3 > u64(end - source)) return -1;
      for (let i: u32 = 0; i < size; i++) {
        value += least + packedAt(source, u64(i) * bits, bits);
        storeInteger(out, width, done++, value);
      }
      source += usize(min((u64(partSize) * bits) >> 3, u64(end - source)));
    }
  }
  return i32(source - start);
}
