// Casts to DATE, TIME and TIMESTAMP.
import type { SqlType } from '../../core/types.js';
import { MOMENT_DATE, MOMENT_TIME, MOMENT_TIMESTAMP } from '../../kernels/layout/numeric.js';
import { shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { type Failure, fallibleVector } from '../arithmetic/fallible.js';
import { guardFor, multiply, typed } from '../arithmetic/integers.js';
import { changeUnit, clockOf, unitOf } from '../time/calendar.js';

/** How the kernels know a type of time. */
export function momentFormat(type: SqlType): { kind: number; precision: number } {
  if (type.id === 'TIMESTAMP') return { kind: MOMENT_TIMESTAMP, precision: type.precision };
  return { kind: type.id === 'DATE' ? MOMENT_DATE : MOMENT_TIME, precision: 9 };
}

export function castToMoment(source: Vector, type: SqlType, failure: Failure): Vector {
  const from = source.shape.type;
  const { kind, precision } = momentFormat(type);
  if (from.id === 'TEXT') {
    return fallibleVector(shapeOf(type), [source], failure, (data, validity, first, count) =>
      source.frame.kernels.parseMoments(kind, source.data, precision, data, validity, first, count),
    );
  }
  if (type.id === 'TIME') return typed(multiply(clockOf(source), unitOf(from)), type);
  // As in DuckDB, seconds and milliseconds are rounded, and days and microseconds are cut.
  const rounding = precision < 6 ? 'round' : 'floor';
  return typed(changeUnit(source, unitOf(from), unitOf(type), guardFor(type, failure), rounding), type);
}
