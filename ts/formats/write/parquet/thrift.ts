// Thrift's compact protocol, for as much as Parquet's metadata needs.
import { ByteBuffer } from '../byte-buffer.js';
import { utf8 } from '../cells.js';

/** A number is an i32, and a bigint an i64 from 0 up. A struct has its fields by their ids. */
export type Thrift = boolean | number | bigint | string | Uint8Array | readonly Thrift[] | ThriftStruct;
export interface ThriftStruct {
  readonly [id: number]: Thrift | undefined;
}

const Type = { True: 1, False: 2, I32: 5, I64: 6, Binary: 8, List: 9, Struct: 12 } as const;
const LONGEST_SHORT_FORM = 14;

function typeOf(value: Thrift | undefined): number {
  if (typeof value === 'boolean') return value ? Type.True : Type.False;
  if (typeof value === 'number') return Type.I32;
  if (typeof value === 'bigint') return Type.I64;
  if (typeof value === 'string' || value instanceof Uint8Array) return Type.Binary;
  return Array.isArray(value) ? Type.List : Type.Struct;
}

function writeStruct(out: ByteBuffer, struct: ThriftStruct): void {
  let last = 0;
  // The keys of an object come in rising order, and Parquet's ids are never more than 15 apart.
  for (const [id, value] of Object.entries(struct)) {
    if (value === undefined) continue;
    out.byte(((Number(id) - last) << 4) | typeOf(value));
    last = Number(id);
    writeValue(out, value);
  }
  out.byte(0);
}

function writeValue(out: ByteBuffer, value: Thrift): void {
  if (typeof value === 'boolean') return;
  if (typeof value === 'number') out.varint(((value << 1) ^ (value >> 31)) >>> 0);
  else if (typeof value === 'bigint') out.varint(2 * Number(value));
  else if (typeof value === 'string') writeValue(out, utf8(value));
  else if (value instanceof Uint8Array) {
    out.varint(value.length);
    out.append(value);
  } else if (Array.isArray(value)) {
    out.byte((Math.min(value.length, LONGEST_SHORT_FORM + 1) << 4) | typeOf(value[0]));
    if (value.length > LONGEST_SHORT_FORM) out.varint(value.length);
    for (const element of value) writeValue(out, element);
  } else writeStruct(out, value);
}

export function thriftBytes(struct: ThriftStruct): Uint8Array {
  const out = new ByteBuffer();
  writeStruct(out, struct);
  return out.written;
}
