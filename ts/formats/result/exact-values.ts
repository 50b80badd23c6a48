import { unpack } from '../../core/packed.js';
import type { SqlType } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { Lane } from '../../kernels/shape.js';
import type { CopiedColumn } from '../copied-rows.js';

/** Gives the value of a row that is not NULL. */
export type RowReader<T> = (row: number) => T;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Well below the longest string of any engine. */
const WHOLE_TEXT_BYTES = 2 ** 27;

export function hasBit(bits: Uint8Array, index: number): boolean {
  return (bits[index >>> 3] & (1 << (index & 7))) !== 0;
}

/** The reader, extended to rows that are NULL. */
export function orNull<T>({ validity }: CopiedColumn, read: RowReader<T>): RowReader<T | null> {
  return validity ? (row) => (hasBit(validity, row) ? read(row) : null) : read;
}

function textReader(bytes: Uint8Array, offsets: Int32Array): RowReader<string> {
  // In ASCII, bytes and characters have the same positions, so one call of the decoder serves every row.
  const whole = bytes.length <= WHOLE_TEXT_BYTES ? decoder.decode(bytes) : '';
  if (whole.length === bytes.length) return (row) => whole.slice(offsets[row], offsets[row + 1]);
  return (row) => decoder.decode(bytes.subarray(offsets[row], offsets[row + 1]));
}

/** The pieces of a result share their dictionaries. */
const decoded = new WeakMap<Int32Array, string[]>();

function decodedEntries(bytes: Uint8Array, offsets: Int32Array): string[] {
  let entries = decoded.get(offsets);
  if (!entries) {
    const read = textReader(bytes, offsets);
    decoded.set(offsets, (entries = Array.from({ length: offsets.length - 1 }, (_, code) => read(code))));
  }
  return entries;
}

function viewReader(type: SqlType, { bytes, codes }: CopiedColumn, offsets: Int32Array): RowReader<Value> {
  if (type.id === 'TEXT' || type.id === 'JSON') {
    if (!codes) return textReader(bytes, offsets);
    const entries = decodedEntries(bytes, offsets);
    return (row) => entries[codes[row]];
  }
  return (row) => {
    const entry = codes ? codes[row] : row;
    const content = bytes.slice(offsets[entry], offsets[entry + 1]);
    return type.id === 'LIST' || type.id === 'STRUCT' ? unpack(content, type) : content;
  };
}

export function bigintReader({ lane, bytes }: CopiedColumn): RowReader<bigint> {
  if (lane === Lane.Bit) return (row) => BigInt(hasBit(bytes, row));
  if (lane === Lane.I32) {
    const values = new Int32Array(bytes.buffer);
    return (row) => BigInt(values[row]);
  }
  const words = new BigInt64Array(bytes.buffer);
  if (lane === Lane.I64) return (row) => words[row];
  return (row) => (words[2 * row + 1] << 64n) | BigInt.asUintN(64, words[2 * row]);
}

export function valueReader(type: SqlType, column: CopiedColumn): RowReader<Value> {
  const { lane, bytes, offsets } = column;
  if (type.id === 'NULL') return () => null;
  if (offsets) return viewReader(type, column, offsets);
  if (lane === Lane.F64) {
    const values = new Float64Array(bytes.buffer);
    return (row) => values[row];
  }
  if (lane === Lane.Interval) {
    const parts = new Int32Array(bytes.buffer);
    const words = new BigInt64Array(bytes.buffer);
    return (row) => ({ months: parts[4 * row], days: parts[4 * row + 1], nanos: words[2 * row + 1] });
  }
  if (type.id !== 'BOOLEAN') return bigintReader(column);
  if (lane === Lane.Bit) return (row) => hasBit(bytes, row);
  const read = bigintReader(column);
  return (row) => read(row) !== 0n;
}
