import { type Range, rangeUnion } from '../core/types.js';
import type { Arena } from './arena.js';
import { amended, isIntegerLane, Lane, laneWidth, type Shape } from './shape.js';

/** Where some values are: their buffer, and a bitmap with a bit set for each that is not NULL, or 0 if none is. */
export interface Buffers {
  data: number;
  validity: number;
}

/** Values in one contiguous, padded buffer. */
export interface Column extends Readonly<Buffers> {
  readonly shape: Shape;
}

/** Rows held whole, column by column. It is plain data, so it can be sent to a worker. */
export interface Relation {
  readonly count: number;
  readonly columns: readonly Column[];
}

/** How many of `count` codes are not that of NULL. */
export function countCodes(arena: Arena, codes: number, count: number): number {
  const { kernels } = arena.heap;
  const bits = arena.values(Lane.Bit, count);
  kernels.changeLane(Lane.I32, Lane.Bit, codes, bits, count);
  const present = kernels.bitsCount(bits, count);
  arena.free(bits);
  return present;
}

/** How many of the column's rows are not NULL. */
export function countPresent(arena: Arena, { shape, data, validity }: Column, count: number): number {
  if (!shape.nullable) return count;
  if (shape.dictionary) return countCodes(arena, data, count);
  return validity === 0 ? count : arena.heap.kernels.bitsCount(validity, count);
}

/** The least and greatest value of an integer column; undefined if there is none, or one is past 64 bits. */
export function measureRange(arena: Arena, { shape, data, validity }: Column, count: number): Range | undefined {
  const out = arena.allocate(16);
  const fits = arena.heap.kernels.measureRange(shape.lane, data, validity, out, count);
  const { i64 } = arena.heap.views;
  const range = { min: i64[out >>> 3], max: i64[(out >>> 3) + 1] };
  arena.free(out);
  return fits && range.min <= range.max ? range : undefined;
}

/** What some rows of a column hold. */
export interface Extent {
  readonly hasNulls: boolean;
  /** Undefined if they have no integer. */
  readonly range: Range | undefined;
}

const NO_EXTENT: Extent = { hasNulls: false, range: undefined };

/** The extent of `count` rows from `first`, which is a multiple of 8. */
export function extentOf(arena: Arena, shape: Shape, buffers: Readonly<Buffers>, first: number, count: number): Extent {
  if (shape.dictionary) return NO_EXTENT;
  const bits = buffers.validity && buffers.validity + first / 8;
  const present = bits === 0 ? count : arena.heap.kernels.bitsCount(bits, count);
  const hasNulls = present < count;
  if (present === 0 || !isIntegerLane(shape.lane)) return { hasNulls, range: undefined };
  const data = buffers.data + first * (laneWidth(shape.lane) || 1 / 8);
  const range = measureRange(arena, { shape, data, validity: hasNulls ? bits : 0 }, count);
  return { hasNulls, range: range ?? { min: shape.min, max: shape.max } };
}

/** The column with a shape that says just what the extents of all its rows do. */
export function withExtents(column: Column, extents: readonly Extent[]): Column {
  const { shape, data } = column;
  if (shape.dictionary) return column;
  let range: Range | undefined;
  let nullable = false;
  for (const extent of extents) {
    nullable ||= extent.hasNulls;
    if (extent.range) range = rangeUnion(range ?? extent.range, extent.range);
  }
  return { shape: amended(shape, { range, nullable }), data, validity: nullable ? column.validity : 0 };
}

/** The column with a shape that says exactly what its rows hold, so that later pipelines get narrower kernels. */
export function tightened(arena: Arena, column: Column, count: number): Column {
  return withExtents(column, [extentOf(arena, column.shape, column, 0, count)]);
}
