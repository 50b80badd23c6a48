// The values of a column chunk that are not NULL, as runs of bytes.
import { dataView } from '../../source.js';
import { ByteBuffer } from '../byte-buffer.js';
import { Converted, type LeafFormat, Physical } from './leaf-types.js';
import { packBits } from './hybrid.js';

const MOST_ENTRIES = 2 ** 16;
const MOST_DICTIONARY_BYTES = 2 ** 20;
/** Longer bounds would swell the footer, and are left out. */
const LONGEST_BOUND = 256;

export interface ChunkDictionary {
  readonly entries: ChunkValues;
  readonly indices: Int32Array;
}

export class ChunkValues {
  readonly buffer = new ByteBuffer();
  count = 0;
  /** Where each value starts, and where the last ends, if their width varies. */
  private readonly offsets = [0];

  constructor(private readonly format: LeafFormat) {}

  /** Adds one value, or any number of a fixed width. */
  add(source: Uint8Array, start: number, end: number): void {
    const { width } = this.format;
    this.buffer.append(source, start, end);
    this.count += width ? (end - start) / width : 1;
    if (!width) this.offsets.push(this.buffer.length);
  }

  private startOf(index: number): number {
    return this.format.width ? index * this.format.width : this.offsets[index];
  }

  /** By unsigned bytes, from the first. */
  private compare(index: number, other: ChunkValues, otherIndex: number): number {
    const { bytes } = this.buffer;
    const otherBytes = other.buffer.bytes;
    const start = this.startOf(index);
    const otherStart = other.startOf(otherIndex);
    const length = this.startOf(index + 1) - start;
    const otherLength = other.startOf(otherIndex + 1) - otherStart;
    for (let at = 0; at < length && at < otherLength; at++) {
      if (bytes[start + at] !== otherBytes[otherStart + at]) return bytes[start + at] - otherBytes[otherStart + at];
    }
    return length - otherLength;
  }

  /** Undefined where too few values repeat for one to pay. */
  dictionary(): ChunkDictionary | undefined {
    if (this.format.physical === Physical.Boolean || this.count === 0) return undefined;
    const { bytes } = this.buffer;
    const most = Math.min(MOST_ENTRIES, this.count / 2);
    const slots = new Int32Array(2 ** Math.ceil(Math.log2(4 * most + 1))).fill(-1);
    const entries = new ChunkValues(this.format);
    const indices = new Int32Array(this.count);
    for (let index = 0; index < this.count; index++) {
      const start = this.startOf(index);
      const end = this.startOf(index + 1);
      let hash = end - start;
      for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x9e3779b1) ^ (hash >>> 15);
      let slot = (hash >>> 8) & (slots.length - 1);
      while (slots[slot] >= 0 && this.compare(index, entries, slots[slot]) !== 0)
        slot = (slot + 1) & (slots.length - 1);
      if (slots[slot] < 0) {
        slots[slot] = entries.count;
        entries.add(bytes, start, end);
        if (entries.count > most || entries.buffer.length > MOST_DICTIONARY_BYTES) return undefined;
      }
      indices[index] = slots[slot];
    }
    return { entries, indices };
  }

  /** Writes some of the values in the PLAIN encoding. */
  writePlain(out: ByteBuffer, first: number, end: number): void {
    const { bytes } = this.buffer;
    const { physical, width } = this.format;
    if (physical === Physical.Boolean) return packBits(out, new Int32Array(bytes.buffer, 4 * first, end - first), 1);
    if (width) return out.append(bytes, first * width, end * width);
    for (let index = first; index < end; index++) {
      out.littleEndian(this.offsets[index + 1] - this.offsets[index], 4);
      out.append(bytes, this.offsets[index], this.offsets[index + 1]);
    }
  }

  private order(): (a: number, b: number) => number {
    const view = dataView(this.buffer.written);
    switch (this.format.physical) {
      case Physical.Double:
        return (a, b) => view.getFloat64(8 * a, true) - view.getFloat64(8 * b, true);
      case Physical.Int64:
        return (a, b) =>
          view.getInt32(8 * a + 4, true) - view.getInt32(8 * b + 4, true) ||
          view.getUint32(8 * a, true) - view.getUint32(8 * b, true);
      case Physical.Fixed:
        return (a, b) => view.getInt8(16 * a) - view.getInt8(16 * b) || this.compare(a, this, b);
      case Physical.Bytes:
        return (a, b) => this.compare(a, this, b);
      default:
        return (a, b) => view.getInt32(4 * a, true) - view.getInt32(4 * b, true);
    }
  }

  /** The least and the greatest value. There are none with a NaN, which readers place in different ways. */
  bounds(): Uint8Array[] {
    const { physical, annotation } = this.format;
    const { bytes } = this.buffer;
    if (this.count === 0 || annotation?.[6] === Converted.Interval) return [];
    const floats = physical === Physical.Double ? new Float64Array(bytes.buffer, 0, this.count) : undefined;
    if (floats?.includes(NaN)) return [];
    const order = this.order();
    let [least, greatest] = [0, 0];
    for (let index = 1; index < this.count; index++) {
      if (order(index, least) < 0) least = index;
      else if (order(index, greatest) > 0) greatest = index;
    }
    if (floats)
      return [floats[least] || -0, floats[greatest] || 0].map((bound) => new Uint8Array(Float64Array.of(bound).buffer));
    const endOf = (index: number): number =>
      physical === Physical.Boolean ? this.startOf(index) + 1 : this.startOf(index + 1);
    const bounds = [least, greatest].map((index) => bytes.slice(this.startOf(index), endOf(index)));
    return bounds.every((bound) => bound.length <= LONGEST_BOUND) ? bounds : [];
  }
}
