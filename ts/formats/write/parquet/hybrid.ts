// Parquet's mixture of runs and bit-packed groups, for levels and dictionary indices.
import type { ByteBuffer } from '../byte-buffer.js';

const GROUP = 8;

type Integers = Uint8Array | Int32Array;

/** Fills the last group with zeros. `bits` is at most 24. */
export function packBits(out: ByteBuffer, values: Integers, bits: number): void {
  const count = Math.ceil(values.length / GROUP) * GROUP;
  const target = out.reserve((count * bits) / 8);
  for (let at = 0, held = 0, heldBits = 0; at < count; at++) {
    held |= (at < values.length ? values[at] : 0) << heldBits;
    for (heldBits += bits; heldBits >= 8; heldBits -= 8, held >>>= 8) target[out.length++] = held;
  }
}

function writePacked(out: ByteBuffer, values: Integers, bits: number): void {
  if (values.length === 0) return;
  out.varint(2 * Math.ceil(values.length / GROUP) + 1);
  packBits(out, values, bits);
}

export function writeHybrid(out: ByteBuffer, values: Integers, bits: number): void {
  let pending = 0;
  // Only the last packed group may be short, so a run starts a whole number of groups after the one before.
  for (let at = 0; at < values.length;) {
    let end = at + 1;
    while (end < values.length && values[end] === values[at]) end++;
    if (end - at < GROUP) {
      at += GROUP;
      continue;
    }
    writePacked(out, values.subarray(pending, at), bits);
    out.varint(2 * (end - at));
    out.littleEndian(values[at], Math.ceil(bits / 8));
    pending = at = end;
  }
  writePacked(out, values.subarray(pending), bits);
}
