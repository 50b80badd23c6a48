// What the readers share in turning a file's values into columns that kernels can trust.
import { BodkinError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { decimalType, type Range, rangeContains, type SqlType, typeName } from '../core/types.js';
import type { Arena } from '../kernels/arena.js';
import type { Buffers } from '../kernels/column.js';
import { Lane, laneWidth, shapeOf } from '../kernels/shape.js';
import { corrupt, unsupported } from './failures.js';

const MOST_PIECE_ROWS = 65_536;
const LEAST_PIECE_ROWS = 256;
const PIECE_CELLS = 2 ** 20;

/** Rows in a piece: fewer when each has many values, so that memory stays bounded. */
export function pieceRows(valuesPerRow: number): number {
  const rows = 2 ** Math.floor(Math.log2(PIECE_CELLS / Math.max(valuesPerRow, 1)));
  return Math.min(Math.max(rows, LEAST_PIECE_ROWS), MOST_PIECE_ROWS);
}

/** How a file holds integers: little-endian, in units that `factor` or `divisor` turn into those of the SQL type. */
export interface StoredInteger {
  readonly width: number;
  readonly signed: boolean;
  readonly factor?: bigint;
  readonly divisor?: bigint;
}

/** A precision past the limit is cut to it; a value that needs more is then refused. */
export function storedDecimalType(precision: number, scale: number): SqlType {
  const digits = Math.min(precision, LIMITS.decimalDigits);
  if (Number.isInteger(digits) && Number.isInteger(scale) && digits >= 1 && scale >= 0 && scale <= digits) {
    return decimalType(digits, scale);
  }
  throw unsupported(`the type DECIMAL(${precision},${scale})`);
}

export function outOfRange(type: SqlType): BodkinError {
  // A file can rightly hold years and digits that Bodkin cannot. It cannot rightly break its own declared type.
  const isOurLimit =
    type.id === 'DATE' || type.id === 'TIMESTAMP' || (type.id === 'DECIMAL' && type.precision === LIMITS.decimalDigits);
  return new BodkinError(isOurLimit ? 'OVERFLOW' : 'CORRUPT', `a value is outside the range of ${typeName(type)}`);
}

/** A new buffer of the integers in the target's lane; undefined if one that is not NULL is outside its range. */
export function narrowIntegers(
  arena: Arena,
  { data, validity }: Readonly<Buffers>,
  count: number,
  { width, signed, factor = 1n, divisor = 1n }: StoredInteger,
  target: Range & { readonly lane: Lane },
): number | undefined {
  const { heap } = arena;
  const out = arena.values(target.lane, count);
  const outWidth = laneWidth(target.lane);
  const half = 1n << BigInt(8 * width - 1);
  if (signed && width >= 4 && factor * divisor === 1n && rangeContains(target, { min: -half, max: half - 1n })) {
    if (width === outWidth) heap.kernels.copyBytes(out, data, count * width);
    else heap.kernels.changeLane(width === 4 ? Lane.I32 : Lane.I64, target.lane, data, out, count);
    return out;
  }
  const bounds = arena.allocate(32);
  const [min, max] = [target.min / factor, target.max / factor];
  heap.views.i64.set([min, min >> 64n, max, max >> 64n], bounds >>> 3);
  const failed = heap.kernels.externalIntegers(
    data,
    width,
    signed,
    validity,
    divisor,
    bounds,
    factor,
    out,
    outWidth,
    count,
  );
  return failed < 0 ? out : undefined;
}

/** A new buffer of the integers in the lane of `type`, checked against its range. */
export function importIntegers(
  arena: Arena,
  source: Readonly<Buffers>,
  count: number,
  stored: StoredInteger,
  type: SqlType,
): number {
  const out = narrowIntegers(arena, source, count, stored, shapeOf(type));
  if (out === undefined) throw outOfRange(type);
  return out;
}

/** A new buffer of doubles, from floats of `width` bytes that lie `stride` apart. */
export function importFloats(arena: Arena, data: number, count: number, width: number, stride = width): number {
  const out = arena.values(Lane.F64, count);
  if (width === 8) arena.heap.kernels.copyBytes(out, data, count * width);
  else arena.heap.kernels.externalFloats(data, width, stride, out, count);
  return out;
}

export function checkText(arena: Arena, views: number, count: number): void {
  if (arena.heap.kernels.externalInvalidText(views, count) >= 0) throw corrupt('a text value is not valid UTF-8');
}
