// Lists and structs as bytes. Equal values have equal bytes, and the order of the bytes is the order of the values,
// so grouping, joins, sorting and storage treat them as they treat text.
//
// A list or struct is its elements, end to end. Each starts with a tag, and can be skipped without knowing its type:
//   PACKED_FLOAT     8 bytes, big-endian, with the sign bit flipped, or all bits if negative; no -0, and one NaN
//   PACKED_BYTES     the bytes, with 0 and 1 written as 1 1 and 1 2, then PACKED_END
//   PACKED_NESTED    elements, then PACKED_END; an interval is its length (whole days, nanoseconds), months and days
//   PACKED_ZERO + n  an integer from 0 up in n bytes, big-endian; PACKED_ZERO - 1 - n for the low n bytes of a negative
//   PACKED_NULL      nothing more
import { DAY_NANOS } from './calendar.js';
import {
  PACKED_BYTES,
  PACKED_END,
  PACKED_ESCAPE,
  PACKED_FLOAT,
  PACKED_NESTED,
  PACKED_NULL,
  PACKED_ZERO,
} from './packed-tags.js';
import type { SqlType } from './types.js';
import type { Interval, Value } from './value.js';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const float = new DataView(new ArrayBuffer(8));

function elementType(type: SqlType, index: number): SqlType {
  return type.id === 'LIST' ? type.element : type.id === 'STRUCT' ? type.fields[index].type : type;
}

class Writer {
  bytes = new Uint8Array(64);
  length = 0;

  byte(byte: number): void {
    if (this.length === this.bytes.length) {
      const grown = new Uint8Array(2 * this.length);
      grown.set(this.bytes);
      this.bytes = grown;
    }
    this.bytes[this.length++] = byte;
  }

  /** The same as `integer` for 32 bits, without the cost of bigint arithmetic. */
  smallInteger(value: number): void {
    let size = (39 - Math.clz32(value ^ (value >> 31))) >> 3;
    this.byte(value < 0 ? PACKED_ZERO - 1 - size : PACKED_ZERO + size);
    while (size-- > 0) this.byte(value >> (8 * size));
  }

  integer(value: bigint): void {
    const number = Number(value);
    if (number === (number | 0)) return this.smallInteger(number);
    let size = 0;
    for (let rest = value < 0n ? ~value : value; rest > 0n; rest >>= 8n) size++;
    this.byte(value < 0n ? PACKED_ZERO - 1 - size : PACKED_ZERO + size);
    while (size-- > 0) this.byte(Number((value >> BigInt(8 * size)) & 0xffn));
  }

  float(value: number): void {
    if (Number.isNaN(value)) float.setBigUint64(0, 0x7ff8n << 48n);
    else float.setFloat64(0, value + 0);
    this.byte(PACKED_FLOAT);
    for (let at = 0; at < 8; at++) this.byte(float.getUint8(at) ^ (value < 0 ? 0xff : at === 0 ? 0x80 : 0));
  }

  escaped(bytes: Uint8Array): void {
    this.byte(PACKED_BYTES);
    for (const byte of bytes) {
      if (byte <= PACKED_ESCAPE) this.byte(PACKED_ESCAPE);
      this.byte(byte <= PACKED_ESCAPE ? byte + 1 : byte);
    }
    this.byte(PACKED_END);
  }

  element(value: Value): void {
    if (value === null) this.byte(PACKED_NULL);
    else if (typeof value === 'number') this.float(value);
    else if (typeof value === 'string') this.escaped(encoder.encode(value));
    else if (typeof value !== 'object') this.integer(BigInt(value));
    else if (value instanceof Uint8Array) this.escaped(value);
    else {
      this.byte(PACKED_NESTED);
      for (const element of 'nanos' in value ? intervalElements(value) : value) this.element(element);
      this.byte(PACKED_END);
    }
  }
}

/** Intervals compare by their length, with 30 days to the month. */
function intervalElements({ months, days, nanos }: Interval): bigint[] {
  const rest = ((nanos % DAY_NANOS) + DAY_NANOS) % DAY_NANOS;
  return [BigInt(months * 30 + days) + (nanos - rest) / DAY_NANOS, rest, BigInt(months), BigInt(days)];
}

function intervalOf([wholeDays, rest, months, days]: readonly bigint[]): Interval {
  return {
    months: Number(months),
    days: Number(days),
    nanos: (wholeDays - months * 30n - days) * DAY_NANOS + rest,
  };
}

class Reader {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Reads up to the end of the bytes or past a PACKED_END. */
  elements(type: SqlType): Value[] {
    const values: Value[] = [];
    while (this.at < this.bytes.length) {
      const tag = this.bytes[this.at++];
      if (tag === PACKED_END) break;
      values.push(this.element(tag, elementType(type, values.length)));
    }
    return values;
  }

  private element(tag: number, type: SqlType): Value {
    if (tag === PACKED_NULL) return null;
    if (tag === PACKED_FLOAT) return this.float();
    if (tag === PACKED_BYTES) return type.id === 'BLOB' ? this.escaped() : decoder.decode(this.escaped());
    if (tag !== PACKED_NESTED) return type.id === 'BOOLEAN' ? this.integer(tag) !== 0n : this.integer(tag);
    const elements = this.elements(type);
    return type.id === 'INTERVAL' ? intervalOf(elements as bigint[]) : elements;
  }

  private integer(tag: number): bigint {
    const negative = tag < PACKED_ZERO;
    const end = this.at + (negative ? PACKED_ZERO - 1 - tag : tag - PACKED_ZERO);
    // A double holds the first six bytes exactly.
    let high = negative ? -1 : 0;
    for (const stop = Math.min(end, this.at + 6); this.at < stop;) high = high * 256 + this.bytes[this.at++];
    let value = BigInt(high);
    while (this.at < end) value = (value << 8n) | BigInt(this.bytes[this.at++]);
    return value;
  }

  private float(): number {
    const negative = this.bytes[this.at] < 0x80;
    for (let at = 0; at < 8; at++) float.setUint8(at, this.bytes[this.at++] ^ (negative ? 0xff : at === 0 ? 0x80 : 0));
    return float.getFloat64(0);
  }

  private escaped(): Uint8Array {
    const { bytes } = this;
    let end = this.at;
    while (bytes[end] !== PACKED_END) end++;
    const plain = new Uint8Array(end - this.at);
    let length = 0;
    for (let at = this.at; at < end; at++) plain[length++] = bytes[at] === PACKED_ESCAPE ? bytes[++at] - 1 : bytes[at];
    this.at = end + 1;
    return length === plain.length ? plain : plain.slice(0, length);
  }
}

/** The bytes of a list's elements or a struct's fields. They follow from the values alone, whatever the type. */
export function pack(elements: readonly Value[]): Uint8Array {
  const writer = new Writer();
  for (const element of elements) writer.element(element);
  return writer.bytes.subarray(0, writer.length);
}

export function unpack(bytes: Uint8Array, type: SqlType): Value[] {
  return new Reader(bytes).elements(type);
}
