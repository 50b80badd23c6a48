import type { SqlType } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import type { CopiedColumn } from '../copied-rows.js';
import { hasBit, valueReader } from '../result/exact-values.js';
import type { ByteBuffer } from './byte-buffer.js';

/** Writes the cell of a row. */
export type CellWriter = (row: number) => void;

/** How a format of text writes the values of one type. */
export interface CellStyle {
  readonly nullText: Uint8Array;
  /** For a column that holds its text: whether some bytes of it need no escape, and the mark around those. */
  readonly isPlain: (bytes: Uint8Array, start: number, end: number) => boolean;
  readonly mark: Uint8Array;
  readonly escape: (text: string) => string;
  /** For any other column. */
  readonly format: (value: Value) => string;
}

export const NO_BYTES = new Uint8Array();

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function appendText(out: ByteBuffer, text: string): void {
  const target = out.reserve(text.length);
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) > 0x7f) return out.append(utf8(text));
    target[out.length + at] = text.charCodeAt(at);
  }
  out.length += text.length;
}

/** A table with a 1 for each byte of the characters that `pattern` matches. */
export function byteSet(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(byte < 0x80 && pattern.test(String.fromCharCode(byte))));
}

export function hasAny(set: Uint8Array, bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (set[bytes[at]]) return true;
  return false;
}

function presentWriter(out: ByteBuffer, type: SqlType, column: CopiedColumn, style: CellStyle): CellWriter {
  const { bytes, offsets, codes } = column;
  const { isPlain, mark, escape, format } = style;
  if (!offsets || ['LIST', 'STRUCT', 'BLOB'].includes(type.id)) {
    const read = valueReader(type, column);
    return (row) => appendText(out, format(read(row)));
  }
  return (row) => {
    const entry = codes ? codes[row] : row;
    const start = offsets[entry];
    const end = offsets[entry + 1];
    if (!isPlain(bytes, start, end)) return appendText(out, escape(decoder.decode(bytes.subarray(start, end))));
    if (mark.length > 0) out.append(mark);
    out.append(bytes, start, end);
    if (mark.length > 0) out.append(mark);
  };
}

export function cellWriter(out: ByteBuffer, type: SqlType, column: CopiedColumn, style: CellStyle): CellWriter {
  if (type.id === 'NULL') return () => out.append(style.nullText);
  const { validity } = column;
  const present = presentWriter(out, type, column, style);
  return validity ? (row) => (hasBit(validity, row) ? present(row) : out.append(style.nullText)) : present;
}
