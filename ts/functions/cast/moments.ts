// Casts to DATE, TIME and TIMESTAMP.
import { BodkinError } from '../../core/errors.js';
import { type SqlType, TEXT } from '../../core/types.js';
import {
  MOMENT_DATE,
  MOMENT_TIME,
  MOMENT_TIMESTAMP,
  MOMENT_TOO_FINE,
  MOMENT_WHOLE_MICROS,
} from '../../kernels/layout/numeric.js';
import { shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { type Failure, fallibleVector, valueAt } from '../arithmetic/fallible.js';
import { guardFor, multiply, typed } from '../arithmetic/integers.js';
import type { ScalarFunction } from '../declaration.js';
import { changeUnit, clockOf, MICROSECOND_TIMESTAMP, unitOf } from '../time/calendar.js';
import { conversionError } from './errors.js';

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

const TOO_FINE = 'A text has digits finer than microseconds; cast it to TIMESTAMP(9) to keep them, or TIMESTAMP(6)';

/** Whether a statement failed where it would not if it read text as nanoseconds. Errors cross threads as text. */
export function needsNanoseconds(error: unknown): boolean {
  return error instanceof BodkinError && error.message.startsWith(TOO_FINE);
}

/** What a cast of a text column to a TIMESTAMP with no unit is bound as. It never drops a digit. */
export const TIMESTAMP_READERS: readonly ScalarFunction[] = [false, true].map((lenient) => ({
  kind: 'scalar',
  names: [lenient ? 'try_timestamp_us' : 'timestamp_us'],
  doc: `As ${lenient ? 'TRY_CAST' : 'CAST'} to TIMESTAMP(6), but an error for text with finer digits.`,
  signatures: [{ args: ['TEXT'], returns: MICROSECOND_TIMESTAMP }],
  canFail: true,
  compile({ frame, args: [source], type }) {
    const failure: Failure = lenient ? 'null' : (row) => conversionError(valueAt(source, row), TEXT, type);
    return fallibleVector(shapeOf(type), [source], failure, (data, validity, first, count) => {
      const row = frame.kernels.parseMoments(MOMENT_WHOLE_MICROS, source.data, 6, data, validity, first, count);
      if (row === MOMENT_TOO_FINE) throw new BodkinError('CONVERSION', TOO_FINE);
      return row;
    });
  },
}));
