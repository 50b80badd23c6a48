/** Where the varint that was read last ended. */
export let varintEnd: usize = 0;

/** Reads at most ten bytes. The caller checks that `varintEnd` is still inside its input. */
export function readVarint(source: usize): u64 {
  let value: u64 = 0;
  for (let shift: u64 = 0; shift < 64; shift += 7) {
    const byte = load<u8>(source++);
    value |= u64(byte & 0x7f) << shift;
    if (byte < 0x80) break;
  }
  varintEnd = source;
  return value;
}

export function readZigzag(source: usize): u64 {
  const value = readVarint(source);
  return (value >> 1) ^ (0 - (value & 1));
}
