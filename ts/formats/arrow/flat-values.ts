// Arrow's numbers, times and strings, copied into lanes and checked.
import { LIMITS } from '../../core/limits.js';
import { INTERVAL, type SqlType } from '../../core/types.js';
import type { Interval } from '../../core/value.js';
import type { Arena } from '../../kernels/arena.js';
import { VIEW_BYTES } from '../../kernels/layout/memory.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { writeValues } from '../../kernels/values.js';
import { checkLimit, checkSize, corrupt } from '../failures.js';
import { copyIn, dataView } from '../source.js';
import { checkText, importFloats, importIntegers, outOfRange, type StoredInteger } from '../stored-values.js';
import { type ArrowArray, type ArrowType, hasLargeOffsets, oneOf, TypeId, unitDigits } from './model.js';

/** Some rows of an array, on their way into `arena`. */
export interface Slice {
  readonly arena: Arena;
  readonly type: ArrowType;
  readonly array: ArrowArray;
  readonly first: number;
  readonly count: number;
  /** Already in linear memory; 0 if no row is NULL. */
  readonly validity: number;
}

const MILLIS_PER_DAY = 86_400_000n;
const NANOS_PER_DAY = 86_400_000_000_000n;

/** The bytes of `count` items from `first`. */
export function itemsOf(buffer: Uint8Array, width: number, first: number, count: number): Uint8Array {
  if ((first + count) * width > buffer.length) throw corrupt('a buffer is too short for its rows');
  return buffer.subarray(first * width, (first + count) * width);
}

export function copyBits(arena: Arena, bits: Uint8Array, first: number, count: number): number {
  const source = arena.write(itemsOf(bits, 1, Math.floor(first / 8), Math.ceil(((first % 8) + count) / 8)));
  const out = arena.values(Lane.Bit, count);
  arena.heap.kernels.bitsCopy(out, 0, source, first % 8, count);
  return out;
}

/** A function that gives the offset of each row of the slice, and of its end. */
export function offsetReader({ type, array, first, count }: Slice, most: number): (row: number) => number {
  const isLarge = hasLargeOffsets(type);
  const view = dataView(itemsOf(array.offsets, isLarge ? 8 : 4, first, count + 1));
  return (row) =>
    checkSize('an offset', isLarge ? view.getBigInt64(8 * row, true) : view.getInt32(4 * row, true), most);
}

export function copyValues({ arena, array, first, count }: Slice, width: number): number {
  return copyIn(arena, itemsOf(array.values, width, first, count));
}

export function storedInteger(type: ArrowType): StoredInteger {
  const width = (choices: readonly number[]): number => oneOf('width', type.bitWidth, choices) / 8;
  switch (type.typeId) {
    case TypeId.Int:
      return { width: width([8, 16, 32, 64]), signed: Boolean(type.isSigned) };
    case TypeId.Decimal:
      return { width: type.bitWidth === undefined ? 16 : width([32, 64, 128, 256]), signed: true };
    case TypeId.Date:
      return oneOf('unit', type.unit, [0, 1]) === 0
        ? { width: 4, signed: true }
        : { width: 8, signed: true, divisor: MILLIS_PER_DAY };
    case TypeId.Time:
      return { width: width([32, 64]), signed: true, factor: 10n ** BigInt(9 - unitDigits(type)) };
    default:
      return { width: 8, signed: true };
  }
}

/** A duration stays a length of time, unless it is too long for 64 bits of nanoseconds; then its days are set apart. */
function durationToInterval(nanos: bigint): Interval | undefined {
  if (BigInt.asIntN(64, nanos) === nanos) return { months: 0, days: 0, nanos };
  const days = Number(nanos / NANOS_PER_DAY);
  return (days | 0) === days ? { months: 0, days, nanos: nanos % NANOS_PER_DAY } : undefined;
}

