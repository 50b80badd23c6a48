// Moves exact values between JavaScript and linear memory.
import { LIMITS, valueTooLarge } from '../core/limits.js';
import { pack, unpack } from '../core/packed.js';
import { type SqlType, typeRange } from '../core/types.js';
import type { Interval, Value } from '../core/value.js';
import type { Arena } from './arena.js';
import type { Buffers, Column } from './column.js';
import type { Heap, Views } from './heap.js';
import { VIEW_ADDRESS, VIEW_BYTES, VIEW_INLINE } from './layout/memory.js';
import { Lane, laneWidth, type Shape, shapeOf } from './shape.js';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Below this many bytes, a loop beats a call of TextEncoder or TextDecoder. */
const SHORT_TEXT = 24;

/** The exact shape of some values. */
export function shapeOfValues(values: readonly Value[], type: SqlType): Shape {
  const nullable = values.includes(null);
  if (type.id === 'BOOLEAN' || !typeRange(type)) return shapeOf(type, { nullable, transient: false });
  let min: bigint | undefined;
  let max: bigint | undefined;
  for (const value of values as readonly (bigint | null)[]) {
    if (value === null) continue;
    if (min === undefined || value < min) min = value;
    if (max === undefined || value > max) max = value;
  }
  return shapeOf(type, { nullable, range: { min: min ?? 0n, max: max ?? 0n } });
}

/** A new column of a flat shape that the values fit. */
export function writeValues(arena: Arena, values: readonly Value[], shape: Shape): Column {
  const data = arena.values(shape.lane, values.length);
  const validity = shape.nullable ? arena.values(Lane.Bit, values.length) : 0;
  storeValues(arena.heap, values, shape, { data, validity }, shape.lane === Lane.View ? arena.pool() : 0);
  return { shape, data, validity };
}

/** Fills existing buffers. Long strings go into `pool`. */
export function storeValues(heap: Heap, values: readonly Value[], shape: Shape, into: Buffers, pool: number): void {
  storeEach(heap, values.length, (row) => values[row], shape, into, pool);
}

/** As `storeValues`, asking for one value at a time, so that large ones never pile up outside the memory limit. */
export function storeEach(
  heap: Heap,
  count: number,
  valueAt: (row: number) => Value,
  shape: Shape,
  into: Buffers,
  pool: number,
): void {
  clearValues(heap, count, shape, into);
  for (let row = 0; row < count; row++) storeValue(heap, valueAt(row), row, shape, into, pool);
}

/** Makes buffers ready for `storeValue`. */
export function clearValues(heap: Heap, count: number, { lane }: Shape, into: Buffers): void {
  const bitmapBytes = Math.ceil(count / 8);
  heap.kernels.fillBytes(into.data, 0, lane === Lane.Bit ? bitmapBytes : laneWidth(lane) * count);
  if (into.validity !== 0) heap.kernels.fillBytes(into.validity, 0xff, bitmapBytes);
}

export function storeValue(heap: Heap, value: Value, row: number, { lane }: Shape, into: Buffers, pool: number): void {
  if (value === null) heap.views.u8[into.validity + (row >>> 3)] &= ~(1 << (row & 7));
  else if (lane === Lane.View) storeView(heap, into.data + row * VIEW_BYTES, viewContent(value), pool);
  else if (lane !== Lane.Bit) storeFixed(heap.views, lane, into.data + row * laneWidth(lane), value);
  else if (value) heap.views.u8[into.data + (row >>> 3)] |= 1 << (row & 7);
}

function storeFixed({ i32, i64, f64 }: Views, lane: Lane, address: number, value: Value): void {
  if (lane === Lane.I32) i32[address >>> 2] = Number(value);
  else if (lane === Lane.F64) f64[address >>> 3] = value as number;
  else if (lane === Lane.Interval) {
    const { months, days, nanos } = value as Interval;
    i32[address >>> 2] = months;
    i32[(address >>> 2) + 1] = days;
    i64[(address >>> 3) + 1] = nanos;
  } else {
    const integer = BigInt(value as bigint | boolean);
    i64[address >>> 3] = integer;
    if (lane === Lane.I128) i64[(address >>> 3) + 1] = integer >> 64n;
  }
}

function viewContent(value: Value): string | Uint8Array {
  return Array.isArray(value) ? pack(value) : (value as string | Uint8Array);
}

function isShortAscii(text: string): boolean {
  if (text.length > 4 * SHORT_TEXT) return false;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 0x7f) return false;
  return true;
}

