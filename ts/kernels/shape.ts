import {
  INT32_RANGE,
  INT64_RANGE,
  type Range,
  rangeContains,
  rangeUnion,
  type SqlType,
  typeRange,
} from '../core/types.js';
import * as lanes from './layout/lanes.js';

/** How values are held in a vector. Lists and structs are packed into bytes, and held as views. */
export const Lane = {
  Bit: lanes.LANE_BIT,
  I32: lanes.LANE_I32,
  I64: lanes.LANE_I64,
  I128: lanes.LANE_I128,
  F64: lanes.LANE_F64,
  View: lanes.LANE_VIEW,
  Interval: lanes.LANE_INTERVAL,
} as const;
export type Lane = (typeof Lane)[keyof typeof Lane];

const WIDTHS = [0, 4, 8, 16, 8, 16, 16];

/** Bytes per value; 0 for bits. */
export function laneWidth(lane: Lane): number {
  return WIDTHS[lane];
}

/** The integer lanes are numbered from the narrowest to the widest. */
export function isIntegerLane(lane: Lane): boolean {
  return lane <= Lane.I128;
}

/** Distinct values that codes stand for. Code 0 is always NULL, and its entry is zero bytes. */
export interface Dictionary {
  readonly shape: Shape;
  readonly values: number;
  readonly count: number;
}

/**
 * What is known of a column before a pipeline's first row, and holds for all of its rows. Kernels are chosen from it.
 *
 * In an integer lane, `min` and `max` bound every value that is not NULL; the lane may be wider than they need. The
 * slot of a NULL holds anything, except that a view is always readable.
 */
export interface Shape extends Range {
  readonly type: SqlType;
  readonly lane: Lane;
  readonly nullable: boolean;
  /** Long strings last only until the next batch, so whoever keeps them copies them. */
  readonly transient: boolean;
  /** When set, the values are I32 codes, `min` and `max` bound the codes, and there is no validity bitmap. */
  readonly dictionary: Dictionary | undefined;
}

/** The narrowest of I32, I64 and I128 that holds the range. */
export function laneFor(range: Range): Lane {
  return rangeContains(INT32_RANGE, range) ? Lane.I32 : rangeContains(INT64_RANGE, range) ? Lane.I64 : Lane.I128;
}

const NO_RANGE: Range = { min: 0n, max: 0n };

function naturalLane(type: SqlType, range: Range | undefined): Lane {
  if (type.id === 'BOOLEAN') return Lane.Bit;
  if (range) return laneFor(range);
  return type.id === 'FLOAT' ? Lane.F64 : type.id === 'INTERVAL' ? Lane.Interval : Lane.View;
}

export interface ShapeFacts {
  readonly range?: Range;
  readonly lane?: Lane;
  readonly nullable?: boolean;
  readonly transient?: boolean;
}

/** A flat shape. What `facts` leaves out is assumed to be the worst, and the lane the narrowest for the range. */
export function shapeOf(type: SqlType, facts: ShapeFacts = {}): Shape {
  const bounds = typeRange(type);
  const range = bounds && (facts.range ?? bounds);
  const lane = facts.lane ?? naturalLane(type, range);
  const { min, max } = range ?? NO_RANGE;
  const transient = lane === Lane.View && (facts.transient ?? true);
  return { type, lane, min, max, nullable: facts.nullable ?? true, transient, dictionary: undefined };
}

/** The shape with some facts replaced. A spread would be slower, and would give the runtime many layouts to tell apart. */
export function amended(shape: Shape, { range = shape, lane, nullable, transient }: ShapeFacts): Shape {
  return {
    type: shape.type,
    lane: lane ?? shape.lane,
    min: range.min,
    max: range.max,
    nullable: nullable ?? shape.nullable,
    transient: transient ?? shape.transient,
    dictionary: shape.dictionary,
  };
}

export function dictionaryShape(dictionary: Dictionary, nullable: boolean): Shape {
  const max = BigInt(dictionary.count - 1);
  return { type: dictionary.shape.type, lane: Lane.I32, min: 0n, max, nullable, transient: false, dictionary };
}

/** The shape that the values have once codes are looked up. */
export function flatShape(shape: Shape): Shape {
  return shape.dictionary ? { ...shape.dictionary.shape, type: shape.type, nullable: shape.nullable } : shape;
}

/** A flat shape of `type` that holds the values of all the shapes. */
export function commonShape(type: SqlType, shapes: readonly Shape[]): Shape {
  const flat = shapes.map(flatShape);
  return shapeOf(type, {
    range: flat.reduce<Range>(rangeUnion, flat[0] ?? NO_RANGE),
    nullable: flat.some((shape) => shape.nullable),
    transient: flat.some((shape) => shape.transient),
  });
}