function intervalReader(type: ArrowType): [width: number, read: (view: DataView, at: number) => Interval | undefined] {
  if (type.typeId === TypeId.Duration) {
    const factor = 10n ** BigInt(9 - unitDigits(type));
    return [8, (view, at) => durationToInterval(view.getBigInt64(at, true) * factor)];
  }
  switch (oneOf('unit', type.unit, [0, 1, 2])) {
    case 0:
      return [4, (view, at) => ({ months: view.getInt32(at, true), days: 0, nanos: 0n })];
    case 1:
      return [
        8,
        (view, at) => ({
          months: 0,
          days: view.getInt32(at, true),
          nanos: BigInt(view.getInt32(at + 4, true)) * 1_000_000n,
        }),
      ];
    case 2:
      return [
        16,
        (view, at) => ({
          months: view.getInt32(at, true),
          days: view.getInt32(at + 4, true),
          nanos: view.getBigInt64(at + 8, true),
        }),
      ];
  }
}

export function isPresent({ arena, validity }: Slice, row: number): boolean {
  return validity === 0 || (arena.heap.views.u8[validity + (row >>> 3)] & (1 << (row & 7))) !== 0;
}

function copyIntervals(slice: Slice): number {
  const [width, read] = intervalReader(slice.type);
  const view = dataView(itemsOf(slice.array.values, width, slice.first, slice.count));
  const values = Array.from({ length: slice.count }, (_, row) => {
    const value = isPresent(slice, row) ? read(view, row * width) : null;
    if (value === undefined) throw outOfRange(INTERVAL);
    return value;
  });
  return writeValues(slice.arena, values, shapeOf(INTERVAL)).data;
}

function viewsFromOffsets(slice: Slice): number {
  const { arena, type, array, first, count, validity } = slice;
  const out = arena.values(Lane.View, count);
  let offsets: number;
  let [width, bytes]: [number, Uint8Array] = [hasLargeOffsets(type) ? 8 : 4, array.values];
  if (type.typeId === TypeId.FixedSizeBinary) {
    const size = checkSize('the length of a fixed-length type', type.byteWidth);
    [offsets, width, bytes] = [arena.values(Lane.I64, count + 1), 8, itemsOf(bytes, size, first, count)];
    arena.heap.kernels.sequence64(0n, BigInt(size), offsets, count + 1);
  } else {
    const offsetOf = offsetReader(slice, bytes.length);
    bytes = bytes.subarray(offsetOf(0), offsetOf(count));
    offsets = arena.write(itemsOf(array.offsets, width, first, count + 1));
  }
  if (
    arena.heap.kernels.externalViewsFromOffsets(
      copyIn(arena, bytes),
      bytes.length,
      offsets,
      width,
      validity,
      out,
      count,
    )
  )
    return out;
  throw corrupt('the offsets of some strings are out of order');
}

function locateViews(slice: Slice, addressOf: (buffer: Uint8Array) => number): number {
  const { arena, array, first, count, validity } = slice;
  const views = arena.values(Lane.View, count);
  arena.heap.views.u8.set(itemsOf(array.values, VIEW_BYTES, first, count), views);
  const places = Uint32Array.from(array.viewed.flatMap((buffer) => [addressOf(buffer), buffer.length]));
  const buffers = arena.write(new Uint8Array(places.buffer));
  if (arena.heap.kernels.externalLocateViews(views, buffers, array.viewed.length, validity, count)) return views;
  throw corrupt('a string view points outside its buffers');
}

/** The slice's values in the lane of `target`. `addressOf` gives a copy of a buffer that string views point into. */
export function copyFlatValues(slice: Slice, target: SqlType, addressOf: (buffer: Uint8Array) => number): number {
  const { arena, type, array, first, count, validity } = slice;
  switch (target.id) {
    case 'BOOLEAN':
      return copyBits(arena, array.values, array.firstBit + first, count);
    case 'FLOAT': {
      const width = 2 << oneOf('precision', type.precision, [0, 1, 2]);
      return importFloats(arena, copyValues(slice, width), count, width);
    }
    case 'INTERVAL':
      return copyIntervals(slice);
    case 'TEXT':
    case 'BLOB': {
      const isViews = type.typeId === TypeId.Utf8View || type.typeId === TypeId.BinaryView;
      const views = isViews ? locateViews(slice, addressOf) : viewsFromOffsets(slice);
      checkLimit('the size of a value', arena.heap.kernels.externalLongestView(views, count) >>> 0, LIMITS.valueBytes);
      if (target.id === 'TEXT') checkText(arena, views, count);
      return views;
    }
    default: {
      const stored = storedInteger(type);
      return importIntegers(arena, { data: copyValues(slice, stored.width), validity }, count, stored, target);
    }
  }
}