/** Writes one view, whose 16 bytes are zero so far. */
function storeView(heap: Heap, view: number, value: string | Uint8Array, pool: number): void {
  const content = typeof value === 'string' && !isShortAscii(value) ? encoder.encode(value) : value;
  const { length } = content;
  if (length > LIMITS.valueBytes) throw valueTooLarge();
  const bytes = length <= VIEW_INLINE ? view + 4 : heap.kernels.poolTake(pool, length) >>> 0;
  const { u8, u32 } = heap.views;
  if (typeof content === 'string') for (let at = 0; at < length; at++) u8[bytes + at] = content.charCodeAt(at);
  else u8.set(content, bytes);
  u32[view >>> 2] = length;
  if (length <= VIEW_INLINE) return;
  for (let at = 0; at < 4; at++) u8[view + 4 + at] = u8[bytes + at];
  u32[(view + VIEW_ADDRESS) >>> 2] = bytes;
}

function loadText(u8: Uint8Array, start: number, length: number): string {
  if (length <= VIEW_INLINE) {
    let text = '';
    for (let at = start; at < start + length && u8[at] <= 0x7f; at++) text += String.fromCharCode(u8[at]);
    if (text.length === length) return text;
  }
  return decoder.decode(u8.slice(start, start + length));
}

function loadView({ u8, u32 }: Views, type: SqlType, view: number): Value {
  const length = u32[view >>> 2];
  const start = length <= VIEW_INLINE ? view + 4 : u32[(view + VIEW_ADDRESS) >>> 2];
  if (type.id === 'LIST' || type.id === 'STRUCT') return unpack(u8.subarray(start, start + length), type);
  return type.id === 'TEXT' || type.id === 'JSON' ? loadText(u8, start, length) : u8.slice(start, start + length);
}

function loadValue(views: Views, { type, lane }: Shape, data: number, row: number): Value {
  const { u8, i32, i64, f64 } = views;
  const address = data + row * laneWidth(lane);
  switch (lane) {
    case Lane.Bit:
      return (u8[data + (row >>> 3)] & (1 << (row & 7))) !== 0;
    case Lane.I32:
      return type.id === 'BOOLEAN' ? i32[address >>> 2] !== 0 : BigInt(i32[address >>> 2]);
    case Lane.I64:
      return type.id === 'BOOLEAN' ? i64[address >>> 3] !== 0n : i64[address >>> 3];
    case Lane.I128:
      return (i64[(address >>> 3) + 1] << 64n) | BigInt.asUintN(64, i64[address >>> 3]);
    case Lane.F64:
      return f64[address >>> 3];
    case Lane.Interval:
      return { months: i32[address >>> 2], days: i32[(address >>> 2) + 1], nanos: i64[(address >>> 3) + 1] };
    case Lane.View:
      return loadView(views, type, address);
  }
}

/** One value of a column or of a loaded vector. */
export function readValue(heap: Heap, { shape, data, validity }: Column, row: number): Value {
  const { views } = heap;
  if (shape.dictionary) {
    const code = views.u32[(data >>> 2) + row];
    return code === 0 ? null : loadValue(views, shape.dictionary.shape, shape.dictionary.values, code);
  }
  if (validity !== 0 && (views.u8[validity + (row >>> 3)] & (1 << (row & 7))) === 0) return null;
  return loadValue(views, shape, data, row);
}

let textBytes: Uint8Array | undefined;

/** Decodes a batch of text in one call, if it is short and all ASCII, whose bytes and characters have the same places. */
export function asciiReader(
  heap: Heap,
  { shape, data }: Column,
  count: number,
  ends: Float64Array,
): ((row: number) => string) | undefined {
  if (shape.type.id !== 'TEXT') return undefined;
  const bytes = (textBytes ??= new Uint8Array(2 ** 18));
  const { u8, u32 } = heap.views;
  let size = 0;
  for (let row = 0, view = data; row < count; row++, view += VIEW_BYTES) {
    const length = u32[view >>> 2];
    const start = length <= VIEW_INLINE ? view + 4 : u32[(view + VIEW_ADDRESS) >>> 2];
    if (size + length > bytes.length) return undefined;
    for (let at = start; at < start + length; at++) if ((bytes[size++] = u8[at]) > 0x7f) return undefined;
    ends[row] = size;
  }
  const text = decoder.decode(bytes.subarray(0, size));
  return (row) => text.slice(row === 0 ? 0 : ends[row - 1], ends[row]);
}

export function readValues(heap: Heap, column: Column, count: number): Value[] {
  const values: Value[] = [];
  for (let row = 0; row < count; row++) values.push(readValue(heap, column, row));
  return values;
}
